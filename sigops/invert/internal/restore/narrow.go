package restore

import (
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops/internal/chart"
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
)

// Sharpen finishes a match in the balanced channels. Data that is narrow across its channels,
// such as a steady trend or a slanted stroke, shows its width in the scaled ones only as the
// last digits of large coefficients.
func (s *Search) Sharpen(outcome Outcome) Outcome {
	tolerance := narrowMatch
	if outcome.Ending == Exact {
		tolerance = exactMisfit
	}
	outcome.solution, _ = s.sharpen(outcome.solution, tolerance, narrowWork)
	return outcome
}

// sharpen spends at most that much work on other minima. It also returns the misfit in the
// balanced channels, or 0 if that is within the tolerance or the data is far from any match.
func (s *Search) sharpen(a solution, tolerance, work float64) (sharp solution, misfit float64) {
	if a.misfit > curveMisfit || s.noise > HighNoise {
		return a, 0
	}
	// Timestamps are held, so that they cannot turn back.
	walk := s.prior(a.withTimes(a.times, false), texture{size: walkSize * s.narrowness()})
	prior := fit.Family{Mean: a.Data().Line, Modes: walk.Modes}
	balanced := &model{a.grid, prior, s.balancedProblem().Within(s.inBalancedChannels(a.image(prior)))}
	before := balanced.begin("sharpen", make([]float64, balanced.unknowns()))
	tolerance = max(tolerance, roundingMargin*s.noise)
	if before.misfit <= tolerance {
		return a, 0
	}
	after := s.tighten(before)
	if after.misfit > max(tolerance, narrowMatch) {
		after = s.solve(after, work).solution
	}
	sharp = solution{model: s.newModel(a.grid, prior), stages: a.stages}.then("sharpen", after.z)
	switch {
	case after.misfit > narrowGain*before.misfit || sharp.misfit > max(a.misfit, tolerance):
		return a, before.misfit
	case after.misfit <= tolerance:
		return sharp, 0
	}
	return sharp, after.misfit
}

// narrowness returns the path's least width over its greatest, in the scaled channels.
func (s *Search) narrowness() float64 {
	return 1 / mat.Cond(s.intoBalanced(), 2)
}

// intoBalanced returns the map from the scaled channels to the balanced ones.
func (s *Search) intoBalanced() *mat.Dense {
	var into mat.Dense
	into.Mul(s.balanced.Into, mat.NewDiagDense(len(s.scales), s.scales))
	return &into
}

func (s *Search) balancedProblem() *fit.Problem {
	if s.narrow == nil {
		dim, depth := s.balanced.Dim(), s.balanced.Depth()
		words := chart.Of(dim, depth, lyndonWords(count(dim), depth, maxWords))
		s.narrow = fit.NewProblem(words.Evaluator(), s.balanced.Tensor, s.meter)
	}
	return s.narrow
}

// inBalancedChannels maps a family of augmented lines from the scaled channels to the balanced ones.
func (s *Search) inBalancedChannels(scaled fit.Family) fit.Family {
	into := s.intoBalanced()
	segments := scaled.Mean.Segments()
	spread := func(mode fit.Mode) (image fit.Mode) {
		for c := range s.balanced.Dim() {
			for i, index := range mode.Indices {
				image.Indices = append(image.Indices, c*segments+index%segments)
				image.Values = append(image.Values, into.At(c, index/segments)*mode.Values[i])
			}
		}
		return image
	}
	balanced := fit.Family{Mean: scaled.Mean.Transform(into)}
	for _, mode := range scaled.Modes {
		balanced.Modes = append(balanced.Modes, spread(mode))
	}
	return balanced
}
