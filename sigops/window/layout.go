package window

import (
	"errors"
	"fmt"

	"github.com/sigbook/sigbook/internal/handover"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

var (
	setTensor = handover.SetTensor.(func(t *sigops.Tensor, shape *algebra.Shape, values []float64, channels []string))
	pathParts = handover.PathParts.(func(sigops.Path) (values []float64, channels, steps []string))
)

// pathPoints returns the path's own points, which must not be changed.
func pathPoints(path sigops.Path) []float64 {
	points, _, _ := pathParts(path)
	return points
}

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

// listValues returns the float64s' worth of memory that a list of signatures takes.
func (l layout) listValues(count float64) float64 {
	// Each Window takes this many float64s besides its coefficients.
	const bookkeeping = 16
	return count * float64(l.Size()+bookkeeping)
}

// checkCount refuses more signatures than fit in memory, beside that many values of work space.
func (l layout) checkCount(count, work float64) error {
	if count == 1 {
		return limit.Check(l.listValues(1)+work, "a window's signature of dimension %d and depth %d", l.Dim, l.Depth)
	}
	return limit.Check(l.listValues(count)+work,
		"a list of %.6g signatures of dimension %d and depth %d", count, l.Dim, l.Depth)
}

// set makes a zero tensor the owner of the values. They were computed from finite points,
// so one that is not finite has overflowed.
func (l *layout) set(tensor *sigops.Tensor, values []float64) error {
	if algebra.FirstNonFinite(values) >= 0 {
		_, err := sigops.NewTensor(l.Dim, l.Depth, values) // it names the word
		return fmt.Errorf("the signature overflows, so scale the path down or lower the depth: %w", err)
	}
	setTensor(tensor, &l.Shape, values, l.channels)
	return nil
}
