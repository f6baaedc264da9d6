package restore

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// solveWithTimes tries even timestamps, which are common, and then frees them.
func (s *Search) solveWithTimes(first solution, work float64) Outcome {
	even := s.solve(first, min(work, evenTimesWork))
	if s.fits(even.solution) && even.Ending != Underdetermined {
		return even
	}
	free := s.solve(s.tighten(even.in(s.withFreeTimes(first.model))), work)
	if free.Ending != Exact && even.Ending == Underdetermined {
		// The times are as unknown as the values, which the outcome's model must show.
		even.solution = even.in(free.model)
		return even
	}
	return s.keepTimeRising(free)
}

func (s *Search) withFreeTimes(m *model) *model {
	g := m.withTimes(m.times, true)
	return s.newModel(g, s.prior(g, randomWalk))
}

// keepTimeRising mends an outcome whose timestamps turn back. It holds them at the
// nearest that do not, and fits the other channels again.
func (s *Search) keepTimeRising(outcome Outcome) Outcome {
	if s.recipe.width() == s.recipe.Dim || outcome.points == 1 {
		return outcome
	}
	line := outcome.Data().Line
	steps := line.Channel(s.recipe.Dim)[1:]
	span := floats.Sum(steps)
	if !slices.ContainsFunc(steps, func(step float64) bool { return step*span < -timeRounding*span*span }) {
		return outcome
	}
	for k, step := range steps {
		steps[k] = max(step/span, leastTimeShare/float64(len(steps)))
	}
	floats.Scale(span/floats.Sum(steps), steps)
	held := s.newModel(outcome.grid, holdingLast(outcome.prior, line))
	mended := s.tighten(solution{model: held, stages: outcome.stages}.then("keep time rising", outcome.z))
	if s.fits(mended) {
		return Outcome{Ending: Underdetermined, solution: mended, examples: outcome.examples}
	}
	outcome.solution = s.allowForNoise(mended)
	outcome.Ending = max(outcome.Ending, BestFit)
	return outcome
}

// holdingLast returns the family with its last channel fixed at that of a line.
func holdingLast(family fit.Family, line polyline.Line) fit.Family {
	last := line.Dim - 1
	held := fit.Family{Mean: family.Mean.Clone()}
	copy(held.Mean.Channel(last), line.Channel(last))
	for _, mode := range family.Modes {
		kept, _ := slices.BinarySearch(mode.Indices, last*line.Segments())
		held.Modes = append(held.Modes, fit.Mode{Indices: mode.Indices[:kept], Values: mode.Values[:kept]})
	}
	return held
}
