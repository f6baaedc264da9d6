package sigops

import (
	"cmp"
	"context"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops/internal/adjoint"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// Gradient returns the derivative of Σ weights[i]·Flat[i], for the path's
// signature, in each channel of each point. It has the shape of the path.
//
// This is backpropagation: when weights is the gradient of a loss in the
// signature, the result is the gradient of that loss in the path.
func Gradient(path Path, depth int, weights []float64) (*mat.Dense, error) {
	if path.Len() == 0 {
		return nil, errNoPoints
	}
	shape, err := newShape(path.dim, depth)
	if err != nil {
		return nil, err
	}
	job, err := gradientJob(shape, path, weights)
	if err != nil {
		return nil, err
	}
	return adjoint.Gradient(context.Background(), job)
}

// Gradients returns the [Gradient] of each path for its own weights. It is quicker than a
// loop, since short paths go eight at a time, and it gives the same bits.
func Gradients(
	ctx context.Context, paths []Path, depth int, weights [][]float64, options BatchOptions,
) ([]*mat.Dense, error) {
	// A bad depth is the fault of the request, and not of the first path.
	if len(paths) > 0 {
		if _, err := batchShape(paths[:1], depth); err != nil {
			return nil, err
		}
	}
	shapes := map[int]algebra.Shape{} // by dimension
	batch := adjoint.Batch{Paths: len(paths), Rows: len(weights), Workers: options.Workers, Progress: options.Progress}
	batch.Measure = func(i int) (size adjoint.Size, err error) {
		path := paths[i]
		if path.Len() == 0 {
			return size, errNoPoints
		}
		shape, known := shapes[path.dim]
		if !known {
			if shape, err = newShape(path.dim, depth); err != nil {
				return size, err
			}
			shapes[path.dim] = shape
		}
		return adjoint.Size{Shape: shape, Points: path.Len()}, nil
	}
	batch.Prepare = func(i int, shape algebra.Shape) (adjoint.Job, error) {
		return gradientJob(shape, paths[i], weights[i])
	}
	return batch.Run(ctx, func(i int, err error) error { return &RowError{i, err} })
}

func gradientJob(shape algebra.Shape, path Path, weights []float64) (adjoint.Job, error) {
	err := cmp.Or(adjoint.CheckWeights(weights, shape.Size()-1), adjoint.CheckGradient(shape, path.Len(), 0))
	return adjoint.Job{Shape: shape, Points: path.values, Weights: weights}, err
}
