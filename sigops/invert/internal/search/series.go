package search

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// Series is Curve for a path whose first channel rises. It fixes that channel on a grid
// and fits the others. The start must be on an even grid. Unless the channel is known
// to be time, a free curve from the other starts is taken where that is better.
func (s *Search) Series(start *Node, others []*Node, known bool) Outcome {
	defer s.release(len(s.problems))
	if s.tooWide() {
		return Outcome{start, WorkLimit}
	}
	if s.noise > HighNoise {
		return Outcome{s.fitNoisy([]*Node{start}, 1, s.noise), NoiseLimit}
	}
	problem := s.firstProblem()
	problem.Fixed = 1
	wanted := min(max(seriesUnknowns*problem.Words()/(start.Dim-1), minSeriesSegments), maxUnpolishedSegments)
	grid := s.fitOnGrid(problem, start.then("refine", start.Divide(s.segments(problem, wanted))))
	exact := s.exactPolyline(problem, grid.Node)
	if exact != nil {
		return Outcome{exact, ExactPolyline}
	}
	if !grid.close() && s.within(optionalWork) {
		grid = s.tryJump(problem, start, grid)
	}
	if !known && s.sig.Depth() <= doubtfulDepth {
		free := s.Curve(others, false)
		if free.Length() < freeLength*grid.Length() {
			return free
		}
	}
	var even Outcome
	if grid.cost < evenGridCost*grid.energy || !s.within(optionalWork) {
		even = s.finish(problem, grid)
		if even.Ending < Stalled || !s.within(optionalWork) {
			return even
		}
	}
	return s.fitOnAdaptedGrid(problem, others, even, known)
}

// tryJump fits again with the first segments all at time 0, since a basepoint makes
// a series jump before any time has passed. It returns the better of that and grid.
func (s *Search) tryJump(problem *fit.Problem, start *Node, grid candidate) candidate {
	jump := slices.Repeat([][]float64{make([]float64, start.Dim)}, grid.Segments()/jumpDivisor)
	line := start.Divide(grid.Segments()-len(jump)).Replace(0, 0, jump...)
	jumping := s.fitOnGrid(problem, start.then("refine, with a jump", line))
	if jumping.cost < jumpCost*grid.cost {
		return jumping
	}
	return grid
}

// fitOnAdaptedGrid is for a series with steep parts, which an even grid cannot follow.
// It fits a free curve, and if that turns back in time, a series whose grid is evenly
// spaced along it. even is the outcome on the even grid, or has no node.
func (s *Search) fitOnAdaptedGrid(problem *fit.Problem, starts []*Node, even Outcome, known bool) Outcome {
	free := s.Curve(starts, false)
	onlyPauses := floats.Min(free.Channel(0)) > -timeRounding
	if rises(free.Line) || (free.Ending == ExactPolyline && (!known || onlyPauses)) {
		return free
	}
	line := free.Resample(s.segments(problem, maxUnpolishedSegments))
	adapted := s.finish(problem, s.fitOnGrid(problem, free.then("keep time rising", line)))
	switch {
	case !known && adapted.Ending >= Stalled && free.Ending < Stalled:
		return free // the channel only seemed to rise
	case even.Node != nil && s.residual(even.Line) < s.residual(adapted.Line):
		return even
	}
	return adapted
}

// fitOnGrid runs a continuation with time as it is in the start, but made to rise
// along every segment and to end where it should.
func (s *Search) fitOnGrid(problem *fit.Problem, start *Node) candidate {
	span := s.sig.Level(1)[0]
	times := start.Channel(0)
	for k := range times {
		times[k] = max(times[k], minTimeShare*span/float64(len(times)))
	}
	floats.Scale(span/floats.Sum(times), times)
	return s.fitAndTighten(problem.Plain(), start)
}

func rises(line polyline.Line) bool { return floats.Min(line.Channel(0)) > 0 }
