package window

import (
	"context"
	"fmt"

	"github.com/sigbook/sigbook/sigops"
)

// Prefixes returns, for each point, the signature of the path up to it. The first
// is the identity, and the last is the signature of the whole path. Progress may
// be nil.
func Prefixes(ctx context.Context, path sigops.Path, depth int, progress sigops.Progress) ([]sigops.Tensor, error) {
	layout, err := newLayout(path, depth)
	if err != nil {
		return nil, err
	}
	if err := layout.checkCount(float64(path.Len()), layout.runningValues()); err != nil {
		return nil, err
	}
	prefixes := make([]sigops.Tensor, path.Len())
	values := layout.Identity()
	scratch := layout.Scratch()
	points := path.Flat()
	increment := make([]float64, layout.Dim)
	for i := range prefixes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if i > 0 {
			layout.MulExp(values, layout.increment(increment, points, i-1), scratch)
		}
		prefixes[i], err = layout.tensor(values)
		if err != nil {
			return nil, fmt.Errorf("up to point %d: %w", i, err)
		}
		if progress != nil {
			progress(i+1, len(prefixes))
		}
	}
	return prefixes, nil
}
