package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// equations give the step of a model. With J its Jacobian, r its residuals, g its
// gradient, and T its Hessian with the damping added, that step is
//
//	−(JᵀJ + T)⁻¹·(Jᵀr + g)
//
// The primal equations have a row for each unknown, and the dual ones for each word.
type equations interface {
	// factor prepares for T = Hessian + shift·I, and reports whether it could.
	factor(shift float64) bool
	// solve returns the step, and J times it. The gradient may be nil, for zero.
	solve(residuals, gradient []float64) (step, linear []float64)
}

func (p *Problem) equations(m model) equations {
	if float64(m.jacobian.Rows) < dualRatio*float64(m.jacobian.Cols) {
		return p.dual(m)
	}
	return p.primal(m)
}

// A tridiagonal matrix is symmetric. beside[i] is the entry of row i in column i−1.
type tridiagonal struct{ diagonal, beside []float64 }

func newTridiagonal(n int) tridiagonal { return tridiagonal{make([]float64, n), make([]float64, n)} }

// primal holds the normal equations, JᵀJ + T, and their Cholesky factor.
type primal struct {
	jacobian      vector.Matrix
	normal, upper []float64
	meter         *Meter
}

func (p *Problem) primal(m model) *primal {
	n := m.jacobian.Cols
	normal := vector.Resize(&p.buffers.normal, n*n)
	setGram(normal, m.jacobian)
	for i := range n {
		normal[i*n+i] += m.hessian.diagonal[i]
		if i > 0 {
			normal[(i-1)*n+i] += m.hessian.beside[i]
		}
	}
	p.meter.charge(m.jacobian.Rows * n * n / 2)
	return &primal{m.jacobian, normal, vector.Resize(&p.buffers.factor, n*n), p.meter}
}

func (e *primal) factor(shift float64) bool {
	e.meter.charge(choleskyWork(e.jacobian.Cols))
	return cholesky(e.upper, e.normal, e.jacobian.Cols, shift)
}

func (e *primal) solve(residuals, gradient []float64) (step, linear []float64) {
	step = make([]float64, e.jacobian.Cols)
	copy(step, gradient)
	addRows(step, residuals, e.jacobian)
	solveCholesky(e.upper, step)
	floats.Scale(-1, step)
	linear = make([]float64, len(residuals))
	for w := range linear {
		linear[w] = vector.Dot(row(e.jacobian, w), step)
	}
	return step, linear
}

// dual writes T = L·Lᵀ and K = L⁻¹Jᵀ. By Woodbury's identity the step is
// −T⁻¹(g + Jᵀy), where (KᵀK + I)·y = r − KᵀL⁻¹g. J times the step is then y − r.
type dual struct {
	hessian     tridiagonal
	jacobian, k vector.Matrix
	// L is bidiagonal. scale has the reciprocals of its diagonal, and beside what is left of that.
	scale, beside []float64
	upper         []float64 // the Cholesky factor of KᵀK + I
	meter         *Meter
}

func (p *Problem) dual(m model) *dual {
	words, n := m.jacobian.Rows, m.jacobian.Cols
	return &dual{
		hessian:  m.hessian,
		jacobian: m.jacobian,
		k:        vector.Dense(n, words, vector.Resize(&p.buffers.product, n*words)),
		scale:    make([]float64, n),
		beside:   make([]float64, n),
		upper:    vector.Resize(&p.buffers.factor, words*words),
		meter:    p.meter,
	}
}

func (e *dual) factor(shift float64) bool {
	for i := range e.scale {
		if i > 0 {
			e.beside[i] = e.hessian.beside[i] * e.scale[i-1]
		}
		pivot := e.hessian.diagonal[i] + shift - e.beside[i]*e.beside[i]
		if !(pivot > 0) {
			return false
		}
		e.scale[i] = 1 / math.Sqrt(pivot)
	}
	e.setK()
	words := e.k.Cols
	setGram(e.upper, e.k)
	e.meter.charge(words*words*(e.k.Rows/2) + choleskyWork(words))
	return cholesky(e.upper, e.upper, words, 1)
}

// setK solves for four columns at a time, as each entry of one must wait for the entry before.
func (e *dual) setK() {
	words, n := e.k.Cols, e.k.Rows
	scale, beside := e.scale[:n], e.beside[:n]
	const columns = 4
	w := 0
	for ; w+columns <= words; w += columns {
		j0, j1 := row(e.jacobian, w)[:n], row(e.jacobian, w+1)[:n]
		j2, j3 := row(e.jacobian, w+2)[:n], row(e.jacobian, w+3)[:n]
		var k0, k1, k2, k3 float64
		for i, s := range scale {
			b := s * beside[i]
			k0 = s*j0[i] - b*k0
			k1 = s*j1[i] - b*k1
			k2 = s*j2[i] - b*k2
			k3 = s*j3[i] - b*k3
			to := (*[columns]float64)(e.k.Data[i*words+w:])
			to[0], to[1], to[2], to[3] = k0, k1, k2, k3
		}
	}
	for ; w < words; w++ {
		for i, value := range e.forward(slices.Clone(row(e.jacobian, w))) {
			e.k.Data[i*words+w] = value
		}
	}
}

// forward overwrites x with L⁻¹x, and returns it.
func (e *dual) forward(x []float64) []float64 {
	before := 0.0
	for i, s := range e.scale {
		before = s*x[i] - s*e.beside[i]*before
		x[i] = before
	}
	return x
}

// backward overwrites x with L⁻ᵀx, and returns it.
func (e *dual) backward(x []float64) []float64 {
	after, beside := 0.0, 0.0
	for i, s := range slices.Backward(e.scale) {
		after = s*x[i] - s*beside*after
		x[i], beside = after, e.beside[i]
	}
	return x
}

func (e *dual) solve(residuals, gradient []float64) (step, linear []float64) {
	step = make([]float64, e.k.Rows)
	y := slices.Clone(residuals)
	if gradient != nil {
		addRows(y, e.forward(floats.ScaleTo(step, -1, gradient)), e.k)
		copy(step, gradient)
	}
	solveCholesky(e.upper, y)
	addRows(step, y, e.jacobian)
	floats.Scale(-1, e.backward(e.forward(step)))
	floats.Sub(y, residuals)
	return step, y
}
