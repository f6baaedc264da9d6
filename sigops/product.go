package sigops

import (
	"errors"
	"fmt"
	"math"
)

// Mul returns the truncated tensor product t ⊗ next. By Chen's identity, the
// product of two signatures is the signature of one path followed by the other.
func (t Tensor) Mul(next Tensor) (Tensor, error) {
	if err := sameShape(t, next); err != nil {
		return Tensor{}, err
	}
	product := make([]float64, len(t.values))
	t.shape.Mul(product, t.values, next.values)
	return computedTensor(t.shape, product, t.channels)
}

func sameShape(a, b Tensor) error {
	if a.values == nil || b.values == nil {
		return errEmptyTensor
	}
	if a.Dim() != b.Dim() || a.Depth() != b.Depth() {
		return fmt.Errorf("the tensors differ in shape: dimension %d and depth %d against dimension %d and depth %d",
			a.Dim(), a.Depth(), b.Dim(), b.Depth())
	}
	return nil
}

// Inverse returns the tensor whose product with t is 1. The inverse of a
// signature is the signature of the reversed path. The scalar must not be 0.
func (t Tensor) Inverse() (Tensor, error) {
	if t.values != nil && t.values[0] == 0 {
		return Tensor{}, errors.New("a tensor whose scalar is 0 has no inverse")
	}
	t.steps = nil // the steps do not make the reversed path
	return t.series(func(scalar float64, power int) float64 {
		return -math.Pow(-scalar, float64(-power-1))
	})
}

// Exp returns the tensor exponential Σ t^m / m!.
func (t Tensor) Exp() (Tensor, error) {
	return t.series(func(scalar float64, power int) float64 {
		return math.Exp(scalar) / factorial(power)
	})
}

// Log returns the tensor logarithm, which undoes Exp. For a signature it is the
// log-signature with a coefficient for every word. The scalar must be positive.
func (t Tensor) Log() (Tensor, error) {
	if t.values != nil && t.values[0] <= 0 {
		return Tensor{}, fmt.Errorf("a tensor whose scalar is %v has no logarithm", t.values[0])
	}
	return t.series(func(scalar float64, power int) float64 {
		if power == 0 {
			return math.Log(scalar)
		}
		return -math.Pow(-scalar, float64(-power)) / float64(power)
	})
}

// series applies a function given by its Taylor coefficients about the scalar.
func (t Tensor) series(taylor func(scalar float64, power int) float64) (Tensor, error) {
	if t.values == nil {
		return Tensor{}, errEmptyTensor
	}
	// The second partial sum lacks the top level.
	tensors := 1 + float64(t.shape.Offset(t.Depth()))/float64(len(t.values))
	err := checkTensors(tensors, "a power series in a tensor of dimension %d and depth %d", t.Dim(), t.Depth())
	if err != nil {
		return Tensor{}, err
	}
	sum := t.shape.Series(t.values, func(power int) float64 { return taylor(t.values[0], power) })
	return t.rescaled(sum)
}

func factorial(n int) float64 {
	product := 1.0
	for i := 2; i <= n; i++ {
		product *= float64(i)
	}
	return product
}
