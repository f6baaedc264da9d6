package npy

import (
	"fmt"
	"slices"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/datasets/internal/table"
	"github.com/sigbook/sigbook/internal/limit"
)

// openArrayValues is the memory that an open array takes, mostly to unpack it, in values.
const openArrayValues = 8 << 10

func (r *Reader) isVector(i int) bool { return r.faults[i] == nil && r.rank(i) == 1 }

func (r *Reader) isNumericVector(i int) bool { return r.isVector(i) && r.isNumeric(i) }

// hasOnlyVectors reports whether there is a vector of numbers, and nothing else that could hold the paths.
// A single value cannot, even if it is a pickled dictionary.
func (r *Reader) hasOnlyVectors() bool {
	others := r.matching(func(i int) bool {
		isSingle := r.rank(i) == 0 && r.headers[i].order != nil
		return !r.isVector(i) && !isSingle
	})
	return others == nil && r.matching(r.isNumericVector) != nil
}

// chosenVector returns the vector that the first chosen channel names, or -1.
// The channels of a matrix are x1, x2 and so on, or their numbers.
func (r *Reader) chosenVector() int {
	if r.Choices.Channels == nil {
		return -1
	}
	key := field.Key(r.Choices.Channels[0])
	at := slices.IndexFunc(r.names, func(name string) bool { return field.Key(name) == key })
	if at < 0 || !r.isVector(at) {
		return -1
	}
	return at
}

// readVectors takes the vectors of one length as the columns of a table, or else each as a path.
func (r *Reader) readVectors() error {
	numeric := r.matching(r.isNumericVector)
	if r.Choices.RowDim() > 0 && numeric != nil {
		return r.readEach(numeric)
	}
	length := r.commonLength(numeric)
	isColumn := func(i int) bool { return r.isVector(i) && r.headers[i].Shape[0] == length }
	columns := r.matching(isColumn)
	misfits := r.matching(func(i int) bool { return r.isNumericVector(i) && !isColumn(i) })
	numbered := raw.AreNumbered(r.namesOf(numeric))
	const asPaths = "--layout paths (Options.Layout) reads each vector as a path"
	switch {
	case r.chosenVector() >= 0:
	case misfits != nil && numbered:
		return r.readEach(numeric)
	case len(misfits) >= len(columns):
		return fmt.Errorf("the vectors %s differ in length, so they are not the channels of one path: "+
			"--channels or --sheet (Options.Channels, Options.Sheet) chooses among them, and %s",
			field.List(r.namesOf(numeric)), asPaths)
	default:
		r.Notes.Add("read the vectors of %d values as a table's columns; %s", length, asPaths)
	}
	others := r.matching(func(i int) bool { return !isColumn(i) })
	if others != nil {
		r.Notes.Add("left out the arrays that are not vectors of %d values: %s", length, field.List(r.namesOf(others)))
	}
	if err := limit.Check(float64(len(columns)*openArrayValues), "reading %d vectors", len(columns)); err != nil {
		return err
	}
	found, err := table.Open(r.records(columns, length), table.Options{Mark: '.'}, r.Notes)
	if err != nil {
		return err
	}
	return r.ReadTable(found)
}

// commonLength returns the length of the chosen vector, or else the one that most have. A tie goes to the longer.
func (r *Reader) commonLength(vectors []int) int {
	chosen := r.chosenVector()
	if chosen >= 0 {
		return r.headers[chosen].Shape[0]
	}
	counts := map[int]int{}
	best := 0
	for _, i := range vectors {
		length := r.headers[i].Shape[0]
		counts[length]++
		if counts[length] > counts[best] || counts[length] == counts[best] && length > best {
			best = length
		}
	}
	return best
}

// records reads vectors side by side.
func (r *Reader) records(columns []int, length int) table.Source {
	read := 0
	rows := func(visit func(table.Row) error) error {
		arrays := make([]*Array, len(columns))
		longest := 0
		for j, i := range columns {
			array, source, err := r.open(i)
			if err != nil {
				return err
			}
			defer source.Close()
			arrays[j] = array
			longest = max(longest, array.size)
		}
		element := make([]byte, longest)
		fields := make([]string, len(columns))
		for read = range length {
			for j, array := range arrays {
				text, err := array.nextText(element[:array.size])
				if err != nil {
					return r.fault(columns[j], err)
				}
				fields[j] = field.FromText(text)
			}
			if err := visit(table.Row{Line: read, Fields: fields}); err != nil {
				return err
			}
		}
		return nil
	}
	share := func() float64 { return float64(read) / float64(length) }
	return table.Records(r.namesOf(columns), "row", rows, share)
}
