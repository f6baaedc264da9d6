package search

import (
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// Curve returns the simplest path that it can find from the starts: a short
// polyline if one matches exactly, and otherwise a curve. With preferSmooth, a
// smooth curve that does not match is returned in place of one that overfits.
func (s *Search) Curve(starts []*Node, preferSmooth bool) Outcome {
	defer s.release(len(s.problems))
	switch {
	case s.sig.Dim() == 1 || s.sig.Depth() == 1:
		chord := polyline.Line{Dim: s.sig.Dim(), Increments: s.sig.Level(1)}
		return Outcome{starts[0].then("join the ends", chord), IncrementOnly}
	case s.tooWide():
		return Outcome{starts[0], WorkLimit}
	case s.noise > HighNoise:
		return Outcome{s.fitNoisy(starts, 0, s.noise), NoiseLimit}
	}
	problem := s.firstProblem()
	best, exact := s.coarseToFine(problem, starts)
	if exact != nil {
		return Outcome{exact, ExactPolyline}
	}
	// A line that overfits already is not worth polishing.
	var smooth *Node
	if preferSmooth && !best.confirmed() && !s.meter.Stopped() {
		smooth = s.smoothFallback(best, starts)
		if s.residual(smooth.Line) > uselessResidual {
			smooth = nil
		} else if overfits(best.last().Line, smooth.Line) {
			return Outcome{smooth, Overfitted}
		}
	}
	outcome := s.finish(problem, best.last())
	if smooth != nil && outcome.Ending != ExactPolyline && overfits(outcome.Line, smooth.Line) {
		return Outcome{smooth, Overfitted}
	}
	if outcome.Ending == Converged && !best.confirmed() {
		outcome.Ending = Underdetermined
	}
	return outcome
}

// smoothFallback returns a continuation's tightest fit before its cost jumped. If
// it jumped in the first round, it fits the signature as if that were a class mean.
func (s *Search) smoothFallback(c continuation, starts []*Node) *Node {
	last := 0
	for last+1 < len(c.fits) && c.fits[last+1].close() && c.fits[last+1].energy <= overfitGrowth*c.fits[1].energy {
		last++
	}
	if last == 0 {
		return s.fitNoisy(starts, 0, meanNoise)
	}
	return c.fits[last].Node
}

// overfits reports whether a tight fit is both much longer than a smooth one and
// far from it. A path that is merely rough is longer, but stays near.
func overfits(tight, smooth polyline.Line) bool {
	if !(tight.Length() > overfitGrowth*smooth.Length()) {
		return false
	}
	// A line that is not finite gives an empty path, and so an error below.
	tightPath, _ := tight.Path()
	smoothPath, _ := smooth.Path()
	distance, err := sigops.ReconstructionError(tightPath, smoothPath)
	return err != nil || distance > overfitDistance
}
