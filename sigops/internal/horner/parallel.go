package horner

import (
	"context"
	"iter"
	"sync/atomic"

	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// workerShare is the fewest multiply-adds that repay waking another core.
const workerShare = 1 << 20

// multiplyAdds returns about how much work that many steps are.
func multiplyAdds(shape algebra.Shape, steps int) float64 {
	perStep := stepCost(shape, shape.Depth) + lanes*shape.Dim // the second term is for reading the points
	return float64(steps) * float64(perStep)
}

// usefulWorkers returns how many of the workers that many steps can keep busy.
func usefulWorkers(shape algebra.Shape, steps, workers int) int {
	if workers == 1 {
		return 1
	}
	return int(max(1, min(float64(workers), multiplyAdds(shape, steps)/workerShare)))
}

// claims yields the ends of the ranges below count that no other user of the counter
// has taken, until ctx ends. Each range but the last has that length.
func claims(ctx context.Context, taken *atomic.Int64, count, length int) iter.Seq2[int, int] {
	return func(yield func(first, end int) bool) {
		for ctx.Err() == nil {
			end := int(taken.Add(int64(length)))
			first := end - length
			if first >= count || !yield(first, min(end, count)) {
				return
			}
		}
	}
}

// each runs tasks that cannot fail, and starts no more once ctx has ended.
func each(ctx context.Context, count, workers int, task func(int)) {
	_ = parallel.Each(ctx, count, workers, nil, func(i int) error { // callers ask ctx themselves
		task(i)
		return nil
	})
}
