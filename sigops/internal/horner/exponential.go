package horner

import (
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// largestSegment is the size of the largest tensor for which one step goes by its exponential.
const largestSegment = 1 << 16

// zeros is the base of an outer product that has none. It is never written.
var zeros [largestSegment]float64

// segmentsGoAlone reports whether the signature of one step is taken as its exponential,
// which decides its last bits. A tiny tensor is quicker in the lanes.
func segmentsGoAlone(shape algebra.Shape) bool {
	return shape.Size() > tinyTensor && shape.Size() <= largestSegment
}

// setExponential sets dst to the exponential of the points' total increment z. Level m
// is z/m ⊗ level m−1, whose rows are long and are written in order.
func setExponential(shape algebra.Shape, dst, points []float64) {
	dim := shape.Dim
	dst[0] = 1
	z := dst[1:][:dim]
	for i, end := range points[len(points)-dim:] {
		z[i] = end - points[i]
	}
	if dim == 1 {
		for level := 2; level <= shape.Depth; level++ {
			dst[level] = dst[level-1] * (z[0] / float64(level))
		}
		return
	}
	shares := make([]float64, 0, 2*lanes) // on the stack, unless there are more channels
	below, rest := z, dst[1+dim:]
	for level := 2; level <= shape.Depth; level++ {
		words := rest[:dim*len(below)]
		shares = shares[:0]
		for _, increment := range z {
			shares = append(shares, increment*reciprocals[level])
		}
		vector.Outer(words, zeros[:], shares, below)
		below, rest = words, rest[len(words):]
	}
}
