// Package readnote words the note that says how much of a file was read, and tells
// the kinds of a reader's notes apart for those who show them.
package readnote

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/internal/prose"
)

// Size says how many paths were read, of how many points, and in which of the listed channels.
func Size(paths, fewest, most, dim int, channels string) string {
	points := prose.Count(most, "point")
	if fewest < most {
		points = fmt.Sprintf("%d to %s", fewest, points)
	}
	return fmt.Sprintf("read %s of %s in %s: %s",
		prose.Count(paths, "path"), points, prose.Count(dim, "channel"), channels)
}

// WithoutSize returns the notes but for those of Size, for a display that gives the sizes itself.
func WithoutSize(notes []string) []string {
	return slices.DeleteFunc(slices.Clone(notes), regexp.MustCompile(`^read \d+ paths? of \d`).MatchString)
}

// Doubts returns the notes that name an option for another reading.
func Doubts(notes []string) []string {
	return slices.DeleteFunc(slices.Clone(notes), func(note string) bool { return !strings.Contains(note, "Options.") })
}
