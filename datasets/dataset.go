// Package datasets holds built-in paths, and reads and writes files of paths
// and signatures.
//
// Indices count from 0: tracks, the rows of a [SignatureTable], points, and the
// ids that paths get when a file has none. What a person counts in a file counts
// from 1, in [Options] and in messages: lines, a spreadsheet's rows and sheets,
// columns and channels, and so the names x1, x2 and so on. In messages, the rows of
// a Parquet file or a dataframe count from 0, as pandas and gota count them.
//
// When one track of a [Dataset], one row of a [SignatureTable] or one path to be
// saved is at fault, [errors.As] finds a [sigops.RowError] with its index.
package datasets

import (
	"fmt"
	"math"
	"strings"

	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/sigops"
)

// A Dataset is a collection of paths that have the same channels.
type Dataset struct {
	// Name is the file's name, or that of the built-in data.
	Name string
	// Credit names the people who made the data, and its licence, where known.
	Credit string
	// Channels names the channels of every path.
	Channels []string
	// YDown says that the second channel points down the page, as on a screen.
	// Figures of the dataset follow it.
	YDown bool
	// Tracks are the paths, in the order of the source.
	Tracks []Track
	// Notes report what a reader guessed or changed, and how much it read, a sentence each.
	// A reader that fails returns a dataset with only its notes so far.
	Notes []string
}

// A Track is one path of a Dataset, with what is known about it.
type Track struct {
	// ID tells the track from the others.
	ID string
	// Label is its class, or empty.
	Label string
	// Path holds its points, strokes joined.
	Path sigops.Path
	// Times has a time for each point, or is nil. Dates are in seconds since 1970 UTC.
	Times []float64
	// Strokes holds the index of the first point of each pen stroke, or is nil.
	Strokes []int
}

func (t Track) checkTimes() error {
	if len(t.Times) != t.Path.Len() {
		return fmt.Errorf("it has %d times for %d points", len(t.Times), t.Path.Len())
	}
	return nil
}

// Paths returns the path of each track.
func (d Dataset) Paths() []sigops.Path {
	paths := make([]sigops.Path, len(d.Tracks))
	for i, track := range d.Tracks {
		paths[i] = track.Path
	}
	return paths
}

// Labels returns the label of each track.
func (d Dataset) Labels() []string {
	labels := make([]string, len(d.Tracks))
	for i, track := range d.Tracks {
		labels[i] = track.Label
	}
	return labels
}

// String describes the dataset in one line.
func (d Dataset) String() string {
	return fmt.Sprintf("%s: %s in %s (%s)", d.Name, prose.Count(len(d.Tracks), "path"),
		prose.Count(len(d.Channels), "channel"), strings.Join(d.Channels, ", "))
}

// Split holds out a random share, from 0 to 1, of the tracks of each label. Both
// parts keep their order, and the same seed gives the same split.
func (d Dataset) Split(testShare float64, seed uint64) (train, test Dataset) {
	sizes := map[string]float64{}
	for _, track := range d.Tracks {
		sizes[track.Label]++
	}
	heldOut := make([]bool, len(d.Tracks))
	taken := map[string]float64{}
	for _, i := range seeded(seed).Perm(len(d.Tracks)) {
		label := d.Tracks[i].Label
		if taken[label] < math.Round(testShare*sizes[label]) {
			heldOut[i] = true
			taken[label]++
		}
	}
	return d.filter(func(i int) bool { return !heldOut[i] }), d.filter(func(i int) bool { return heldOut[i] })
}

func (d Dataset) filter(keep func(i int) bool) Dataset {
	var kept []Track
	for i, track := range d.Tracks {
		if keep(i) {
			kept = append(kept, track)
		}
	}
	d.Tracks = kept
	return d
}
