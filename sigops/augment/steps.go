package augment

import (
	"fmt"
	"slices"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/internal/timeline"
	"github.com/sigbook/sigbook/sigops"
)

// Time adds the channel "t", which runs evenly from 0 to exactly 1. The
// signature then sees the path's speed, and determines it up to its start.
func Time() Step {
	return func(path sigops.Path) (sigops.Path, error) {
		last := float64(max(path.Len()-1, 1))
		return withTime(stepname.Time, path, func(i int) float64 { return float64(i) / last })
	}
}

// TimeAt adds the channel "t" with the given time for each point, unscaled. The
// times must not decrease.
func TimeAt(times []float64) Step {
	times = slices.Clone(times)
	return func(path sigops.Path) (sigops.Path, error) {
		if err := timeline.Check(times, path.Len()); err != nil {
			return sigops.Path{}, err
		}
		return withTime(stepname.Timestamps, path, func(i int) float64 { return times[i] })
	}
}

func withTime(step string, path sigops.Path, time func(i int) float64) (sigops.Path, error) {
	return build(step, path, path.Len(), []string{"t"}, func(values []float64) []float64 {
		for i := range path.Len() {
			values = appendPoint(values, path, i, time(i))
		}
		return values
	})
}

// Basepoint puts the origin before the first point, so that the signature sees
// where the path starts.
func Basepoint() Step {
	return func(path sigops.Path) (sigops.Path, error) {
		return build(stepname.Basepoint, path, path.Len()+1, nil, func(values []float64) []float64 {
			origin := values[:path.Dim()]
			return appendPoints(origin, path)
		})
	}
}

// LeadLag adds a copy of each channel x, named "x_lag", that moves one half
// step behind it, which makes n points 2n−1. The signed area between a channel
// and its lag is half its quadratic variation.
func LeadLag() Step { return staggered(stepname.LeadLag, "_lag", 1, 0) }

// LagLead is [LeadLag] in the order that some libraries use: the channels
// themselves lag, and the copy of each channel x, named "x_lead", moves first.
func LagLead() Step { return staggered(stepname.LagLead, "_lead", 0, 1) }

// staggered doubles the channels. The originals and the copies are each that
// many half steps ahead.
func staggered(step, suffix string, originalAhead, copyAhead int) Step {
	return func(path sigops.Path) (sigops.Path, error) {
		size := stepname.Size{Points: float64(path.Len()), Dim: float64(path.Dim())}
		if err := size.After([]string{step}).Check(); err != nil {
			return sigops.Path{}, err
		}
		copies := channelNames(path)
		for j := range copies {
			copies[j] += suffix
		}
		points := 2*path.Len() - 1
		return build(step, path, points, copies, func(values []float64) []float64 {
			for i := range points {
				values = appendPoint(values, path, (i+originalAhead)/2)
				values = appendPoint(values, path, (i+copyAhead)/2)
			}
			return values
		})
	}
}

// InvisibilityReset adds the channel "visible", which is 1 along the path, and
// two more points: the last one again with visible 0, and then the origin. The
// signature sees both the path's position and its increments.
func InvisibilityReset() Step {
	return func(path sigops.Path) (sigops.Path, error) {
		added := []string{"visible"}
		return build(stepname.Invisibility, path, path.Len()+2, added, func(values []float64) []float64 {
			for i := range path.Len() {
				values = appendPoint(values, path, i, 1)
			}
			values = appendPoint(values, path, path.Len()-1, 0)
			return append(values, make([]float64, path.Dim()+1)...)
		})
	}
}

// CumulativeSum replaces each point by the sum of the points so far. Follow it
// with [Basepoint] for a path whose increments are exactly the original points.
func CumulativeSum() Step {
	return func(path sigops.Path) (sigops.Path, error) {
		return build(stepname.Cumsum, path, path.Len(), nil, func(values []float64) []float64 {
			values = appendPoints(values, path)
			for i := path.Dim(); i < len(values); i++ {
				values[i] += values[i-path.Dim()]
			}
			return values
		})
	}
}

// PenLift adds the channel "pen", which is 0 along a stroke and 1 between
// strokes. It takes the index of each stroke's first point, ascending; 0 may be
// left out. The pen rises and falls in place, which adds two points for each gap.
// Apply it before any step that changes the number of points.
func PenLift(strokes ...int) Step {
	strokes = slices.Clone(strokes)
	return func(path sigops.Path) (sigops.Path, error) {
		if err := checkStrokes(strokes, path.Len()); err != nil {
			return sigops.Path{}, err
		}
		points := path.Len() + 2*len(strokes)
		return build(stepname.PenLift, path, points, []string{"pen"}, func(values []float64) []float64 {
			const down, up = 0, 1
			for i := range path.Len() {
				_, startsStroke := slices.BinarySearch(strokes, i)
				if startsStroke && i > 0 {
					values = appendPoint(values, path, i-1, up)
					values = appendPoint(values, path, i, up)
				}
				values = appendPoint(values, path, i, down)
			}
			return values
		})
	}
}

func checkStrokes(strokes []int, points int) error {
	for k, start := range strokes {
		if start < 0 || start >= points {
			return fmt.Errorf("stroke %d starts at point %d, but the path has %d points", k, start, points)
		}
		if k > 0 && start <= strokes[k-1] {
			return fmt.Errorf("stroke %d starts at point %d, not after stroke %d at point %d",
				k, start, k-1, strokes[k-1])
		}
	}
	return nil
}
