package window

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/sigbook/sigbook/internal/floatmem"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/internal/timeline"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/horner"
)

const (
	// shortestBlock is the fewest segments for which a signature is worth storing.
	shortestBlock = 128
	// treeValues is the most coefficients that an index stores, 128 MiB. Blocks are
	// made longer until the tree fits.
	treeValues = 1 << 24
)

var errEmpty = errors.New("the index is empty: make one with window.New")

// Options control an [Index]. The zero value counts time in points.
type Options struct {
	// Times holds the time of each point, never decreasing. The default is 0, 1, 2
	// and so on. A move that takes no time belongs to the window that ends then,
	// or at the very start to the one that begins then.
	Times []float64
	// Workers is the most goroutines to use. Zero means GOMAXPROCS. The results do
	// not depend on it.
	Workers int
	// Progress, if not nil, is told how many of the windows of a call are done.
	Progress sigops.Progress
}

// An Index gives the signature of a path between any two times, at a cost that
// grows as the logarithm of the number of points between them. It never changes,
// so goroutines may share it.
type Index struct {
	layout  layout
	points  []float64
	options Options
	// block is the number of segments in a leaf of the tree.
	block int
	// tree is a segment tree: tree[h][i] is the signature of the i-th run of 2^h blocks.
	tree [][][]float64
}

// New returns an index of the path's signatures at some depth.
func New(ctx context.Context, path sigops.Path, depth int, options Options) (*Index, error) {
	layout, err := newLayout(path, depth)
	if err != nil {
		return nil, err
	}
	if err := parallel.CheckWorkers(options.Workers); err != nil {
		return nil, err
	}
	options.Times, err = checkedTimes(options.Times, path.Len())
	if err != nil {
		return nil, err
	}
	x := &Index{layout: layout, points: pathPoints(path), options: options, block: shortestBlock}
	if err := x.buildTree(ctx); err != nil {
		return nil, err
	}
	return x, nil
}

// checkedTimes returns a copy of the times, or the default if they are nil.
func checkedTimes(times []float64, points int) ([]float64, error) {
	if times == nil {
		times = make([]float64, points)
		for i := range times {
			times[i] = float64(i)
		}
		return times, nil
	}
	if err := timeline.Check(times, points); err != nil {
		return nil, err
	}
	start, end := times[0], times[points-1]
	if points > 1 && (start == end || math.IsInf(end-start, 1)) {
		return nil, fmt.Errorf("the times run from %v to %v, which is no span that windows can divide", start, end)
	}
	return slices.Clone(times), nil
}

func (x *Index) buildTree(ctx context.Context) error {
	segments := len(x.options.Times) - 1
	size := x.layout.Size()
	// The whole tree has under twice as many signatures as it has leaves.
	for segments/x.block > treeValues/(2*size) {
		x.block *= 2
	}
	blocks := segments / x.block
	err := limit.Check(float64(2*blocks*size), "an index of %d points at depth %d", segments+1, x.layout.Depth)
	if err != nil {
		return err
	}
	leaves := make([][]float64, blocks)
	for i := range leaves {
		leaves[i] = x.pointsFrom(i*x.block, (i+1)*x.block)
	}
	values := floatmem.Uncleared(blocks * size)
	horner.Batch(ctx, x.layout.Shape, values, leaves, cmp.Or(x.options.Workers, runtime.GOMAXPROCS(0)), nil)
	for ctx.Err() == nil && len(values) > 0 {
		below := slices.Collect(slices.Chunk(values, size))
		x.tree = append(x.tree, below)
		values = floatmem.Uncleared(len(below) / 2 * size)
		_ = parallel.Each(ctx, len(below)/2, x.options.Workers, nil, func(i int) error {
			pair := values[i*size:][:size]
			copy(pair, below[2*i])
			x.layout.Append(pair, below[2*i+1])
			return nil
		})
	}
	// The jobs fail only if ctx ends, which can also leave a signature unfinished.
	return ctx.Err()
}

// pointsFrom returns the points from first to last, both included.
func (x *Index) pointsFrom(first, last int) []float64 {
	return x.points[first*x.layout.Dim : (last+1)*x.layout.Dim]
}

// Span returns the times of the first and last points.
func (x *Index) Span() (start, end float64) {
	if x.empty() {
		return 0, 0
	}
	return x.options.Times[0], x.options.Times[len(x.options.Times)-1]
}

func (x *Index) empty() bool { return x == nil || x.points == nil }
