package npy

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/prose"
)

// A division says how an array's values make paths.
type division struct{ paths, points, dim int }

// divide takes a shape as (points), (points, d) or (paths, points, d). If rowDim is
// not zero, each row of a matrix is a path in that many channels.
func (h Header) divide(rowDim int) (division, error) {
	shape := h.Shape
	rank := len(shape)
	switch {
	case rank == 0 || rank > 3:
		return division{}, fmt.Errorf(
			"the array has the shape %s, but paths need (points, channels) or (paths, points, channels)", h.ShapeText())
	case rank == 3:
		return division{shape[0], shape[1], shape[2]}, nil
	case rank == 1:
		dim := max(rowDim, 1)
		return division{1, shape[0] / dim, dim}, raw.CheckRow(shape[0], dim)
	case rowDim > 0:
		return division{shape[0], shape[1] / rowDim, rowDim}, raw.CheckRow(shape[1], rowDim)
	}
	return division{1, shape[0], shape[1]}, nil
}

// Tracks emits the paths of an array, in the chosen layout.
func (a *Array) Tracks(choices raw.Choices, notes *raw.Notes, emit raw.Emit) error {
	parts, err := a.divide(choices.RowDim())
	if err != nil {
		return err
	}
	if choices.Dim > 0 && choices.Dim != parts.dim {
		return fmt.Errorf("the array has the shape %s, so its paths have %s, not %d; for (paths, channels, points) "+
			"set --layout channels (Options.Layout) and no --dim",
			a.ShapeText(), prose.Count(parts.dim, "channel"), choices.Dim)
	}
	if len(a.Shape) == 3 && choices.Layout == "" && parts.dim > parts.points {
		defer a.noteOtherOrder(parts, notes)
	}
	for i := range parts.paths {
		values, err := a.Next(parts.points * parts.dim)
		if err != nil {
			return err
		}
		id := strconv.Itoa(i)
		track := raw.Track{ID: id, Place: "path " + id, Dim: parts.dim, Values: values, Exact: !a.fortran}
		if err := emit(track); err != nil {
			return err
		}
	}
	return nil
}

// noteOtherOrder offers the order of aeon and sktime, unless a path's own warning has done so.
func (a *Array) noteOtherOrder(parts division, notes *raw.Notes) {
	const option = "--layout channels (Options.Layout)"
	if slices.ContainsFunc(*notes, func(note string) bool { return strings.Contains(note, option) }) {
		return
	}
	notes.Add("read the shape %s as (paths, points, channels); if it is (paths, channels, points), "+
		"as in aeon and sktime, %s reads %s in %s",
		a.ShapeText(), option, prose.Count(parts.dim, "point"), prose.Count(parts.points, "channel"))
}
