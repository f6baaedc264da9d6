package restore

import (
	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// Samples returns data that fits the signature as well as the outcome's does, drawn at
// random. It returns fewer than were asked for only if the time runs out. It also counts
// the samples for which every draw failed, and which are the outcome's own data.
func (s *Search) Samples(outcome Outcome, wanted int, seed uint64) (samples []Data, failed int) {
	if wanted == 0 {
		return nil, 0
	}
	belief := s.believe(outcome)
	var narrowMisfit float64
	outcome.solution, narrowMisfit = s.sharpen(outcome.solution, narrowMatch, 0)
	s.reseed(^seed) // not the search's own, which led to the outcome
	for len(samples) < wanted && !s.meter.Stopped() {
		data, drawn := s.sample(outcome, belief, narrowMisfit)
		samples = append(samples, data)
		if !drawn && outcome.Ending != Exact {
			failed++
		}
	}
	return samples, failed
}

// sample draws data and moves it to the nearest that fits. Each draw that cannot be made
// to fit is followed by one nearer to the outcome's data, which is the last resort.
// It reports false if it comes to that.
func (s *Search) sample(outcome Outcome, belief *mixture, narrowMisfit float64) (Data, bool) {
	centre := outcome.Data()
	reach := 1.0
	for try := 0; try < sampleTries && outcome.Ending != Exact && !s.meter.Stopped(); try++ {
		p := belief.pick(s.random.Float64())
		var line polyline.Line
		if s.recipe.staggered() && try < freshTries {
			// Lead-lag data that fits lies on a sphere, of which one tangent plane says little.
			line = p.prior.Line(gaussian(len(p.prior.Modes), s.random))
		} else {
			line = p.draw(s.random)
			floats.Sub(line.Increments, centre.Increments)
			floats.AddScaledTo(line.Increments, centre.Increments, reach, line.Increments)
			reach *= sampleShrink
		}
		m := s.newModel(outcome.grid, fit.Family{Mean: line, Modes: p.prior.Modes})
		drawn := s.keepTimeRising(Outcome{solution: s.finishMatch(s.project(m, "draw", outcome.misfit))})
		if !s.fitsAsWell(drawn.solution, outcome.misfit) {
			continue
		}
		sharp, misfit := s.sharpen(drawn.solution, narrowMatch, 0)
		if misfit <= sampleMargin*narrowMisfit {
			return sharp.Data(), true
		}
	}
	return centre, false
}

// project returns the member nearest to a model's mean that is within a misfit of the signature.
func (s *Search) project(m *model, name string, misfit float64) solution {
	// The same fit serves, if the misfit is taken for noise.
	noisy := *s
	if misfit > HighNoise {
		noisy.noise = max(s.noise, misfit)
	}
	return noisy.allowForNoise(noisy.descend(m.begin(name, make([]float64, m.unknowns()))))
}

// finishMatch takes a solution that nearly matches the rest of the way, by steps of any
// roughness. A smooth texture may lack the last of the detail.
func (s *Search) finishMatch(a solution) solution {
	if a.misfit <= sampleMisfit || a.misfit > nearMisfit {
		return a
	}
	m := s.newModel(a.grid, fit.Family{Mean: a.Data().Line, Modes: s.prior(a.grid, randomWalk).Modes})
	return s.tighten(m.begin("draw", make([]float64, m.unknowns())))
}

// fitsAsWell reports whether a solution matches, or misses by not much more than a misfit or the noise.
func (s *Search) fitsAsWell(a solution, misfit float64) bool {
	return a.misfit <= max(sampleMisfit, sampleMargin*max(misfit, s.noise))
}
