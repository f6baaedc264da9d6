// Package fit moves a polyline to a local minimum of
//
//	cost = ‖residuals‖² + Weight²·energy
//
// by the method of Levenberg and Marquardt. The unknowns are the line's
// increments. There is a residual for each word of a [Problem], and the energy
// is that of a [Penalty]. A [Restricted] problem has fewer unknowns, of which the
// increments are an affine function. Packages search and restore choose the problems
// and where to begin, and their docs describe the whole methods.
package fit

import (
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/chart"
	"github.com/sigbook/sigbook/sigops/internal/vector"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// A Problem is a target signature, to be matched at some of its words. The plain
// residual of a word of length m is m! times the line's coefficient less the
// target's. A Problem holds buffers, so one serves one goroutine.
type Problem struct {
	// Whitening mixes the plain residuals. The zero value leaves them as they are.
	Whitening Whitening
	// Fixed is how many of the first channels Solve leaves as they are.
	Fixed int

	evaluator       *chart.Evaluator
	meter           *Meter
	target, weights []float64
	buffers         *buffers
	// family is set while a [Restricted] problem is solved.
	family *Family
}

type buffers struct{ plainJacobian, alongModes, jacobian, normal, product, factor, within []float64 }

// spareBuffers saves a search from taking fresh memory, which would cost a tenth of its time.
var spareBuffers = sync.Pool{New: func() any { return new(buffers) }}

// NewProblem returns the problem of matching sig at the evaluator's words.
func NewProblem(words *chart.Evaluator, sig sigops.Tensor, meter *Meter) *Problem {
	return &Problem{
		evaluator: words,
		meter:     meter,
		target:    words.Coordinates(append([]float64{1}, sig.Flat()...)),
		weights:   words.Factorials(),
		buffers:   spareBuffers.Get().(*buffers),
	}
}

// Release gives up the problem's evaluator and buffers for others to use. Neither it, nor
// any problem that shares them, may be used again.
func (p *Problem) Release() {
	p.evaluator.Release()
	spareBuffers.Put(p.buffers)
}

// Plain returns the same problem with no whitening. The two share their buffers.
func (p *Problem) Plain() *Problem {
	plain := *p
	plain.Whitening = Whitening{}
	return &plain
}

// Words returns the number of coefficients that are fitted.
func (p *Problem) Words() int { return len(p.target) }

// Depth returns the deepest level that is fitted.
func (p *Problem) Depth() int { return p.evaluator.Depth }

// Misfit returns the norm of the line's residuals.
func (p *Problem) Misfit(line polyline.Line) float64 { return floats.Norm(p.residuals(line), 2) }

func (p *Problem) residuals(line polyline.Line) []float64 {
	line = p.member(line)
	residuals := make([]float64, p.Words())
	p.evaluator.Values(residuals, line.Increments)
	floats.Sub(residuals, p.target)
	floats.Mul(residuals, p.weights)
	p.meter.charge(p.Words() * (valueWork*line.Segments() + valueOverhead))
	return p.Whitening.apply(residuals)
}

// plainJacobian returns the derivative of the plain residuals. It lies in a buffer,
// and so is valid until the next call of this or of jacobian.
func (p *Problem) plainJacobian(line polyline.Line) vector.Matrix {
	line = p.member(line)
	unknowns := len(line.Increments)
	jacobian := vector.Dense(p.Words(), unknowns, vector.Resize(&p.buffers.plainJacobian, p.Words()*unknowns))
	p.evaluator.Jacobian(jacobian.Data, line.Increments, p.weights)
	p.meter.charge(p.Words() * (slopeWork*unknowns + slopeOverhead))
	return p.alongModes(jacobian)
}

func (p *Problem) jacobian(line polyline.Line) vector.Matrix { return p.whiten(p.plainJacobian(line)) }

// whiten applies the whitening to each column of plain, which it spoils. The result may lie in a buffer.
func (p *Problem) whiten(plain vector.Matrix) vector.Matrix {
	if p.Whitening.lower == nil {
		return plain
	}
	kept := p.Whitening.keep(plain)
	p.meter.charge(kept.Rows * kept.Rows * kept.Cols / 2)
	return lowerProduct(vector.Resize(&p.buffers.jacobian, kept.Rows*kept.Cols), p.Whitening.lower, kept)
}
