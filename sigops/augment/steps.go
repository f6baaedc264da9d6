package augment

import (
	"fmt"
	"slices"

	"github.com/sigbook/sigbook/internal/timeline"
	"github.com/sigbook/sigbook/sigops"
)

// Time adds the channel "t", which runs evenly from 0 to exactly 1. The
// signature then sees the path's speed, and determines it up to its start.
func Time() Step {
	return func(path sigops.Path) (sigops.Path, error) {
		last := float64(max(path.Len()-1, 1))
		return withTime(timeKind, path, func(i int) float64 { return float64(i) / last })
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
		return withTime(timestampsKind, path, func(i int) float64 { return times[i] })
	}
}

func withTime(step *kind, path sigops.Path, time func(i int) float64) (sigops.Path, error) {
	return step.build(path, path.Len(), func(values, old []float64) {
		addChannel(values, old, path.Dim(), time)
	})
}

// addChannel starts values with the points, each followed by its value of one more channel.
func addChannel(values, points []float64, dim int, channel func(i int) float64) {
	spread(values, dim+1, points, dim)
	for i := range len(points) / dim {
		values[i*(dim+1)+dim] = channel(i)
	}
}

// Basepoint puts the origin before the first point, so that the signature sees
// where the path starts.
func Basepoint() Step {
	return func(path sigops.Path) (sigops.Path, error) {
		return basepointKind.build(path, path.Len()+1, func(values, old []float64) {
			clear(values[:path.Dim()])
			copy(values[path.Dim():], old)
		})
	}
}

// LeadLag adds a copy of each channel x, named "x_lag", that moves one half
// step behind it, which makes n points 2n−1. The signed area between a channel
// and its lag is half its quadratic variation.
func LeadLag() Step { return staggered(leadLagKind, false) }

// LagLead is [LeadLag] in the order that some libraries use: the channels
// themselves lag, and the copy of each channel x, named "x_lead", moves first.
func LagLead() Step { return staggered(lagLeadKind, true) }

// staggered doubles the channels. Either the originals or the copies are half a step ahead.
func staggered(step *kind, copiesLead bool) Step {
	return func(path sigops.Path) (sigops.Path, error) {
		return step.build(path, 2*path.Len()-1, func(values, old []float64) {
			dim := path.Dim()
			lead, lag := 0, dim
			if copiesLead {
				lead, lag = lag, lead
			}
			// The channels meet at the even points, and at the odd ones the lead is a point ahead.
			even, odd := values, values[2*dim:]
			spread(even[lead:], 4*dim, old, dim)
			spread(even[lag:], 4*dim, old, dim)
			if len(odd) > 0 {
				spread(odd[lead:], 4*dim, old[dim:], dim)
				spread(odd[lag:], 4*dim, old[:len(old)-dim], dim)
			}
		})
	}
}

// InvisibilityReset adds the channel "visible", which is 1 along the path, and
// two more points: the last one again with visible 0, and then the origin. The
// signature sees both the path's position and its increments.
func InvisibilityReset() Step {
	return func(path sigops.Path) (sigops.Path, error) {
		return invisibilityKind.build(path, path.Len()+2, func(values, old []float64) {
			dim := path.Dim()
			addChannel(values, old, dim, func(int) float64 { return 1 })
			unseen := values[path.Len()*(dim+1):]
			clear(unseen)
			copy(unseen, old[len(old)-dim:])
		})
	}
}

// CumulativeSum replaces each point by the sum of the points so far. Follow it
// with [Basepoint] for a path whose increments are exactly the original points.
func CumulativeSum() Step {
	return func(path sigops.Path) (sigops.Path, error) {
		return cumsumKind.build(path, path.Len(), func(values, old []float64) {
			copy(values, old)
			for i := path.Dim(); i < len(values); i++ {
				values[i] += values[i-path.Dim()]
			}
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
		gaps := strokes
		if len(gaps) > 0 && gaps[0] == 0 {
			gaps = gaps[1:]
		}
		points := path.Len() + 2*len(gaps)
		return penLiftKind.build(path, points, func(values, old []float64) {
			const down, up = 0, 1
			dim := path.Dim()
			draw := func(first, end int, pen float64) {
				addChannel(values, old[first*dim:end*dim], dim, func(int) float64 { return pen })
				values = values[(end-first)*(dim+1):]
			}
			first := 0
			for _, next := range gaps {
				draw(first, next, down)
				draw(next-1, next+1, up)
				first = next
			}
			draw(first, path.Len(), down)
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
