package sigops

import (
	"context"
	"runtime"

	"github.com/sigbook/sigbook/internal/floatmem"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/horner"
)

// Signature returns the iterated integrals of the path for every word of length
// up to depth. The signature of a single point is the identity.
//
// A long path or a deep signature is shared between all cores. To limit them,
// or to cancel the work, use [Signatures].
func Signature(path Path, depth int) (Tensor, error) {
	if path.Len() == 0 {
		return Tensor{}, errNoPoints
	}
	shape, err := newShape(path.dim, depth)
	if err != nil {
		return Tensor{}, err
	}
	if horner.NeedsSpareTensor(shape, path.values) {
		if err := checkLongPath(shape); err != nil {
			return Tensor{}, err
		}
	}
	values := floatmem.Uncleared(shape.Size())
	horner.Signature(context.Background(), shape, values, path.values, runtime.GOMAXPROCS(0))
	return computedSignature(shape, values, path)
}

// checkLongPath refuses a signature that has no room for that of one span beside it.
func checkLongPath(shape algebra.Shape) error {
	return checkTensors(2, "the signature of a long path, of dimension %d and depth %d,", shape.Dim, shape.Depth)
}

// computedSignature is computedTensor for the signature of a path.
func computedSignature(shape algebra.Shape, values []float64, of Path) (Tensor, error) {
	return Tensor{shape: shape, channels: of.channels, steps: of.steps}.rescaled(values)
}
