package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/internal/limit"
)

// Delimited reads CSV and its relatives. A delimiter of zero is guessed, and a
// space stands for any run of spaces and tabs.
//
// It has its own splitter because encoding/csv takes neither padding around
// quotes nor runs of spaces, and allocates for every row.
func Delimited(text *input.Text, delimiter byte, share func() float64) Source {
	s := &splitter{lines: text.Lines, dialect: guessDialect(text, delimiter)}
	source := Source{rows: s.rows, text: s, unit: "line", delimiter: s.delimiter, share: share}
	if s.terminated {
		source.rows = s.records
	}
	return source
}

// A splitter cuts lines into fields.
type splitter struct {
	dialect
	lines func() *input.Lines
	skim  skimmer
	// comment is the line of the latest row that was a comment.
	comment string
}

// A skimmer sees the first fields of a row, and may take it before the rest are split.
type skimmer struct {
	fields int
	takes  func(Row) bool
}

func (s *splitter) rows(visit func(Row) error) error {
	var fields []string
	delimiter, skim := s.delimiter, &s.skim
	lines := s.lines()
	for lines.Next() {
		line := lines.Line
		row := Row{Line: lines.Number}
		if row.Line == 1 && declaredDelimiter(line) != 0 || strings.HasPrefix(line, "```") {
			continue
		}
		row.comment = isComment(line) && row.Line != s.percentHeader
		if row.comment {
			s.comment = line
			line = strings.ReplaceAll(strings.TrimLeft(line, line[:1]), `"`, "")
		}
		if skim.takes != nil && !row.comment && delimiter != ' ' && strings.IndexByte(line, '"') < 0 {
			row.Fields = fields[:0]
			for rest := line; len(row.Fields) < skim.fields; {
				var text string
				text, rest, _ = cut(rest, delimiter)
				row.Fields = append(row.Fields, text)
			}
			fields = row.Fields
			if skim.takes(row) {
				continue
			}
		}
		var err error
		if len(line) > longLine {
			if fields, err = roomFor(fields, line, delimiter, row.Line); err != nil {
				return err
			}
		}
		if fields, err = split(fields[:0], line, delimiter, lines); err != nil {
			return fmt.Errorf("line %d: %w", row.Line, err)
		}
		row.Fields = fields
		if err := visit(row); err != nil {
			return err
		}
	}
	return lines.Err()
}

// roomFor makes room for the fields of a long line in one step, if a table that wide fits the limit.
func roomFor(fields []string, line string, delimiter byte, number int) ([]string, error) {
	count := 1
	if delimiter == ' ' {
		for range strings.FieldsSeq(line) {
			count++
		}
	} else {
		// Every second part lies within quotes.
		quoted := false
		for part := range strings.SplitSeq(line, `"`) {
			if !quoted {
				count += strings.Count(part, string([]byte{delimiter}))
			}
			quoted = !quoted
		}
	}
	size := tableBytes(count, len(line)) + rowBytes(count, len(line))
	if err := limit.Check(size/8, "line %d, with %d cells,", number, count); err != nil {
		return nil, err
	}
	return slices.Grow(fields[:0], count), nil
}

// records is rows for a text in which each record ends in a semicolon. A line may have several.
func (s *splitter) records(visit func(Row) error) error {
	return s.rows(func(row Row) error {
		rest := row.Fields
		for s.width > 1 && len(rest) >= 2*s.width-1 && !row.comment {
			end := s.width - 1
			if strings.HasPrefix(rest[end+1], ";") { // the record ends in a delimiter too
				end++
			}
			last, first, found := strings.Cut(rest[end], ";")
			if !found || first == "" && end == len(rest)-1 {
				break
			}
			rest[end] = field.Trim(last)
			if err := visit(Row{Line: row.Line, Fields: rest[:end+1]}); err != nil {
				return err
			}
			rest = rest[end:]
			rest[0] = field.Trim(first)
			if s.delimiter == ' ' && rest[0] == "" {
				rest = rest[1:]
			}
		}
		last := len(rest) - 1
		if rest[last] == ";" {
			rest = rest[:last]
		} else {
			rest[last] = field.Trim(strings.TrimSuffix(rest[last], ";"))
		}
		row.Fields = rest
		return visit(row)
	})
}

// hasQuotedComma reports whether some number in the text has a comma, and so is in quotes.
// It is much faster than splitting every line.
func (s *splitter) hasQuotedComma() bool {
	for lines := s.lines(); lines.NextWith('"'); {
		quoted := false
		for part := range strings.SplitSeq(lines.Line, `"`) {
			if quoted && strings.Contains(part, ",") && field.IsNumber(field.Trim(part)) {
				return true
			}
			quoted = !quoted
		}
	}
	return false
}

// split appends the fields of a row, which takes more lines if a quote is open.
func split(fields []string, line string, delimiter byte, lines *input.Lines) ([]string, error) {
	if delimiter == ' ' {
		line = strings.TrimSpace(line)
	}
	for more := true; more; {
		start := line
		var text string
		text, line, more = cut(line, delimiter)
		if !strings.HasPrefix(text, `"`) {
			fields = append(fields, text)
			continue
		}
		quoted, after, spans, err := unquote(start[strings.IndexByte(start, '"'):], lines)
		if err != nil {
			return nil, err
		}
		text, line, more = cut(after, delimiter)
		if spans && text != "" {
			return nil, fmt.Errorf("a quote opens here, and closes in the middle of a cell on line %d", lines.Number)
		}
		fields = append(fields, field.Trim(quoted+text))
	}
	return fields, nil
}

// cut takes the next field off a line, without regard to quotes.
func cut(line string, delimiter byte) (text, rest string, more bool) {
	end := strings.IndexByte(line, delimiter)
	if delimiter == ' ' {
		end = strings.IndexAny(line, " \t")
	}
	if end < 0 {
		return field.Trim(line), "", false
	}
	rest = line[end+1:]
	if delimiter == ' ' {
		rest = strings.TrimLeft(rest, " \t")
	}
	return field.Trim(line[:end]), rest, true
}

// unquote reads up to the quote that closes the one at the start of line.
func unquote(line string, lines *input.Lines) (text, after string, spans bool, err error) {
	line = line[1:]
	text, after, closed := strings.Cut(line, `"`)
	if closed && !strings.HasPrefix(after, `"`) {
		return text, after, false, nil
	}
	var built strings.Builder
	for {
		part, after, closed := strings.Cut(line, `"`)
		built.WriteString(part)
		switch {
		case closed && !strings.HasPrefix(after, `"`):
			return built.String(), after, spans, nil
		case closed:
			built.WriteByte('"')
			line = after[1:]
		case !limit.Fits(float64(built.Len())) || !lines.Next():
			return "", "", false, cmp.Or(lines.Err(), errors.New("a quote opens here and never closes"))
		default:
			built.WriteByte('\n')
			line = lines.Line
			spans = true
		}
	}
}
