//go:build !sigbook_lean

package table

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/datasets/internal/xlsx"
)

// Workbook reads a sheet of an xlsx file: the one of that name or number, or else
// the first visible one that has a table of numbers.
func Workbook(file *input.File, name string, mark field.Mark, notes *raw.Notes) (Source, error) {
	archive, err := file.Zip()
	if err != nil {
		return Source{}, err
	}
	book, err := xlsx.Open(archive)
	if err != nil {
		return Source{}, fmt.Errorf("it is not a readable xlsx workbook: %w", err)
	}
	sheet, err := chooseSheet(book, name, notes)
	if err != nil {
		return Source{}, err
	}
	cells, err := book.Read(sheet, mark)
	if err != nil {
		return Source{}, err
	}
	read := 0
	rows := func(visit func(Row) error) error {
		for read = range cells.Rows {
			if err := visit(Row{Line: read + 1, Fields: cells.Rows[read]}); err != nil {
				return err
			}
		}
		return nil
	}
	return Source{
		rows: rows, unit: "row", storesNumbers: true,
		share:    func() float64 { return float64(read) / float64(len(cells.Rows)) },
		annotate: func(columns []Column, firstLine int) error { return annotateSheet(cells, columns, firstLine-1) },
	}, nil
}

// annotateSheet fills the merged cells of the data, which starts at that row. Those of the header are
// left as they are, since a name repeated in a row of units would make that row look like the header.
func annotateSheet(cells *xlsx.Cells, columns []Column, row int) error {
	merged, err := cells.FillMerged(row)
	names := cells.MergedAbove(row)
	for j := range columns {
		column := &columns[j]
		if column.Name == "" && names[j] != "" {
			*column = Column{Name: names[j]}
		}
		column.Index = column.Index || merged[j]
		column.Elapsed = cells.Elapsed[j]
		column.Aside = column.Elapsed // like any other time in a sheet
	}
	return err
}

func chooseSheet(book *xlsx.Book, name string, notes *raw.Notes) (xlsx.Sheet, error) {
	var names []string
	for _, sheet := range book.Sheets {
		names = append(names, sheet.Name)
	}
	switch {
	case len(names) == 0:
		return xlsx.Sheet{}, errors.New("the workbook has no sheets")
	case name != "":
		at := field.Find(names, name)
		if at < 0 {
			return xlsx.Sheet{}, fmt.Errorf("there is no sheet %q; the sheets are %s", name, field.List(names))
		}
		return book.Sheets[at], nil
	case len(names) == 1:
		return book.Sheets[0], nil
	}
	// A cover sheet may hold a number or two.
	const enough = 4
	best, most := book.Sheets[0], 0
	for _, sheet := range book.Sheets {
		if !sheet.Visible || most >= enough {
			continue
		}
		numbers := countNumbers(book, sheet)
		if numbers > most {
			best, most = sheet, numbers
		}
	}
	notes.Add("read the sheet %s, of %s; --sheet (Options.Sheet) chooses another",
		field.Quote(best.Name), field.List(names))
	return best, nil
}

// countNumbers counts the numbers at the top of a sheet.
func countNumbers(book *xlsx.Book, sheet xlsx.Sheet) int {
	const topRows = 200
	numbers := 0
	for _, text := range slices.Concat(book.Top(sheet, topRows)...) {
		if field.IsNumber(text) {
			numbers++
		}
	}
	return numbers
}
