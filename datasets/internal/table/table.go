// Package table reads delimited text, spreadsheets, Parquet files and dataframes
// as rows of fields, and finds the header and the data among them.
package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/prose"
)

// A Row is a line of a table, with its fields trimmed. A visitor must copy
// what it keeps.
type Row struct {
	Line    int
	Fields  []string
	comment bool
}

// A Source is a format's view of a file.
type Source struct {
	// rows visits every row from the start, each time that it is called.
	rows func(visit func(Row) error) error
	// unit is "line" or "row".
	unit string
	// columns is the header, in a format that keeps it apart from the data.
	columns []Column
	// annotate, if not nil, adds what the format says of the columns, once the data's first line is known.
	annotate func(columns []Column, firstLine int) error
	// comment is what sigbook recorded in the file's metadata.
	comment string
	// storesNumbers says that the format holds numbers as such, and not only as text.
	storesNumbers bool
	// delimiter is that of a text file.
	delimiter byte
	// text is not nil in a text file.
	text *splitter
	// share says how much of the file the current visit has read.
	share func() float64
}

// Options say what is otherwise guessed.
type Options struct {
	// Header is the header's line, negative if there is none, or zero to guess.
	Header int
	Mark   field.Mark
	// KeepTotals takes a last row that starts with a word such as "Total" for data.
	KeepTotals bool
	// Chosen has the names by which the user chose columns.
	Chosen []string
}

// Wanted is what the user has asked of a file that has both flat columns and lists.
type Wanted struct {
	// Flat leaves out the lists, whatever they hold.
	Flat bool
	// Channels, Time and Layout are as in datasets.Options.
	Channels     []string
	Time, Layout string
}

// A Table is the data in a Source.
type Table struct {
	Columns []Column
	// Named says whether there is a header.
	Named bool
	// Sample holds the first data rows, and Whole says whether that is all of them.
	Sample []Row
	Whole  bool

	source     Source
	notes      *raw.Notes
	keepTotals bool
	firstLine  int
	comments   commentTest
	footer     []Row // rows that are a footer if nothing else follows them
}

// ErrStop ends a visit early without being a fault.
var ErrStop = errors.New("stop")

var errNoData = errors.New("the table has no data rows")

// Open finds the table in source.
func Open(source Source, options Options, notes *raw.Notes) (*Table, error) {
	t := &Table{source: source, notes: notes, Named: source.columns != nil, keepTotals: options.KeepTotals}
	t.Columns = source.columns
	if t.Columns == nil {
		if err := t.findColumns(options); err != nil {
			return nil, err
		}
	}
	t.nameColumns()
	var err error
	if t.Sample, t.Whole, err = sample(t.Rows); err != nil {
		return nil, err
	}
	if len(t.Sample) == 0 || len(t.Columns) == 0 {
		return nil, errNoData
	}
	return t, t.profile(options.Mark)
}

// findColumns finds the header among the rows.
func (t *Table) findColumns(options Options) error {
	top, whole, err := sample(t.source.rows)
	if err != nil {
		return err
	}
	if whole && t.source.text != nil && isFewLongLines(top) {
		t.source.rows = replay(top)
	}
	if t.Columns, err = t.findHeader(top, options); err != nil {
		return err
	}
	if t.source.annotate == nil {
		return nil
	}
	return t.source.annotate(t.Columns, t.firstLine)
}

// columnsNamed never returns nil, which would mean that a source has no header.
func columnsNamed(names []string) []Column {
	columns := make([]Column, len(names))
	for j, name := range names {
		columns[j].Name = name
	}
	return columns
}

// nameColumns gives each name memory of its own, or numbers the columns if there is no header.
func (t *Table) nameColumns() {
	if t.Named {
		for j := range t.Columns {
			t.Columns[j].Name = field.Name(t.Columns[j].Name)
		}
		return
	}
	// The names share one buffer, since there may be millions.
	const prefix = "column "
	var names strings.Builder
	names.Grow(len(t.Columns) * (len(prefix) + len(strconv.Itoa(len(t.Columns)))))
	var digits []byte
	for j := range t.Columns {
		start := names.Len()
		digits = strconv.AppendInt(digits[:0], int64(j+1), 10)
		names.WriteString(prefix)
		names.Write(digits)
		t.Columns[j].Name = names.String()[start:]
	}
}

// filledWidth counts fields up to the last that is not empty.
func filledWidth(fields []string) int {
	width := len(fields)
	for width > 0 && fields[width-1] == "" {
		width--
	}
	return width
}

