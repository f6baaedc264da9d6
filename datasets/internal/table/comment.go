package table

import (
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/input"
)

// isComment reports whether a line starts as the comments of NumPy and MATLAB do.
func isComment(line string) bool {
	if line == "" || line[0] != '#' && line[0] != '%' {
		return false
	}
	return len(line) == 1 || line[1] == ' ' || line[0] == '%' && (line[1] == '%' || line[1] == '\t')
}

// startsWithPercentName reports whether the first of a text's lines is a header such as "% change,price".
func startsWithPercentName(lines []string, delimiter byte) bool {
	if len(lines) < 2 || delimiter == ' ' || !strings.HasPrefix(lines[0], "% ") || isComment(lines[1]) {
		return false
	}
	name, _, _ := cut(lines[0][1:], delimiter)
	const longestSymbol = 2 // as in x1 or vx
	sameWidth := strings.Count(lines[0], string(delimiter)) == strings.Count(lines[1], string(delimiter))
	return sameWidth && strings.IndexByte(lines[0], delimiter) >= 0 && len(name) > longestSymbol && !isUsualName(name)
}

// A commentTest tells comments from rows of data whose first field starts with "# ".
type commentTest struct {
	body body
	// firstLine is the first that may be data.
	firstLine int
	// names has what the first column holds in the other rows.
	names map[string]bool
}

func newCommentTest(rows []Row, body body, firstLine int) commentTest {
	test := commentTest{body: body, firstLine: firstLine, names: map[string]bool{}}
	for _, row := range rows {
		test.names[strings.Clone(row.Fields[0])] = true
	}
	return test
}

// asData returns the fields of a comment that has the shape of a row of data, with text in its first column.
// A row of numbers, or one whose name other rows have, was commented out.
func (c commentTest) asData(number int, line string, delimiter byte) []string {
	if number < c.firstLine || len(c.body) < 2 || c.body[0] != Words || delimiter == ' ' {
		return nil
	}
	fields, err := split(nil, line, delimiter, input.LinesOf(""))
	if err != nil || len(fields) < len(c.body) || filledWidth(fields) > len(c.body) {
		return nil
	}
	_, words, _ := c.body.tally(Row{Fields: fields})
	if words > 0 || !hasSomeValue(fields) || c.names[field.Trim(fields[0][1:])] {
		return nil
	}
	return fields
}

// uncomment returns the fields of the comment that is being visited if it is data after all, and notes either way.
func (t *Table) uncomment(row Row) []string {
	line := t.source.text.comment
	fields := t.comments.asData(row.Line, line, t.source.delimiter)
	switch {
	case fields != nil:
		t.notes.Add(`read as data the lines that start with "%c " and have the table's columns`, line[0])
	case row.Line >= t.firstLine:
		t.notes.Add(`skipped the lines among the data that start with "%c "`, line[0])
	}
	return fields
}
