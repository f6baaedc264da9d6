package restore

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
)

// perWord returns the deviation of each word's error, for errors of that norm in all.
func perWord(noise float64, problem fit.Restricted) float64 {
	return noise / math.Sqrt(float64(problem.Words()))
}

// fits reports whether the misfit is no more than the input's errors explain.
func (s *Search) fits(a solution) bool {
	if s.noise > HighNoise {
		return a.misfit <= s.noise
	}
	return a.misfit <= max(exactMisfit, roundingMargin*s.noise)
}

// cost is the negative log of the posterior density, up to a factor.
func (s *Search) cost(a solution) float64 {
	return math.Hypot(a.misfit, perWord(s.noise, a.problem)*floats.Norm(a.z, 2))
}

// descend follows one minimum from a loose fit to the tightest that the noise allows.
func (s *Search) descend(a solution) solution {
	weight := max(looseWeight, perWord(s.noise, a.problem))
	z, _ := a.problem.Solve(a.z, nil, weight, looseFit)
	return s.tighten(a.then("refine", z))
}

// tighten is a continuation: each round whitens the residuals down to a lower floor, and
// so brings in finer detail. The last steps drop the prior, as far as the noise allows.
func (s *Search) tighten(a solution) solution {
	noise := perWord(s.noise, a.problem)
	z := a.z
	problem := a.problem
	least := leastFloor
	if s.recipe.staggered() && a.points > longPoints {
		least = thinFloor
	}
	lastFloor := 1.0
	for floor := firstFloor; floor > max(least, noise) && !s.meter.Stopped(); floor *= floorFall {
		problem = a.problem.Whitened(a.problem.Covariance(z, whiteningSpread, s.random).Whitening(floor))
		z, _ = problem.Solve(z, nil, max(tightWeight, noise/floor), tightFit)
		lastFloor = floor
	}
	z, _ = problem.Solve(z, nil, max(lastWeight, noise/lastFloor), tightFit)
	z, _ = problem.Solve(z, nil, noise/lastFloor, lastFit)
	return a.then("tighten", z)
}

// settle takes a solution that does not match to a minimum of its cost, which has no
// whitening and so is the same for every search.
func (s *Search) settle(a solution) solution {
	z, _ := a.problem.Solve(a.z, nil, perWord(s.noise, a.problem), lastFit)
	return a.then(a.stages[len(a.stages)-1].Name, z)
}

// allowForNoise gives the likeliest data if the misfit is noise. Without the prior, the
// fit would spend large wiggles on small gains.
func (s *Search) allowForNoise(a solution) solution {
	noise := max(s.noise, a.misfit)
	if noise <= HighNoise {
		return a
	}
	problem := s.noisyProblem(a.unknowns()).Within(a.image(a.prior))
	z, _ := problem.Solve(a.z, nil, perWord(noise, problem), lastFit)
	return a.then("allow for noise", z)
}
