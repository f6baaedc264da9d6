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

// restartPrefix before a column's name, in place of an id, begins a path wherever that column falls.
const restartPrefix = "restarts:"

// Options are the user's choices. What is empty is guessed.
type Options struct {
	ID, Time, Label string
	Channels        []string
	// PathPerRow and PointPerRow choose a layout, and Dim goes with the first.
	PathPerRow, PointPerRow bool
	Dim                     int
	// Transposed says that the rows will become channels, so that their order is no evidence.
	Transposed bool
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

	grouping grouping
	groups   *groups
	time     *clock // or nil
	label    int
	stroke   int // a column that numbers the pen strokes
	channels []int

	keys     []string // of the columns' names, if there is a header
	taken    []bool   // has a role, or is known to be no channel
	chosen   []int    // by the user, as the time or a channel
	namedIDs []int    // the likeliest first
	indexes  []int
	clocks   []*clock // the user's, or those that kinds and names point to
}

// Read emits the tracks of a table in the order in which they first appear.
func Read(source *table.Table, options Options, notes *raw.Notes, emit raw.Emit) error {
	r := &reader{
		Table: source, options: options, notes: notes,
		label: -1, stroke: -1, taken: make([]bool, len(source.Columns)),
	}
	if source.Named {
		r.keys = make([]string, len(source.Columns))
		for j, column := range source.Columns {
			r.keys[j] = field.Key(column.Name)
		}
	}
	if err := r.takeChoices(); err != nil {
		return err
	}
	head := r.readExcerpt(nil)
	r.findClocks(head)
	r.takeNames()
	layout, err := r.rowLayout(head)
	if err != nil {
		return err
	}
	if layout.dim > 0 {
		return r.readRows(layout, emit)
	}
	found, err := r.survey(head)
	if err != nil {
		return err
	}
	if err := r.adopt(found); err != nil {
		return err
	}
	return r.readGroups(emit)
}

func (r *reader) find(role, name string) (int, error) {
	if name == "" || raw.IsNone(name) {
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

// findSeveral finds one column, or several whose names have commas between them.
func (r *reader) findSeveral(role, list string) ([]int, error) {
	if list == "" {
		return nil, nil
	}
	names := []string{list}
	if field.Find(r.Names(), list) < 0 {
		names = strings.Split(list, ",")
	}
	var found []int
	for _, name := range names {
		at, err := r.find(role, name)
		if err != nil {
			return nil, err
		}
		if at >= 0 {
			found = append(found, at)
		}
	}
	return found, nil
}

func (r *reader) takeChoices() (err error) {
	if err := cmp.Or(r.takeChosenID(), r.takeChosenTime()); err != nil {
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
	r.chosen = append(r.chosen, r.channels...)
	return nil
}

func (r *reader) takeChosenID() (err error) {
	name, restarts := strings.CutPrefix(r.options.ID, restartPrefix)
	if !restarts || field.Find(r.Names(), r.options.ID) >= 0 {
		r.grouping.columns, err = r.findSeveral("id", r.options.ID)
		return err
	}
	wasTaken := slices.Clone(r.taken)
	at, err := r.find("restarts", name)
	if at < 0 {
		return cmp.Or(err, fmt.Errorf("%q needs a column after it", restartPrefix))
	}
	r.taken = wasTaken // it may be the time as well
	counter := r.columnClock(at)
	if r.Columns[at].Kind == table.Words {
		return fmt.Errorf("%s holds neither numbers nor times, so it cannot restart", r.Title(at))
	}
	r.grouping = grouping{rule: byRestart, columns: []int{at}, counter: counter}
	return counter.fault
}

func (r *reader) takeChosenTime() error {
	columns, err := r.findSeveral("time", r.options.Time)
	if len(columns) == 0 {
		return err
	}
	r.chosen = columns
	r.time, err = r.chosenClock(columns)
	return err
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

// adopt gives the columns the roles that a survey found, and reports them.
func (r *reader) adopt(found reading) error {
	r.grouping = found.paths.grouping
	r.time = found.time
	for _, j := range slices.Concat(r.grouping.columns, r.timeColumns()) {
		r.taken[j] = true
	}
	if r.channels == nil {
		r.channels = r.guessChannels(found.excluded)
	}
	if len(r.channels) == 0 {
		return fmt.Errorf("the table has no column of numbers to take as a channel; its columns are %s; "+
			"set --channels or --delimiter (Options.Channels, Options.Delimiter)", field.List(r.Names()))
	}
	r.report("")
	r.reportDoubts(found)
	return nil
}

func (r *reader) timeColumns() []int {
	if r.time == nil {
		return nil
	}
	return r.time.columns
}

// guessChannels takes the columns of numbers that have no role and are not excluded.
func (r *reader) guessChannels(excluded map[int]reason) []int {
	// One channel beside a position may be its height. More are readings along the way, and are left out.
	const mostWithPosition = 3
	numeric := r.numeric()
	channels := slices.DeleteFunc(slices.Clone(numeric), func(j int) bool { return excluded[j] != "" })
	if !r.Named || len(numeric) <= mostWithPosition {
		return channels
	}
	east := slices.IndexFunc(channels, func(j int) bool { return IsLongitude(r.Columns[j].Name) })
	north := slices.IndexFunc(channels, func(j int) bool { return isLatitude(r.Columns[j].Name) })
	if east < 0 || north < 0 {
		return channels
	}
	return []int{channels[east], channels[north]}
}
