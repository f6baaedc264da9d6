package sigops

import (
	"github.com/sigbook/sigbook/internal/handover"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

func init() {
	handover.Path = func(dim int, values []float64, channels, steps []string) (Path, error) {
		path, err := checkedPath(dim, values, channels)
		if err != nil {
			return Path{}, err
		}
		path.steps = steps
		return path, nil
	}
	handover.PathParts = func(p Path) (values []float64, channels, steps []string) {
		return p.values, p.channels, p.steps
	}
	handover.FlatSignatures = flatSignaturesIn
	handover.SetTensor = func(t *Tensor, shape *algebra.Shape, values []float64, channels []string) {
		t.shape, t.values, t.channels = *shape, values, channels
	}
}
