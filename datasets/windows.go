package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/rowerr"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/sigops"
)

// FromPaths returns the paths as a dataset, with the ids 0, 1 and so on and no
// labels. Its channels are those of the first path.
func FromPaths(paths ...sigops.Path) Dataset {
	data := Dataset{Name: "paths"}
	for i, path := range paths {
		data.Tracks = append(data.Tracks, Track{ID: strconv.Itoa(i), Path: path})
	}
	if len(paths) > 0 {
		data.Channels = namesOrNumbers(paths[0].Channels(), paths[0].Dim())
	}
	return data
}

// Windows cuts each track into rolling windows of length points, which begin at its
// first point and every step points after it, for as long as they fit.
//
// A window keeps its track's label, and its own part of the times and strokes. Its ID
// says where it lies, as a slice expression does: "SPX[5:26]" has the points 5 to 25 of
// the track SPX. Tracks that are too short give none, and a note says so.
func (d Dataset) Windows(length, step int) (Dataset, error) {
	if err := d.checkWindows(length, step); err != nil {
		return Dataset{}, err
	}
	var windows []Track
	var short []string
	for i, track := range d.Tracks {
		track.ID = cmp.Or(track.ID, strconv.Itoa(i))
		count := track.windowCount(length, step)
		if count == 0 {
			short = append(short, track.ID)
		}
		for k := range count {
			window, err := track.slice(k*step, k*step+length)
			if err != nil {
				return Dataset{}, rowerr.Named(i, "path "+field.Quote(track.ID), err)
			}
			windows = append(windows, window)
		}
	}
	d.Tracks = windows
	if short != nil {
		d.Notes = append(slices.Clip(d.Notes), fmt.Sprintf("left out %s too short for a window of %d points: %s",
			prose.Count(len(short), "path"), length, field.List(short)))
	}
	return d, nil
}

// checkWindows refuses a request that gives no windows, or more than fit in memory.
func (d Dataset) checkWindows(length, step int) error {
	switch {
	case length < 2:
		return fmt.Errorf("a window needs a length of at least 2 points, not %d", length)
	case step < 1:
		return fmt.Errorf("the step from one window to the next must be at least 1 point, not %d", step)
	case len(d.Tracks) == 0:
		return errNoTracks
	}
	longest, count := 0, 0
	values := 0.0
	for _, track := range d.Tracks {
		longest = max(longest, track.Path.Len())
		windows := track.windowCount(length, step)
		count += windows
		withTimes := track.Path.Dim() + 1
		values += float64(windows) * (float64(length)*float64(withTimes) + trackOverhead)
	}
	if count == 0 {
		return fmt.Errorf("no window of %d points fits: the longest path has %d", length, longest)
	}
	return limit.Check(values, "a dataset of %d windows of %d points", count, length)
}

var errNoTracks = errors.New("the dataset has no paths")

func (t Track) windowCount(length, step int) int {
	if t.Path.Len() < length {
		return 0
	}
	return 1 + (t.Path.Len()-length)/step
}

// slice returns the part of the track from one point up to but not including another.
func (t Track) slice(from, to int) (Track, error) {
	path, err := t.Path.Slice(from, to)
	if err != nil {
		return Track{}, err
	}
	part := Track{ID: fmt.Sprintf("%s[%d:%d]", t.ID, from, to), Label: t.Label, Path: path}
	if t.Times != nil {
		if err := t.checkTimes(); err != nil {
			return Track{}, err
		}
		part.Times = slices.Clone(t.Times[from:to])
	}
	if t.Strokes != nil {
		part.Strokes = []int{0}
	}
	for _, start := range t.Strokes {
		if from < start && start < to {
			part.Strokes = append(part.Strokes, start-from)
		}
	}
	return part, nil
}

// StartAt returns the dataset with every path moved to begin at start. With no
// start that is the origin, so that each series is less its first value.
func (d Dataset) StartAt(start ...float64) (Dataset, error) {
	moved := slices.Clone(d.Tracks)
	for i, track := range moved {
		path, err := track.Path.StartAt(start...)
		if err != nil {
			return Dataset{}, d.blame(&sigops.RowError{Index: i, Err: err})
		}
		moved[i].Path = path
	}
	d.Tracks = moved
	return d, nil
}
