// Package arff reads Weka's attribute-relation files: those with a series in each
// row, flat or relational, as the UCR and UEA archives have them, and tables of points.
package arff

import (
	"errors"
	"fmt"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/internal/limit"
)

// A kind is the type of an attribute.
type kind int

const (
	numeric kind = iota
	nominal
	text
	date
	relational
)

// attributeOverhead is the memory that an attribute and its field in a row take, in values.
const attributeOverhead = 20

type attribute struct {
	name string
	kind kind
	// omitted is the value in a sparse row that does not list the attribute.
	omitted string
	// order is that of a date's parts.
	order field.Order
	// inner has the attributes of a relational one.
	inner []attribute
}

func namesOf(attributes []attribute) []string {
	names := make([]string, len(attributes))
	for j, a := range attributes {
		names[j] = a.name
	}
	return names
}

// A file is an ARFF text whose header has been read.
type file struct {
	text       *input.Text
	attributes []attribute
	dataLine   int
}

func isBlankOrComment(line string) bool {
	return line == "" || input.HasAnyPrefix(line, "%", "#", "```")
}

func open(text *input.Text) (*file, error) {
	f := &file{text: text}
	declared := &f.attributes // the list that the next attribute joins
	lines := text.Lines()
	for lines.Next() {
		line := field.Trim(lines.Line)
		if isBlankOrComment(line) {
			continue
		}
		keyword, rest := cutWord(line)
		var err error
		switch strings.ToLower(keyword) {
		case "@attribute":
			declared, err = f.declare(declared, rest)
		case "@end":
			declared = &f.attributes
		case "@data":
			f.dataLine = lines.Number
			return f, f.checkHeader(declared)
		default:
			if line[0] != '@' {
				err = fmt.Errorf("%s stands before @data, where only declarations and comments may", field.Quote(line))
			}
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", lines.Number, err)
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	return nil, errors.New("there is no @data line")
}

// declare adds an attribute to a list, and returns the list that the next one joins.
func (f *file) declare(list *[]attribute, declaration string) (*[]attribute, error) {
	a, err := parseAttribute(declaration)
	if err != nil {
		return nil, err
	}
	if list != &f.attributes && a.kind != numeric {
		return nil, fmt.Errorf("the attribute %s is within a relational one, so it must be numeric; is @end missing?",
			field.Quote(a.name))
	}
	*list = append(*list, a)
	if a.kind == relational {
		return &(*list)[len(*list)-1].inner, nil
	}
	return list, limit.Check(float64(len(*list)*attributeOverhead), "the header")
}

func (f *file) checkHeader(declared *[]attribute) error {
	if declared != &f.attributes {
		return fmt.Errorf("line %d: the relational attribute has no @end before @data", f.dataLine)
	}
	if len(f.attributes) == 0 {
		return fmt.Errorf("line %d: no @attribute stands before @data", f.dataLine)
	}
	return nil
}

func parseAttribute(declaration string) (attribute, error) {
	name, rest := cutWord(declaration)
	if isQuoted(declaration) {
		var err error
		if name, rest, err = cutQuoted(declaration); err != nil {
			return attribute{}, err
		}
	}
	a := attribute{name: field.Name(field.FromText(name))}
	rest = strings.TrimSpace(rest)
	if strings.HasPrefix(rest, "{") {
		a.kind = nominal
		first, _, err := cutValue(rest[1:], ",}")
		a.omitted = strings.Clone(first)
		return a, err
	}
	typeName, format := cutWord(rest)
	switch strings.ToLower(typeName) {
	case "numeric", "real", "integer":
		a.omitted = "0"
	case "string":
		a.kind = text
	case "date":
		a.kind = date
		a.order = orderOf(format)
	case "relational":
		a.kind = relational
	default:
		return a, fmt.Errorf("the attribute %s has the type %s, which is not numeric, string, date, relational "+
			"or a list in braces", field.Quote(a.name), field.Quote(typeName))
	}
	return a, nil
}

// orderOf reads the order of a date's parts from a Java pattern such as dd/MM/yyyy.
func orderOf(pattern string) field.Order {
	first := strings.IndexAny(pattern, "dMy")
	switch {
	case first < 0 || pattern[first] == 'y':
		return field.YearFirst
	case pattern[first] == 'd':
		return field.DayFirst
	}
	return field.MonthFirst
}

// cutWord splits text at its first space, or where a list or a comment starts.
func cutWord(text string) (word, rest string) {
	end := strings.IndexAny(text, " \t{%")
	if end < 0 {
		return text, ""
	}
	return text[:end], strings.TrimSpace(text[end:])
}
