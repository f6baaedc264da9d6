package explore

import (
	"fmt"
	"strconv"

	"github.com/go-gota/gota/dataframe"

	"github.com/sigbook/sigbook/plotting"
)

// A Report is one finding in up to three forms. A form that it lacks is the zero value.
type Report struct {
	// Text gives the finding in a sentence or two.
	Text string
	// Table holds its numbers.
	Table dataframe.DataFrame
	// Figure draws it.
	Figure plotting.Figure
	// Warnings name the limits that were reached on the way to it, a sentence each.
	Warnings []string
}

func checkCount(things string, count int) error {
	if count < 1 {
		return fmt.Errorf("the number of %s must be at least 1, not %d", things, count)
	}
	return nil
}

func percent(share float64) string { return strconv.FormatFloat(100*share, 'f', 1, 64) + "%" }

func choose[T any](condition bool, ifTrue, ifFalse T) T {
	if condition {
		return ifTrue
	}
	return ifFalse
}
