package columns

import (
	"math"
	"slices"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/table"
)

// What it takes to guess that each row is a class and a series in one channel, as in the UCR archive.
// The evidence is the mean step along the rows, in mean steps down the columns.
const (
	leastSeriesValues = 8
	// With the class first and no header, that is the usual layout, and the steps may be up to roughRows.
	// If the rows are longer than a class has rows, they may be up to wideRows.
	roughRows, wideRows = 2, 8
	// Otherwise they must be under smoothRows.
	smoothRows = 0.5
	// In one channel a step is shorter than singleStep double steps. In x,y pairs it is not.
	singleStep = 0.8
)

// seriesLayout recognises a class and a series in each row, and sets the label.
func (r *reader) seriesLayout(columns []int, numbered bool) (rowLayout, bool) {
	if len(r.Sample) < 2 || len(columns) < leastSeriesValues {
		return rowLayout{}, false
	}
	layout := rowLayout{dim: 1, columns: columns, series: true}
	if r.Named {
		isTime := func(j int) bool { return field.IsNumber(r.Columns[j].Name) }
		inOrder := numbered || !slices.ContainsFunc(columns, func(j int) bool { return !isTime(j) })
		return layout, r.label >= 0 && inOrder && r.options.Dim == 0 && r.smoothRows(columns)
	}
	if r.options.Label != "" {
		return layout, r.label == 0 && r.options.Dim == 0 && r.labelIsFirst(columns)
	}
	last := len(r.Columns) - 1
	switch {
	case r.free(0) && r.labelIsFirst(without(columns, 0)):
		r.label = 0
	case r.options.Dim == 0 && r.free(last) && r.labelIsLast(without(columns, last)):
		r.label = last
	default:
		return rowLayout{}, false
	}
	layout.columns = without(columns, r.label)
	return layout, true
}

// mayBeSeries reports whether a table with no header, though read as points,
// has a class and then some values in each row.
func (r *reader) mayBeSeries() bool {
	const leastValues = 4
	if r.Named || r.options.PointPerRow || r.options.Channels != nil || r.time != nil || len(r.Columns) <= leastValues {
		return false
	}
	values := without(upTo(len(r.Columns)), 0)
	isOther := func(j int) bool { return r.Columns[j].Kind != table.Numbers }
	return !slices.ContainsFunc(values, isOther) && r.distinctValues(0) < len(r.Sample) && r.looksLikeClasses(0, values)
}

func (r *reader) labelIsFirst(values []int) bool {
	if len(values) < leastSeriesValues || !r.looksLikeClasses(0, values) {
		return false
	}
	classes := r.distinctValues(0)
	last := len(r.Columns) - 1
	// Paths that start at or near the origin also have small whole numbers first, and their labels last.
	lastHasClasses := r.distinctValues(last) > 1 && r.looksLikeClasses(last, without(values, last))
	mayBeCoordinate := r.Columns[0].Kind == table.Numbers && (classes == 1 || !r.Columns[values[0]].Fractional)
	switch {
	case r.Columns[last].Kind == table.Words, mayBeCoordinate && lastHasClasses:
		return false
	case classes == 1 || classes == len(r.Sample):
		// Nothing repeats as classes do, so the rows must speak for themselves.
		return r.Columns[values[0]].Fractional && !r.countsUp(0) && r.smoothRows(values)
	}
	ratio := r.stepAlong(values, 0, 1, 1) / r.stepDown(values)
	wide := len(values)*classes > len(r.Sample) && r.Whole
	return !r.hasRisingColumn(values) && (ratio < roughRows || wide && ratio < wideRows)
}

func (r *reader) labelIsLast(values []int) bool {
	last := len(r.Columns) - 1
	return len(values) >= leastBareValues && r.looksLikeClasses(last, values) && r.smoothRows(values)
}

// smoothRows reports whether the values run along each row as one channel does.
func (r *reader) smoothRows(values []int) bool {
	step := max(r.stepAlong(values, 0, 2, 1), r.stepAlong(values, 1, 2, 1))
	return step < smoothRows*r.stepDown(values) && step < singleStep*r.stepAlong(values, 0, 1, 2)
}

// stepAlong returns the mean distance from every stride-th value of a row, from first on, to the one lag later.
func (r *reader) stepAlong(values []int, first, stride, lag int) float64 {
	var distances mean
	for _, row := range r.Sample {
		for k := first; k+lag < min(len(values), mostMeasured); k += stride {
			distances.add(r.numberOrNaN(row, values[k+lag]) - r.numberOrNaN(row, values[k]))
		}
	}
	return distances.value()
}

// stepDown returns the mean distance from a value to the one below it.
func (r *reader) stepDown(values []int) float64 {
	var distances mean
	for i, row := range r.Sample[1:] {
		for _, j := range values[:min(len(values), mostMeasured)] {
			distances.add(r.numberOrNaN(row, j) - r.numberOrNaN(r.Sample[i], j))
		}
	}
	return distances.value()
}

// A mean averages magnitudes, and passes over NaN.
type mean struct{ sum, count float64 }

func (m *mean) add(value float64) {
	if !math.IsNaN(value) {
		m.sum += math.Abs(value)
		m.count++
	}
}

func (m *mean) value() float64 { return m.sum / m.count }

func (r *reader) distinctValues(column int) int {
	seen := map[string]bool{}
	for _, row := range r.Sample {
		seen[row.Fields[column]] = true
	}
	return len(seen)
}

// countsUp reports whether a column rises in most rows of the sample.
func (r *reader) countsUp(column int) bool {
	rises := 0
	for i, row := range r.Sample[1:] {
		if r.numberOrNaN(row, column) > r.numberOrNaN(r.Sample[i], column) {
			rises++
		}
	}
	return rises >= leastCounted && float64(rises) >= mostShare*float64(len(r.Sample)-1)
}

// hasRisingColumn reports whether the first value rises down the rows, as a time does, while the last does not.
func (r *reader) hasRisingColumn(values []int) bool {
	return len(r.Sample) > leastRises && r.countsUp(values[0]) && !r.countsUp(values[len(values)/2])
}