// Rows visits the data rows, each with a field for every column.
func (t *Table) Rows(visit func(Row) error) error {
	width := len(t.Columns)
	var padded []string
	fitted := func(row Row) error {
		if len(row.Fields) < width {
			padded = append(padded[:0], row.Fields...)
			padded = append(padded, make([]string, width-len(row.Fields))...)
			row.Fields = padded
		} else if filledWidth(row.Fields) > width {
			return fmt.Errorf("%s has %d cells, but the table has %s; look for a stray separator, "+
				"or set --delimiter or --header (Options.Delimiter, Options.Header)",
				t.Place(row), filledWidth(row.Fields), prose.Count(width, "column"))
		}
		row.Fields = row.Fields[:width]
		return visit(row)
	}
	if t.source.columns != nil {
		return t.source.rows(fitted)
	}

	t.footer = nil
	seen := map[string]bool{} // the words that have started a possible footer
	blank := 0                // the line of the first empty row, or -1 once it is noted
	err := t.source.rows(func(row Row) error {
		switch {
		case row.comment:
			row.Fields = t.uncomment(row)
			if row.Fields == nil {
				return nil
			}
			row.comment = false
		case row.Line < t.firstLine:
			return nil
		case filledWidth(row.Fields) == 0:
			if blank == 0 {
				blank = row.Line
			}
			return nil
		case row.Line > t.firstLine && len(t.footer) < mostFooterRows && t.looksLikeFooter(row.Fields):
			// A word that starts several rows is an id.
			first := firstFilled(row.Fields)
			key := field.Key(first)
			if !seen[key] && (len(seen) < mostFooterWords || IsTotal(first)) {
				seen[key] = true
				t.footer = append(t.footer, Row{Line: row.Line, Fields: slices.Clone(row.Fields)})
				return nil
			}
		}
		if blank > 0 {
			t.notes.Add("skipped the empty rows among the data, the first at %s %d", t.source.unit, blank)
			blank = -1
		}
		for _, held := range t.footer {
			if err := fitted(held); err != nil {
				return err
			}
		}
		t.footer = nil
		return fitted(row)
	})
	if err == nil {
		for _, row := range t.footer {
			t.notes.Add("skipped %s, a total or remark below the data: %s", t.Place(row), quoteRow(row))
		}
	}
	return err
}

// Skim is Rows for work that needs few of the rows, or few of their fields. Where
// that saves time, takes sees the first fields of a data row, and if it returns
// true the row is not visited.
func (t *Table) Skim(fields int, takes func(Row) bool, visit func(Row) error) error {
	if t.source.text != nil && !t.source.text.terminated {
		skim := &t.source.text.skim
		// A row that may be a footer, or that follows one, is left to Rows, which tells footers from data.
		*skim = skimmer{fields, func(row Row) bool {
			first := row.Fields[0]
			plainData := row.Line > t.firstLine && len(t.footer) == 0 && first != "" && !mayStartFooter(first)
			return plainData && takes(row)
		}}
		defer func() { *skim = skimmer{} }()
	}
	return t.Rows(visit)
}

func firstFilled(fields []string) string {
	return fields[slices.IndexFunc(fields, func(text string) bool { return text != "" })]
}

func quoteRow(row Row) string {
	const mostQuoted = 50 // more fields than Quote shows
	return field.Quote(strings.Join(row.Fields[:min(filledWidth(row.Fields), mostQuoted)], " "))
}

// Share says how much of the table the current visit has read, from 0 to 1.
func (t *Table) Share() float64 { return t.source.share() }

// Comment returns what sigbook recorded in the metadata of a format that has any.
func (t *Table) Comment() string { return t.source.comment }

// Names returns the columns' names.
func (t *Table) Names() []string {
	names := make([]string, len(t.Columns))
	for j, column := range t.Columns {
		names[j] = column.Name
	}
	return names
}

// Place names a row for a message.
func (t *Table) Place(row Row) string { return t.source.unit + " " + strconv.Itoa(row.Line) }

// Title names a column for a message.
func (t *Table) Title(column int) string {
	name := t.Columns[column].Name
	if t.Named && name != "" {
		return "column " + field.Quote(name)
	}
	return "column " + strconv.Itoa(column+1)
}

// Fault is the error for a field that could not be read.
func (t *Table) Fault(row Row, column int, cause error) error {
	return fmt.Errorf("%s, %s: %s %w", t.Place(row), t.Title(column), field.Quote(row.Fields[column]), cause)
}

// Number reads a field, as NaN if its value is missing.
func (t *Table) Number(row Row, column int) (float64, error) {
	value, err := field.Number(row.Fields[column], t.Columns[column].mark)
	if err != nil {
		return 0, t.Fault(row, column, err)
	}
	return value, nil
}
