package lie

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/adjoint"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// Jacobian returns the derivative of the path's log-signature: a row for each of
// its values, and a column for each value of the flat path. Progress counts rows.
// For one combination of the rows, [Gradient] is far quicker.
func Jacobian(
	ctx context.Context, path sigops.Path, depth int, basis Basis, options sigops.BatchOptions,
) (*mat.Dense, error) {
	if err := parallel.CheckWorkers(options.Workers); err != nil {
		return nil, err
	}
	r, err := newRequest(path, depth, basis)
	if err != nil {
		return nil, err
	}
	// The result is held beside the signature's Jacobian, which it is made from.
	held := r.size()*float64(path.Len()*path.Dim()) + derivativeTensors*r.tensor()
	forEachRow := pullBackTensors * r.tensor()
	if err := adjoint.CheckJacobian(r.shape(), path.Len(), held+forEachRow); err != nil {
		return nil, err
	}
	workers := limit.Workers(options.Workers, held+adjoint.JacobianValues(r.shape(), path.Len()), forEachRow)
	d, err := newDerivative(ctx, path, depth, basis)
	if err != nil {
		return nil, err
	}
	inner, err := sigops.Jacobian(path, depth)
	if err != nil {
		return nil, err
	}
	jacobian := mat.NewDense(d.size, path.Len()*path.Dim(), nil)
	err = parallel.Each(ctx, d.size, workers, options.Progress, func(i int) error {
		row := jacobian.RawRowView(i)
		unit := make([]float64, d.size)
		unit[i] = 1
		// A value depends only on the few words that are made of its own letters.
		for word, weight := range d.pullBack(unit) {
			if weight != 0 {
				vector.Axpy(row, weight, inner.RawRowView(word))
			}
		}
		return adjoint.CheckResult(row)
	})
	if err != nil {
		return nil, err
	}
	return jacobian, nil
}
