// Package adjoint differentiates the signature and the logarithm in reverse:
// it turns the gradient of some number with respect to their result into its
// gradient with respect to their argument.
//
// Tensors are laid out as in package algebra.
package adjoint

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// CheckWeights refuses weights unless there are that many, all finite.
func CheckWeights(weights []float64, count int) error {
	if len(weights) != count {
		return fmt.Errorf("%d weights were given for %d values", len(weights), count)
	}
	i := algebra.FirstNonFinite(weights)
	if i >= 0 {
		return fmt.Errorf("weight %d (counted from 0) is %v", i, weights[i])
	}
	return nil
}

// CheckResult refuses a derivative that has overflowed.
func CheckResult(derivative []float64) error {
	if algebra.FirstNonFinite(derivative) >= 0 {
		return errors.New("the derivative overflows: scale the path down or lower the depth")
	}
	return nil
}

// Gradient returns the gradient, points by channels, of the inner product of
// weights, a flat tensor, with the signature of the points.
func Gradient(ctx context.Context, shape algebra.Shape, points, weights []float64) (*mat.Dense, error) {
	count := len(points) / shape.Dim
	if err := CheckGradient(shape, count, 0); err != nil {
		return nil, err
	}
	gradient := signatureGradient(ctx, shape, points, weights)
	if err := cmp.Or(ctx.Err(), CheckResult(gradient)); err != nil {
		return nil, err
	}
	return mat.NewDense(count, shape.Dim, gradient), nil
}

// Batch returns the gradient of each path of a batch, which needs a row of weights
// for each. The error is that of ctx if it has ended, since no path is then at
// fault, and otherwise that of the first path to fail. Memory gives the values that
// one gradient holds: a path past the limit fails before any work, and only as many
// workers are used as have room.
func Batch(
	ctx context.Context, paths, rows, workers int, progress func(done, total int),
	memory func(path int) float64, gradient func(path int) (*mat.Dense, error),
) ([]*mat.Dense, error) {
	if rows != paths {
		return nil, fmt.Errorf("%d rows of weights were given for %d paths", rows, paths)
	}
	if err := parallel.CheckWorkers(workers); err != nil {
		return nil, err
	}
	most := 0.0
	for i := range paths {
		most = max(most, memory(i))
		if !limit.Fits(most) {
			_, err := gradient(i) // it refuses at once, in its own words
			return nil, err
		}
	}
	gradients := make([]*mat.Dense, paths)
	err := parallel.Each(ctx, paths, limit.Workers(workers, 0, most), progress, func(i int) (err error) {
		gradients[i], err = gradient(i)
		return err
	})
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	return gradients, nil
}
