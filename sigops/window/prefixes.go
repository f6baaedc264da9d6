package window

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/floatmem"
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
	if err := layout.checkCount(float64(path.Len()), float64(layout.Offset(depth))); err != nil {
		return nil, err
	}
	prefixes := make([]sigops.Tensor, path.Len())
	size := layout.Size()
	block := floatmem.Uncleared(len(prefixes) * size)
	clear(block[:size])
	block[0] = 1
	scratch := layout.Scratch()
	points := pathPoints(path)
	dim := layout.Dim
	increment := make([]float64, dim)
	for i := range prefixes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		values := block[i*size:][:size:size]
		if i > 0 {
			copy(values, block[(i-1)*size:])
			floats.SubTo(increment, points[i*dim:][:dim], points[(i-1)*dim:][:dim])
			layout.MulExp(values, increment, scratch)
		}
		if err := layout.set(&prefixes[i], values); err != nil {
			return nil, fmt.Errorf("up to point %d: %w", i, err)
		}
		if progress != nil {
			progress(i+1, len(prefixes))
		}
	}
	return prefixes, nil
}
