package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/internal/limit"
)

const (
	// The size of a sheet.
	mostRows, mostColumns = 1 << 20, 1 << 14
	// The memory of a field and of a row, in values.
	fieldCost, rowCost = 4, 3
)

// Cells is the content of a sheet. Rows and columns are counted from 0.
type Cells struct {
	// Rows has each row's fields, up to the last that is not empty. Dates are spelled out.
	Rows [][]string
	// Elapsed has the columns of durations, which are given in seconds.
	Elapsed map[int]bool

	merges []merge
	held   float64
}

// A sheetReader gathers cells in the order of the XML.
type sheetReader struct {
	Cells
	book    *Book
	most    int
	fields  []string // of the last row
	column  int      // of the last cell
	tallies []tally
	// typed has the row and column of each text such as 1.234, and commas says that some number has a comma.
	typed  map[[2]int]bool
	commas bool
}

var errEnough = errors.New("enough rows")

// Read reads a sheet. The mark is the decimal mark of numbers that were typed as text, if it is known.
func (b *Book) Read(sheet Sheet, mark field.Mark) (*Cells, error) {
	r, err := b.read(sheet, math.MaxInt)
	if err != nil {
		return nil, err
	}
	r.spellTimes()
	if mark == ',' || r.commas {
		r.markStoredNumbers()
	}
	return &r.Cells, nil
}

// Top returns the first rows of a sheet, with dates as numbers, or none if it cannot be read.
func (b *Book) Top(sheet Sheet, rows int) [][]string {
	r, err := b.read(sheet, rows)
	if err != nil {
		return nil
	}
	return r.Rows
}

func (b *Book) read(sheet Sheet, most int) (*sheetReader, error) {
	if b.parts[partKey(sheet.part)] == nil {
		return nil, fmt.Errorf("the sheet %s is listed, but absent", field.Quote(sheet.Name))
	}
	r := &sheetReader{book: b, most: most, typed: map[[2]int]bool{}}
	err := b.scan(sheet.part, r.visit)
	if err != nil && !errors.Is(err, errEnough) {
		return nil, err
	}
	r.endRow()
	return r, nil
}

func (r *sheetReader) visit(decoder *xml.Decoder, element xml.StartElement) error {
	switch element.Name.Local {
	case "row":
		return r.startRow(attribute(element, "r"))
	case "c":
		if err := r.readCell(decoder, element); err != nil {
			return fmt.Errorf("row %d: %w", len(r.Rows), err)
		}
	case "mergeCell":
		return r.addMerge(attribute(element, "ref"))
	case "extLst", "AlternateContent": // drawings have elements named row too
		return decoder.Skip()
	}
	return nil
}

// hold counts memory, in values, against the limit.
func (c *Cells) hold(values int) error {
	c.held += float64(values)
	if limit.Fits(c.held) {
		return nil
	}
	return limit.Check(c.held, "the sheet up to row %d", len(c.Rows))
}

// startRow adds a row, with empty ones above it if its number skips some.
func (r *sheetReader) startRow(reference string) error {
	r.endRow()
	number, _ := strconv.Atoi(reference)
	number = max(number, len(r.Rows)+1)
	if number > r.most {
		return errEnough
	}
	if number > mostRows {
		return fmt.Errorf("the sheet claims a row %d, which no workbook has", number)
	}
	added := number - len(r.Rows)
	if err := r.hold(rowCost * added); err != nil {
		return err
	}
	r.Rows = append(r.Rows, make([][]string, added)...)
	r.column = -1
	return nil
}

func (r *sheetReader) endRow() {
	if len(r.fields) > 0 {
		r.Rows[len(r.Rows)-1] = append(make([]string, 0, len(r.fields)), r.fields...)
		r.fields = r.fields[:0]
	}
}

func (r *sheetReader) readCell(decoder *xml.Decoder, element xml.StartElement) error {
	r.column++
	reference := attribute(element, "r")
	if reference != "" {
		r.column, _ = coordinates(reference)
	}
	if r.column < 0 || r.column >= mostColumns || len(r.Rows) == 0 {
		return fmt.Errorf("the cell %s lies outside the sheet", field.Quote(reference))
	}
	text, err := readValue(decoder)
	if err != nil || text == "" {
		return err
	}
	kind := attribute(element, "t")
	switch kind {
	case "s":
		at, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || at < 0 || at >= len(r.book.strings) {
			return fmt.Errorf("the cell %s points to text that the workbook lacks", field.Quote(reference))
		}
		text = r.book.strings[at]
	case "inlineStr":
		text = unescape(text)
	case "", "n":
		r.count(text, attribute(element, "s"))
	}
	text = field.Trim(text)
	if kind != "" && kind != "n" {
		r.noteTyped(text)
	}
	added := max(r.column+1-len(r.fields), 0)
	r.fields = append(r.fields, make([]string, added)...)
	r.fields[r.column] = text
	return r.hold(fieldCost * added)
}

// noteTyped looks at the current cell, which is text, for what markStoredNumbers needs.
func (r *sheetReader) noteTyped(text string) {
	r.commas = r.commas || strings.Contains(text, ",") && field.IsNumber(text)
	if field.CouldBeThousands(text) {
		r.typed[[2]int{len(r.Rows) - 1, r.column}] = true
		r.held += fieldCost
	}
}

// markStoredNumbers tells the stored number 1.234 from that text, which means
// 1234 among numbers typed with a decimal comma.
func (r *sheetReader) markStoredNumbers() {
	for i, fields := range r.Rows {
		for j, text := range fields {
			if !r.typed[[2]int{i, j}] {
				fields[j] = field.Unmistakable(text)
			}
		}
	}
}

// coordinates reads a reference such as B7, counting from 0. A part that is absent or out of range is negative.
func coordinates(reference string) (column, row int) {
	const letters = 26
	rest := strings.TrimPrefix(reference, "$")
	for rest != "" && column <= mostColumns {
		letter := rest[0] | 0x20 - 'a'
		if letter >= letters {
			break
		}
		column = letters*column + int(letter) + 1
		rest = rest[1:]
	}
	row, _ = strconv.Atoi(strings.TrimPrefix(rest, "$"))
	if column > mostColumns || row > mostRows {
		return -1, -1
	}
	return column - 1, max(row, 0) - 1
}
