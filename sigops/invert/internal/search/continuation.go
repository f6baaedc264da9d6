package search

import (
	"math"
	"slices"

	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// A round is one problem in a schedule of ever tighter ones. The smallest plain
// residual that matters in it is about floor × weight, which is the whitening's cutoff.
type round struct {
	// These are the other arguments of fit.Problem.Whiten, and the penalty's weight.
	floor, ceiling, spread, weight float64
	// A required round of the polish runs even if the line matches, and tries spikes.
	// One that doubles begins by doubling the segments.
	required, doubles bool
}

// A continuation holds a loose fit, and then the fit of each round of tightening.
//
// In the right basin the energy barely grows from round to round, since fine detail
// is short. A jump means that the line lacks something that no small change
// supplies, most often a nearly retraced stroke, and is imitating it with wiggles.
type continuation struct {
	fits []candidate
	// complete says that it reached the last round or the noise, before the work ran out.
	complete bool
}

func (c continuation) last() candidate { return c.fits[len(c.fits)-1] }

// growth returns the last cost over the energy after the first round.
func (c continuation) growth() float64 { return c.last().cost / c.fits[min(1, len(c.fits)-1)].energy }

// confirmed reports whether the line had its shape before the signature's numbers
// were used up, so that the rest of them confirm it.
func (c continuation) confirmed() bool {
	wild := c.last().Length() > wildLength && c.growth() > wildGrowth
	return c.complete && !wild && slices.ContainsFunc(c.fits[1:], func(earlier candidate) bool {
		return earlier.unresolved > confirmingWords && c.last().cost < confirmedGrowth*earlier.energy
	})
}

func curvePenalty(weight float64) fit.Penalty {
	return fit.Penalty{Weight: weight, Bend: bend, HuberScale: huberScale}
}

// prepare whitens the problem for a round, and returns the round's penalty. It
// raises the floor where that would amplify the noise past the weight.
func (s *Search) prepare(problem *fit.Problem, near polyline.Line, r round) fit.Penalty {
	floor := max(r.floor, s.noise/r.weight)
	if problem.Words() > whitenedWords {
		return curvePenalty(max(floor*r.weight, minPlainWeight))
	}
	problem.Whiten(near, floor*r.weight, floor, r.ceiling, r.spread, s.random)
	return curvePenalty(r.weight)
}

// tighten takes a loose fit through the rounds of tightening, each from the result of
// the one before.
func (s *Search) tighten(problem *fit.Problem, loose candidate) continuation {
	c := continuation{fits: []candidate{loose}}
	for i := 0; !c.complete && s.within(MaxWork); i++ {
		now := s.runRound(problem, c.last(), tightening[i])
		if math.IsInf(now.cost, 1) {
			break
		}
		c.fits = append(c.fits, now)
		c.complete = i == len(tightening)-1 || tightening[i].floor*tightening[i].weight < s.noise
	}
	return c
}

// runRound runs one round of tightening.
func (s *Search) runRound(problem *fit.Problem, before candidate, r round) candidate {
	penalty := s.prepare(problem, before.Line, r)
	now := minimize(problem, before.then("tighten", before.Line), penalty, standard)
	return s.openSpikes(problem, before, now, penalty, tighteningGrowth)
}
