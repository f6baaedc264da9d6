// Package prose helps to word messages: it counts things, and finds the name
// that a mistyped one was meant to be.
package prose

import (
	"strconv"
	"strings"
)

// Count writes a number with its noun, as "1 path" or "2 paths".
func Count(number int, noun string) string {
	if number != 1 {
		noun += "s"
	}
	return strconv.Itoa(number) + " " + noun
}

// Some lists names with commas between, and an ellipsis in place of all after the first few.
func Some(names []string, most int) string {
	if len(names) > most {
		return strings.Join(names[:most], ", ") + ", …"
	}
	return strings.Join(names, ", ")
}
