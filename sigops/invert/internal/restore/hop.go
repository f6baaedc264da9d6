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
	for round := 0; !s.suffices(minima[0]); round++ {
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

// suffices reports whether a solution ends the search. Noise can hide the misfit of a wrong
// minimum, so where there are minima to tell apart, a noisy fit is never enough by itself.
func (s *Search) suffices(a solution) bool {
	return s.fits(a) && (s.noise <= HighNoise || a.unknowns() >= a.problem.Words())
}

// agree reports whether enough searches have reached the least cost. The minima are in order.
func (s *Search) agree(minima []solution) bool {
	needed := agreeing
	if s.nearlyFits(minima[0]) {
		needed = agreeingOnNearMiss
	}
	return len(minima) >= needed && s.cost(minima[needed-1]) <= sameCost*s.cost(minima[0])
}

// nearlyFits reports whether a solution misses by little, of input that shows no noise.
// That is more often a local minimum than the best fit.
func (s *Search) nearlyFits(a solution) bool { return s.noise <= HighNoise && a.misfit < nearMiss }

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

// inexact returns the outcome for minima, in order of cost, of which none suffices.
func (s *Search) inexact(ending Ending, minima []solution) Outcome {
	best := minima[0]
	if s.fits(best) {
		ending = NoiseLimit
	}
	outcome := Outcome{Ending: ending, solution: s.allowForNoise(best)}
	if ending == WorkLimit {
		outcome.margin = unfinishedMargin
	}
	rivals := minima[1:]
	if s.nearlyFits(best) {
		// Rounds that agree on a near miss say nothing of where the match is.
		rivals = slices.DeleteFunc(rivals, func(a solution) bool { return s.cost(a) <= sameCost*s.cost(best) })
	}
	for _, other := range rivals[:min(len(rivals), agreeing)] {
		if other.misfit < rivalMisfit*best.misfit || ending == WorkLimit {
			outcome.others = append(outcome.others, s.allowForNoise(other).Data())
		}
	}
	return outcome
}

// hop is monotonic basin hopping: it edits the data at random, fits again, and keeps what
// costs less, until many hops in a row have gained little.
func (s *Search) hop(a solution, round int, limit float64) solution {
	if s.suffices(a) {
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
