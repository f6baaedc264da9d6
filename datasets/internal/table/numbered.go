package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
)

// A first row lies apart from the rest if the step from it is over leapRatio times as long
// as any later step, and at least leastLeapRows rows follow it.
const leapRatio, leastLeapRows = 3, 3

// numberedColumns returns the columns of a table whose first row may be the numbers 0, 1, 2 that pandas
// gives to unnamed columns, perhaps among names. It skips that row if the evidence allows.
func (t *Table) numberedColumns(data []Row, body body) []Column {
	unnamed := func() []Column { return make([]Column, len(body)) }
	top, below := data[0], data[1:]
	numbered, names := countingFields(top.Fields[:filledWidth(top.Fields)])
	if len(numbered) == 0 || len(below) == 0 || anyField(below, func(text string) bool { return names[text] }) {
		return unnamed()
	}
	single, mixed := len(numbered) == 1, len(names) > 0
	_, words, _ := body.tally(top)
	usual := mixed && slices.ContainsFunc(top.Fields, isAddedName)
	if !mixed && top.Fields[0] == "" || usual || mixed && !single && words > 0 {
		t.firstLine = below[0].Line
		return t.named(top.Fields, below)
	}
	values := onlyColumns(below, numbered)
	floats := allWrittenAsFloats(values)
	leap := leastLeap(top, below, numbered)
	apart := leap > leapRatio && len(below) >= leastLeapRows && (floats || !single)
	switch {
	case mixed && single:
	case floats && len(numbered) > 2, !mixed && (apart || floats && anyPointZero(values)):
		t.notes.Add("skipped %s, taken for the column numbers that pandas writes; "+
			"if it is data, set --no-header (Options.Header)", t.Place(top))
		t.firstLine = below[0].Line
	case !single || floats || leap > 1:
		t.notes.Add("read %s, %s, as data; if it is a header, set --header %d (Options.Header)",
			t.Place(top), quoteRow(top), top.Line)
	}
	return unnamed()
}

// isAddedName reports whether a column of that name is often added to a table of numbered ones.
func isAddedName(name string) bool { return field.OneOf(field.Key(name), "label class target id") }

// countingFields returns the positions of a row's numbers if they are 0, 1, 2 and so on, and the
// names among them. The row may start with empty fields.
func countingFields(fields []string) (numbered []int, names map[string]bool) {
	names = map[string]bool{}
	for j, text := range fields {
		switch {
		case text == strconv.Itoa(len(numbered)):
			numbered = append(numbered, j)
		case kindOf(text) == Words:
			names[text] = true
		case text != "" || len(names)+len(numbered) > 0:
			return nil, nil
		}
	}
	return numbered, names
}

// onlyColumns returns rows with the fields from the first of the columns to the last.
func onlyColumns(rows []Row, columns []int) []Row {
	part := make([]Row, len(rows))
	for i, row := range rows {
		end := min(columns[len(columns)-1]+1, len(row.Fields))
		part[i].Fields = row.Fields[min(columns[0], end):end]
	}
	return part
}

// leastLeap divides the step from a row to those below it by the longest step among them, or by 1 if
// that is more. It returns the least of these ratios over the columns.
func leastLeap(top Row, below []Row, columns []int) float64 {
	least := math.Inf(1)
	for _, j := range columns {
		previous, _ := field.Number(top.Fields[j], '.')
		first, longest := math.NaN(), 1.0
		for _, row := range below {
			if j >= len(row.Fields) || !field.IsNumber(row.Fields[j]) {
				continue
			}
			value, _ := field.Number(row.Fields[j], '.')
			step := math.Abs(value - previous)
			previous = value
			if math.IsNaN(first) {
				first = step
			} else {
				longest = max(longest, step)
			}
		}
		least = min(least, first/longest)
	}
	return least
}

func anyField(rows []Row, has func(string) bool) bool {
	return slices.ContainsFunc(rows, func(row Row) bool { return slices.ContainsFunc(row.Fields, has) })
}

func anyFraction(rows []Row) bool {
	return anyField(rows, func(text string) bool { return strings.Contains(text, ".") })
}

// anyPointZero reports whether the file writes whole numbers as 1.0. Then a row
// such as 0,1 is not data.
func anyPointZero(rows []Row) bool {
	return anyField(rows, func(text string) bool { return strings.HasSuffix(text, ".0") })
}

func allWrittenAsFloats(rows []Row) bool {
	return !anyField(rows, func(text string) bool { return text != "" && !strings.ContainsAny(text, ".e") })
}
