// Package adjoint differentiates the signature and the logarithm in reverse:
// it turns the gradient of some number with respect to their result into its
// gradient with respect to their argument.
//
// Tensors are laid out as in package algebra.
package adjoint

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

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

// A Job asks for the gradient of the inner product of Weights, a flat tensor, with the
// signature of the Points.
type Job struct {
	Shape           algebra.Shape
	Points, Weights []float64
}

func (j Job) points() int { return len(j.Points) / j.Shape.Dim }

// Gradient returns the job's gradient, points by channels. [CheckGradient] must have passed it.
func Gradient(ctx context.Context, job Job) (*mat.Dense, error) {
	gradient := signatureGradients(ctx, []Job{job})[0]
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return job.result(gradient)
}

func (j Job) result(gradient []float64) (*mat.Dense, error) {
	if err := CheckResult(gradient); err != nil {
		return nil, err
	}
	return mat.NewDense(j.points(), j.Shape.Dim, gradient), nil
}
