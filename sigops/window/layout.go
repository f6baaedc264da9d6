package window

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// A layout is what the signatures of all parts of one path have in common.
type layout struct {
	algebra.Shape
	channels []string
}

func newLayout(path sigops.Path, depth int) (layout, error) {
	if path.Len() == 0 {
		return layout{}, errors.New("the path has no points")
	}
	if _, err := sigops.Size(path.Dim(), depth); err != nil {
		return layout{}, err
	}
	return layout{algebra.NewShape(path.Dim(), depth), path.Channels()}, nil
}

// increment sets dst to the move from point i to point i+1, and returns it.
func (l layout) increment(dst, points []float64, i int) []float64 {
	return floats.SubTo(dst, points[(i+1)*l.Dim:][:l.Dim], points[i*l.Dim:][:l.Dim])
}

// listValues returns the float64s' worth of memory that a list of signatures takes.
func (l layout) listValues(count float64) float64 {
	// Each signature takes about this many float64s besides its coefficients, its offsets and its names.
	const bookkeeping = 20
	return count * float64(l.Size()+bookkeeping+l.Depth+limit.StringHeader*len(l.channels))
}

// checkCount refuses more signatures than fit in memory, beside that many values of work space.
func (l layout) checkCount(count, work float64) error {
	if count == 1 {
		return limit.Check(l.listValues(1)+work, "a window's signature of dimension %d and depth %d", l.Dim, l.Depth)
	}
	return limit.Check(l.listValues(count)+work,
		"a list of %.6g signatures of dimension %d and depth %d", count, l.Dim, l.Depth)
}

// runningValues returns what a running signature takes, with the scratch for appending a segment to it.
func (l layout) runningValues() float64 { return float64(l.Size() + l.Offset(l.Depth)) }

// tensor copies values into a Tensor. They were computed from finite points, so
// one that is not finite has overflowed.
func (l layout) tensor(values []float64) (sigops.Tensor, error) {
	tensor, err := sigops.NewTensor(l.Dim, l.Depth, values)
	if err != nil {
		return sigops.Tensor{}, fmt.Errorf(
			"the signature overflows, so scale the path down or lower the depth: %w", err)
	}
	return tensor.WithChannels(l.channels...)
}
