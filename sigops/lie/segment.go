package lie

import (
	"context"
	"math"
	"slices"

	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops"
)

// segmentExponent bounds the terms of a segment's signature and logarithm, as a power of 2.
// Beyond it the general way is taken, which refuses what overflows.
const segmentExponent = 512

// isSegment reports whether a path is one straight step, or none, of a modest size. Its
// logarithm is then that step, and every higher level is exactly zero.
func (r request) isSegment(path sigops.Path) bool {
	if path.Len() == 0 || path.Len() > 2 || path.Dim() != r.dim {
		return false
	}
	largest := math.Ldexp(1, segmentExponent/r.depth)
	for channel := range r.dim {
		if !(math.Abs(path.At(path.Len()-1, channel)-path.At(0, channel)) <= largest) {
			return false
		}
	}
	return true
}

// ofSegment returns the log-signature of a segment, in values that are zero.
func (r request) ofSegment(path sigops.Path, values []float64) LogSignature {
	for channel := range r.dim {
		values[channel] = path.At(path.Len()-1, channel) - path.At(0, channel)
	}
	return LogSignature{
		dim: r.dim, depth: r.depth, basis: r.basis, values: values, channels: path.Channels(), steps: path.Steps(),
	}
}

func (r request) allSegments(paths []sigops.Path) bool {
	return !slices.ContainsFunc(paths, func(path sigops.Path) bool { return !r.isSegment(path) })
}

// ofSegments is FromPaths for paths that are all segments.
func (r request) ofSegments(
	ctx context.Context, paths []sigops.Path, options sigops.BatchOptions,
) ([]LogSignature, error) {
	if err := parallel.CheckWorkers(options.Workers); err != nil {
		return nil, err
	}
	size := int(r.size())
	values := make([]float64, len(paths)*size)
	logs := make([]LogSignature, len(paths))
	err := parallel.Each(ctx, len(paths), 1, options.Progress, func(i int) error {
		logs[i] = r.ofSegment(paths[i], values[i*size:][:size:size])
		return nil
	})
	if err != nil {
		return nil, err
	}
	return logs, nil
}
