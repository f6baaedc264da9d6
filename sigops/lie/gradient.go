package lie

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/adjoint"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/horner"
)

// Gradient returns the derivative of Σ weights[i]·Flat[i], for the path's
// log-signature, in each channel of each point. See [sigops.Gradient].
func Gradient(path sigops.Path, depth int, basis Basis, weights []float64) (*mat.Dense, error) {
	r, err := newRequest(path, depth, basis)
	if err != nil {
		return nil, err
	}
	job, err := r.gradientJob(context.Background(), path, weights)
	if err != nil {
		return nil, err
	}
	return adjoint.Gradient(context.Background(), job)
}

// Gradients returns the [Gradient] of each path for its own weights.
func Gradients(
	ctx context.Context, paths []sigops.Path, depth int, basis Basis, weights [][]float64, options sigops.BatchOptions,
) ([]*mat.Dense, error) {
	if err := checkFirst(paths, depth, basis); err != nil {
		return nil, err
	}
	batch := adjoint.Batch{Paths: len(paths), Rows: len(weights), Workers: options.Workers, Progress: options.Progress}
	batch.Measure = func(i int) (adjoint.Size, error) {
		r, err := newRequest(paths[i], depth, basis)
		if err != nil {
			return adjoint.Size{}, err
		}
		return adjoint.Size{Shape: r.shape(), Points: paths[i].Len(), Beside: r.gradientWork(paths[i])}, nil
	}
	batch.Prepare = func(i int, shape algebra.Shape) (adjoint.Job, error) {
		return request{shape.Dim, depth, basis}.gradientJob(ctx, paths[i], weights[i])
	}
	return batch.Run(ctx, func(i int, err error) error { return &sigops.RowError{Index: i, Err: err} })
}

// gradientJob turns weights on the log-signature into weights on the signature.
func (r request) gradientJob(ctx context.Context, path sigops.Path, weights []float64) (adjoint.Job, error) {
	if err := adjoint.CheckGradient(r.shape(), path.Len(), r.gradientWork(path)); err != nil {
		return adjoint.Job{}, err
	}
	if err := adjoint.CheckWeights(weights, int(r.size())); err != nil {
		return adjoint.Job{}, err
	}
	d, err := newDerivative(ctx, path, r.depth, r.basis)
	if err != nil {
		return adjoint.Job{}, err
	}
	return adjoint.Job{Shape: d.shape, Points: path.Flat(), Weights: d.pullBack(weights)}, nil
}

// A derivative is that of a log-signature with respect to its signature.
type derivative struct {
	shape algebra.Shape
	size  int // of the log-signature
	log   adjoint.Log
	// expand turns weights on the basis into weights on every word.
	expand func(weights []float64) []float64
}

// newDerivative is for a request that has been checked.
func newDerivative(ctx context.Context, path sigops.Path, depth int, basis Basis) (derivative, error) {
	dim := path.Dim()
	shape := algebra.NewShape(dim, depth)
	signature := make([]float64, shape.Size())
	// The callers report an overflow, or the end of ctx.
	horner.Signature(ctx, shape, signature, path.Flat(), 1)
	d := derivative{
		shape: shape,
		size:  levelStarts(dim, depth, basis)[depth+1],
		log:   adjoint.NewLog(shape, signature[1:]),
	}
	switch {
	case basis == Expanded:
		d.expand = func(weights []float64) []float64 { return weights }
	case needsTable(dim, depth, basis):
		dynkin, err := dynkinMaps.get(dim, depth, basis)
		if err != nil {
			return derivative{}, err
		}
		d.expand = dynkin.pullBack
	default:
		offsets := lyndonOffsets(dim, depth)
		d.expand = func(weights []float64) []float64 {
			flat := make([]float64, shape.Size()-1)
			for i, offset := range offsets {
				flat[offset-1] = weights[i]
			}
			return flat
		}
	}
	return d, nil
}

// pullBack turns a gradient in the log-signature into that in the signature.
func (d derivative) pullBack(weights []float64) []float64 { return d.log.PullBack(d.expand(weights)) }
