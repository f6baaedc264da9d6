package horner

import (
	"cmp"
	"context"
	"slices"
	"sort"
	"sync/atomic"

	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// These constants decide how a batch is scheduled. They change no result.
const (
	// A path with more than 1/largePathDivisor of one worker's share of the steps
	// would unbalance the workers, so they all take it together.
	largePathDivisor = 4
	// Long paths share the lanes only if the shortest has at least this part of
	// the steps of the longest.
	similarLength = 7.0 / 8
	// largestInLanes is the size of the largest tensor of which eight fit in the cache.
	largestInLanes = 2 * largestSubtree
	// Past this dimension a twig has no registers for the increments, and loads
	// them at each use. That is slower when each lane has its own.
	widestHeldIncrements = 4
	// Storing a signature takes about as long as storingSteps steps.
	storingSteps = 8
	// turnWork is about the fewest multiply-adds in a lane that repay asking for more
	// work, as the workers then contend for a counter.
	turnWork = 1 << 15
)

// Batch sets dst to the signatures of the paths, one after another, using up to that
// many goroutines. If ctx ends first, some are left unwritten.
//
// done may be nil. It is told the indices of a few paths as soon as they are finished,
// in no order and from any of the goroutines, and must not change them.
func Batch(
	ctx context.Context, shape algebra.Shape, dst []float64, paths [][]float64, workers int, done func(paths []int),
) {
	switch len(paths) {
	case 0:
	case 1: // a tiny signature takes little longer than allocating a schedule would
		Signature(ctx, shape, dst, paths[0], workers)
		if done != nil && ctx.Err() == nil {
			done(onlyPath)
		}
	default:
		b := batch{shape: shape, size: shape.Size(), dst: dst, paths: paths, done: done}
		b.share(ctx, workers)
	}
}

var onlyPath = []int{0}

type batch struct {
	shape algebra.Shape
	size  int
	dst   []float64
	paths [][]float64
	done  func(paths []int)
}

func (b *batch) steps(path int) int { return len(b.paths[path])/b.shape.Dim - 1 }

func (b *batch) result(path int) []float64 { return b.dst[path*b.size:][:b.size] }

func (b *batch) finish(paths []int) {
	if b.done != nil {
		b.done(paths)
	}
}

// share divides two or more paths between the workers.
func (b *batch) share(ctx context.Context, workers int) {
	order, values := b.longestFirst()
	total := values/b.shape.Dim + (storingSteps-1)*len(order)
	for len(order) > 0 {
		steps := b.steps(order[0])
		large := steps*largePathDivisor > total/workers
		if !large || !divisible(b.shape, steps, workers) {
			break
		}
		b.alone(ctx, order[:1], workers)
		order = order[1:]
	}

	workers = usefulWorkers(b.shape, total, workers)
	longer := len(order)
	if segmentsGoAlone(b.shape) {
		longer = sort.Search(len(order), func(i int) bool { return b.steps(order[i]) <= 1 })
	}
	singles, grouped := b.partition(order[:longer], workers)
	b.work(ctx, singles, grouped, order[longer:], workers)
}

// longestFirst returns the indices of the paths, and the number of their values. That
// order balances the workers, and puts like lengths in the same lanes.
func (b *batch) longestFirst() (order []int, values int) {
	order = make([]int, len(b.paths))
	sorted := true
	for path, points := range b.paths {
		order[path] = path
		values += len(points)
		sorted = sorted && (path == 0 || len(points) <= len(b.paths[path-1]))
	}
	if !sorted {
		slices.SortFunc(order, func(i, j int) int { return cmp.Compare(len(b.paths[j]), len(b.paths[i])) })
	}
	return order, values
}

// partition divides the paths, longest first, into those that go one at a time and
// those that go in groups of eight.
func (b *batch) partition(order []int, workers int) (singles, grouped []int) {
	if len(order) == 0 {
		return nil, nil
	}
	median := b.paths[order[len(order)/2]]
	fewest := fewestInLanes(b.shape, usesIdentities(b.shape, median))
	if fewest > lanes {
		return order, nil
	}
	// Long paths need a whole group of like lengths, and spans that are not cut further.
	wholeSpans := methodFor(b.shape, SpanSteps(b.shape)) == byWords
	for len(order) > 0 && b.steps(order[0]) > longestUncut(b.shape) {
		if wholeSpans && b.startsWithSimilarGroup(order) {
			grouped = append(grouped, order[:lanes]...)
			order = order[lanes:]
		} else {
			singles = append(singles, order[0])
			order = order[1:]
		}
	}
	if len(grouped)+len(order) < fewest*workers {
		return slices.Concat(singles, grouped, order), nil
	}
	leftOver := len(order) % lanes
	if leftOver < fewest { // they would leave too many lanes idle
		singles = append(singles, order[:leftOver]...)
		order = order[leftOver:]
	}
	if grouped == nil {
		return singles, order
	}
	return singles, append(grouped, order...)
}

// startsWithSimilarGroup reports whether the first eight of some paths, longest
// first, are of similar length.
func (b *batch) startsWithSimilarGroup(order []int) bool {
	return len(order) >= lanes && float64(b.steps(order[lanes-1])) >= similarLength*float64(b.steps(order[0]))
}

// work takes the singles, then the groups, and then the segments, which also go one at a time.
func (b *batch) work(ctx context.Context, singles, grouped, segments []int, workers int) {
	var singlesTaken, groupedTaken, segmentsTaken atomic.Int64
	each(ctx, workers, workers, func(int) {
		for first, end := range claims(ctx, &singlesTaken, len(singles), b.turn(singles)) {
			b.alone(ctx, singles[first:end], 1)
		}
		b.takeGroups(ctx, &groupedTaken, grouped, workers)
		for first, end := range claims(ctx, &segmentsTaken, len(segments), lanes*b.turn(segments)) {
			b.alone(ctx, segments[first:end], 1)
		}
	})
}

// takeGroups computes groups of the paths until that many workers have taken them all.
func (b *batch) takeGroups(ctx context.Context, taken *atomic.Int64, paths []int, workers int) {
	t := takeTree(b.shape)
	defer t.release()
	turn := lanes * b.turn(paths)
	for first, end := range claims(ctx, taken, len(paths), turn) {
		for ; first < end && ctx.Err() == nil; first += lanes {
			next := first + lanes
			if next >= end {
				next += (workers - 1) * turn // the others will have had a turn each
			}
			b.together(ctx, t, groupAt(paths, first), groupAt(paths, next))
		}
	}
}

// turn returns how many of some paths, longest first, a worker takes at a time in each lane.
func (b *batch) turn(paths []int) int {
	if len(paths) == 0 {
		return 1
	}
	return max(1, int(turnWork/multiplyAdds(b.shape, b.steps(paths[0])+storingSteps)))
}

// alone computes the signatures of some paths, one at a time.
func (b *batch) alone(ctx context.Context, paths []int, workers int) {
	for i, path := range paths {
		Signature(ctx, b.shape, b.result(path), b.paths[path], workers)
		if ctx.Err() != nil {
			return
		}
		b.finish(paths[i : i+1])
	}
}

func groupAt(paths []int, first int) []int {
	return paths[min(first, len(paths)):min(first+lanes, len(paths))]
}

// together gives each path of the group a lane, and takes them span by span as
// Signature would. The first is the longest. next is the group that this worker
// will probably take next, whose points are prefetched.
func (b *batch) together(ctx context.Context, t *tree, group, next []int) {
	var dsts, nextRuns [lanes][]float64
	for lane, path := range next {
		nextRuns[lane] = b.paths[path]
	}
	for lane, path := range group {
		dsts[lane] = b.result(path)
	}
	runs := b.spans(group, 0)
	t.byRuns(&dsts, &runs, &nextRuns)
	spanSteps := SpanSteps(b.shape)
	for start := spanSteps; start < b.steps(group[0]); start += spanSteps {
		if ctx.Err() != nil {
			return
		}
		runs = b.spans(group, start)
		t.appendRuns(&dsts, &runs)
	}
	b.finish(group)
}

// spans returns each path's span that starts at a step, or nil if it has ended.
func (b *batch) spans(group []int, start int) (runs [lanes][]float64) {
	dim := b.shape.Dim
	end := (start + SpanSteps(b.shape) + 1) * dim
	for lane, path := range group {
		points := b.paths[path]
		if start == 0 || start < b.steps(path) {
			runs[lane] = points[start*dim : min(end, len(points))]
		}
	}
	return runs
}

// fewestInLanes returns the fewest paths that are quicker side by side than one
// at a time by words. It may be more than there are lanes.
func fewestInLanes(shape algebra.Shape, pruned bool) int {
	if shape.Dim == 1 || shape.Depth == 1 || shape.Size() > largestInLanes {
		return lanes + 1
	}
	cost := stepCost(shape, shape.Depth)
	if shape.Dim > widestHeldIncrements && shape.Size() > smallTensor {
		cost += cost / 4 // for the slower loads
	}
	if pruned {
		cost -= cost / 3 // the identities give at least about a third of the words
	}
	return ceilDiv(cost, bestSplit(shape, 1).cost)
}

// divisible reports whether one path gains from several workers.
func divisible(shape algebra.Shape, steps, workers int) bool {
	if usefulWorkers(shape, steps, workers) == 1 {
		return false
	}
	severalSpans := steps >= 2*SpanSteps(shape)
	return severalSpans || methodFor(shape, min(steps, SpanSteps(shape))) == byWords
}
