package restore

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
)

// gridOf returns the grid that has the points, the strokes and the timestamps of some data.
func (s *Search) gridOf(data Data) (*grid, error) {
	g, err := s.newGrid(data.Len(), data.Strokes)
	if err == nil && s.recipe.Has(stepname.Timestamps) {
		g = g.withTimes(data.Channel(s.recipe.Dim), false)
	}
	return g, err
}

// Refit moves data as little as it can to match the signature, in that many points.
// Its timestamps stay as they are.
func (s *Search) Refit(data Data, points int) (Outcome, error) {
	if points != data.Len() {
		data = data.WithPoints(points)
	}
	g, err := s.gridOf(data)
	if err != nil {
		return Outcome{}, err
	}
	m := s.newModel(g, fit.Family{Mean: data.Line, Modes: s.curvePrior(g, data).Modes})
	best := m.begin("undo the steps", make([]float64, m.unknowns()))
	if !s.fits(best) {
		tight := s.tighten(best)
		if tight.misfit < best.misfit {
			best = tight
		}
	}
	return s.judged(best), nil
}

// judged returns the outcome of a curve, which need not match to rounding.
func (s *Search) judged(a solution) Outcome {
	switch {
	case s.fits(a):
		return s.keepTimeRising(s.fitting(a))
	case a.misfit <= curveMisfit:
		return s.keepTimeRising(Outcome{Ending: Underdetermined, solution: a})
	}
	return s.keepTimeRising(Outcome{Ending: BestFit, solution: s.allowForNoise(a)})
}

// Loosen returns an outcome near the data, in that many points, or if that is 0, in
// enough for samples to differ.
func (s *Search) Loosen(data Data, points int) (Outcome, error) {
	fixed := points > 0
	points = cmp.Or(points, max(s.densePoints(), minExamplePoints))
	for ; ; points *= 2 {
		outcome, err := s.Refit(s.atEvenSpeed(data, points), points)
		outcome.Ending = max(outcome.Ending, Underdetermined)
		nearlyMatches := outcome.misfit > sampleMisfit && outcome.misfit < nearMisfit && s.noise < sampleMisfit
		if err != nil || fixed || !nearlyMatches || 2*points > maxSamplePoints {
			return outcome, err
		}
	}
}

// atEvenSpeed returns a curve in that many points, evenly spaced along it as the priors expect.
func (s *Search) atEvenSpeed(data Data, points int) Data {
	if !s.recipe.Has(stepname.Timestamps) {
		data = data.WithPoints(max(points, data.Len()) + 1) // strokes are spaced anew when they lose points
	}
	return data.WithPoints(points)
}

// Curve returns the shortest data that matches, from some that was read off a free-form path.
// That path paid for the jump and the gaps as for the data, and so cut them short.
// The result has that many points, or if that is 0, enough to match.
func (s *Search) Curve(read Data, points int) (Outcome, error) {
	if s.sig.Dim() == 1 {
		return s.Refit(read, cmp.Or(points, read.Len())) // only the end shows
	}
	if read.Len() <= cmp.Or(points, curvePoints) {
		corners, err := s.Refit(read, read.Len())
		if err != nil {
			return Outcome{}, err
		}
		if corners.Ending == Exact {
			return s.alongCorners(corners, cmp.Or(points, read.Len()))
		}
	}
	points = cmp.Or(points, min(max(s.densePoints(), minExamplePoints), curvePoints))
	data := s.atEvenSpeed(read, points)
	g, err := s.gridOf(data)
	if err != nil {
		return Outcome{}, err
	}
	m := s.newModel(g, s.curvePrior(g, data))
	start := m.begin("undo the steps", m.coordinates(data.Line))
	// A loose fit may find a shorter curve, but loses the thin loops that the free-form path has.
	found := []solution{s.tighten(start), s.descend(start)}
	if m.unknowns() < m.problem.Words() {
		hopped := s.solve(found[0], denseWork)
		if hopped.Ending == Exact {
			return s.keepTimeRising(hopped), nil
		}
	}
	// Data that has grown much is imitating what its strokes cannot draw.
	found = slices.DeleteFunc(found, func(a solution) bool {
		growth := floats.Norm(a.z, 2) / floats.Norm(start.z, 2)
		return growth > matchedGrowth || (a.misfit > curveMisfit && growth > unmatchedGrowth)
	})
	found = append(found, start)
	slices.SortStableFunc(found, func(a, b solution) int {
		return cmp.Or(
			cmp.Compare(max(a.misfit, curveMisfit), max(b.misfit, curveMisfit)),
			cmp.Compare(floats.Norm(a.z, 2), floats.Norm(b.z, 2)))
	})
	outcome := s.judged(found[0])
	for _, other := range found[1:] {
		outcome.others = append(outcome.others, other.Data())
	}
	return outcome, nil
}

// alongCorners returns an exact outcome with that many points, the added ones between its corners.
func (s *Search) alongCorners(corners Outcome, points int) (Outcome, error) {
	if points == corners.points {
		return corners, nil
	}
	outcome, err := s.Refit(corners.Data(), points)
	outcome.Ending = Exact
	if s.recipe.Sums() {
		outcome.Ending = Underdetermined // the values depend on where the added points lie
	}
	return outcome, err
}

// curvePrior prefers short curves that start near where some data does.
func (s *Search) curvePrior(g *grid, data Data) fit.Family {
	prior := s.prior(g, texture{size: curveSize})
	for j, mode := range prior.Modes {
		index := mode.Indices[0]
		if index%g.points == 0 {
			prior.Mean.Increments[index] = data.Increments[index]
			prior.Modes[j].Values = []float64{curveStartShare * mode.Values[0]}
		}
	}
	return prior
}
