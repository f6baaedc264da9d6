package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
)

const (
	// mostPreamble is how many rows may stand above the header.
	mostPreamble = 50
	// mostUnitRows is how many rows of units may stand below it.
	mostUnitRows = 2
	// bodyRows is how many rows below any title show the kinds of the columns.
	bodyRows = 100
)

func withoutComments(rows []Row) []Row {
	return slices.DeleteFunc(slices.Clone(rows), func(row Row) bool { return row.comment })
}

// belowPreamble returns up to count rows, from far enough down to be data.
func belowPreamble(rows []Row, count int) []Row {
	rows = rows[min(len(rows)/2, mostPreamble):]
	return rows[:min(len(rows), count)]
}

// findHeader settles where the data starts, and returns a name, perhaps empty, for each column.
func (t *Table) findHeader(top []Row, options Options) ([]Column, error) {
	rows := withoutComments(top)
	if len(rows) == 0 {
		return nil, errNoData
	}
	body := bodyOf(rows)
	t.comments = newCommentTest(rows, body, 0)
	if options.Header > 0 {
		return t.headerAt(options.Header)
	}
	if options.Header == 0 {
		found, ok := body.findHeading(rows, t.source.delimiter)
		if ok {
			return t.takeHeading(found, rows, body, options.Chosen), nil
		}
	}
	first := 0
	if options.Header == 0 || len(body) > 0 && body[0] < Words {
		first = body.preamble(rows)
	}
	t.notePreamble(rows[:first])
	t.firstLine = rows[first].Line
	// Above the table, a comment of two fields is likelier a setting and its value.
	if len(body) <= 2 || first > 0 {
		t.comments.firstLine = t.firstLine
	}
	if options.Header < 0 {
		return make([]Column, len(body)), nil
	}
	if first > 0 && isPLT(rows[0], len(body)) {
		t.Named = true
		return pltColumns(), nil
	}
	return t.headerless(top, rows, first, body)
}

func (t *Table) notePreamble(rows []Row) {
	if len(rows) > 0 {
		t.notes.Add("skipped what stands above the table, from %s: %s", t.Place(rows[0]), quoteRow(rows[0]))
	}
}

// takeHeading names the columns, and skips any units below the names.
func (t *Table) takeHeading(found heading, rows []Row, body body, chosen []string) []Column {
	first := found.end
	for first < len(rows)-1 && first < found.end+mostUnitRows && body.isUnits(rows[first]) {
		t.notes.Add("skipped %s, taken for units: %s", t.Place(rows[first]), quoteRow(rows[first]))
		first++
	}
	t.notePreamble(rows[:found.start])
	if found.end > found.start+1 {
		t.notes.Add("read the names from %ss %d to %d", t.source.unit, rows[found.start].Line, rows[found.end-1].Line)
	}
	t.comments.firstLine = rows[first-1].Line + 1
	t.firstLine = t.comments.firstLine
	if first < len(rows) {
		t.firstLine = rows[first].Line
	}
	found.keepNames(chosen)
	columns := t.named(found.names, rows[first:])
	for j := range min(found.indexes, len(columns)) {
		columns[j].Index = true
	}
	return columns
}

// headerAt takes the header from the line that the user chose.
func (t *Table) headerAt(line int) ([]Column, error) {
	below, _, err := sample(func(visit func(Row) error) error {
		return t.source.rows(func(row Row) error {
			if row.Line < line || row.comment && row.Line > line {
				return nil
			}
			return visit(row)
		})
	})
	if err != nil {
		return nil, err
	}
	if len(below) == 0 || below[0].Line != line {
		return nil, fmt.Errorf("%s %d, chosen as the header, is empty", t.source.unit, line)
	}
	t.firstLine = line + 1
	t.comments.firstLine = t.firstLine
	return t.named(below[0].Fields, below[1:]), nil
}

// named takes a header's names. It may end in empty ones, if there is data under them.
// Those that it starts with are over pandas' index.
func (t *Table) named(names []string, data []Row) []Column {
	t.Named = true
	switch {
	case t.source.delimiter == '\t' && isPadded(names, data):
		names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "" })
	case t.source.delimiter != 0 && hasRowNames(names, data, t.source.delimiter):
		t.notes.Add("the header is one name short, so the first column was taken for the row names that R writes")
		names = append([]string{""}, names...)
	}
	width := filledWidth(names)
	for _, row := range data {
		width = max(width, filledWidth(row.Fields))
		if t.source.delimiter != 0 {
			width = min(width, len(names))
		}
	}
	columns := make([]Column, width)
	leading := true
	for j, name := range names[:min(width, len(names))] {
		leading = leading && name == ""
		columns[j] = Column{Name: name, Index: leading}
	}
	return columns
}

// isPadded reports whether a header is lined up with runs of tabs, which the data does not have.
func isPadded(names []string, data []Row) bool {
	names = names[:filledWidth(names)]
	count, gaps := 0, false
	for _, name := range names {
		gaps = gaps || name == "" && count > 0
		if name != "" {
			count++
		}
	}
	widest := 0
	for _, row := range data {
		if len(row.Fields) >= len(names) {
			return false
		}
		widest = max(widest, filledWidth(row.Fields))
	}
	return gaps && widest == count
}

// hasRowNames reports whether the rows have one more field than the header, and start with names that never repeat.
// One name may well be a title, so under it the rows must be numbered from 1.
func hasRowNames(names []string, data []Row, delimiter byte) bool {
	if len(data) < 2 || names[0] == "" || len(names) == 1 && (delimiter == ',' || strings.Contains(names[0], " ")) {
		return false
	}
	seen := map[string]bool{}
	filled := false
	for i, row := range data {
		name := row.Fields[0]
		fractional := field.IsNumber(name) && strings.ContainsAny(name, ".,")
		unnumbered := len(names) == 1 && name != strconv.Itoa(i+1)
		if len(row.Fields) != len(names)+1 || seen[name] || fractional || unnumbered {
			return false
		}
		seen[name] = true
		filled = filled || row.Fields[len(names)] != ""
	}
	return filled
}

// headerless looks for the headers that do not look like one: a comment,
// and the numbers that pandas gives to unnamed columns.
func (t *Table) headerless(top, rows []Row, first int, body body) ([]Column, error) {
	data := rows[first:]
	at := slices.IndexFunc(top, func(row Row) bool { return row.Line == t.firstLine })
	if at > 0 && top[at-1].comment {
		comment := top[at-1]
		if filledWidth(comment.Fields) == len(body) && !body.isData(comment) {
			t.comments.firstLine = t.firstLine
			return t.named(comment.Fields, nil), nil
		}
	}
	oneNameAbove := first == 1 && data[0].Line == rows[0].Line+1 &&
		len(rows[0].Fields) == 1 && !strings.Contains(rows[0].Fields[0], " ")
	wholePairs := len(body) == 2 && t.source.delimiter == ',' && !anyFraction(data)
	if oneNameAbove && wholePairs {
		return nil, errors.New("the header has one name, but the rows have two cells: " +
			"for one column with decimal commas set --delimiter ';' (Options.Delimiter), and for two name both")
	}
	return t.numberedColumns(data, body), nil
}
