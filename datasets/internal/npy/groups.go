package npy

import (
	"slices"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/raw"
)

// groupsPoints reports whether each row of a matrix is a point, with an id that it shares with others.
func (r *Reader) groupsPoints(at int, beside companions) bool {
	rows, columns := r.headers[at].Shape[0], r.headers[at].Shape[1]
	labelledSeries := columns > mostChannels && r.fits(beside.labels, rows) && !r.fits(beside.times, rows)
	if !r.fits(beside.ids, rows) || labelledSeries && r.Choices.Layout == "" {
		return false
	}
	var ids []string
	// A fault shows again when the ids are read for use.
	_ = r.use(beside.ids.at, func(array *Array) (err error) {
		ids, err = array.texts()
		return err
	})
	slices.Sort(ids)
	return len(slices.Compact(ids)) < len(ids)
}

// readGroups gathers the rows of a matrix by their ids. A path has the label of its first row.
func (r *Reader) readGroups(at int, beside companions, emit raw.Emit) error {
	rows, dim := r.headers[at].Shape[0], r.headers[at].Shape[1]
	found, err := r.annotations(beside, rows, rows)
	if err != nil {
		return err
	}
	if r.Choices.Layout == "" {
		r.Notes.Add("read each row of %s as a point; --dim 1 (Options.Dim) reads a series in each",
			field.Quote(r.names[at]))
	}
	var values []float64
	err = r.use(at, func(array *Array) (err error) {
		values, err = array.Next(rows * dim)
		return err
	})
	if err != nil {
		return err
	}
	rowsOf := map[string][]int{}
	for i, id := range found.ids {
		rowsOf[id] = append(rowsOf[id], i)
	}
	for first, id := range found.ids {
		if rowsOf[id][0] != first {
			continue
		}
		track := raw.Track{ID: id, Place: "path " + field.Quote(id), Dim: dim}
		if found.labels != nil {
			track.Label = found.labels[first]
		}
		for _, i := range rowsOf[id] {
			track.Values = append(track.Values, values[i*dim:(i+1)*dim]...)
			if found.times != nil {
				track.Times = append(track.Times, found.times[i])
			}
			if found.labels != nil && found.labels[i] != track.Label {
				r.Notes.Add("gave each path the label of its first point, though some change along the way")
			}
		}
		if err := emit(track); err != nil {
			return err
		}
	}
	return nil
}
