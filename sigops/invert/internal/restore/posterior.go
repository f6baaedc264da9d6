package restore

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops/internal/vector"
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// An observation is the signature to first order about a solution: it says that the inner
// product of the data's increments with each direction has its value, up to a Gaussian error.
// The directions are those of the Jacobian's singular vectors, the best known first.
type observation struct {
	directions         [][]float64
	values, deviations []float64
	// logGain is the log of the volume by which the signature magnifies those directions.
	logGain float64
}

func dense(m vector.Matrix) *mat.Dense { return mat.NewDense(m.Rows, m.Cols, m.Data) }

// observe linearizes the signature about a solution. What is left of the misfit counts as noise.
func (s *Search) observe(a solution) observation {
	line := a.Data().Line
	walk := s.prior(a.grid, randomWalk)
	var o observation
	if len(walk.Modes) == 0 {
		return o
	}
	problem := s.newModel(a.grid, fit.Family{Mean: line, Modes: walk.Modes}).problem
	var svd mat.SVD
	if !svd.Factorize(dense(problem.Jacobian(make([]float64, len(walk.Modes)))), mat.SVDThinV) {
		return o
	}
	var vectors mat.Dense
	svd.VTo(&vectors)
	singular := svd.Values(nil)
	noise := max(noiseMargin*perWord(max(s.noise, a.misfit), problem), rounding*singular[0])
	for i, gain := range singular {
		if gain < leastGain*noise {
			break
		}
		direction := make([]float64, len(line.Increments))
		for j, mode := range walk.Modes {
			direction[mode.Indices[0]] = vectors.At(j, i) / mode.Values[0]
		}
		o.directions = append(o.directions, direction)
		o.values = append(o.values, vector.Dot(direction, line.Increments))
		o.deviations = append(o.deviations, noise/gain)
		o.logGain += math.Log(gain)
	}
	return o
}

// strongest returns at most that many of the best known directions.
func (o observation) strongest(n int) observation {
	n = min(n, len(o.values))
	return observation{directions: o.directions[:n], values: o.values[:n], deviations: o.deviations[:n]}
}

// A posterior is a Gaussian prior given an observation: Laplace's approximation.
type posterior struct {
	observation
	prior fit.Family
	// response[i][j] is how far mode j moves the data in direction i.
	response *mat.Dense
	// covariance is that of the observed values under the prior, and innovation is
	// how far they are from the prior's mean.
	covariance mat.Cholesky
	innovation []float64
}

// condition returns the posterior, or false if rounding leaves none.
func (o observation) condition(prior fit.Family) (*posterior, bool) {
	p := &posterior{observation: o, prior: prior}
	if len(o.values) == 0 || len(prior.Modes) == 0 {
		return p, true
	}
	p.response = mat.NewDense(len(o.values), len(prior.Modes), nil)
	for i, direction := range o.directions {
		for j, mode := range prior.Modes {
			p.response.Set(i, j, mode.Dot(direction))
		}
		p.innovation = append(p.innovation, o.values[i]-vector.Dot(direction, prior.Mean.Increments))
	}
	var covariance mat.SymDense
	covariance.SymOuterK(1, p.response)
	for i, deviation := range o.deviations {
		covariance.SetSym(i, i, covariance.At(i, i)*(1+covarianceJitter)+deviation*deviation)
	}
	return p, p.covariance.Factorize(&covariance)
}

// weigh returns the inverse covariance times some values.
func (p *posterior) weigh(values []float64) *mat.VecDense {
	var weighed mat.VecDense
	// The only error is a warning of a large condition number, which the jitter bounds.
	_ = p.covariance.SolveVecTo(&weighed, mat.NewVecDense(len(values), values))
	return &weighed
}

// logEvidence returns the log of the observation's density under the prior, up to a constant.
func (p *posterior) logEvidence() float64 {
	if p.response == nil {
		return 0
	}
	return -(vector.Dot(p.innovation, p.weigh(p.innovation).RawVector().Data) + p.covariance.LogDet()) / 2
}

// draw returns a random member, by Matheron's rule: it draws from the prior, and
// then corrects the draw by what it would have been observed to miss.
func (p *posterior) draw(random *rand.Rand) polyline.Line {
	z := gaussian(len(p.prior.Modes), random)
	if p.response == nil {
		return p.prior.Line(z)
	}
	missed := make([]float64, len(p.values))
	for i := range missed {
		missed[i] = p.innovation[i] - vector.Dot(p.response.RawRowView(i), z) - p.deviations[i]*random.NormFloat64()
	}
	var correction mat.VecDense
	correction.MulVec(p.response.T(), p.weigh(missed))
	floats.Add(z, correction.RawVector().Data)
	return p.prior.Line(z)
}
