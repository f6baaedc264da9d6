package nb

import (
	"context"
	"errors"

	"github.com/sigbook/sigbook/kernel/internal/output"
	"github.com/sigbook/sigbook/kernel/internal/running"
	"github.com/sigbook/sigbook/sigops"
)

// check stops the cell if err is not nil.
func check(err error) {
	if err != nil {
		output.Stop(err)
	}
}

// must returns the value, or stops the cell if err is not nil.
func must[T any](value T, err error) T {
	check(err)
	return value
}

// Context returns the context to give to library functions. Interrupting the
// kernel cancels it.
func Context() context.Context { return output.Context() }

// Clear removes what the cell has shown or printed so far. Call it in a loop to
// animate a figure. Outside sigbook's kernel it does nothing.
//
//	for k := 2; k <= 8; k++ {
//		result := nb.Symmetrize(path, k)
//		nb.Clear()
//		nb.Show(result.Path, path)
//	}
func Clear() { output.Ask(running.ClearMIME) }

// Variables shows a table of the notebook's variables, with the type and size
// that each has when the cell ends. The command %whos does the same.
func Variables() {
	if !output.Ask(running.VariablesMIME) {
		check(errors.New("nb.Variables works only in the cells of sigbook's kernel"))
	}
}

// progress returns a reporter that draws a bar if the work lasts, and a
// function that erases the bar.
func progress(title string) (report sigops.Progress, finish func()) {
	bar := output.NewBar(title)
	return bar.Report, bar.Erase
}

// Progress returns a function that shows how much of some long work is done.
// Call it in a loop, or give it to the library as an option. The bar appears
// if the work lasts, and goes when done reaches total.
//
//	report := nb.Progress("Trials")
//	for i := range 100 {
//		trial(i)
//		report(i+1, 100)
//	}
func Progress(title string) sigops.Progress {
	report, finish := progress(title)
	return func(done, total int) {
		report(done, total)
		if total > 0 && done >= total {
			finish()
		}
	}
}
