package overlay

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
)

// Distance is the reconstruction error, or NaN where it is undefined, as with no original
// or one that never moves.
//
// For a restored series of one channel it is the largest gap at any time, over the
// original's range. The Fréchet distance would forgive a move that comes at the wrong time.
func (p Pair) Distance() float64 {
	if p.Original.Len() > 0 && p.IsSeries() {
		return largestGap(seriesOf(p.Original), seriesOf(p.Shown.Path))
	}
	distance, err := sigops.ReconstructionError(p.Original, p.Shown.Path)
	if err != nil {
		return math.NaN()
	}
	return distance
}

// IsSeries reports whether what is shown is restored data of one channel, besides any time.
func (p Pair) IsSeries() bool {
	path := p.Shown.Path
	return p.Restored && (path.Dim() == 1 || path.Dim() == 2 && EndsWithTime(path))
}

// A series is a broken line that starts at the value 0, with times from 0 to 1.
type series struct{ times, values []float64 }

func seriesOf(path sigops.Path) series {
	s := series{times: shares(path.Len()), values: path.Channel(0)}
	floats.AddConst(-s.values[0], s.values)
	if path.Dim() == 1 {
		return s
	}
	times := path.Channel(1)
	first, duration := times[0], times[len(times)-1]-times[0]
	if duration > 0 {
		for i := 1; i < len(times); i++ {
			s.times[i] = max((times[i]-first)/duration, s.times[i-1])
		}
	}
	return s
}

// at returns the value at a time, or at a jump the value nearest to near.
func (s series) at(time, near float64) float64 {
	next, found := slices.BinarySearch(s.times, time)
	if found {
		end := next + 1
		for end < len(s.times) && s.times[end] == time {
			end++
		}
		return min(max(near, slices.Min(s.values[next:end])), slices.Max(s.values[next:end]))
	}
	if next == len(s.times) {
		return s.values[next-1]
	}
	share := (time - s.times[next-1]) / (s.times[next] - s.times[next-1])
	return s.values[next-1] + share*(s.values[next]-s.values[next-1])
}

// furthestFrom returns the largest gap at the series' own points.
func (s series) furthestFrom(other series) float64 {
	gap := 0.0
	for i, time := range s.times {
		gap = max(gap, math.Abs(s.values[i]-other.at(time, s.values[i])))
	}
	return gap
}

func largestGap(original, restored series) float64 {
	gap := max(original.furthestFrom(restored), restored.furthestFrom(original))
	extent := floats.Max(original.values) - floats.Min(original.values)
	switch {
	case gap == 0:
		return 0
	case extent == 0:
		return math.NaN()
	}
	return gap / extent
}

// shares returns count numbers that run evenly from 0 to 1.
func shares(count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = float64(i) / float64(max(count-1, 1))
	}
	return values
}
