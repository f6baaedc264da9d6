package arff

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/datasets/internal/table"
)

// A Reader says how to read a file, and where its paths go.
type Reader struct {
	Choices raw.Choices
	Notes   *raw.Notes
	// Share says how much of the file has been read.
	Share func() float64
	// Emit takes the paths of a file that has one in each row, and ReadTable takes any other file.
	Emit      raw.Emit
	ReadTable func(*table.Table) error
}

// Read finds the paths in an ARFF text.
func (r Reader) Read(text *input.Text) error {
	f, err := open(text)
	if err != nil {
		return err
	}
	bags := f.ofKind(relational)
	timeChosen := r.Choices.Time != "" && !raw.IsNone(r.Choices.Time)
	switch {
	case len(bags) > 1:
		return fmt.Errorf("it has the relational attributes %s, but only one can be read", field.List(f.names(bags)))
	case bags != nil && (timeChosen || r.Choices.Dim > 0):
		return errors.New("its paths are in a relational attribute, which has no columns " +
			"for the time or dim options to choose")
	case bags == nil && r.asksForTable(f, timeChosen):
		return r.readTable(f)
	}
	found, err := f.settleRoles(r.Choices)
	if err != nil {
		return err
	}
	if bags != nil {
		return r.readBags(f, found)
	}
	if f.numbersSeveralChannels(found.series) {
		return r.readTable(f)
	}
	if r.Choices.Layout == "" {
		points, err := f.holdsPoints(found)
		if err != nil {
			return err
		}
		if points {
			r.Notes.Add("read the attributes as a table's columns; --dim 1 (Options.Dim) reads a series in each row")
			return r.readTable(f)
		}
	}
	return r.readSeries(f, found)
}

func (r Reader) asksForTable(f *file, timeChosen bool) bool {
	if r.Choices.Layout == "paths" {
		return false
	}
	severalIDs := strings.Contains(r.Choices.ID, ",")
	return r.Choices.Layout == "points" || timeChosen || severalIDs || f.areAttributes(r.Choices.Channels)
}

func (r Reader) readTable(f *file) error {
	rows := func(visit func(table.Row) error) error {
		return f.rows(func(row table.Row) error {
			for j, a := range f.attributes {
				row.Fields[j] = a.asField(row.Fields[j])
			}
			return visit(row)
		})
	}
	source := table.Records(namesOf(f.attributes), "line", rows, r.Share)
	found, err := table.Open(source, table.Options{Mark: '.'}, r.Notes)
	if err != nil {
		return err
	}
	for j, a := range f.attributes {
		// Classes such as {1,2} measure nothing.
		if a.kind == nominal && found.Columns[j].Kind == table.Numbers {
			found.Columns[j].Kind = table.Words
		}
	}
	return r.ReadTable(found)
}

// asField spells a value so that the reader of tables needs nothing from the header.
func (a attribute) asField(value string) string {
	if a.kind == date {
		seconds, err := field.Date(value, a.order)
		if err == nil {
			return time.UnixMicro(int64(math.Round(seconds * 1e6))).UTC().Format(time.RFC3339Nano)
		}
	}
	return field.FromText(value)
}
