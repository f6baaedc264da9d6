package lie

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// Scale returns the log-signature with level m multiplied by factor^m, which is
// that of the path scaled by factor.
func (l LogSignature) Scale(factor float64) (LogSignature, error) {
	if l.values == nil {
		return LogSignature{}, errEmpty
	}
	values := l.Flat()
	starts := levelStarts(l.dim, l.depth, l.basis)
	if err := algebra.Dilate(values, l.depth, factor, func(m int) int { return starts[m] }); err != nil {
		return LogSignature{}, err
	}
	return l.with(l.basis, values)
}

// ScaleLevels returns the log-signature with each level multiplied by its own
// factor. It commutes with every change of basis.
func (l LogSignature) ScaleLevels(factors ...float64) (LogSignature, error) {
	if l.values == nil {
		return LogSignature{}, errEmpty
	}
	values := l.Flat()
	starts := levelStarts(l.dim, l.depth, l.basis)
	level := func(m int) []float64 { return values[starts[m]:starts[m+1]] }
	if err := algebra.ScaleLevels(l.depth, factors, level); err != nil {
		return LogSignature{}, err
	}
	return l.with(l.basis, values)
}

// Transform returns the log-signature, in the same basis, of the path transformed
// by a. The matrix has a column for each channel, and the new channels have no names.
func (l LogSignature) Transform(a mat.Matrix) (LogSignature, error) {
	if err := l.checkImage(a); err != nil {
		return LogSignature{}, err
	}
	logarithm, err := l.tensor()
	if err != nil {
		return LogSignature{}, err
	}
	logarithm, err = logarithm.Transform(a)
	if err != nil {
		return LogSignature{}, err
	}
	return LogSignature{dim: logarithm.Dim(), depth: l.depth}.fromExpanded(l.basis, logarithm.Flat())
}

// checkImage refuses, before any work, a map whose result cannot be brought back to the basis in memory.
func (l LogSignature) checkImage(a mat.Matrix) error {
	if a == nil || l.values == nil {
		return nil // Transform reports these
	}
	rows, columns := a.Dims()
	if rows == 0 || columns != l.dim {
		return nil
	}
	if _, err := Size(rows, l.depth, l.basis); err != nil {
		return err
	}
	r := request{rows, l.depth, l.basis}
	return cmp.Or(r.checkTable(), r.checkWork("a map to a log-signature of dimension %d and depth %d",
		func(r request) float64 { return logarithmTensors * r.tensor() }))
}

// Truncate returns the log-signature without its levels above depth.
func (l LogSignature) Truncate(depth int) (LogSignature, error) {
	if depth < 1 || depth > l.depth {
		return LogSignature{}, fmt.Errorf("a log-signature of depth %d cannot be truncated to depth %d", l.depth, depth)
	}
	size := levelStarts(l.dim, depth, l.basis)[depth+1]
	l.values = slices.Clone(l.values[:size])
	l.depth = depth
	return l, nil
}
