package raw

import (
	"fmt"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/internal/prose"
)

// Choices are the user's options for a format whose arrays or attributes have names. What is empty is guessed.
type Choices struct {
	Sheet, ID, Label, Time string
	Channels               []string
	// Layout is "points", "paths" or "channels", and Dim goes with "paths".
	Layout string
	Dim    int
}

// RowDim returns the number of channels if the user chose a path in each row, and otherwise zero.
func (c Choices) RowDim() int {
	if c.Layout != "paths" {
		return 0
	}
	return max(c.Dim, 1)
}

// None in place of a column's name says that there is no such column.
const None = "none"

// IsNone reports whether a choice says that there is no such column.
func IsNone(choice string) bool { return strings.EqualFold(choice, None) }

// FindAttribute returns the position of the attribute chosen for a role, or -1 if the choice is empty or "none".
func FindAttribute(names []string, role, choice string) (int, error) {
	if choice == "" || IsNone(choice) {
		return -1, nil
	}
	at := field.Find(names, choice)
	if at < 0 {
		return -1, fmt.Errorf("there is no attribute %q for the %s; the attributes are %s",
			choice, role, field.List(names))
	}
	return at, nil
}

// CheckRow refuses a row whose values do not make whole points.
func CheckRow(values, dim int) error {
	if values%dim != 0 {
		return fmt.Errorf("a row of %s does not divide into points of %d channels; check --dim (Options.Dim)",
			prose.Count(values, "value"), dim)
	}
	return nil
}

// Stem returns what stands before the number in a name such as att12, and whether there is a number.
func Stem(name string) (stem string, numbered bool) {
	stem = strings.TrimRight(name, "0123456789")
	return stem, len(stem) < len(name)
}

// AreNumbered reports whether there are several names, which differ only in the number that ends them.
func AreNumbered(names []string) bool {
	if len(names) < 2 {
		return false
	}
	first, _ := Stem(names[0])
	for _, name := range names {
		stem, numbered := Stem(name)
		if !numbered || stem != first {
			return false
		}
	}
	return true
}
