package columns

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/datasets/internal/table"
	"github.com/sigbook/sigbook/internal/prose"
)

// readRows emits a track for each row.
func (r *reader) readRows(layout rowLayout, emit raw.Emit) error {
	r.channels = layout.columns
	r.stroke = -1
	if r.options.ID == "" && len(r.namedIDs) > 0 {
		r.grouping.columns = r.namedIDs[:1]
	}
	shape := fmt.Sprintf("a path of %s in %s in each row",
		prose.Count(len(layout.columns)/layout.dim, "point"), prose.Count(layout.dim, "channel"))
	if !r.options.PathPerRow {
		shape += " (--layout points, or Options.Layout, reads a point in each)"
	}
	r.report(shape)
	count := 0
	return r.Rows(func(row table.Row) error {
		track := raw.Track{ID: strconv.Itoa(count), Place: r.Place(row), Dim: layout.dim, Channels: layout.names}
		count++
		if r.grouping.columns != nil {
			track.ID = idOf(valueKey(row, r.grouping.columns))
		}
		if r.label >= 0 {
			track.Label = r.rowLabel(row, layout)
		}
		columns := r.filledColumns(row, layout)
		track.Values = make([]float64, len(columns))
		for i, j := range columns {
			var err error
			if track.Values[i], err = r.value(&track, row, j); err != nil {
				return r.firstFault(track, err)
			}
		}
		r.options.Progress(r.Share())
		return emit(track)
	})
}

// rowLabel gives a row's label. The UCR archive's older files write the class 1 as 1.0000000e+00.
func (r *reader) rowLabel(row table.Row, layout rowLayout) string {
	text := row.Fields[r.label]
	number, err := strconv.ParseFloat(text, 64)
	if layout.series && err == nil && field.MarkOf(text) == '.' && !r.Named {
		return field.FromFloat(number)
	}
	return field.Name(text)
}

// filledColumns leaves out the points that a shorter path leaves empty at the end of its row.
func (r *reader) filledColumns(row table.Row, layout rowLayout) []int {
	filled := func(j int) bool { return row.Fields[j] != "" && (!layout.series || !field.IsMissing(row.Fields[j])) }
	columns := layout.columns
	for len(columns) > layout.dim && !slices.ContainsFunc(columns[len(columns)-layout.dim:], filled) {
		columns = columns[:len(columns)-layout.dim]
	}
	if len(columns) < len(layout.columns) {
		r.notes.Add("rows that end in empty cells were read as shorter paths")
	}
	return columns
}
