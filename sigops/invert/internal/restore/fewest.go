package restore

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// withFewestPoints returns an exact outcome without the points that add nothing. A scan
// that misses the right count finds the same data on a finer grid, or with a point repeated.
func (s *Search) withFewestPoints(outcome Outcome) (Outcome, error) {
	for _, data := range s.coarser(outcome.Data()) {
		if data.Len() == outcome.points {
			continue
		}
		g, err := s.gridOf(data)
		if err != nil {
			return Outcome{}, err
		}
		g.freeTimes = true
		m := s.newModel(g, s.prior(g, randomWalk))
		z, _ := m.problem.Solve(m.coordinates(data.Line), nil, 0, lastFit)
		fewer := solution{model: m, stages: slices.Clip(outcome.stages)}.then("drop points", z)
		if s.fits(fewer) {
			return Outcome{Ending: Exact, solution: fewer}, nil
		}
	}
	return outcome, nil
}

// coarser returns data that may draw the same path in fewer points, the fewest first.
func (s *Search) coarser(data Data) []Data {
	switch {
	case !s.recipe.Gridded():
		return []Data{s.withoutStraightPoints(data)}
	case s.recipe.staggered():
		return []Data{withoutPauses(data)}
	}
	var coarser []Data
	for steps := 1; steps < data.Len()-1; steps++ {
		if (data.Len()-1)%steps == 0 {
			coarser = append(coarser, data.regrid(steps+1, polyline.Line.Divide))
		}
	}
	return coarser
}

// withoutStraightPoints returns data with timestamps without the points that lie on the
// line between their neighbours.
func (s *Search) withoutStraightPoints(data Data) Data {
	time := s.recipe.Dim
	for k := data.Len() - 2; k > 0; k-- {
		before, after := data.Increment(k), data.Increment(k+1)
		bend := 0.0
		for c := range time {
			gap := before[c] - after[c]*before[time]/after[time]
			bend = max(bend, math.Abs(gap)/s.scales[s.recipe.channel(c)])
		}
		if bend < max(straightBend, math.Sqrt(s.noise)) {
			data.Line = withoutPoint(data.Line, k)
		}
	}
	return data
}

// withoutPauses returns the data without the points that repeat the one before.
func withoutPauses(data Data) Data {
	length := data.Replace(0, 1).Length()
	for k := data.Len() - 1; k > 0; k-- {
		if floats.Norm(data.Increment(k), 2) < pauseShare*length {
			data.Line = data.Replace(k, k+1)
		}
	}
	return data
}
