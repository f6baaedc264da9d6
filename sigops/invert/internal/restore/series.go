package restore

import (
	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// Gridded reports whether the signature depends on where along the data its points lie.
func (r Recipe) Gridded() bool {
	return r.staggered() || r.Has(stepname.Time, stepname.Cumsum, stepname.Invisibility)
}

// Series looks for data of that many points, or of any number if it is 0. A guess, unless
// it is empty, is where the search begins.
func (s *Search) Series(points int, guess Data) (Outcome, error) {
	read := s.readLayout(points)
	if read.points == 0 {
		return s.uncounted(read.strokes, guess)
	}
	m, err := s.walkModel(read.points, read.strokes)
	if err != nil {
		return Outcome{}, err
	}
	outcome := s.withOtherMatches(s.solveSeries(s.firstFit(m, guess), MaxWork))
	outcome.StrokeLimit = read.strokeLimit
	return outcome, nil
}

func (s *Search) solveSeries(first solution, work float64) Outcome {
	if s.recipe.Has(stepname.Timestamps) {
		return s.solveWithTimes(first, work)
	}
	return s.solve(first, work)
}

// withOtherMatches looks for matches far from an outcome's, which its tangent plane
// cannot show. They matter where the words nearly fix the data.
func (s *Search) withOtherMatches(outcome Outcome) Outcome {
	if outcome.Ending == Exact && s.swampedByRounding(outcome.solution) {
		outcome.Ending, outcome.margin = Underdetermined, swampedMargin
	}
	if outcome.Ending != Underdetermined || outcome.unknowns() > denseUnknownsPerWord*outcome.problem.Words() {
		return outcome
	}
	for range otherMatchTries {
		start := outcome.begin("random start", gaussian(outcome.unknowns(), s.random))
		other := s.hop(s.descend(start), 1, s.meter.Spent()+otherMatchWork)
		if s.fits(other) {
			outcome.others = append(outcome.others, other.Data())
		}
	}
	return outcome
}

// firstFit fits from the guess, or if there is none, from near the prior's mean.
func (s *Search) firstFit(m *model, guess Data) solution {
	if guess.Len() > 0 {
		// A loose fit would forget the guess.
		return s.tighten(m.begin("guess", m.coordinates(guess.regrid(m.points, polyline.Line.Divide).Line)))
	}
	// Data that does not move is a saddle point of the cost. Under lead-lag a small start
	// would grow into smooth runs, which fit as well as rough data but are far less likely.
	z := gaussian(m.unknowns(), s.random)
	if !s.recipe.staggered() {
		floats.Scale(firstStartSize, z)
	}
	return s.descend(m.begin("random start", z))
}
