package search

import (
	"math"

	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// coarseToFine is multistart for a problem of any depth. Deep levels mostly add detail, so the
// shape is sought without them, where an iteration costs far less. The last round is then
// repeated with them. The whole search is made with them only if the shape is in doubt.
func (s *Search) coarseToFine(problem *fit.Problem, starts []*Node) (best continuation, exact *Node) {
	if problem.Depth() <= shapeDepth {
		return s.multistart(problem, starts, math.Inf(1))
	}
	best, exact = s.multistart(s.lyndonProblem(shapeDepth), starts, tangledGrowth)
	if exact != nil || s.meter.Stopped() {
		return best, exact
	}
	if !best.complete || best.growth() > tangledGrowth {
		return s.multistart(problem, starts, math.Inf(1))
	}
	before := best.last()
	before.Node = before.then("tighten", before.Divide(s.looseSegments(problem)))
	deep := s.runRound(problem, before, tightening[len(tightening)-1])
	best.fits = append(best.fits, deep)
	// A polyline short enough to be built up would have been found already.
	exact = s.exactPolylineGrowing(problem, deep.Node, 0)
	if exact != nil || deep.cost < deeperGrowth*before.energy || s.meter.Stopped() {
		return best, exact
	}
	// The shallow search has had its restarts, so this one makes a single attempt.
	again, exact := s.multistart(problem.Plain(), starts, 0)
	if exact != nil || (again.complete && again.last().cost < deep.cost) {
		return again, exact
	}
	return best, nil
}

// multistart tightens the best start, and then perturbed ones, until enough of them
// agree with the best continuation. It stops at once if it finds an exact polyline,
// or if the best has grown by more than mostGrowth.
func (s *Search) multistart(problem *fit.Problem, starts []*Node, mostGrowth float64) (best continuation, exact *Node) {
	began := s.meter.Spent()
	bestLoose := s.fitLoosely(problem, starts[0])
	for _, start := range starts[1:] {
		if s.meter.Spent() < began+startsWork {
			bestLoose = cheapest(bestLoose, s.fitLoosely(problem, start))
		}
	}
	if problem.Words() > firstWords {
		// Tightening costs so much here that it pays to look for corners before it too.
		exact = s.exactPolyline(problem, bestLoose.Node)
	}
	agreeing := 0
	for attempt := 0; exact == nil; attempt++ {
		loose := bestLoose
		if attempt%restartCycle > 0 {
			loose = s.restart(problem.Plain(), bestLoose)
			bestLoose = cheapest(bestLoose, loose)
		}
		last := attempt == maxAttempts-1 || !s.within(began+restartsWork)
		c := s.tighten(problem, loose)
		if attempt > 0 && !c.complete {
			break
		}
		better := attempt == 0 || c.last().cost < best.last().cost
		if attempt > 0 && math.Abs(c.last().cost/best.last().cost-1) < agreement {
			agreeing++
		} else if better {
			agreeing = 0
			exact = s.exactPolyline(problem, c.last().Node)
		}
		if better {
			best = c
		}
		if last || !best.complete || best.growth() > mostGrowth || agreeing >= best.agreementsNeeded() {
			break
		}
	}
	return best, exact
}

// agreementsNeeded returns how many others must end at the same cost for this
// continuation to be taken as the global minimum.
func (c continuation) agreementsNeeded() (needed int) {
	if !c.last().close() || c.growth() > suspectGrowth {
		needed++
	}
	if c.last().Length() > suspectLength {
		needed += 2
	}
	return needed
}

// fitLoosely fits a start under a heavy penalty, which leaves few local minima.
func (s *Search) fitLoosely(problem *fit.Problem, start *Node) candidate {
	line := s.perturb(start.Resample(s.looseSegments(problem)), startPerturbation)
	// Coarse to fine: a large problem goes most of the way on fewer segments, where iterations are cheap.
	for n := coarsest; problem.Words() > firstWords && minRefinement*float64(n) < float64(line.Segments()); n *= 2 {
		line = problem.Solve(line.Resample(n), curvePenalty(looseWeight), standard).Divide(line.Segments())
	}
	return minimize(problem, start.then("refine", line), curvePenalty(looseWeight), standard)
}

// looseSegments returns how many a loose fit has, and so the rounds of tightening too.
func (s *Search) looseSegments(problem *fit.Problem) int {
	wanted := int(looseUnknowns*float64(problem.Words())) / s.sig.Dim()
	return s.segments(problem, min(max(wanted, minLooseSegments), maxLooseSegments))
}

// restart returns a loose fit from a line of another shape, on the same scale.
func (s *Search) restart(plain *fit.Problem, from candidate) candidate {
	line := from.Resample(from.Segments())
	return s.fitLoosely(plain, from.then("shake", s.perturb(line, max(line.Length(), restartPerturbation))))
}

// perturb adds a smooth random path of about the given length to a line.
func (s *Search) perturb(line polyline.Line, length float64) polyline.Line {
	// The mean square of a cosine is a half.
	deviation := length / float64(line.Segments()) / math.Sqrt(float64(line.Dim*perturbationCosines)/2)
	return line.WithCosines(perturbationCosines, deviation, s.random)
}
