package columns

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/datasets/internal/table"
	"github.com/sigbook/sigbook/internal/prose"
)

// A rowLayout describes a table that has a path in each row, unless dim is zero.
type rowLayout struct {
	dim     int
	names   []string
	columns []int // point after point
	// series says that the rows were recognised as those of the UCR archive, which pads them with NaN.
	series bool
}

// What it takes to guess that each row is a path.
const (
	// leastNumberedPoints is the fewest points in a header such as x1,y1,x2,y2,x3,y3.
	leastNumberedPoints = 3
	// leastBareValues is the fewest x,y coordinates in a row of a table with no header.
	leastBareValues = 12
	// Classes that are numbers lie below mostClasses, and most coordinates are
	// fractional or over classContrast times as large.
	mostClasses, classContrast = 100, 4
)

func (r *reader) rowLayout(head *excerpt) (rowLayout, error) {
	chosen := r.options.PathPerRow
	if r.options.PointPerRow || !chosen && r.rowsArePoints(head) {
		return rowLayout{}, nil
	}
	columns := r.channels
	if columns == nil {
		columns = r.numeric()
	}
	dim := r.options.Dim
	numbered := r.numberedColumns(columns)
	agrees := numbered.dim > 0 && (dim == 0 || dim == numbered.dim)
	convincing := numbered.dim > 1 && len(columns) >= leastNumberedPoints*numbered.dim
	if agrees && (chosen || convincing) {
		return numbered, nil
	}
	if dim <= 1 && r.channels == nil {
		series, found := r.seriesLayout(columns, numbered.dim == 1)
		if found {
			return series, nil
		}
	}
	// The last column may hold the labels.
	labelUnsettled := r.options.Label == "" && r.label < 0 && r.channels == nil
	if labelUnsettled && (chosen || !r.Named) {
		last := len(r.Columns) - 1
		values := without(columns, last)
		plane := dim == 0 && len(values)%2 == 0 && (chosen || len(values) >= leastBareValues)
		switch {
		case r.taken[last]:
		case plane && r.looksLikeClasses(last, values):
			dim = 2
			columns, r.label = values, last
		case dim > 0 && (len(columns)%dim == 1 || r.Columns[last].Kind == table.Words):
			columns, r.label = values, last
		}
	}
	switch {
	case dim == 0 && !chosen:
		return rowLayout{}, nil
	case dim == 0:
		return rowLayout{}, errors.New("a path in each row needs its number of channels: set --dim (Options.Dim)")
	case len(columns) == 0 || len(columns)%dim != 0:
		return rowLayout{}, fmt.Errorf("%s of numbers do not divide into points of %d channels; "+
			"set --id, --label or --channels (Options.ID, Options.Label, Options.Channels)",
			prose.Count(len(columns), "column"), dim)
	}
	return rowLayout{dim: dim, columns: columns}, nil
}

func without(columns []int, column int) []int {
	return slices.DeleteFunc(slices.Clone(columns), func(j int) bool { return j == column })
}

// rowsArePoints reports whether the table has a time, or an id that groups rows.
func (r *reader) rowsArePoints(head *excerpt) bool {
	if r.channels != nil || r.hasLists() {
		return true
	}
	j := r.newJudge(head)
	grouped := r.grouping.columns != nil || r.options.ID == "" && j.namedFavourite() != nil
	return grouped && len(r.Sample) > 1 || j.namedTime(j.single) != nil
}

// looksLikeClasses reports whether a column holds words, or small whole numbers
// that are unlike the values beside them.
func (r *reader) looksLikeClasses(column int, values []int) bool {
	largest := func(j int) (largest float64) {
		for _, row := range r.Sample {
			value := r.numberOrNaN(row, j)
			if !math.IsNaN(value) {
				largest = max(largest, math.Abs(value))
			}
		}
		return largest
	}
	if r.Columns[column].Kind == table.Words {
		return true
	}
	largestClass := largest(column)
	if len(values) == 0 || !r.categorical(column) || largestClass >= mostClasses {
		return false
	}
	unlike := 0
	for _, j := range values {
		if r.Columns[j].Fractional || largest(j) > classContrast*largestClass {
			unlike++
		}
	}
	return 2*unlike > len(values)
}

// numberedColumns reads a header such as x1,y1,x2,y2 or x_0,x_1,y_0,y_1.
func (r *reader) numberedColumns(columns []int) rowLayout {
	var layout rowLayout
	type slot struct{ number, channel, column int }
	var slots []slot
	channels := map[string]int{}
	for _, j := range columns {
		name := r.Columns[j].Name
		stem, _ := raw.Stem(name)
		number, err := strconv.Atoi(name[len(stem):])
		stem = strings.TrimRight(stem, "_ .-")
		if err != nil || stem == "" || !r.Named {
			return rowLayout{}
		}
		if _, known := channels[stem]; !known {
			channels[stem] = len(layout.names)
			layout.names = append(layout.names, stem)
		}
		slots = append(slots, slot{number, channels[stem], j})
	}
	slices.SortFunc(slots, func(a, b slot) int { return cmp.Or(cmp.Compare(a.number, b.number), a.channel-b.channel) })
	layout.dim = len(layout.names)
	for i, slot := range slots {
		inTurn := slot.channel == i%layout.dim && slot.number == slots[i-slot.channel].number
		if !inTurn || len(slots)%layout.dim != 0 {
			return rowLayout{}
		}
		layout.columns = append(layout.columns, slot.column)
	}
	return layout
}
