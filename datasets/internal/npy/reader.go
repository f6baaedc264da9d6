package npy

import (
	"cmp"
	"slices"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/datasets/internal/table"
)

// A Reader finds the paths in an archive.
type Reader struct {
	Archive
	Choices raw.Choices
	Notes   *raw.Notes
	// Emit takes the paths, unless they are in vectors that ReadTable takes as columns.
	Emit      raw.Emit
	ReadTable func(*table.Table) error

	// headers has an entry for each array, and so has faults, which says why it cannot be read.
	headers []Header
	faults  []error
}

// Read takes the paths from the chosen array, or from the one of highest rank, with ids, labels and times
// from the vectors beside it. Several matrices and nothing else are one path each, and vectors alone are channels.
func (r *Reader) Read() error {
	at, err := r.find(r.Choices.Sheet, "")
	if err != nil {
		return err
	}
	for i := range r.members {
		header, fault := r.header(i)
		r.headers = append(r.headers, header)
		r.faults = append(r.faults, fault)
	}
	if at >= 0 {
		return r.readArray(at, r.Emit)
	}
	highest := r.highest()
	switch {
	case r.Len() == 1:
		return r.readArray(0, r.Emit)
	case r.chosenVector() >= 0:
		return r.readVectors()
	case len(highest) == 1:
		r.Notes.Add("took the paths from the array %s, of %s", field.Quote(r.names[highest[0]]), field.List(r.names))
		return r.readArray(highest[0], r.Emit)
	case len(highest) == r.Len() && r.rank(highest[0]) == 2:
		return r.readEach(highest)
	case r.areSplits(highest):
		return r.readSplits(highest)
	case r.hasOnlyVectors():
		return r.readVectors()
	}
	return cmp.Or(cmp.Or(r.faults...), r.undecided())
}

func (r *Reader) rank(i int) int { return len(r.headers[i].Shape) }

func (r *Reader) isNumeric(i int) bool {
	return r.faults[i] == nil && !r.headers[i].isText() && !r.headers[i].isTime()
}

// matching lists the arrays that pass a test.
func (r *Reader) matching(test func(i int) bool) []int {
	var found []int
	for i := range r.names {
		if test(i) {
			found = append(found, i)
		}
	}
	return found
}

func (r *Reader) namesOf(arrays []int) []string {
	names := make([]string, len(arrays))
	for k, i := range arrays {
		names[k] = r.names[i]
	}
	return names
}

// highest lists the arrays of numbers that have three axes, or else those that have two.
func (r *Reader) highest() []int {
	cubes := r.matching(func(i int) bool { return r.isNumeric(i) && r.rank(i) == 3 })
	if cubes != nil {
		return cubes
	}
	matrices := r.matching(func(i int) bool { return r.isNumeric(i) && r.rank(i) == 2 })
	isColumn := func(i int) bool { return r.headers[i].Shape[1] == 1 }
	if !slices.ContainsFunc(matrices, func(i int) bool { return !isColumn(i) }) {
		return matrices
	}
	// Labels are often saved with the shape (paths, 1).
	return slices.DeleteFunc(matrices, func(i int) bool { return isColumn(i) && isCompanion(r.names[i]) })
}

// readEach takes each array for a path, or for several if each row is one.
func (r *Reader) readEach(arrays []int) error {
	rowsArePaths := r.Choices.RowDim() > 0 && r.rank(arrays[0]) == 2
	if r.Choices.RowDim() == 0 {
		r.Notes.Add("read each array as one path")
	}
	for _, i := range arrays {
		name := r.names[i]
		err := r.use(i, func(array *Array) error {
			return array.Tracks(r.Choices, r.Notes, func(track raw.Track) error {
				if rowsArePaths {
					return r.Emit(within(name, track))
				}
				track.ID, track.Place = name, "array "+field.Quote(name)
				return r.Emit(track)
			})
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// within names a track as one of several in an array.
func within(array string, track raw.Track) raw.Track {
	track.ID = array + "/" + track.ID
	track.Place = "array " + field.Quote(array) + ", " + track.Place
	return track
}

// areSplits reports whether arrays are parts of one dataset, as X_train and X_test are.
func (r *Reader) areSplits(arrays []int) bool {
	for _, i := range arrays {
		split, rest := cutSplit(r.names[i])
		_, firstRest := cutSplit(r.names[arrays[0]])
		if split == "" || rest != firstRest {
			return false
		}
	}
	return len(arrays) > 0
}

func (r *Reader) readSplits(arrays []int) error {
	r.Notes.Add("took the paths from the arrays %s; --sheet (Options.Sheet) chooses one", field.List(r.namesOf(arrays)))
	for _, i := range arrays {
		err := r.readArray(i, func(track raw.Track) error { return r.Emit(within(r.names[i], track)) })
		if err != nil {
			return err
		}
	}
	return nil
}
