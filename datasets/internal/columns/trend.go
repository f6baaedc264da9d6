package columns

import (
	"math"
	"slices"
)

// A trend counts how a series changes in some steps.
type trend struct {
	steps, rises, falls int
	units               int     // rises by 1
	travel              float64 // the sum of the changes' sizes
}

// trend returns a series' trend over all the steps.
func (p *partition) trend(s *series) trend {
	found, known := p.trends[s]
	if !known {
		found = p.trendIn(s, p.steps)
		p.trends[s] = found
	}
	return found
}

func (p *partition) trendIn(s *series, steps []int32) trend {
	var t trend
	for _, step := range steps {
		change := p.change(s, step)
		switch {
		case math.IsNaN(change):
			continue
		case change > 0:
			t.rises++
		case change < 0:
			t.falls++
		}
		if change == 1 {
			t.units++
		}
		t.steps++
		t.travel += math.Abs(change)
	}
	return t
}

func (t trend) ties() int { return t.steps - t.rises - t.falls }

// reversals counts the steps against the prevailing direction.
func (t trend) reversals() int { return min(t.rises, t.falls) }

// share returns a count as a share of the steps.
func (t trend) share(count int) float64 { return float64(count) / float64(max(t.steps, 1)) }

// strict reports whether every step goes the same way.
func (t trend) strict() bool { return t.steps > 0 && max(t.rises, t.falls) == t.steps }

// constant reports whether there are steps, and nothing changes in them.
func (t trend) constant() bool { return t.steps > 0 && t.ties() == t.steps }

// rising reports whether a series never falls, and seldom repeats.
func (t trend) rising() bool { return t.rises > 0 && t.falls == 0 && t.share(t.ties()) <= glitchShare }

// coarse reports whether a series stands still more often than it moves, as a date does beside a time of day.
func (t trend) coarse() bool { return 2*t.ties() > t.steps }

// counts reports whether a series mostly goes up by 1. It may skip, wrap or restart.
func (t trend) counts() bool { return t.share(t.units) >= mostShare }

const (
	// glitchShare is the share of steps in which a real clock may repeat or go back.
	glitchShare = 0.05
	// mostShare is the share of steps that must follow a pattern.
	mostShare = 0.8
	// Steps are even if they lie within evenTolerance of their median, which allows for months.
	evenTolerance = 0.11
	// mostMeasured is how many steps are enough for a quantile or a mean.
	mostMeasured = 2000
)

// measure gives the size of an even selection of the steps, smallest first, without NaN.
func measure(steps []int32, size func(step int32) float64) []float64 {
	var sizes []float64
	count := min(len(steps), mostMeasured)
	for i := range count {
		// The offset varies, so that the selection does not keep step with interleaved paths.
		first, next := i*len(steps)/count, (i+1)*len(steps)/count
		sizes = append(sizes, size(steps[first+i%(next-first)]))
	}
	sizes = slices.DeleteFunc(sizes, math.IsNaN)
	slices.Sort(sizes)
	return sizes
}

// sizes gives how far a series moves in the steps, smallest first.
func (p *partition) sizes(s *series, steps []int32) []float64 {
	return measure(steps, func(step int32) float64 { return math.Abs(p.change(s, step)) })
}

// quantile returns the value at that share of some sorted values, or 0 if there are none.
func quantile(sorted []float64, share float64) float64 {
	if len(sorted) == 0 {
		return 0
	}
	return sorted[min(int(share*float64(len(sorted))), len(sorted)-1)]
}

func median(sorted []float64) float64 { return quantile(sorted, 0.5) }

// even reports whether most of a series' steps are of one size.
func (p *partition) even(s *series) bool {
	const leastShare = 0.7 // working days have a weekend after every four steps, and holidays
	sizes := p.sizes(s, p.steps)
	usual := median(sizes)
	near := 0
	for _, size := range sizes {
		if math.Abs(size-usual) <= evenTolerance*usual {
			near++
		}
	}
	return usual > 0 && float64(near) >= leastShare*float64(len(sizes))
}
