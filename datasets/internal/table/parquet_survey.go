//go:build !sigbook_lean

package table

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"github.com/parquet-go/parquet-go"
)

// A survey ends after so many records, or so many entries.
const surveyRecords, surveyEntries = 1000, 500_000

// survey notes the shapes of the lists in the first records that have elements. It returns the flat leaves
// that only count some list's elements.
func survey(file *parquet.File, flat, lists []*leaf) (counters map[*leaf]bool, err error) {
	counters = map[*leaf]bool{}
	for _, leaf := range flat {
		counters[leaf] = true
	}
	records, entries := 0, 0
	shapes := make([]shape, len(lists))
	err = visitRecords(file, slices.Concat(lists, flat), func(_ int, cursors []cursor) error {
		for j := range lists {
			shapes[j] = cursors[j].shape()
		}
		if !slices.ContainsFunc(shapes, func(s shape) bool { return s.outer > 0 }) {
			return nil
		}
		lengths := map[string]bool{}
		for j, list := range lists {
			list.shapes = append(list.shapes, shapes[j])
			lengths[strconv.Itoa(shapes[j].outer)] = true
			if list.isNested() {
				lengths[strconv.Itoa(shapes[j].inner)] = true
			}
			entries += len(cursors[j].record)
		}
		for j, leaf := range flat {
			counters[leaf] = counters[leaf] && lengths[cursors[len(lists)+j].record[0].text]
		}
		records++
		if records >= surveyRecords || entries >= surveyEntries && records > 1 {
			return ErrStop
		}
		return nil
	})
	if errors.Is(err, ErrStop) {
		err = nil
	}
	return counters, err
}

// orient settles which axis of a list of lists has the channels, and reports whether that was only a guess.
// The channels stay zero if neither axis can have them.
func (l *leaf) orient(lists []*leaf, layout string) (guessed bool) {
	outers, inners := map[int]int{}, map[int]int{}
	var first shape
	filled := 0
	for _, s := range l.shapes {
		if s.inner > 0 {
			filled++
		}
		if s.inner > 0 && !s.ragged {
			outers[s.outer]++
			inners[s.inner]++
			first = cmp.Or(first, s)
		}
	}
	// A record that breaks the rule of most is an error of its own.
	sameOuter, sameInner := outers[first.outer], inners[first.inner]
	hasLength := func(length int) bool {
		return slices.ContainsFunc(lists, func(other *leaf) bool {
			return !other.isNested() && other.totalPoints() == length*sameOuter
		})
	}
	switch {
	case 2*max(sameOuter, sameInner) <= filled:
		return false
	case sameOuter != sameInner:
		l.channelsFirst = sameOuter > sameInner
	case layout != "":
		// The layout "channels" transposes each path later on.
	case hasLength(first.outer) != hasLength(first.inner):
		l.channelsFirst = hasLength(first.inner)
	default:
		l.channelsFirst = first.outer < first.inner
		guessed = true
	}
	l.channels = first.inner
	if l.channelsFirst {
		l.channels = first.outer
	}
	return guessed
}

// lengths gives the number of points in each surveyed record.
func (l *leaf) lengths() []int {
	lengths := make([]int, len(l.shapes))
	for i, s := range l.shapes {
		lengths[i], _ = l.points(s)
	}
	return lengths
}

func (l *leaf) totalPoints() int {
	total := 0
	for _, length := range l.lengths() {
		total += length
	}
	return total
}

// agreement returns the share of the surveyed records in which a list is null or as long as another,
// among those in which either has elements.
func (l *leaf) agreement(other *leaf) float64 {
	same, compared := 0, 0
	theirs := other.lengths()
	for i, own := range l.lengths() {
		if own == 0 && theirs[i] == 0 {
			continue
		}
		compared++
		if own == theirs[i] || l.shapes[i].null || other.shapes[i].null {
			same++
		}
	}
	return float64(same) / float64(max(compared, 1))
}
