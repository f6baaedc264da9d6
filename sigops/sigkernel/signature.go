package sigkernel

import (
	"context"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/goursat"
	"github.com/sigbook/sigbook/sigops/internal/horner"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// checkScale multiplies a path to change the rounding errors of its signature. Any
// number near 1 with many bits would do.
const checkScale = math.Pi / 3

// A signature is that of one path of a truncated kernel, with what is known of its errors.
type signature struct {
	shape  algebra.Shape
	path   sigops.Path
	values []float64
	// bound is a norm that no term of the signature can pass, from the length of the path.
	bound float64
	// levels gives the norm of each level, and of its errors. It is seldom needed.
	levels func() (norms, errors []float64)
}

func newSignature(ctx context.Context, shape algebra.Shape, path sigops.Path) *signature {
	s := &signature{shape: shape, path: path, values: make([]float64, shape.Size())}
	length := path.Length()
	s.bound = math.Sqrt(goursat.Majorant(length*length, shape.Depth))
	horner.Signature(ctx, shape, s.values, path.Flat(), 1)
	s.levels = sync.OnceValues(func() (norms, errors []float64) {
		return s.levelNorms(s.values), s.levelNorms(s.roundingErrors(ctx))
	})
	return s
}

func (s *signature) levelNorms(tensor []float64) []float64 {
	norms := make([]float64, s.shape.Depth+1)
	for level := range norms {
		norms[level] = floats.Norm(s.shape.Level(tensor, level), 2)
	}
	return norms
}

// roundingErrors estimates the size of each value's error, by computing it again at another scale.
func (s *signature) roundingErrors(ctx context.Context) []float64 {
	// From the origin, the points round at the scale of the path and not of its position.
	points, start := s.path.Flat(), s.path.Point(0)
	for i := range points {
		points[i] = checkScale * (points[i] - start[i%len(start)])
	}
	errors := make([]float64, len(s.values))
	horner.Signature(ctx, s.shape, errors, points, 1)
	for level := range s.shape.Depth + 1 {
		again := s.shape.Level(errors, level)
		scale := math.Pow(checkScale, float64(level))
		for i, value := range s.shape.Level(s.values, level) {
			// The two may agree by chance.
			again[i] = math.Abs(again[i]/scale-value) + goursat.Roundoff*math.Abs(value)
		}
	}
	return errors
}

// kernel returns the inner product of two signatures, unless it has cancelled. Each
// estimate of its error is tighter and dearer than the one before.
func (s *signature) kernel(ctx context.Context, other *signature) (float64, error) {
	estimate := goursat.Estimate{Kernel: 1 + vector.Dot(s.values[1:], other.values[1:])}
	estimate.Error = goursat.Roundoff * s.bound * other.bound
	if estimate.Good() {
		return estimate.Kernel, nil
	}
	norms, errors := s.levels()
	otherNorms, otherErrors := other.levels()
	estimate.Error = productError(norms, errors, otherNorms, otherErrors)
	if estimate.Good() {
		return estimate.Kernel, nil
	}
	estimate.Error = productError(s.values, s.roundingErrors(ctx), other.values, other.roundingErrors(ctx))
	solver := goursat.Solver{Depth: s.shape.Depth}
	x, y := goursat.NewPath(s.shape.Dim, s.path.Flat()), goursat.NewPath(s.shape.Dim, other.path.Flat())
	return solver.Settle(ctx, x, y, estimate)
}

// productError bounds the error in the inner product of two vectors, given those in each.
func productError(x, xErrors, y, yErrors []float64) float64 {
	sum := 0.0
	for i := range x {
		sum += xErrors[i]*(math.Abs(y[i])+yErrors[i]) + yErrors[i]*math.Abs(x[i])
	}
	return sum
}
