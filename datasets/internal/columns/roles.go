// Package columns turns a table into tracks: it settles what each column is
// for, and groups the rows.
package columns

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/datasets/internal/table"
)

// None in place of a column's name says that there is no such column.
const None = "none"

// IsLongitude reports whether a channel of that name is a longitude.
func IsLongitude(name string) bool { return field.OneOf(field.Key(name), "longitude lon lng long") }

func isLatitude(name string) bool { return field.OneOf(field.Key(name), "latitude lat") }

func isCoordinate(name string) bool {
	return field.OneOf(field.Key(name), "x y z") || IsLongitude(name) || isLatitude(name)
}

// Options are the user's choices. What is empty is guessed.
type Options struct {
	ID, Time, Label string
	Channels        []string
	// PathPerRow and PointPerRow choose a layout, and Dim goes with the first.
	PathPerRow, PointPerRow bool
	Dim                     int
	// Lenient passes missing values on as NaN, where otherwise they are errors.
	Lenient bool
	// DeferGaps leaves the error for a missing value in its track, which may not be wanted.
	DeferGaps bool
	Order     field.Order
	// Progress is told the share of the work that is done.
	Progress func(share float64)
}

// A reader has the roles of a table's columns. An absent column is -1.
type reader struct {
	*table.Table
	options Options
	notes   *raw.Notes

	ids         []int
	time, label int
	timeOfDay   int // a column to add to the dates of the time column
	stroke      int // a column that numbers the pen strokes
	channels    []int
	taken       map[int]bool // has a role, or is known to have none
	groups      *groups
}

// Read emits the tracks of a table in the order in which they first appear.
func Read(source *table.Table, options Options, notes *raw.Notes, emit raw.Emit) error {
	r := &reader{
		Table: source, options: options, notes: notes,
		time: -1, label: -1, timeOfDay: -1, stroke: -1, taken: map[int]bool{},
	}
	if err := r.takeChoices(); err != nil {
		return err
	}
	if err := r.guessID(); err != nil {
		return err
	}
	if err := r.guessSamples(); err != nil {
		return err
	}
	r.guessTime()
	r.guessLabel()
	r.guessStroke()
	r.skipIndexes()
	layout, err := r.rowLayout()
	if err != nil {
		return err
	}
	if layout.dim > 0 {
		r.stroke = -1
		return r.readRows(layout, emit)
	}
	if err := r.guessIDFromText(); err != nil {
		return err
	}
	if err := r.guessChannels(); err != nil {
		return err
	}
	r.report("")
	return r.readGroups(emit)
}

func (r *reader) find(role, name string) (int, error) {
	if name == "" || strings.EqualFold(name, None) {
		return -1, nil
	}
	at := field.Find(r.Names(), name)
	if at < 0 {
		return -1, fmt.Errorf("there is no column %q for the %s; the columns are %s", name, role, field.List(r.Names()))
	}
	twins := func(column table.Column) bool { return column.Name == r.Columns[at].Name }
	if field.Key(name) == field.Key(r.Columns[at].Name) && slices.ContainsFunc(r.Columns[at+1:], twins) {
		return -1, fmt.Errorf("several columns are named %q: choose the %s by its number, counted from 1", name, role)
	}
	r.taken[at] = true
	return at, nil
}

func (r *reader) takeChoices() (err error) {
	ids := []string{r.options.ID}
	if field.Find(r.Names(), r.options.ID) < 0 {
		ids = strings.Split(r.options.ID, ",")
	}
	for _, name := range ids {
		at, err := r.find("id", name)
		if err != nil {
			return err
		}
		if at >= 0 {
			r.ids = append(r.ids, at)
		}
	}
	if r.time, err = r.find("time", r.options.Time); err != nil {
		return err
	}
	if r.label, err = r.find("label", r.options.Label); err != nil {
		return err
	}
	for _, name := range r.options.Channels {
		at, err := r.find("channel", name)
		if at < 0 {
			return cmp.Or(err, fmt.Errorf("%q is no name for a channel", name))
		}
		r.channels = append(r.channels, at)
	}
	return nil
}

// numeric lists the columns of numbers that have no role yet.
func (r *reader) numeric() []int {
	var found []int
	for j, column := range r.Columns {
		// An empty column is left out, unless it is plainly a coordinate.
		emptyCoordinate := column.Kind == table.Blank && isCoordinate(column.Name)
		if !r.taken[j] && (column.Kind == table.Numbers || column.Kind == table.Missing || emptyCoordinate) {
			found = append(found, j)
		}
	}
	return found
}

func (r *reader) guessChannels() error {
	if r.channels != nil {
		return nil
	}
	r.channels = r.numeric()
	if len(r.channels) == 0 {
		return fmt.Errorf("the table has no column of numbers to take as a channel; its columns are %s; "+
			"set --channels or --delimiter (Options.Channels, Options.Delimiter)", field.List(r.Names()))
	}
	east := slices.IndexFunc(r.channels, func(j int) bool { return IsLongitude(r.Columns[j].Name) })
	north := slices.IndexFunc(r.channels, func(j int) bool { return isLatitude(r.Columns[j].Name) })
	// One channel beside a position may be its height. Several are readings along the way, and are left out.
	if east >= 0 && north >= 0 && len(r.channels) > 3 {
		r.channels = []int{r.channels[east], r.channels[north]}
	}
	if r.channels[0] == 0 && len(r.channels) > 1 && r.countsRows(0) {
		r.notes.Add("%s counts up like an index, but was taken as a channel; "+
			"to leave it out, set --channels (Options.Channels)", r.Title(0))
	}
	return nil
}

func (r *reader) titles(columns []int) string {
	names := make([]string, len(columns))
	for i, j := range columns {
		names[i] = cmp.Or(r.Columns[j].Name, fmt.Sprint("column ", j+1))
	}
	return field.List(names)
}

// report says what the columns were taken for, unless the user chose it all.
func (r *reader) report(channels string) {
	var parts []string
	used := slices.Concat(r.ids, r.channels, []int{r.time, r.timeOfDay, r.label, r.stroke})
	role := func(role string, chosen bool, columns ...int) {
		columns = slices.DeleteFunc(columns, func(j int) bool { return j < 0 })
		if !chosen && len(columns) > 0 {
			parts = append(parts, role+" "+r.titles(columns))
		}
	}
	role("id", r.options.ID != "", slices.Clone(r.ids)...)
	role("time", r.options.Time != "" && r.timeOfDay < 0, r.time, r.timeOfDay)
	role("label", r.options.Label != "", r.label)
	role("strokes", false, r.stroke)
	if channels != "" {
		parts = append(parts, channels)
	} else {
		role("channels", r.options.Channels != nil, slices.Clone(r.channels)...)
	}
	slices.Sort(used)
	var unused []int
	for j := range r.Columns {
		if _, found := slices.BinarySearch(used, j); !found {
			unused = append(unused, j)
		}
	}
	role("left out", r.options.Channels != nil, unused...)
	if len(parts) > 0 {
		r.notes.Add("guessed the columns: %s", strings.Join(parts, "; "))
	}
}
