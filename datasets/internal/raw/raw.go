// Package raw is what every reader of paths hands over: tracks as the file has
// them, before channels are chosen and gaps are mended.
package raw

import (
	"cmp"
	"fmt"
	"slices"
)

// MetadataKey is the key of sigbook's entry in a Parquet file's metadata.
const MetadataKey = "sigbook"

// A Track is one path.
type Track struct {
	ID, Label string
	// Place says where the track is in the file, such as "line 12".
	Place string
	Dim   int
	// Channels has Dim names, or is nil.
	Channels []string
	// Usual is how many of the first channels to take if the user chooses none. Zero means all.
	Usual int
	// Values has the points one after another, with NaN where a value is missing.
	Values  []float64
	Times   []float64
	Strokes []int
	// Exact says that Values holds on to no memory but its own, so a path may keep it without a copy.
	Exact bool
	// Gap, if not empty, says exactly where the first missing value is.
	Gap string
}

// Len returns the number of points.
func (t Track) Len() int { return len(t.Values) / max(t.Dim, 1) }

// An Emit takes the next track, and with it the track's memory.
type Emit func(Track) error

// Notes collects what was guessed or changed.
type Notes []string

// Add appends a sentence, unless it is there already.
func (n *Notes) Add(format string, args ...any) {
	note := fmt.Sprintf(format, args...)
	if !slices.Contains(*n, note) {
		*n = append(*n, note)
	}
}

// A Disorder says how points stood before they were put in time order.
type Disorder int

// The disorders.
const (
	InOrder Disorder = iota
	Reversed
	Shuffled
)

// SortByTime puts the points oldest first. Points with equal times keep their
// order, or reverse it if the whole track ran backwards.
func (t *Track) SortByTime() Disorder {
	if slices.IsSorted(t.Times) {
		return InOrder
	}
	order := make([]int, len(t.Times))
	for i := range order {
		order[i] = len(order) - 1 - i
	}
	byTime := func(a, b int) int { return cmp.Compare(t.Times[a], t.Times[b]) }
	disorder := Reversed
	if !slices.IsSortedFunc(order, byTime) {
		disorder = Shuffled
		slices.Reverse(order)
		slices.SortStableFunc(order, byTime)
	}
	values := make([]float64, 0, len(t.Values))
	times := make([]float64, 0, len(order))
	for _, i := range order {
		values = append(values, t.Values[i*t.Dim:(i+1)*t.Dim]...)
		times = append(times, t.Times[i])
	}
	t.Values, t.Times = values, times
	return disorder
}
