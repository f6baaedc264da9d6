package datasets

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/sigbook/sigbook/datasets/internal/output"
	"github.com/sigbook/sigbook/datasets/internal/rowerr"
	"github.com/sigbook/sigbook/sigops"
)

// CheckFileName reports, before any long work, a name that the Save functions
// would refuse for its extension.
func CheckFileName(file string) error { return output.Check(file) }

// SavePaths writes paths whole or not at all. A .csv, .tsv or .parquet file has a
// row for each point, with the columns path, x1, …, xd. The paths are numbered
// from 0, unless numbers are given. A .npy file has the shape (paths, points, d),
// so its paths must be of one length.
func SavePaths(file string, paths []sigops.Path, numbers ...int) error {
	table, err := pathTable(paths, numbers)
	if err != nil {
		return err
	}
	return savePoints(file, table, paths, paths[0].Dim())
}

// savePoints writes a table that has a row for each point of the paths. An array
// takes the last width numbers of each row.
func savePoints(file string, table output.Table, paths []sigops.Path, width int) error {
	if output.Extension(file) != ".npy" {
		return output.Save(file, table)
	}
	for i, path := range paths {
		if path.Len() != paths[0].Len() {
			return rowerr.At(i, fmt.Errorf("cannot write %s: an array needs paths of one length, "+
				"but path %d has %d points and the first has %d; write .csv or .parquet",
				file, i, path.Len(), paths[0].Len()))
		}
	}
	rows := table.Rows
	table.Shape = []int{len(paths), paths[0].Len(), width}
	table.Rows = func(visit func(output.Row) error) error {
		return rows(func(row output.Row) error {
			return visit(output.Row{Numbers: row.Numbers[len(row.Numbers)-width:]})
		})
	}
	return output.Save(file, table)
}

// WritePaths writes paths as [SavePaths] does to a .csv file.
func WritePaths(w io.Writer, paths []sigops.Path, numbers ...int) error {
	table, err := pathTable(paths, numbers)
	if err != nil {
		return err
	}
	return output.WriteCSV(w, table)
}

// checkPaths refuses paths that do not make one table, and numbers that are not one for each.
func checkPaths(paths []sigops.Path, numbers []int) error {
	if len(paths) == 0 {
		return errors.New("there are no paths to write")
	}
	if len(numbers) > 0 && len(numbers) != len(paths) {
		return fmt.Errorf("%d numbers were given for %d paths", len(numbers), len(paths))
	}
	dim := paths[0].Dim()
	for i, path := range paths {
		if path.Len() == 0 || path.Dim() != dim {
			return rowerr.At(i, fmt.Errorf(
				"path %d has %d points in %d channels, but each needs a point and the first's %d channels",
				i, path.Len(), path.Dim(), dim))
		}
	}
	return nil
}

func pathTable(paths []sigops.Path, numbers []int) (output.Table, error) {
	if err := checkPaths(paths, numbers); err != nil {
		return output.Table{}, err
	}
	dim := paths[0].Dim()
	table := output.Table{Columns: []output.Column{{Name: "path", Kind: output.Whole}}}
	for _, name := range namesOrNumbers(nil, dim) {
		table.Columns = append(table.Columns, output.Column{Name: name})
	}
	table.Rows = func(visit func(output.Row) error) error {
		for i, path := range paths {
			number := i
			if len(numbers) > 0 {
				number = numbers[i]
			}
			for point := range slices.Chunk(path.Flat(), dim) {
				if err := visit(output.Row{Numbers: append([]float64{float64(number)}, point...)}); err != nil {
					return err
				}
			}
		}
		return nil
	}
	return table, nil
}

// SaveFrame writes a dataframe as .csv, .tsv, .parquet, .npy or a LaTeX table,
// whole or not at all. Unlike gota's own writer it keeps every bit of every
// number. A .npy file gets the columns of numbers only.
//
// A .tex file is for reading: a tabular that needs no package, with its text
// escaped, and its numbers rounded as in a notebook and aligned at the point.
func SaveFrame(file string, frame dataframe.DataFrame) error {
	table, err := frameTable(frame)
	if err != nil {
		return err
	}
	if output.Extension(file) == ".tex" {
		return output.SaveLaTeX(file, table)
	}
	if output.Extension(file) == ".npy" && table.Shape[1] == 0 {
		return fmt.Errorf("cannot write %s: the dataframe has no column of numbers", file)
	}
	return output.Save(file, table)
}

// WriteFrame writes a dataframe as [SaveFrame] does to a .csv file.
func WriteFrame(w io.Writer, frame dataframe.DataFrame) error {
	table, err := frameTable(frame)
	if err != nil {
		return err
	}
	return output.WriteCSV(w, table)
}

func frameTable(frame dataframe.DataFrame) (output.Table, error) {
	if frame.Err != nil {
		return output.Table{}, fmt.Errorf("the dataframe holds an error: %w", frame.Err)
	}
	if frame.Ncol() == 0 {
		return output.Table{}, errors.New("the dataframe has no columns")
	}
	table := output.Table{Shape: []int{frame.Nrow(), 0}}
	names := frame.Names()
	for j, kind := range frame.Types() {
		column := output.Column{Name: names[j], Kind: columnKind(frame, j, kind)}
		table.Columns = append(table.Columns, column)
		if column.Kind != output.Text {
			table.Shape[1]++
		}
	}
	table.Rows = func(visit func(output.Row) error) error {
		for i := range frame.Nrow() {
			var row output.Row
			for j, column := range table.Columns {
				element := frame.Elem(i, j)
				switch {
				case column.Kind != output.Text:
					row.Numbers = append(row.Numbers, element.Float())
				case element.IsNA():
					row.Texts = append(row.Texts, "")
				default:
					row.Texts = append(row.Texts, element.String())
				}
			}
			if err := visit(row); err != nil {
				return err
			}
		}
		return nil
	}
	return table, nil
}

// columnKind chooses how to write a column. Integers that a float64 would round are likely ids, and go as text.
func columnKind(frame dataframe.DataFrame, column int, kind series.Type) output.Kind {
	if kind == series.Float {
		return output.Float
	}
	if kind != series.Int {
		return output.Text
	}
	for i := range frame.Nrow() {
		if math.Abs(frame.Elem(i, column).Float()) >= 1<<53 {
			return output.Text
		}
	}
	return output.Whole
}
