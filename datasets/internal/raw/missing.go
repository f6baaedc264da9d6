package raw

import (
	"fmt"
	"math"
	"slices"

	"github.com/sigbook/sigbook/internal/prose"
)

// Missing returns the error for a missing value at that place.
func Missing(place string) error {
	return fmt.Errorf("%s: the value is missing: choose drop or interpolate with --missing (Options.Missing)", place)
}

// Missing returns the error for the track's first missing value, which is at that place.
func (t Track) Missing(place string) error {
	padding := t.Padding()
	if padding == 0 {
		return Missing(place)
	}
	return fmt.Errorf("%s: the value is missing, and the path ends in %s of nothing but NaN; "+
		"trailing rows of NaN look like padding, for which --missing drop (Options.Missing) is right",
		place, prose.Count(padding, "point"))
}

// Padding returns how many points at the track's end have no value at all, if the
// points before them lack none. Arrays of paths of unequal length are filled up so.
func (t Track) Padding() int {
	first := slices.IndexFunc(t.Values, math.IsNaN)
	present := func(value float64) bool { return !math.IsNaN(value) }
	if first <= 0 || first%t.Dim != 0 || slices.ContainsFunc(t.Values[first:], present) {
		return 0
	}
	return t.Len() - first/t.Dim
}
