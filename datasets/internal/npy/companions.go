package npy

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/raw"
)

// The usual names, as keys, of the vectors that go with an array of paths.
const (
	idNames    = "id ids"
	labelNames = "y label labels target targets classes"
	timeNames  = "t time times"
	// splitNames start or end the names of a dataset's parts. A longer name stands before its own start.
	splitNames = "training train testing test validation valid val"
)

const (
	// A matrix with fewer columns than leastSeries holds points, even if each row has a label.
	leastSeries = 4
	// A matrix with more columns than mostChannels holds a series in each labelled row, even if ids repeat.
	mostChannels = 12
)

// cutSplit divides a name such as X_train into "train" and "x".
func cutSplit(name string) (split, rest string) {
	key := field.Key(name)
	for split := range strings.FieldsSeq(splitNames) {
		if strings.HasPrefix(key, split) {
			return split, key[len(split):]
		}
		if strings.HasSuffix(key, split) {
			return split, key[:len(key)-len(split)]
		}
	}
	return "", key
}

func isCompanion(name string) bool {
	_, rest := cutSplit(name)
	return field.OneOf(rest, idNames+" "+labelNames+" "+timeNames)
}

// A companion is the vector that gives an array's ids, labels or times.
type companion struct {
	role   string
	at     int // or -1 if there is none
	chosen bool
}

// companion finds the chosen vector, or else one with a usual name, first among those of the array's split.
func (r *Reader) companion(array int, role, choice, usual string) (companion, error) {
	if choice != "" {
		at, err := r.find(choice, "")
		return companion{role, at, true}, err
	}
	own, _ := cutSplit(r.names[array])
	for _, wanted := range []string{own, ""} {
		found := r.matching(func(i int) bool {
			split, rest := cutSplit(r.names[i])
			return i != array && split == wanted && field.OneOf(rest, usual)
		})
		if found != nil {
			return companion{role: role, at: found[0]}, nil
		}
	}
	return companion{role: role, at: -1}, nil
}

func (r *Reader) fits(c companion, length int) bool {
	return c.at >= 0 && r.faults[c.at] == nil && r.headers[c.at].count() == float64(length)
}

// texts returns a companion of that length as text, or nil. One that does not fit is an error only if it was chosen.
func (r *Reader) texts(c companion, length int) (texts []string, err error) {
	if c.at < 0 {
		return nil, nil
	}
	name := field.Quote(r.names[c.at])
	err = r.use(c.at, func(array *Array) (err error) {
		if !r.fits(c, length) {
			return fmt.Errorf("the array %s has the shape %s, but %d %s are needed",
				name, array.ShapeText(), length, c.role)
		}
		texts, err = array.texts()
		return err
	})
	switch {
	case c.chosen:
		return texts, err
	case err != nil:
		r.Notes.Add("left out the %s: %v", c.role, err)
	default:
		r.Notes.Add("took the %s from the array %s", c.role, name)
	}
	return texts, nil
}

// companions are those of one array.
type companions struct{ ids, labels, times companion }

func (r *Reader) companions(array int) (companions, error) {
	ids, idErr := r.companion(array, "ids", r.Choices.ID, idNames)
	labels, labelErr := r.companion(array, "labels", r.Choices.Label, labelNames)
	times, timeErr := r.companion(array, "times", r.Choices.Time, timeNames)
	return companions{ids, labels, times}, cmp.Or(idErr, labelErr, timeErr)
}

// annotations are the content of the companions. Each may be nil.
type annotations struct {
	ids, labels []string
	times       []float64
}

func (r *Reader) annotations(c companions, paths, points int) (annotations, error) {
	ids, idErr := r.texts(c.ids, paths)
	labels, labelErr := r.texts(c.labels, paths)
	timeTexts, timeErr := r.texts(c.times, points)
	found := annotations{ids: ids, labels: labels}
	for i, text := range timeTexts {
		time, err := field.Time(text)
		if err != nil {
			return found, fmt.Errorf("time %d: %s %w", i, field.Quote(text), err)
		}
		found.times = append(found.times, time)
	}
	return found, cmp.Or(idErr, labelErr, timeErr)
}

// readArray emits the paths in one array, with what its companions say of them.
func (r *Reader) readArray(at int, emit raw.Emit) error {
	beside, err := r.companions(at)
	if err = cmp.Or(r.faults[at], err); err != nil {
		return err
	}
	choices := r.Choices
	if r.rank(at) == 2 && (choices.Layout == "" || choices.Layout == "points") {
		if r.groupsPoints(at, beside) {
			return r.readGroups(at, beside, emit)
		}
		if choices.Layout == "" && choices.Channels == nil && r.guessRowsArePaths(at, beside) {
			choices.Layout = "paths"
		}
	}
	parts, err := r.headers[at].divide(choices.RowDim())
	if err != nil {
		return err
	}
	found, err := r.annotations(beside, parts.paths, parts.points)
	if err != nil {
		return err
	}
	next := 0
	return r.use(at, func(array *Array) error {
		return array.Tracks(choices, r.Notes, func(track raw.Track) error {
			if found.ids != nil {
				track.ID = found.ids[next]
			}
			if found.labels != nil {
				track.Label = found.labels[next]
			}
			next++
			track.Times = slices.Clone(found.times)
			return emit(track)
		})
	})
}

// guessRowsArePaths judges a matrix by the lengths of its companions, and notes the other reading.
func (r *Reader) guessRowsArePaths(at int, beside companions) bool {
	rows, columns := r.headers[at].Shape[0], r.headers[at].Shape[1]
	name := field.Quote(r.names[at])
	namedRows := r.fits(beside.labels, rows) || r.fits(beside.ids, rows)
	timedRows := r.fits(beside.times, rows) && (rows != columns || !namedRows)
	switch {
	case rows == 1 && columns < leastSeries, !namedRows && !r.fits(beside.times, columns):
		return false
	case timedRows || columns < leastSeries && !beside.labels.chosen && !r.fits(beside.times, columns):
		r.Notes.Add("read each row of %s as a point; --dim 1 (Options.Dim) reads a series in each", name)
		return false
	}
	r.Notes.Add("read each row of %s as a path in 1 channel; --dim (Options.Dim) sets more channels, "+
		"and --layout points (Options.Layout) reads a point in each", name)
	return true
}
