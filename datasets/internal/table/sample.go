package table

import (
	"errors"
	"slices"

	"github.com/sigbook/sigbook/internal/limit"
)

// A sample ends at mostSampleRows. In a wide table it ends at mostSampleFields, though not before leastSampleRows.
const mostSampleRows, mostSampleFields, leastSampleRows = 1000, 50_000, 4

// What a wide table takes in memory, in bytes.
const (
	// fieldBytes is a field of a row, without its text.
	fieldBytes = 16
	// columnBytes is a Column, its name, its field in the row being read, and the caller's work on it.
	columnBytes = 24 + 16 + fieldBytes + 100
	// lineCopies is how many times the line being read is held: as it was read, as text, and until it is collected.
	lineCopies = 4
)

// tableBytes is the memory that it takes to read rows of that many fields and bytes.
func tableBytes(fields, length int) float64 {
	return columnBytes*float64(fields) + lineCopies*float64(length)
}

// rowBytes is the memory that it takes to keep such a row.
func rowBytes(fields, length int) float64 { return fieldBytes*float64(fields) + float64(length) }

// sample copies the first rows that are not blank, and says whether there are no more.
func sample(rows func(func(Row) error) error) (top []Row, whole bool, err error) {
	fields := 0
	kept := 0.0
	err = rows(func(row Row) error {
		if len(top) >= mostSampleRows || fields > mostSampleFields && len(top) >= leastSampleRows {
			return ErrStop
		}
		if row.comment && len(top) > 0 && top[len(top)-1].comment {
			fields -= len(top[len(top)-1].Fields)
			top = top[:len(top)-1] // only the last of a block can be a header
		}
		if filledWidth(row.Fields) == 0 {
			return nil
		}
		fields += len(row.Fields)
		if len(row.Fields) > mostSampleFields {
			length := textLength(row.Fields)
			kept += rowBytes(len(row.Fields), length)
			size := kept + tableBytes(len(row.Fields), length)
			if err := limit.Check(size/8, "a table of %d columns", len(row.Fields)); err != nil {
				return err
			}
		}
		row.Fields = slices.Clone(row.Fields)
		top = append(top, row)
		return nil
	})
	if errors.Is(err, ErrStop) {
		return top, false, nil
	}
	return top, true, err
}

func textLength(fields []string) int {
	length := 0
	for _, text := range fields {
		length += len(text)
	}
	return length
}

// isFewLongLines reports whether rows are wide, and are the first lines of a text with none left out.
func isFewLongLines(rows []Row) bool {
	for i, row := range rows {
		if row.comment || row.Line != i+1 || len(row.Fields) <= mostSampleFields {
			return false
		}
	}
	return true
}

// replay visits rows that are in memory, which spares splitting them again.
func replay(rows []Row) func(func(Row) error) error {
	return func(visit func(Row) error) error {
		for _, row := range rows {
			if err := visit(row); err != nil {
				return err
			}
		}
		return nil
	}
}
