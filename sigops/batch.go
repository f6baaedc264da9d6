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
	workers, err = fitBatch(shape, paths, workers)
	if err != nil {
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

// FlatSignatures returns the [Tensor.Flat] of each result of [Signatures], without the
// copies that those calls would make.
func FlatSignatures(ctx context.Context, paths []Path, depth int, options BatchOptions) ([][]float64, error) {
	signatures, err := Signatures(ctx, paths, depth, options)
	if err != nil {
		return nil, err
	}
	rows := make([][]float64, len(signatures))
	for i, signature := range signatures {
		rows[i] = signature.values[1:]
	}
	return rows, nil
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

// valuesInBatch returns the float64s' worth that a batch takes for each path.
func valuesInBatch(shape algebra.Shape) int {
	// The overhead is the scalar, the Tensor, and the path's place in the schedule.
	// Beside a large signature it is under a thousandth, and is left out.
	const overhead, large = 20, 20_000
	size := shape.Size() - 1
	if size < large {
		return size + overhead
	}
	return size
}

// fitBatch refuses signatures that together pass the memory limit. Otherwise it
// returns how many of the workers have room for their work.
func fitBatch(shape algebra.Shape, paths []Path, workers int) (int, error) {
	long := 0
	for _, path := range paths {
		if horner.NeedsSpareTensor(shape, path.values) {
			long++
		}
	}
	if len(paths) == 1 && long == 1 {
		return workers, checkLongPath(shape)
	}
	if len(paths) <= 1 {
		return workers, nil // its shape fits
	}
	size := float64(shape.Size() - 1)
	results := float64(len(paths)) * float64(valuesInBatch(shape))
	spare := float64(min(long, 1)) * size
	err := limit.Check(results+spare,
		"a batch of %d signatures of dimension %d and depth %d", len(paths), shape.Dim, shape.Depth)
	if err != nil {
		return 0, fmt.Errorf("%w; at most %d fit at once", err, mostInBatch(shape, float64(limit.Bytes()/8)-spare))
	}
	if limit.Fits(results + float64(long)*size) {
		return workers, nil
	}
	return limit.Workers(workers, results, size), nil
}

// mostInBatch returns how many signatures fit in that many values, or 1 if none does.
func mostInBatch(shape algebra.Shape, values float64) int {
	return max(1, int(values)/valuesInBatch(shape))
}
