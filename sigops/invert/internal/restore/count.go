package restore

import (
	"cmp"
	"slices"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// densePoints returns a number of points that leaves the fit room to match every word.
func (s *Search) densePoints() int {
	words := s.problemFor(minDenseSteps * s.recipe.Dim).Words()
	unknowns := min(denseUnknownsPerWord*words, maxDenseUnknowns)
	return 1 + min(max(unknowns/s.recipe.Dim, minDenseSteps), maxDenseSteps)
}

// uncounted is Series for data whose number of points is unknown. If no number gives
// exact data, it guesses one that matches.
func (s *Search) uncounted(strokes []int, guess Data) (Outcome, error) {
	var best Outcome
	for i, factor := range denseFactors {
		points := int(factor * float64(s.densePoints()))
		points = min(points, maxGuessedPoints, maxGuessedValues/s.recipe.width())
		points = max(points, len(strokes)+2)
		if i > 0 {
			strokes = evenStrokes(points, len(strokes))
		}
		m, err := s.walkModel(points, strokes)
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
		// More points never hurt, but under lead-lag, which gives the sums of the steps' powers.
		enough := !s.recipe.staggered() && (i > 0 || best.misfit <= curveMisfit)
		if s.fits(best.solution) || enough || s.meter.Stopped() {
			break
		}
	}
	best.Guessed = true
	return best, nil
}

// findCount tries each number of points from the least, and returns the first exact
// outcome. A dense solution, which has the data's outline, gives the starts.
func (s *Search) findCount(dense solution) (Outcome, bool, error) {
	limit := s.meter.Spent() + countWork*float64(min(s.recipe.Dim, countWorkChannels))
	var tried []solution
	for points := 1; points <= maxCountedPoints && s.within(limit); points++ {
		m, err := s.walkModel(points, nil)
		if err != nil {
			return Outcome{}, false, err
		}
		if s.recipe.staggered() && s.recipe.Has(stepname.Timestamps) {
			m = s.withFreeTimes(m) // no even grid holds such data
		}
		if m.unknowns() >= m.problem.Words() {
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
