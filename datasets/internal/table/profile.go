package table

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
)

// A Kind is what a field, or most of a column, holds.
type Kind uint8

// The kinds. A tie goes to the earlier.
const (
	Numbers Kind = iota
	Dates
	TimesOfDay
	Words
	Missing // markers such as NaN
	Blank
)

// A Column describes a column by its first rows.
type Column struct {
	Name string
	Kind Kind
	// Fractional says whether some number in it is not whole.
	Fractional bool
	// Index says that the file marks the column as one that names rows and measures nothing:
	// pandas' index, R's row names, or cells that are merged down.
	Index bool
	// Elapsed says that the file types the column's numbers as durations. They are in seconds.
	Elapsed bool
	// Floats says that the file types the column's numbers as floating-point, even if they are whole.
	Floats bool
	// Aside says that the format keeps the column beside the path, so that it is a channel only on request.
	Aside bool
	// List says that the file has a list here in each record. A record then gives a row for
	// each element, all with its Line, and the other columns repeat their values.
	List bool
	mark field.Mark
}

func kindOf(text string) Kind {
	switch {
	case text == "":
		return Blank
	case field.IsMissing(text):
		return Missing
	case field.IsNumber(text):
		return Numbers
	case field.IsDate(text):
		return Dates
	}
	if _, err := field.TimeOfDay(text); err == nil {
		return TimesOfDay
	}
	return Words
}

// columnKind returns the commonest kind of value in column j.
func columnKind(rows []Row, j int) Kind {
	var counts [Blank + 1]int
	for _, row := range rows {
		if j < len(row.Fields) {
			counts[kindOf(row.Fields[j])]++
		}
	}
	most := slices.Max(counts[:Missing])
	if most > 0 {
		return Kind(slices.Index(counts[:], most))
	}
	if counts[Missing] > 0 {
		return Missing
	}
	return Blank
}

// profile fills in each column's kind and decimal mark, and whether it has fractions.
func (t *Table) profile(mark field.Mark) error {
	var empty []int
	for j := range t.Columns {
		t.Columns[j].Kind = columnKind(t.Sample, j)
		if t.Columns[j].Kind >= Missing {
			empty = append(empty, j)
		}
	}
	if err := t.findLateValues(empty); err != nil {
		return err
	}
	if err := t.settleMarks(mark); err != nil {
		return err
	}
	for j := range t.Columns {
		column := &t.Columns[j]
		column.Index = column.Index && column.Kind != Blank // a margin is no index
		column.Fractional = column.Kind == Numbers && slices.ContainsFunc(t.Sample, func(row Row) bool {
			value, _ := field.Number(row.Fields[j], column.mark)
			return value != math.Trunc(value) && !math.IsNaN(value)
		})
	}
	return nil
}

// findLateValues reads on for the kinds of columns that have no value in the sample.
func (t *Table) findLateValues(empty []int) error {
	if t.Whole || len(empty) == 0 {
		return nil
	}
	err := t.Rows(func(row Row) error {
		empty = slices.DeleteFunc(empty, func(j int) bool {
			t.Columns[j].Kind = min(t.Columns[j].Kind, kindOf(row.Fields[j]))
			return t.Columns[j].Kind < Missing
		})
		if len(empty) == 0 {
			return ErrStop
		}
		return nil
	})
	if errors.Is(err, ErrStop) {
		return nil
	}
	return err
}

// marksShown records which decimal marks some numbers have been seen to use.
type marksShown struct{ point, comma bool }

// only returns the mark if there is exactly one.
func (m marksShown) only() field.Mark {
	switch {
	case m.point == m.comma:
		return 0
	case m.point:
		return '.'
	}
	return ','
}

// settleMarks gives each column the decimal mark that its own numbers show, or
// else the one that the other columns show.
func (t *Table) settleMarks(chosen field.Mark) error {
	shown := make([]marksShown, len(t.Columns))
	var overall marksShown
	for j, column := range t.Columns {
		for _, row := range t.Sample {
			// A stored number always has a point, which says nothing of the mark that was typed.
			text := row.Fields[j]
			typedIn := !t.source.storesNumbers || strings.Contains(text, ",")
			if column.Kind == Numbers && typedIn {
				mark := field.MarkOf(text)
				shown[j] = marksShown{shown[j].point || mark == '.', shown[j].comma || mark == ','}
			}
		}
		overall = marksShown{overall.point || shown[j].point, overall.comma || shown[j].comma}
	}
	common := overall.only()
	if overall == (marksShown{}) && chosen == 0 {
		var err error
		if common, err = t.findLateMark(); err != nil {
			return err
		}
		if common == 0 && t.source.delimiter == ';' {
			common = t.markOfSemicolons()
		}
	}
	comma := false
	for j := range t.Columns {
		mark := common
		if shown[j] != (marksShown{}) {
			mark = shown[j].only()
		}
		t.Columns[j].mark = cmp.Or(chosen, mark)
		comma = comma || mark == ','
	}
	if comma && chosen == 0 {
		t.notes.Add("read the comma as the decimal mark")
	}
	return nil
}

// findLateMark reads on for a number that shows the decimal mark, when none in the sample does.
// It spares the extra pass where a decimal comma is unlikely: among stored numbers, and between
// commas unless one is in quotes.
func (t *Table) findLateMark() (mark field.Mark, err error) {
	if t.Whole || t.source.storesNumbers || t.source.delimiter == ',' && !t.source.text.hasQuotedComma() {
		return 0, nil
	}
	err = t.Rows(func(row Row) error {
		for j, text := range row.Fields {
			if t.Columns[j].Kind != Numbers || !strings.ContainsAny(text, ".,") {
				continue
			}
			mark = field.MarkOf(text)
			if mark != 0 {
				return ErrStop
			}
		}
		return nil
	})
	if errors.Is(err, ErrStop) {
		return mark, nil
	}
	return 0, err
}

// markOfSemicolons settles a file whose numbers all look like 1,234 or 1.234.
// Semicolons go with decimal commas, so any comma is decimal. With no comma, the point is.
func (t *Table) markOfSemicolons() field.Mark {
	var mark field.Mark
	for _, row := range t.Sample {
		for j, text := range row.Fields {
			if t.Columns[j].Kind != Numbers {
				continue
			}
			asPoint, _ := field.Number(text, '.')
			asComma, _ := field.Number(text, ',')
			if math.Abs(asComma) < math.Abs(asPoint) {
				return ','
			}
			if math.Abs(asComma) > math.Abs(asPoint) {
				mark = '.'
			}
		}
	}
	if mark == '.' {
		t.notes.Add("read numbers such as 1.234 with a decimal point; " +
			"if it separates thousands, set --decimal , (Options.Decimal)")
	}
	return mark
}
