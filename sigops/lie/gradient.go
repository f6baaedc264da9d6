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
	return gradient(context.Background(), path, depth, basis, weights)
}

// Gradients returns the [Gradient] of each path for its own weights.
func Gradients(
	ctx context.Context, paths []sigops.Path, depth int, basis Basis, weights [][]float64, options sigops.BatchOptions,
) ([]*mat.Dense, error) {
	if err := checkFirst(paths, depth, basis); err != nil {
		return nil, err
	}
	memory := func(i int) float64 {
		r, err := newRequest(paths[i], depth, basis)
		if err != nil {
			return 0 // the row reports it
		}
		return adjoint.GradientValues(r.shape(), paths[i].Len()) + r.gradientWork(paths[i])
	}
	row := func(i int) (*mat.Dense, error) {
		result, err := gradient(ctx, paths[i], depth, basis, weights[i])
		if err != nil {
			return nil, &sigops.RowError{Index: i, Err: err}
		}
		return result, nil
	}
	return adjoint.Batch(ctx, len(paths), len(weights), options.Workers, options.Progress, memory, row)
}

func gradient(ctx context.Context, path sigops.Path, depth int, basis Basis, weights []float64) (*mat.Dense, error) {
	r, err := newRequest(path, depth, basis)
	if err != nil {
		return nil, err
	}
	if err := adjoint.CheckGradient(r.shape(), path.Len(), r.gradientWork(path)); err != nil {
		return nil, err
	}
	if err := adjoint.CheckWeights(weights, int(r.size())); err != nil {
		return nil, err
	}
	d, err := newDerivative(ctx, path, depth, basis)
	if err != nil {
		return nil, err
	}
	return adjoint.Gradient(ctx, d.shape, path.Flat(), d.pullBack(weights))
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
