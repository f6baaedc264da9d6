package table

import (
	"slices"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/input"
)

// A dialect is how a text is cut into rows and fields.
type dialect struct {
	delimiter byte
	// terminated says that each record ends in a semicolon, and width is how many fields it then has.
	terminated bool
	width      int
	// percentHeader is the line, if any, that starts with a name such as "% change" and is no comment.
	percentHeader int
}

const (
	// delimiterRows is how many rows below any title show the delimiter.
	delimiterRows = 50
	// longLine is the most bytes of a line that are looked at to guess the dialect.
	longLine = 1 << 16
	// separators are the delimiters that may be guessed.
	separators = " \t,;|"
)

// guessDialect looks at the first lines. A delimiter other than zero is taken as it is.
func guessDialect(text *input.Text, delimiter byte) dialect {
	head := headOf(text)
	if delimiter == 0 && len(head.first) > 0 {
		delimiter = declaredDelimiter(head.first[0])
	}
	d := dialect{delimiter: delimiter}
	if delimiter == 0 {
		d.delimiter = head.guessDelimiter(false)
	}
	if delimiter != ';' && head.endsInSemicolons() {
		inner := dialect{delimiter: delimiter, terminated: true}
		if delimiter == 0 {
			inner.delimiter = head.guessDelimiter(true)
		}
		inner.width = len(bodyOf(head.rows(inner)))
		if inner.width > 1 {
			d = inner
		}
	}
	if startsWithPercentName(head.first, d.delimiter) {
		d.percentHeader = 1
	}
	return d
}

// A head is the start of a text, with long lines cut short.
type head struct {
	// first has the first two lines, and data those that are neither comments nor blank.
	first, data []string
}

func headOf(text *input.Text) head {
	const firstLines, mostBytes = 2, 1 << 20
	var h head
	size := 0
	for lines := text.Lines(); lines.Next(); {
		line := shortened(lines.Line)
		if lines.Number <= firstLines {
			h.first = append(h.first, line)
		}
		if !isComment(line) && field.Trim(line) != "" {
			h.data = append(h.data, line)
			size += len(lines.Line)
		}
		if len(h.data) >= mostSampleRows || size > mostBytes && len(h.data) >= leastSampleRows {
			break
		}
	}
	return h
}

// shortened cuts a long line off between two fields, and outside any quotes.
func shortened(line string) string {
	if len(line) <= longLine {
		return line
	}
	line = line[:longLine]
	end := strings.LastIndexAny(line, separators)
	if end > 0 {
		line = line[:end]
	}
	if strings.Count(line, `"`)%2 == 1 {
		line += `"`
	}
	return strings.Clone(strings.TrimRight(line, separators))
}

// rows splits the head. A fault shows again when the text is read in this dialect.
func (h head) rows(d dialect) []Row {
	s := &splitter{dialect: d, lines: func() *input.Lines { return input.LinesOf(strings.Join(h.data, "\n")) }}
	visit := s.rows
	if d.terminated {
		visit = s.records
	}
	rows, _, _ := sample(visit)
	return rows
}

// endsInSemicolons reports whether most lines end in a semicolon that separates no values.
// A line such as "1,5;" is one number with a decimal comma.
func (h head) endsInSemicolons() bool {
	ended := 0
	for _, line := range h.data {
		record, found := strings.CutSuffix(field.Trim(line), ";")
		if found && !strings.Contains(record, ";") && kindOf(field.Trim(record)) == Words {
			ended++
		}
	}
	return 2*ended > len(h.data)
}

// guessDelimiter returns the first delimiter that splits half of the rows well, trying the strictest tests first.
func (h head) guessDelimiter(terminated bool) byte {
	samples := map[byte][]Row{}
	splitsMost := func(delimiter byte, good func(fields []string) bool) bool {
		rows, ok := samples[delimiter]
		if !ok {
			rows = belowPreamble(h.rows(dialect{delimiter: delimiter, terminated: terminated}), delimiterRows)
			samples[delimiter] = rows
		}
		passed := 0
		for _, row := range rows {
			if len(row.Fields) > 1 && good(row.Fields) {
				passed++
			}
		}
		return passed > 0 && 2*passed >= len(rows)
	}
	// The comma comes late, because it may be a decimal mark.
	for _, test := range []struct {
		delimiters string
		good       func([]string) bool
	}{
		{"\t;|", hasSomeValue},
		{" ", hasOnlyNumbers},
		{",", hasSomeValue},
		{"\t;,|", func([]string) bool { return true }},
		{" ", hasSomeValue},
	} {
		for _, delimiter := range []byte(test.delimiters) {
			if terminated && delimiter == ';' {
				continue
			}
			if splitsMost(delimiter, test.good) {
				return delimiter
			}
		}
	}
	return ','
}

// hasStraySeparator reports whether a field starts or ends with a separator, as it does if the delimiter is wrong.
func hasStraySeparator(text string) bool { return strings.Trim(text, ",;") != text }

func hasSomeValue(fields []string) bool {
	return !slices.ContainsFunc(fields, hasStraySeparator) && slices.ContainsFunc(fields, isValue)
}

func hasOnlyNumbers(fields []string) bool {
	return !slices.ContainsFunc(fields, func(text string) bool {
		return hasStraySeparator(text) || !field.IsNumber(text)
	})
}

// declaredDelimiter reads the first line that Excel understands, such as "sep=;".
func declaredDelimiter(line string) byte {
	line = strings.Trim(line, `" `)
	if len(line) == len("sep=;") && strings.EqualFold(line[:4], "sep=") {
		return line[4]
	}
	return 0
}
