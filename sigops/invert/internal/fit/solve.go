package fit

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/internal/vector"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// A Fit is a line with its cost, Misfit² + Weight²·Energy. Misfit is the norm of
// the residuals. A line whose signature overflows has an infinite cost.
type Fit struct {
	polyline.Line
	Misfit, Energy, Cost float64
	residuals            []float64
}

// Settings say how long Solve goes on.
type Settings struct {
	// MaxIterations is the most Jacobians to compute.
	MaxIterations int
	// MinGain is the share of the cost that an iteration must save for another to follow.
	MinGain float64
	// Damping is the first step's. Zero suits it to the misfit.
	Damping float64
	// Narrow says that the cost has a very narrow and curved valley, where the damping that
	// a step needs is far over the cost. It is then raised sooner and kept longer, and
	// a step is given more corrections.
	Narrow bool
}

// rise returns the factor on the damping after a step that would multiply the cost by growth.
func (s Settings) rise(growth float64) float64 {
	if s.Narrow && growth > wildGrowth {
		return wildRise
	}
	return retryRise
}

func (p *Problem) evaluate(line polyline.Line, penalty Penalty) Fit {
	residuals := p.residuals(line)
	squares := vector.Dot(residuals, residuals)
	energy := penalty.energy(line, nil)
	cost := squares + penalty.Weight*penalty.Weight*energy
	if math.IsNaN(cost) {
		return Fit{line, math.Inf(1), energy, math.Inf(1), residuals}
	}
	return Fit{line, math.Sqrt(squares), energy, cost, residuals}
}

// A model is the Gauss–Newton model of the cost about a fit, in the channels that
// move. The Hessian and gradient are half those of the weighted penalty.
type model struct {
	Fit
	jacobian vector.Matrix
	hessian  tridiagonal
	gradient []float64
}

func (p *Problem) linearize(at Fit, penalty Penalty) model {
	fixed := p.Fixed * at.Segments()
	jacobian := block(p.jacobian(at.Line), 0, fixed, len(at.residuals), len(at.Increments)-fixed)
	hessian, gradient := penalty.quadratic(at.Line, fixed)
	return model{at, jacobian, hessian, gradient}
}

// Solve lowers the cost from a start by the method of Levenberg and Marquardt.
func (p *Problem) Solve(start polyline.Line, penalty Penalty, settings Settings) Fit {
	at := p.evaluate(start, penalty)
	damping := cmp.Or(settings.Damping, firstDamping*at.Misfit*at.Misfit)
	// The damping is capped at the cost, so that it falls as fast near an exact fit.
	capped := true
	for range settings.MaxIterations {
		if at.Cost == 0 || math.IsInf(at.Cost, 1) || p.meter.Stopped() {
			break
		}
		m := p.linearize(at, penalty)
		e := p.equations(m)
		next, predicted := p.step(m, e, penalty, damping, settings.Narrow)
		for retry := 0; next.Cost >= at.Cost; retry++ {
			if retry == maxRetries || predicted < negligibleGain*settings.MinGain*at.Cost || p.meter.Stopped() {
				return at
			}
			capped = !settings.Narrow
			damping = max(settings.rise(next.Cost/at.Cost)*damping, retryDamping*at.Cost, minDamping)
			next, predicted = p.step(m, e, penalty, damping, settings.Narrow)
		}
		saved := at.Cost - next.Cost
		if saved > goodGain*predicted {
			damping /= dampingFall
			if capped {
				damping = min(damping, next.Cost)
			}
		} else if saved < poorGain*predicted {
			damping *= dampingRise
		}
		if max(saved, predicted) < settings.MinGain*at.Cost {
			return next
		}
		at = next
	}
	return at
}

// step returns where one damped step leads, and the saving that the model predicts.
//
// A straight step leaves a curved valley. Geodesic acceleration (Transtrum and
// Sethna) brings it back, by solving the same equations for the part of the
// residuals that the model missed. Here that is repeated while it helps.
func (p *Problem) step(m model, e equations, penalty Penalty, damping float64,
	narrow bool) (best Fit, predicted float64) {
	// Increments shrink as segments are added. This damps the speed, which does not.
	shift := damping * float64(m.Segments())
	if !e.factor(shift) {
		return m.Fit, m.Cost
	}
	straight, straightLinear := e.solve(m.residuals, m.gradient)
	squaredLength := vector.Dot(straight, straight)
	best, linear := p.move(m, straight, penalty), straightLinear
	predicted = shift*squaredLength - vector.Dot(linear, m.residuals) - vector.Dot(straight, m.gradient)
	corrections := maxCorrections
	if narrow {
		corrections = narrowCorrections
	}
	for i := 0; i < corrections && m.Cost-best.Cost <= correctedGain*predicted; i++ {
		missed := floats.SubTo(make([]float64, len(linear)), best.residuals, m.residuals)
		floats.Sub(missed, linear)
		curved, nextLinear := e.solve(missed, nil)
		// A correction that is longer than the step is not to be trusted.
		if !(vector.Dot(curved, curved) <= squaredLength) {
			break
		}
		floats.Add(curved, straight)
		floats.Add(nextLinear, straightLinear)
		next := p.move(m, curved, penalty)
		if next.Cost >= best.Cost {
			break
		}
		// At this rate, the corrections that are left would not bring the cost down to where it was.
		tooSlow := next.Cost*math.Pow(next.Cost/best.Cost, float64(corrections-i-1)) >= m.Cost
		best, linear = next, nextLinear
		if tooSlow && narrow {
			break
		}
	}
	return best, predicted
}

// move returns the fit after a step.
func (p *Problem) move(m model, step []float64, penalty Penalty) Fit {
	line := m.Clone()
	floats.Add(line.Increments[p.Fixed*line.Segments():], step)
	return p.evaluate(line, penalty)
}
