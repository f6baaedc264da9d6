package sigops

import (
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// Transform applies the matrix a to every letter, which gives the signature of
// the path transformed by a. The matrix has a column for each channel, and the
// new channels have no names.
func (t Tensor) Transform(a mat.Matrix) (Tensor, error) {
	if t.values == nil {
		return Tensor{}, errEmptyTensor
	}
	rows, err := mapRows(a, t.Dim())
	if err != nil {
		return Tensor{}, err
	}
	shape, err := newShape(rows, t.Depth())
	if err != nil {
		return Tensor{}, err
	}
	if err := t.checkTransform(shape); err != nil {
		return Tensor{}, err
	}
	entries := mat.DenseCopyOf(a)
	data := entries.RawMatrix().Data
	bad := algebra.FirstNonFinite(data)
	if bad >= 0 {
		return Tensor{}, fmt.Errorf("row %d, column %d of the matrix is %v", bad/t.Dim(), bad%t.Dim(), data[bad])
	}
	values := append(make([]float64, 0, shape.Size()), t.values[0])
	for level := 1; level <= t.Depth(); level++ {
		image := t.shape.Level(t.values, level)
		for range level {
			image = mapLastLetter(entries, image)
		}
		values = append(values, image...)
	}
	return computedTensor(shape, values, nil)
}

// checkTransform refuses a map to another shape if its work passes the memory limit.
func (t Tensor) checkTransform(to algebra.Shape) error {
	// The top level grows or shrinks by one factor for each letter, and two of its images are held at once.
	factor := float64(to.Dim) / float64(t.Dim())
	largest := max(float64(t.shape.Width(t.Depth()))*factor, float64(to.Width(to.Depth)))
	images := largest * (1 + min(factor, 1/factor))
	matrix := float64(to.Dim) * float64(t.Dim())
	return limit.Check(float64(to.Size())+images+matrix,
		"a map from %d channels to %d at depth %d", t.Dim(), to.Dim, to.Depth)
}

// mapLastLetter applies a to the last letter and moves that letter to the
// front, so that one call for each letter restores the order.
func mapLastLetter(a *mat.Dense, level []float64) []float64 {
	rows, columns := a.Dims()
	prefixes := len(level) / columns
	image := make([]float64, rows*prefixes)
	for row := range rows {
		for prefix := range prefixes {
			image[row*prefixes+prefix] = floats.Dot(a.RawRowView(row), level[prefix*columns:][:columns])
		}
	}
	return image
}
