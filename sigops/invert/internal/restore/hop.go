package restore

import (
	"cmp"
	"math"
	"slices"

	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
)

// solve looks for the global minimum of a model, by basin hopping from the first
// solution and then from random ones, with at most that much more work.
func (s *Search) solve(first solution, work float64) Outcome {
	limit := s.meter.Spent() + work
	minima := []solution{first}
	for round := 0; !s.fits(minima[0]); round++ {
		switch {
		case first.unknowns() == 0 || s.agree(minima):
			return s.inexact(BestFit, minima)
		case !s.within(limit):
			return s.inexact(WorkLimit, minima)
		case round == 0:
			minima[0] = s.hop(first, round, limit)
		default:
			start := first.begin("random start", gaussian(first.unknowns(), s.random))
			minima = append(minima, s.hop(s.descend(start), round, limit))
			slices.SortStableFunc(minima, func(a, b solution) int { return cmp.Compare(s.cost(a), s.cost(b)) })
		}
	}
	return s.fitting(minima[0])
}

// agree reports whether enough searches have reached the least cost. The minima are in order.
func (s *Search) agree(minima []solution) bool {
	return len(minima) >= agreeing && s.cost(minima[agreeing-1]) <= sameCost*s.cost(minima[0])
}

// fitting returns the outcome for a solution that fits.
func (s *Search) fitting(a solution) Outcome {
	switch {
	case s.noise > HighNoise:
		return Outcome{Ending: NoiseLimit, solution: s.allowForNoise(a)}
	case s.confirms(a.model):
		return Outcome{Ending: Exact, solution: a}
	}
	return Outcome{Ending: Underdetermined, solution: a}
}

// inexact returns the outcome for minima, in order of cost, of which none fits.
func (s *Search) inexact(ending Ending, minima []solution) Outcome {
	outcome := Outcome{Ending: ending, solution: s.allowForNoise(minima[0])}
	for _, other := range minima[1:min(len(minima), agreeing)] {
		if other.misfit < rivalMisfit*minima[0].misfit || ending == WorkLimit {
			outcome.others = append(outcome.others, s.allowForNoise(other).Data())
		}
	}
	return outcome
}

// hop is monotonic basin hopping: it edits the data at random, fits again, and keeps what
// costs less, until many hops in a row have gained little.
func (s *Search) hop(a solution, round int, limit float64) solution {
	if s.fits(a) {
		return a
	}
	problem := s.hopProblem(a.model, round)
	floor := max(hopFloor, hopNoiseMargin*s.noise)
	weight := perWord(s.noise, problem) / floor
	whitened := problem.Whitened(problem.Covariance(a.z, whiteningSpread, s.random).Whitening(floor))
	z, cost := whitened.Solve(a.z, nil, weight, hopFit)
	for idle := 0; idle < maxIdleHops && s.within(limit) && problem.Misfit(z) > hopMisfit; idle++ {
		next, nextCost := whitened.Solve(s.bestEdit(a.model, whitened, z), nil, weight, hopFit)
		if nextCost < hopGain*cost {
			idle = 0
		}
		if nextCost < cost {
			z, cost = next, nextCost
		}
	}
	z, _ = whitened.Solve(z, nil, weight, lastFit)
	return s.settle(a.then("hop", z))
}

// hopProblem returns the cheaper problem of the original channels in every other round,
// if there is one, and otherwise the model's own.
func (s *Search) hopProblem(m *model, round int) fit.Restricted {
	if round%2 == 1 || s.noise > HighNoise {
		return m.problem
	}
	originals := s.originalsProblem(m.unknowns())
	if originals == nil {
		return m.problem
	}
	return originals.Within(m.image(m.prior))
}

// bestEdit returns the one of a few random edits that fits best as it is.
func (s *Search) bestEdit(m *model, problem fit.Restricted, z []float64) []float64 {
	line := m.prior.Line(z)
	best, least := z, math.Inf(1)
	for range editsPerHop {
		edited := m.coordinates(edit(line, s.random))
		misfit := problem.Misfit(edited)
		if misfit < least {
			best, least = edited, misfit
		}
	}
	return best
}
