package search

import (
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// Subdivide names the stage that adds vertices to a line and leaves its curve as it was.
const Subdivide = "subdivide"

// WithSegments returns the best polyline of exactly that many segments that it
// can find near an outcome. If isSeries, the first channel keeps rising.
func (s *Search) WithSegments(count int, from Outcome, isSeries bool) Outcome {
	defer s.release(len(s.problems))
	switch {
	case count == from.Segments():
		return from
	case count > from.Segments():
		return Outcome{from.then(Subdivide, from.Subdivide(count)), from.Ending}
	case s.tooWide():
		return Outcome{from.then("resample", from.Resample(count)), from.Ending}
	}
	lines, _ := outlines(from.Line)
	problem := s.firstProblem()
	if s.noise > HighNoise {
		problem = s.noisyProblem()
	} else if count*from.Dim < problem.Words() {
		c := s.newCornerSearch(problem, from.Line)
		line := c.hopBasins(lines[count])
		if c.exact(line) {
			line, _ = c.prune(line)
			return Outcome{from.then("find the corners", line.Subdivide(count)), ExactPolyline}
		}
	}
	best := s.approximate(problem, from.Node, lines[count])
	if isSeries && !rises(best.Line) {
		problem.Fixed = 1
		best = s.approximate(problem, from.Node, lines[count])
	}
	return Outcome{best, SegmentLimit}
}

// hopBasins looks for an exact fit by monotonic basin hopping (Leary). A hop inserts
// a vertex and removes the one that matters least, and is kept if it fits better.
func (c cornerSearch) hopBasins(line polyline.Line) polyline.Line {
	best := c.solve(line, exactOnly)
	limit := c.meter.Spent() + hopsWork
	for hop := 0; hop < maxHops && !c.exact(best.Line) && c.within(limit); hop++ {
		best = closest(best, c.removeVertex(c.insertVertex(best.Line, hopTries).Line))
	}
	return best.Line
}

// approximate fits as many segments as the outline has, from it or from evenly
// spaced points of the curve. It lightens the penalty until the line grows too long.
func (s *Search) approximate(problem *fit.Problem, curve *Node, outline polyline.Line) *Node {
	penalty := fit.Penalty{Weight: max(noisyWeight(s.noise), looseWeight)}
	best := cheapest(
		minimize(problem, curve.then("fit the segments", outline), penalty, precise),
		minimize(problem, curve.then("fit the segments", curve.Resample(outline.Segments())), penalty, precise))
	for penalty.Weight/approximationFall > max(noisyWeight(s.noise), minApproximationWeight) {
		penalty.Weight /= approximationFall
		tighter := minimize(problem, best.Node, penalty, precise)
		if tighter.Length() > approximationGrowth*max(curve.Length(), best.Length()) {
			break
		}
		best = tighter
	}
	return best.Node
}
