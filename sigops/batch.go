package sigops

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/sigbook/sigbook/internal/floatmem"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/horner"
	"github.com/sigbook/sigbook/sigops/internal/vector"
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
// The results share a block of memory, so keeping one keeps the others.
func Signatures(ctx context.Context, paths []Path, depth int, options BatchOptions) ([]Tensor, error) {
	b, err := newBatch(paths, depth, options)
	if err != nil {
		return nil, err
	}
	signatures := make([]Tensor, len(paths))
	err = b.run(ctx, func(i int, values []float64) {
		signature, path := &signatures[i], &paths[i]
		signature.shape, signature.values = b.shape, values
		signature.channels, signature.steps = path.channels, path.steps
	})
	if err != nil {
		return nil, err
	}
	return signatures, nil
}

// FlatSignatures returns the [Tensor.Flat] of each result of [Signatures], without the
// copies that those calls would make.
func FlatSignatures(ctx context.Context, paths []Path, depth int, options BatchOptions) ([][]float64, error) {
	return flatSignaturesIn(ctx, nil, paths, depth, options)
}

// flatSignaturesIn is FlatSignatures with the results in space, if that has room for them and their scalars.
func flatSignaturesIn(
	ctx context.Context, space []float64, paths []Path, depth int, options BatchOptions,
) ([][]float64, error) {
	b, err := newBatch(paths, depth, options)
	if err != nil {
		return nil, err
	}
	b.block = space
	rows := make([][]float64, len(paths))
	if err := b.run(ctx, func(i int, values []float64) { rows[i] = values[1:] }); err != nil {
		return nil, err
	}
	return rows, nil
}

// safeExponent is that of a power of 2 far below the largest float64, which is about 2^1024.
const safeExponent = 512

// A batch is the work on some paths whose signatures are known to fit in memory.
type batch struct {
	shape    algebra.Shape
	paths    []Path
	workers  int
	progress Progress
	block    []float64 // the signatures, one after another

	mutex    sync.Mutex // guards what follows
	finished int
	failure  *RowError // the one with the lowest index
}

func newBatch(paths []Path, depth int, options BatchOptions) (*batch, error) {
	if err := parallel.CheckWorkers(options.Workers); err != nil {
		return nil, err
	}
	shape, err := batchShape(paths, depth)
	if err != nil {
		return nil, err
	}
	cores := runtime.GOMAXPROCS(0)
	workers, err := fitBatch(shape, paths, min(cmp.Or(options.Workers, cores), cores))
	if err != nil {
		return nil, err
	}
	return &batch{shape: shape, paths: paths, workers: workers, progress: options.Progress}, nil
}

// run hands the values of each signature to keep, in no order and from several goroutines at once.
func (b *batch) run(ctx context.Context, keep func(i int, values []float64)) error {
	points := make([][]float64, len(b.paths))
	for i := range points {
		points[i] = b.paths[i].values
	}
	size := b.shape.Size()
	if len(b.block) < len(points)*size {
		b.block = floatmem.Uncleared(len(points) * size)
	}
	horner.Batch(ctx, b.shape, b.block, points, b.workers, func(group []int) {
		finite := b.surelyFinite(group)
		for _, i := range group {
			values := b.block[i*size:][:size:size]
			keep(i, values)
			if !finite || b.progress != nil {
				b.check(i, values)
			}
		}
	})
	if err := ctx.Err(); err != nil {
		return err
	}
	if b.failure != nil {
		return b.failure
	}
	return nil
}

// surelyFinite is a quick test of some signatures, which may fail although they are finite.
func (b *batch) surelyFinite(group []int) bool {
	size := b.shape.Size()
	points := b.paths[group[0]].values
	if len(group) == 1 && len(points) < size {
		// No value on the way passes the length to the power of the depth by much.
		length := 2 * math.Sqrt(vector.Dot(points, points)) * float64(len(points))
		_, exponent := math.Frexp(length)
		return length <= math.MaxFloat64 && exponent*b.shape.Depth <= safeExponent
	}
	// One test of a whole group is quicker than one of each small signature.
	first := slices.Min(group)
	adjacent := slices.Max(group) == first+len(group)-1
	return adjacent && algebra.SurelyFinite(b.block[first*size:][:len(group)*size])
}

// check notes an overflow in the signature of path i, and reports the progress.
func (b *batch) check(i int, values []float64) {
	_, err := computedSignature(b.shape, values, b.paths[i])
	if err == nil && b.progress == nil {
		return
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if err != nil && (b.failure == nil || i < b.failure.Index) {
		b.failure = &RowError{i, err}
	}
	b.finished++
	if b.progress != nil {
		b.progress(b.finished, len(b.paths))
	}
}

// batchShape checks the paths of a batch, and returns the shape of their signatures.
func batchShape(paths []Path, depth int) (algebra.Shape, error) {
	dim := 1
	if len(paths) > 0 {
		dim = paths[0].dim
	}
	for i := range paths {
		path := &paths[i]
		if len(path.values) == 0 {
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
	longest := horner.SpanValues(shape)
	for i := range paths {
		if len(paths[i].values) > longest {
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
