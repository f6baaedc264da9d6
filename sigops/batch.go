package sigops

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/horner"
)

// Progress is told how much of some long work is done. Calls never overlap.
type Progress func(done, total int)

// BatchOptions control work on many paths. The zero value uses every core.
type BatchOptions struct {
	// Workers is the most goroutines to use. Zero means GOMAXPROCS. The results
	// do not depend on it.
	Workers int
	// Progress, if not nil, is told how many paths are done.
	Progress Progress
}

// Signatures returns the signature of each path. The paths may differ in length,
// but not in dimension. Each result has the same bits as [Signature] gives.
// The results may share blocks of memory, so keeping one keeps others.
func Signatures(ctx context.Context, paths []Path, depth int, options BatchOptions) ([]Tensor, error) {
	if err := parallel.CheckWorkers(options.Workers); err != nil {
		return nil, err
	}
	cores := runtime.GOMAXPROCS(0)
	workers := min(cmp.Or(options.Workers, cores), cores)
	shape, err := batchShape(paths, depth)
	if err != nil {
		return nil, err
	}
	if err := checkBatchFits(shape, len(paths)); err != nil {
		return nil, err
	}
	points := make([][]float64, len(paths))
	for i, path := range paths {
		points[i] = path.values
	}

	signatures := make([]Tensor, len(paths))
	var (
		mutex    sync.Mutex // guards what follows
		finished int
		failure  *RowError // the one with the lowest index
	)
	horner.Batch(ctx, shape, points, workers, func(i int, values []float64) {
		var err error
		signatures[i], err = computedSignature(shape, values, paths[i])
		if err == nil && options.Progress == nil {
			return
		}
		mutex.Lock()
		defer mutex.Unlock()
		if err != nil && (failure == nil || i < failure.Index) {
			failure = &RowError{i, err}
		}
		finished++
		if options.Progress != nil {
			options.Progress(finished, len(paths))
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if failure != nil {
		return nil, failure
	}
	return signatures, nil
}

// batchShape checks the paths of a batch, and returns the shape of their signatures.
func batchShape(paths []Path, depth int) (algebra.Shape, error) {
	dim := 1
	if len(paths) > 0 {
		dim = paths[0].dim
	}
	for i, path := range paths {
		if path.Len() == 0 {
			return algebra.Shape{}, &RowError{i, errNoPoints}
		}
		if path.dim != dim {
			err := fmt.Errorf("it has %d channels, but the first path has %d", path.dim, dim)
			return algebra.Shape{}, &RowError{i, err}
		}
	}
	return newShape(dim, depth)
}

// checkBatchFits refuses that many signatures if together they pass the memory limit.
func checkBatchFits(shape algebra.Shape, count int) error {
	size := shape.Size() - 1
	err := limit.Check(float64(count)*float64(size),
		"a batch of %d signatures of dimension %d and depth %d", count, shape.Dim, shape.Depth)
	if err != nil {
		return fmt.Errorf("%w; at most %d fit at once", err, limit.Bytes()/8/int64(size))
	}
	return nil
}
