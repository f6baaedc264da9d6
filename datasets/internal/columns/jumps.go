package columns

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

const (
	// Jumps earn a point for each doubling of their size beyond leastJump steps, times the
	// square root of their number up to enoughJumps.
	leastJump      = math.Sqrt2
	enoughJumps    = 9
	mostJumpPoints = 9
	// A single channel takes part in the jumps if they are channelJump times its steps,
	// or twice that if there are under fewCuts, which may be long by chance.
	channelJump, fewCuts = 2, 3
	// Two steps of a random walk go √2 times as far as one, and two of noise no further.
	leastSpread = 1.15
	// leastSpreadSteps is how many double steps show that.
	leastSpreadSteps = 8
	// mostMeasuredChannels is how many channels are enough to show jumps.
	mostMeasuredChannels = 16
)

// stride returns the mean size of the steps in which a series moves. With the others, a
// reading that seldom changes would seem to jump whenever it does.
func (t trend) stride() float64 { return t.travel / float64(t.rises+t.falls) }

// weighJumps compares the cuts with the steps, as distances in which each channel has its stride for a unit.
func (c comparison) weighJumps(channels []*series, e *evidence) {
	e.measured = len(channels)
	if len(channels) == 0 {
		return
	}
	least := float64(channelJump)
	if len(c.cuts) < fewCuts {
		least *= 2
	}
	units := make([]float64, len(channels))
	for k, s := range channels {
		own := c.own.trend(s).stride()
		units[k] = min(own, c.other.trend(s).stride())
		e.wholeChannels = e.wholeChannels || s.whole
		if median(c.other.sizes(s, c.cuts)) > least*own {
			e.jumping++
		}
	}
	distance := func(from, to int32) float64 {
		if from < 0 {
			return math.NaN()
		}
		sum := 0.0
		for k, s := range channels {
			change := (s.values[to] - s.values[from]) / units[k]
			if !math.IsNaN(change) {
				sum += change * change
			}
		}
		return math.Sqrt(sum)
	}
	lengths := func(p *partition, steps []int32) []float64 {
		return measure(steps, func(step int32) float64 { return distance(p.previous[step], step) })
	}
	steps := lengths(c.own, c.own.steps)
	moves := slices.DeleteFunc(slices.Clone(steps), func(length float64) bool { return length == 0 })
	// A partition that joins rows as far apart as those that it parts explains nothing.
	ratio := median(lengths(c.other, c.cuts)) / max(stat.Mean(moves, nil), median(lengths(c.own, c.links)))
	if ratio > leastJump {
		weight := math.Sqrt(float64(min(len(c.cuts), enoughJumps)))
		e.jumps = min(weight*math.Log2(ratio/leastJump), mostJumpPoints)
	}
	doubles := measure(c.own.steps, func(step int32) float64 {
		return distance(c.own.previous[c.own.previous[step]], step)
	})
	e.noisy = len(doubles) >= leastSpreadSteps && stat.Mean(doubles, nil) < leastSpread*stat.Mean(steps, nil)
}
