// Package overlay pairs an inversion's result with its original, so that tables
// and figures compare the same things.
//
// A result that restored its data is shown as that data, unless the original that
// is given is the augmented path. An original that has had pen-lift and no other step
// counts as data: that is how a path says where its strokes are.
package overlay

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/internal/timeline"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/invert"
)

// A Pair is the part of a result that is shown, and what it is shown against.
type Pair struct {
	// Shown is the restored data, or else the result's path with its spread.
	Shown invert.Data
	// Restored says that it is the data.
	Restored bool
	// Original has the channels of Shown, or is the zero Path.
	Original sigops.Path
	// OriginalStrokes holds the first point of each of its strokes, or is nil.
	OriginalStrokes []int
}

// New pairs a result with its original, which may be the zero Path.
func New(result invert.Result, original sigops.Path) (Pair, error) {
	if err := result.Check(sigops.Path{}); err != nil {
		return Pair{}, err
	}
	data := result.Data.Path
	pair := Pair{Shown: result.Data, Restored: true, Original: original}
	var err error
	if data.Len() > 0 && slices.Equal(original.Steps(), []string{stepname.PenLift}) {
		if pair.Original, pair.OriginalStrokes, err = withoutPen(original); err != nil {
			return Pair{}, fmt.Errorf("the original: %w", err)
		}
		original = pair.Original
	}
	fitsPath := original.Dim() == result.Path.Dim()
	switch {
	case data.Len() == 0, fitsPath && original.Steps() != nil:
		pair = Pair{Shown: invert.Data{Path: result.Path, Spread: result.Spread}, Original: original}
		err = result.Check(original)
	case original.Len() == 0, original.Dim() == data.Dim():
	case original.Dim() == data.Dim()-1 && EndsWithTime(data):
		pair.Original, err = withEvenTimes(original, data)
	case fitsPath:
		pair = Pair{Shown: invert.Data{Path: result.Path, Spread: result.Spread}, Original: original}
	default:
		err = fmt.Errorf("the original has %d channels, but the restored data has %d, and %d after its steps",
			original.Dim(), data.Dim(), result.Path.Dim())
	}
	if err != nil {
		return Pair{}, err
	}
	return pair, Check(pair.Shown)
}

// Batch pairs each result with its original, if there are originals. A result with
// no path, as from a bad row, gets the zero Pair.
func Batch(results []invert.Result, originals []sigops.Path) ([]Pair, error) {
	if len(originals) == 0 {
		originals = make([]sigops.Path, len(results))
	}
	// Only the counts are checked here, as an original may fit the data and not the path.
	if err := invert.CheckBatch(results, make([]sigops.Path, len(originals))); err != nil {
		return nil, err
	}
	pairs := make([]Pair, len(results))
	for i, result := range results {
		if result.Path.Len() == 0 {
			continue
		}
		var err error
		if pairs[i], err = New(result, originals[i]); err != nil {
			return nil, &sigops.RowError{Index: i, Err: err}
		}
	}
	return pairs, nil
}

// Stage pairs one of the result's stages with the same original. A stage that cannot
// be compared with it, having no data or other channels, stands alone.
func (p Pair) Stage(stage invert.Stage) (Pair, error) {
	if !p.Restored {
		return Pair{Shown: invert.Data{Path: stage.Path}, Original: p.Original}, nil
	}
	if stage.Data.Path.Len() == 0 {
		return Pair{Shown: invert.Data{Path: stage.Path}}, nil
	}
	result := invert.Result{Path: stage.Data.Path, Data: stage.Data}
	original := p.Original
	if original.Dim() == stage.Data.Path.Dim()+1 && EndsWithTime(original) {
		var err error
		if result.Data.Path, err = withEvenTimes(stage.Data.Path, original); err != nil {
			return Pair{}, err
		}
	}
	pair, err := New(result, original)
	pair.OriginalStrokes = p.OriginalStrokes
	return pair, err
}

