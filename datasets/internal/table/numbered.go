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
	if len(numbered) == 0 || len(below) == 0 {
		return unnamed()
	}
	values := onlyColumns(below, numbered)
	floats := allWrittenAsFloats(values)
	leap := leastLeap(top, below, numbered)
	apart := leap > leapRatio && len(below) >= leastLeapRows
	single := len(numbered) == 1
	likely := floats && (len(numbered) > 2 || anyPointZero(values)) || apart && (floats || !single)
	_, words, _ := body.tally(top)
	usual := !single && slices.ContainsFunc(top.Fields, func(name string) bool { return field.OneOf(name, addedNames) })
	switch {
	case top.Fields[0] == "" && names == 0, names > 0 && (words > 0 || usual):
		t.firstLine = below[0].Line
		return t.named(top.Fields, below)
	case names > 0 && single:
	case likely:
		t.notes.Add("skipped %s, taken for the column numbers that pandas writes; "+
			"if it is data, set --no-header (Options.Header)", t.Place(top))
		t.firstLine = below[0].Line
	case !single || floats || leap > 1:
		t.notes.Add("read %s, %s, as data; if it is a header, set --header %d (Options.Header)",
			t.Place(top), quoteRow(top), top.Line)
	}
	return unnamed()
}

// addedNames are those of the columns that are often added to a table of numbered ones.
const addedNames = "label class target id path"

// countingFields returns the positions of a row's numbers if they are 0, 1, 2 and so on, and counts the
// names among them. The row may start with empty fields.
func countingFields(fields []string) (numbered []int, names int) {
	for j, text := range fields {
		switch {
		case text == strconv.Itoa(len(numbered)):
			numbered = append(numbered, j)
		case kindOf(text) == Words:
			names++
		case text != "" || names+len(numbered) > 0:
			return nil, 0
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
