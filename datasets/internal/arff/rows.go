package arff

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/table"
	"github.com/sigbook/sigbook/internal/prose"
)

// rows visits the data rows, each with a field for every attribute.
func (f *file) rows(visit func(table.Row) error) error {
	var fields []string
	lines := f.text.Lines()
	for lines.Next() {
		line := field.Trim(lines.Line)
		if lines.Number <= f.dataLine || f.isRemark(line) {
			continue
		}
		var err error
		if fields, err = splitRow(fields[:0], line, f.attributes); err != nil {
			return fmt.Errorf("line %d: %w", lines.Number, err)
		}
		if err := visit(table.Row{Line: lines.Number, Fields: fields}); err != nil {
			return err
		}
	}
	return lines.Err()
}

// isRemark is isBlankOrComment for the data, where a first value that is text may start with #.
func (f *file) isRemark(line string) bool {
	first := f.attributes[0].kind
	mayBeValue := strings.HasPrefix(line, "#") && (first == text || first == nominal)
	return isBlankOrComment(line) && !mayBeValue
}

// splitRow appends to an empty list a value for each attribute.
func splitRow(fields []string, line string, attributes []attribute) ([]string, error) {
	if strings.HasPrefix(line, "{") {
		return splitSparse(fields, line[1:], attributes)
	}
	separators := ",%"
	if len(attributes) > 1 && !strings.Contains(line, ",") {
		separators = " \t%"
	}
	for more := true; more; {
		value, rest, err := cutValue(line, separators)
		if err != nil {
			return nil, err
		}
		// A row may end in a comma, or in its weight in braces.
		isExtra := len(fields) >= len(attributes) && (value == "" || value[0] == '{')
		if !isExtra {
			fields = append(fields, value)
		}
		if len(fields) > len(attributes) {
			return nil, fmt.Errorf("the row has more values than the %s that the header declares",
				prose.Count(len(attributes), "attribute"))
		}
		more = rest != "" && rest[0] != '%'
		line = strings.TrimPrefix(rest, ",")
	}
	if len(fields) < len(attributes) {
		return nil, fmt.Errorf("the row has %s, but the header declares %d attributes",
			prose.Count(len(fields), "value"), len(attributes))
	}
	return fields, nil
}

// splitSparse reads what follows the brace of a row such as {0 1.5, 3 up}.
func splitSparse(fields []string, line string, attributes []attribute) ([]string, error) {
	for _, a := range attributes {
		fields = append(fields, a.omitted)
	}
	previous := -1
	for {
		line = strings.TrimLeft(line, ", \t")
		if line == "" {
			return nil, errors.New("the sparse row has no closing brace")
		}
		if line[0] == '}' {
			return fields, nil
		}
		index, rest := cutWord(line)
		j, err := strconv.Atoi(index)
		if err != nil || j <= previous || j >= len(fields) {
			return nil, fmt.Errorf("the sparse row has the index %s, but its indices must rise from 0 to at most %d",
				field.Quote(index), len(fields)-1)
		}
		if fields[j], line, err = cutValue(rest, ",}"); err != nil {
			return nil, err
		}
		previous = j
	}
}

// cutValue takes a value off the start of text. The rest is empty, or starts with one of the separators.
func cutValue(text, separators string) (value, rest string, err error) {
	text = strings.TrimLeft(text, " \t")
	quoted := isQuoted(text)
	if quoted {
		if value, text, err = cutQuoted(text); err != nil {
			return "", "", err
		}
	}
	end := strings.IndexAny(text, separators)
	if end < 0 {
		end = len(text)
	}
	bare := field.Trim(text[:end])
	if !quoted {
		return bare, text[end:], nil
	}
	if bare != "" {
		return "", "", fmt.Errorf("%s follows a closing quote", field.Quote(bare))
	}
	return value, text[end:], nil
}

func isQuoted(text string) bool { return text != "" && (text[0] == '\'' || text[0] == '"') }

// cutQuoted takes a quoted value off the start of text, and undoes its backslash escapes.
func cutQuoted(text string) (value, rest string, err error) {
	const escapes, meanings = "nrt", "\n\r\t"
	var unquoted strings.Builder
	for i := 1; i < len(text); i++ {
		c := text[i]
		if c == text[0] {
			return unquoted.String(), text[i+1:], nil
		}
		if c == '\\' && i+1 < len(text) {
			i++
			c = text[i]
			escape := strings.IndexByte(escapes, c)
			if escape >= 0 {
				c = meanings[escape]
			}
		}
		unquoted.WriteByte(c)
	}
	return "", "", fmt.Errorf("the quote that starts %s is not closed", field.Quote(text))
}
