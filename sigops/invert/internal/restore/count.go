package restore

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// independentWords returns how many of the words that fit a model are independent, among
// data of more points than it has. The steps tie the others to them.
func (s *Search) independentWords(m *model) int {
	longer, err := s.newGrid(m.points+minSpare, m.strokes)
	if err != nil {
		return 0
	}
	longer.freeTimes = m.freeTimes
	prior := s.prior(longer, randomWalk)
	problem := s.problemFor(m.unknowns()).Within(longer.image(prior))
	if len(prior.Modes) == 0 {
		return 0
	}
	var svd mat.SVD
	if !svd.Factorize(dense(problem.Jacobian(gaussian(len(prior.Modes), s.random))), mat.SVDNone) {
		return 0
	}
	return svd.Rank(rankTolerance)
}

// confirms reports whether the signature has words to spare, once it has fixed a model's
// unknowns. Data that matches those too can hardly be another.
func (s *Search) confirms(m *model) bool {
	if m.unknowns() >= m.problem.Words() {
		return false
	}
	return m.unknowns() == 0 || s.independentWords(m) > m.unknowns()
}

// densePoints returns a number of points that leaves the fit room to match every word.
func (s *Search) densePoints() int {
	words := s.problemFor(0).Words()
	return 1 + min(max(denseUnknownsPerWord*words/s.recipe.Dim, minDenseSteps), maxDenseSteps)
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
		if m.unknowns() >= m.problem.Words() || points > s.mostCountedPoints() {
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

// mostCountedPoints returns the count past which exact data is seldom found in the work allowed.
func (s *Search) mostCountedPoints() int {
	if s.recipe.TimeChannel() < 0 {
		return maxCountedSteps + 1
	}
	return maxCountedUnknowns/s.recipe.Dim + 1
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
