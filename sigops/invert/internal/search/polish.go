package search

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// finish polishes a fit, and takes in deeper levels while they do not match.
func (s *Search) finish(problem *fit.Problem, at candidate) Outcome {
	at = s.polish(problem, at)
	for _, words := range []float64{whitenedWords, maxWords} {
		depth := depthWithin(s.sig, words)
		if depth <= problem.Depth() || !s.within(MaxWork) || s.residual(at.Line) < max(goodResidual, s.noise) {
			continue
		}
		deeper := s.lyndonProblem(depth)
		deeper.Fixed = problem.Fixed
		problem = deeper
		tight := s.fitAndTighten(problem, at.then("add levels", at.Divide(s.segments(problem, maxUnpolishedSegments))))
		exact := s.exactPolyline(problem, tight.Node)
		if exact != nil {
			return Outcome{exact, ExactPolyline}
		}
		polished := s.polish(problem, tight)
		if s.residual(polished.Line) < s.residual(at.Line) {
			at = polished
		}
	}
	residual := s.residual(at.Line)
	switch {
	case residual > max(goodResidual, noiseMultiple*s.noise) && !s.within(MaxWork):
		return Outcome{at.Node, WorkLimit}
	case residual > max(matchedResidual, noiseMultiple*s.noise):
		return Outcome{at.Node, Stalled}
	case s.noise > roundingNoise:
		return Outcome{at.Node, NoiseLimit}
	}
	return Outcome{at.Node, Converged}
}

// fitAndTighten runs one whole continuation on the start's own segments.
func (s *Search) fitAndTighten(plain *fit.Problem, start *Node) candidate {
	return s.tighten(plain, minimize(plain, start, curvePenalty(looseWeight), standard)).last()
}

// polish goes on tightening with more segments, until the line matches or overfits.
func (s *Search) polish(problem *fit.Problem, at candidate) candidate {
	plain := problem.Plain()
	for _, r := range polishing {
		if !s.within(MaxWork) || (!r.required && plain.Misfit(at.Line) < max(polishGoal, noiseShare*s.noise)) {
			break
		}
		before := at
		before.Node = at.then("polish", at.Line)
		doubled := s.segments(problem, min(2*at.Segments(), maxSegments))
		if r.doubles && float64(doubled) >= minRefinement*float64(at.Segments()) {
			before.Line = at.Divide(doubled)
		}
		penalty := s.prepare(problem, at.Line, r)
		now := minimize(problem, before.Node, penalty, narrow)
		// A misfit that has cost no energy comes from too few segments, and a spike would only mask it.
		if r.required && now.energy > wiggleGrowth*before.energy {
			now = s.openSpikes(problem, before, now, penalty, polishingGrowth)
		}
		// A series gains energy rightly, as its roughness comes to light.
		if (problem.Fixed == 0 && now.energy > overfitGrowth*at.energy) || math.IsInf(now.cost, 1) {
			break
		}
		at = now
	}
	at.Node = at.then("polish", project(plain, at.Line, projectionGoal+noiseShare*s.noise))
	return at
}

// project removes the misfit that the penalty leaves in the coarse coefficients. It
// takes single steps with no penalty, for as long as they are too small to see.
func project(plain *fit.Problem, line polyline.Line, goal float64) polyline.Line {
	for i := 0; i < len(projectionDampings) && plain.Misfit(line) > goal; i++ {
		nearer := plain.Solve(line, fit.Penalty{}, fit.Settings{MaxIterations: 1, Damping: projectionDampings[i]})
		if floats.Distance(nearer.Increments, line.Increments, 1) > maxProjection*line.Length() {
			break
		}
		line = nearer.Line
	}
	return line
}