// Samples pairs each sample with the original.
func Samples(samples []invert.Sample, original sigops.Path) ([]Pair, error) {
	if len(samples) == 0 {
		return nil, errNoSamples
	}
	pairs := make([]Pair, len(samples))
	for i, sample := range samples {
		var err error
		if pairs[i], err = New(invert.Result{Path: sample.Path, Data: sample.Data}, original); err != nil {
			return nil, fmt.Errorf("sample %d: %w", i, err)
		}
		dim, first := pairs[i].Shown.Path.Dim(), pairs[0].Shown.Path.Dim()
		if dim != first {
			return nil, fmt.Errorf("sample %d has %d channels, but sample 0 has %d", i, dim, first)
		}
	}
	return pairs, nil
}

var errNoSamples = errors.New("there are no samples: ask for some with the Samples option")

// Check refuses data whose strokes or spread do not fit its points, since a caller may change them.
func Check(data invert.Data) error {
	points := data.Path.Len()
	if len(data.Spread) > 0 && len(data.Spread) != points {
		return fmt.Errorf("the spread has %d values for %d points", len(data.Spread), points)
	}
	bad := slices.IndexFunc(data.Spread, func(spread float64) bool { return spread < 0 || math.IsNaN(spread) })
	if bad >= 0 {
		return fmt.Errorf("the spread at point %d is %v", bad, data.Spread[bad])
	}
	for _, start := range data.Strokes {
		if start < 0 || start >= points {
			return fmt.Errorf("a stroke starts at point %d, outside its path of %d points", start, points)
		}
	}
	return nil
}

// EndsWithTime reports whether the last of several channels is time. A step adds
// primes to that name if the data has taken it.
func EndsWithTime(path sigops.Path) bool {
	names := path.Channels()
	return len(names) > 1 && timeline.IsName(strings.TrimRight(names[len(names)-1], "'"))
}

// withoutPen undoes pen-lift. The pen is the last channel, and is 0 at the data's own points.
func withoutPen(path sigops.Path) (data sigops.Path, strokes []int, err error) {
	pen := path.Dim() - 1
	var points [][]float64
	for i := range path.Len() {
		if path.At(i, pen) != 0 {
			continue
		}
		if i == 0 || path.At(i-1, pen) != 0 {
			strokes = append(strokes, len(points))
		}
		points = append(points, path.Point(i)[:pen])
	}
	data, err = sigops.NewPath(points)
	if err == nil && path.Channels() != nil {
		data, err = data.WithChannels(path.Channels()[:pen]...)
	}
	return data, strokes, err
}

// WithTimes adds the times as a last channel, moved and scaled to span those of like,
// whose last channel is time.
func WithTimes(path sigops.Path, times []float64, like sigops.Path) (sigops.Path, error) {
	if err := timeline.Check(times, path.Len()); err != nil {
		return sigops.Path{}, err
	}
	span := like.Channel(like.Dim() - 1)
	stretch := 0.0
	duration := times[len(times)-1] - times[0]
	if duration > 0 {
		stretch = max(span[len(span)-1]-span[0], 0) / duration
	}
	scaled := make([]float64, len(times))
	for i, time := range times {
		scaled[i] = span[0] + stretch*(time-times[0])
	}
	timed, err := augment.TimeAt(scaled)(path)
	if err != nil {
		return sigops.Path{}, err
	}
	return timed.WithSteps()
}

func withEvenTimes(path, like sigops.Path) (sigops.Path, error) {
	return WithTimes(path, shares(path.Len()), like)
}

// SplitTime parts restored data of dim channels from the time that may follow them.
func SplitTime(data sigops.Path, dim int) (own sigops.Path, times []float64, err error) {
	if data.Dim() <= dim {
		return data, nil, nil
	}
	var values []float64
	for i := range data.Len() {
		values = append(values, data.Point(i)[:dim]...)
	}
	own, err = sigops.PathFromFlat(dim, values)
	names := data.Channels()
	if err == nil && names != nil {
		own, err = own.WithChannels(names[:dim]...)
	}
	return own, data.Channel(dim), err
}
