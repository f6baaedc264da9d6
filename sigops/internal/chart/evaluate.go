package chart

import (
	"sync"

	"github.com/sigbook/sigbook/sigops/internal/strip"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// An Evaluator computes the coordinates of polylines, reusing its work space. It takes
// a strip of segments at a time, and fills up the last strip with steps of zero.
type Evaluator struct {
	*Chart
	rows, factors, scalars []float64
	// shares has 1/(r+1) for each r.
	shares []float64
	// pool is where a borrowed evaluator came from.
	pool *sync.Pool
}

// Evaluator returns a new evaluator, for use by one goroutine.
func (c *Chart) Evaluator() *Evaluator {
	shares := make([]float64, c.Depth)
	for r := range shares {
		shares[r] = 1 / float64(r+1)
	}
	return &Evaluator{Chart: c, shares: shares}
}

// Values sets values to the coordinates of the polyline.
func (e *Evaluator) Values(values, steps []float64) {
	plan := e.values()
	memory := strip.Memory{
		Rows:    e.rowsFor(&plan.program),
		Factors: vector.Resize(&e.factors, e.afterSteps()*strip.Width),
		Scalars: vector.Resize(&e.scalars, plan.scalars),
	}
	clear(memory.Scalars)
	for first := 0; first < len(steps)/e.Dim; first += strip.Width {
		e.loadSteps(memory.Factors, steps, first)
		plan.program.Run(&memory)
	}
	for w, end := range plan.ends {
		values[w] = memory.Scalars[end]
	}
}

// Jacobian sets jacobian, which has a row for each word and a column for each entry of steps,
// to the derivative of the coordinates. Each row is multiplied by its weight, unless weights is nil.
func (e *Evaluator) Jacobian(jacobian, steps, weights []float64) {
	plan := e.jacobian()
	n := len(steps) / e.Dim
	strips := (n + strip.Width - 1) / strip.Width
	size := max(plan.backward.Rows(), e.afterSteps()) * strip.Width
	factors := vector.Resize(&e.factors, strips*size)
	memory := strip.Memory{Scalars: vector.Resize(&e.scalars, plan.scalars), Stride: n}

	clear(memory.Scalars)
	for i := strips - 1; i >= 0; i-- {
		memory.Factors = factors[i*size:][:size]
		memory.Rows = memory.Factors
		setOnes(memory.Rows)
		e.loadSteps(memory.Factors, steps, i*strip.Width)
		plan.backward.Run(&memory)
	}

	for _, w := range plan.lacking {
		clear(jacobian[w*len(steps):][:len(steps)])
	}
	clear(memory.Scalars)
	for w := copy(memory.Scalars, weights); w < len(e.Words); w++ {
		memory.Scalars[w] = 1
	}
	memory.Rows = e.rowsFor(&plan.forward)
	for i := range strips {
		memory.Factors = factors[i*size:][:size]
		memory.Outputs = jacobian[i*strip.Width:]
		memory.Columns = min(strip.Width, n-i*strip.Width)
		plan.forward.Run(&memory)
	}
}

func (e *Evaluator) rowsFor(program *strip.Program) []float64 {
	rows := vector.Resize(&e.rows, max(program.Rows(), firstStep)*strip.Width)
	setOnes(rows)
	return rows
}

func setOnes(rows []float64) {
	for k := range strip.Width {
		rows[ones*strip.Width+k] = 1
	}
}

// loadSteps sets the factors z/(r+1), for the strip that begins at a segment.
func (e *Evaluator) loadSteps(factors, steps []float64, first int) {
	n := len(steps) / e.Dim
	all := factors[firstStep*strip.Width : e.afterSteps()*strip.Width]
	clear(all)
	whole, scaled := all[:e.Dim*strip.Width], all[e.Dim*strip.Width:]
	for c := range e.Dim {
		copy(whole[c*strip.Width:][:strip.Width], steps[c*n+first:(c+1)*n])
	}
	vector.Outer(scaled, scaled, e.shares[1:], whole)
}
