package restore

import (
	"cmp"
	"slices"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// densePoints returns a number of points that leaves the fit room to match every word.
func (s *Search) densePoints() int {
	words := s.problemFor(0).Words()
	return 1 + min(max(denseUnknownsPerWord*words/s.recipe.Dim, minDenseSteps), maxDenseSteps)
}

// uncounted is Series for data whose number of points is unknown. If no number gives
// exact data, it guesses one that matches.
func (s *Search) uncounted(strokes []int, guess Data) (Outcome, error) {
	var best Outcome
	for i, factor := range denseFactors {
		points := min(max(int(factor*float64(s.densePoints())), len(strokes)+2), maxGuessedPoints)
		if i > 0 {
			strokes = evenStrokes(points, len(strokes))
		}
		m, err := s.walkModel(min(points, MaxValues/s.recipe.width()), strokes)
		if err != nil {
			return Outcome{}, err
		}
		first := s.firstFit(m, guess)
		if i == 0 && s.noise <= HighNoise && len(strokes) == 0 {
			exact, found, err := s.findCount(first)
			if err != nil {
				return Outcome{}, err
			}
			if found {
				return s.withFewestPoints(exact)
			}
		}
		outcome := s.solveSeries(first, denseWork)
		if i == 0 || outcome.misfit < betterCount*best.misfit {
			best = outcome
		}
		// Only lead-lag bounds the number of points: it gives the sums of the steps' powers.
		if s.fits(best.solution) || !s.recipe.staggered() || s.meter.Stopped() {
			break
		}
	}
	best.Guessed = true
	return best, nil
}

// findCount tries each number of points from the least, and returns the first exact
// outcome. A dense solution, which has the data's outline, gives the starts.
func (s *Search) findCount(dense solution) (Outcome, bool, error) {
	limit := s.meter.Spent() + countWork
	var tried []solution
	for points := 1; points < dense.points && s.within(limit); points++ {
		m, err := s.walkModel(points, nil)
		if err != nil {
			return Outcome{}, false, err
		}
		if s.recipe.staggered() && s.recipe.Has(stepname.Timestamps) {
			m = s.withFreeTimes(m) // no even grid holds such data
		}
		if m.unknowns() >= m.problem.Words() || points > maxCountedPoints {
			break
		}
		z := m.coordinates(dense.Data().regrid(points, polyline.Line.Divide).Line)
		a := s.tighten(solution{model: m, stages: dense.stages}.then("count the points", z))
		if s.recipe.staggered() || points <= hoppedPoints {
			a = s.solve(a, hopWorkPerUnknown*float64(m.unknowns()*m.unknowns())).solution
		}
		if s.fits(a) {
			outcome := s.fitting(a)
			return outcome, outcome.Ending == Exact, nil
		}
		tried = append(tried, a)
	}
	for _, a := range likeliestCounts(tried) {
		outcome := s.solve(a, min(retryWork, limit-s.meter.Spent()))
		if outcome.Ending == Exact {
			return outcome, true, nil
		}
	}
	return Outcome{}, false, nil
}

// likeliestCounts returns the few solutions whose misfit is least against that of their
// neighbours. Misfit falls with every point that is added, but dips at the right count.
func likeliestCounts(tried []solution) []solution {
	dip := func(i int) float64 {
		return tried[i].misfit / min(tried[max(i-1, 0)].misfit, tried[min(i+1, len(tried)-1)].misfit)
	}
	order := count(len(tried))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(dip(i), dip(j)) })
	var likeliest []solution
	for _, i := range order[:min(len(order), retriedCounts)] {
		likeliest = append(likeliest, tried[i])
	}
	return likeliest
}
