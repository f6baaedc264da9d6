package restore

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// Gridded reports whether the signature depends on where along the data its points lie.
func (r Recipe) Gridded() bool {
	return r.staggered() || r.Has(stepname.Time, stepname.Cumsum, stepname.Invisibility)
}

// Series looks for data of that many points, or of any number if it is 0. A guess, unless
// it is empty, is where the search begins.
func (s *Search) Series(points int, guess Data) (Outcome, error) {
	points, strokes := s.readLayout(points)
	known := points > 0
	if !known {
		points = s.densePoints()
	}
	m, err := s.walkModel(points, strokes)
	if err != nil {
		return Outcome{}, err
	}
	first := s.descend(s.firstStart(m, guess))
	if !known && s.noise <= HighNoise && len(strokes) == 0 {
		exact, found, err := s.findCount(first)
		if found || err != nil {
			return exact, err
		}
	}
	work := MaxWork
	if !known {
		work = retryWork // dense data has room to match without much of a search
	}
	var outcome Outcome
	if s.recipe.Has(stepname.Timestamps) {
		outcome = s.solveWithTimes(first, work)
	} else {
		outcome = s.solve(first, work)
	}
	outcome.Guessed = !known
	return outcome, nil
}

func (s *Search) firstStart(m *model, guess Data) solution {
	if guess.Len() > 0 {
		return m.begin("guess", m.coordinates(guess.regrid(m.points, polyline.Line.Divide).Line))
	}
	// Data that does not move is a saddle point of the cost.
	z := gaussian(m.unknowns(), s.random)
	floats.Scale(firstStartSize, z)
	return m.begin("random start", z)
}

// solveWithTimes tries even timestamps, which are common, and then frees them.
func (s *Search) solveWithTimes(first solution, work float64) Outcome {
	even := s.solve(first, evenTimesWork)
	if s.fits(even.solution) && even.Ending != Underdetermined {
		return even
	}
	g := first.withTimes(first.times, true)
	free := s.solve(s.tighten(even.in(s.newModel(g, s.prior(g, randomWalk)))), work)
	if free.Ending != Exact && even.Ending == Underdetermined {
		// The times are as unknown as the values, which the outcome's model must show.
		even.solution = even.in(free.model)
		return even
	}
	return s.keepTimeRising(free)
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
