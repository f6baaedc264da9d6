package nb

import (
	"fmt"

	"github.com/sigbook/sigbook/kernel/internal/display"
	"github.com/sigbook/sigbook/kernel/internal/output"
	"github.com/sigbook/sigbook/sigops/frames"
)

// Show displays each value in the form that suits it: a path as a figure, a
// signature as a table, an inversion as its stages and how far to trust it, a
// dataset as a summary. It also takes figures, dataframes, matrices, vectors,
// slices, maps, structs, numbers and text.
//
// Some neighbours are shown together. A result followed by a path is drawn
// against that original, and likewise samples, a slice of results, or a restored
// dataset. Paths in a row share their axes, and text and numbers in a row share a line.
//
// A library call can be the whole argument, error and all. An error in last
// place stops the cell.
//
//	nb.Show(nb.Invert(sig), path)
//	nb.Show(plotting.Coefficients(sig))
func Show(values ...any) {
	for _, bundle := range must(display.Bundles(values...)) {
		output.Show(bundle)
	}
}

// A Setting changes the tables of the call to [Show] that it is given to.
type Setting = display.Setting

// Rows tells [Show] the most rows of a table to show.
//
//	nb.Show(sig, nb.Rows(100))
func Rows(most int) Setting {
	checkCount("rows", most)
	return func(format *frames.Format) { format.Rows = most }
}

// Columns tells [Show] the most columns of a table to show.
func Columns(most int) Setting {
	checkCount("columns", most)
	return func(format *frames.Format) { format.Columns = most }
}

// Digits tells [Show] how many significant digits to write. With 17, numbers are exact.
func Digits(digits int) Setting {
	checkCount("digits", digits)
	return func(format *frames.Format) { format.Digits = digits }
}

func checkCount(things string, count int) {
	if count < 1 {
		check(fmt.Errorf("the number of %s must be at least 1, not %d", things, count))
	}
}

// Must returns the value from a library call, or stops the cell with its error.
//
//	product := nb.Must(first.Mul(second))
func Must[T any](value T, err error) T { return must(value, err) }

// Check stops the cell with the error from a library call that returns nothing else.
//
//	nb.Check(figure.Save("stages.pdf"))
func Check(err error) { check(err) }
