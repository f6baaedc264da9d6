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

	"github.com/sigbook/sigbook/internal/label"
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

// Split holds out a random share, from 0 to 1, of the tracks of each label. Where the
// labels are measurements that seldom repeat, it holds out that share of all the tracks.
// Both parts keep their order, and the same seed gives the same split.
func (d Dataset) Split(testShare float64, seed uint64) (train, test Dataset) {
	// Rounding each label's share misses the whole share by more than this only if most labels are rare.
	const mostMissed = 0.25
	labels := d.Labels()
	heldOut, count := holdOut(labels, testShare, seed)
	wanted := testShare * float64(len(labels))
	if math.Abs(float64(count)-wanted) > mostMissed*wanted && label.Guess(labels).Measured {
		heldOut, _ = holdOut(make([]string, len(labels)), testShare, seed)
	}
	return d.filter(func(i int) bool { return !heldOut[i] }), d.filter(func(i int) bool { return heldOut[i] })
}

// holdOut chooses a random share of each stratum, and counts those chosen.
func holdOut(strata []string, share float64, seed uint64) (heldOut []bool, count int) {
	sizes := map[string]float64{}
	for _, stratum := range strata {
		sizes[stratum]++
	}
	heldOut = make([]bool, len(strata))
	taken := map[string]float64{}
	for _, i := range seeded(seed).Perm(len(strata)) {
		if taken[strata[i]] < math.Round(share*sizes[strata[i]]) {
			heldOut[i] = true
			taken[strata[i]]++
			count++
		}
	}
	return heldOut, count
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
