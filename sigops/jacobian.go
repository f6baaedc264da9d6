package sigops

import (
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops/internal/adjoint"
	"github.com/sigbook/sigbook/sigops/internal/chart"
)

// Jacobian returns the derivative of the path's signature: a row for each value
// of the flat signature, and a column for each value of the flat path. For one
// combination of the rows, [Gradient] is far quicker.
func Jacobian(path Path, depth int) (*mat.Dense, error) {
	if path.Len() == 0 {
		return nil, errNoPoints
	}
	shape, err := newShape(path.dim, depth)
	if err != nil {
		return nil, err
	}
	if err := adjoint.CheckJacobian(shape, path.Len(), 0); err != nil {
		return nil, err
	}
	rows, dim, steps := shape.Size()-1, path.dim, path.Len()-1
	jacobian := mat.NewDense(rows, len(path.values), nil)
	if steps == 0 {
		return jacobian, nil
	}
	// The chart wants each step of the first channel, then of the second, and so on.
	moves := make([]float64, dim*steps)
	for i := range moves {
		channel, step := i/steps, i%steps
		moves[i] = path.At(step+1, channel) - path.At(step, channel)
	}
	bySteps := make([]float64, rows*dim*steps)
	chart.Full(dim, depth).Evaluator().Jacobian(bySteps, moves, nil)
	for word := range rows {
		row := jacobian.RawRowView(word)
		for i, slope := range bySteps[word*dim*steps:][:dim*steps] {
			// A step is its end point less its start.
			channel, step := i/steps, i%steps
			start := step*dim + channel
			row[start] -= slope
			row[start+dim] += slope
		}
		if err := adjoint.CheckResult(row); err != nil {
			return nil, err
		}
	}
	return jacobian, nil
}
