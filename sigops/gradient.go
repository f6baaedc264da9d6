package sigops

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops/internal/adjoint"
)

// Gradient returns the derivative of Σ weights[i]·Flat[i], for the path's
// signature, in each channel of each point. It has the shape of the path.
//
// This is backpropagation: when weights is the gradient of a loss in the
// signature, the result is the gradient of that loss in the path.
func Gradient(path Path, depth int, weights []float64) (*mat.Dense, error) {
	return gradient(context.Background(), path, depth, weights)
}

// Gradients returns the [Gradient] of each path for its own weights.
func Gradients(
	ctx context.Context, paths []Path, depth int, weights [][]float64, options BatchOptions,
) ([]*mat.Dense, error) {
	// A bad depth is the fault of the request, and not of the first path.
	if len(paths) > 0 {
		if _, err := batchShape(paths[:1], depth); err != nil {
			return nil, err
		}
	}
	memory := func(i int) float64 {
		shape, err := newShape(paths[i].dim, depth)
		if err != nil {
			return 0 // the row reports it
		}
		return adjoint.GradientValues(shape, paths[i].Len())
	}
	row := func(i int) (*mat.Dense, error) {
		result, err := gradient(ctx, paths[i], depth, weights[i])
		if err != nil {
			return nil, &RowError{i, err}
		}
		return result, nil
	}
	return adjoint.Batch(ctx, len(paths), len(weights), options.Workers, options.Progress, memory, row)
}

func gradient(ctx context.Context, path Path, depth int, weights []float64) (*mat.Dense, error) {
	if path.Len() == 0 {
		return nil, errNoPoints
	}
	shape, err := newShape(path.dim, depth)
	if err != nil {
		return nil, err
	}
	if err := adjoint.CheckWeights(weights, shape.Size()-1); err != nil {
		return nil, err
	}
	return adjoint.Gradient(ctx, shape, path.values, weights)
}
