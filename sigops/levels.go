package sigops

import (
	"slices"

	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// Scale returns the tensor with level m multiplied by factor^m, which is the
// signature of the path scaled by factor.
func (t Tensor) Scale(factor float64) (Tensor, error) {
	if t.values == nil {
		return Tensor{}, errEmptyTensor
	}
	values := slices.Clone(t.values)
	if err := algebra.Dilate(values, t.Depth(), factor, t.shape.Offset); err != nil {
		return Tensor{}, err
	}
	return t.rescaled(values)
}

// ScaleLevels returns the tensor with each level from 1 up multiplied by its own
// factor. The factors 1!, 2!, 3! and so on undo the decay of a signature, which
// suits features. Unlike that of [Tensor.Scale], the result is seldom a signature.
func (t Tensor) ScaleLevels(factors ...float64) (Tensor, error) {
	if t.values == nil {
		return Tensor{}, errEmptyTensor
	}
	values := slices.Clone(t.values)
	level := func(m int) []float64 { return t.shape.Level(values, m) }
	if err := algebra.ScaleLevels(t.Depth(), factors, level); err != nil {
		return Tensor{}, err
	}
	return t.rescaled(values)
}
