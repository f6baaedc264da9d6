package horner

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

func randomWalk(random *rand.Rand, steps, dim int) []float64 {
	points := make([]float64, (steps+1)*dim)
	for i := dim; i < len(points); i++ {
		points[i] = points[i-dim] + random.NormFloat64()/math.Sqrt(float64(steps))
	}
	return points
}

// byDefinition multiplies the exponentials of the steps, a word at a time and
// with no kernel.
func byDefinition(shape algebra.Shape, points []float64) []float64 {
	dim := shape.Dim
	signature := shape.Identity()
	for ; len(points) > dim; points = points[dim:] {
		for level := shape.Depth; level >= 1; level-- {
			for word := range shape.Width(level) {
				prefix := word
				power := 1.0
				for moved := 1; moved <= level; moved++ {
					power *= (points[dim+prefix%dim] - points[prefix%dim]) / float64(moved)
					prefix /= dim
					signature[shape.Offset(level)+word] += signature[shape.Offset(level-moved)+prefix] * power
				}
			}
		}
	}
	return signature
}

func checkLevels(t *testing.T, what string, shape algebra.Shape, got, want []float64) {
	t.Helper()
	for level := range shape.Depth + 1 {
		got, want := shape.Level(got, level), shape.Level(want, level)
		distance := floats.Distance(got, want, 2)
		if !(distance <= 1e-12*floats.Norm(want, 2)) {
			t.Fatalf("%s, dimension %d, depth %d: level %d is off by %g in %g",
				what, shape.Dim, shape.Depth, level, distance, floats.Norm(want, 2))
		}
	}
}

// unwritten returns a result slice in which any value left unwritten shows.
func unwritten(shape algebra.Shape) []float64 {
	return slices.Repeat([]float64{math.NaN()}, shape.Size())
}

// inBatch returns the signature of each path, from one call of Batch.
func inBatch(t *testing.T, shape algebra.Shape, paths [][]float64, workers int) [][]float64 {
	dst := slices.Repeat(unwritten(shape), len(paths))
	Batch(t.Context(), shape, dst, paths, workers, nil)
	return slices.Collect(slices.Chunk(dst, shape.Size()))
}

// smallShapes reaches every kernel, at the top of the tree and below it.
func smallShapes(yield func(algebra.Shape) bool) {
	for dim := 2; dim <= 22; dim++ {
		for depth := 2; math.Pow(float64(dim), float64(depth)) <= 1100; depth++ {
			if !yield(algebra.NewShape(dim, depth)) {
				return
			}
		}
	}
}

func TestEveryUseOfTheLanesGivesTheSameBits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for shape := range smallShapes {
		var runs, dsts, wants [lanes][]float64
		for lane, steps := range [lanes]int{0, 1, 2, 3, 5, 8, 33, 131} {
			runs[lane] = randomWalk(random, steps, shape.Dim)
			wants[lane] = byDefinition(shape, runs[lane])
		}
		for set := range vector.EachSet {
			tree := takeTree(shape)
			for lane := range dsts {
				dsts[lane] = unwritten(shape)
			}
			tree.byRuns(&dsts, &runs, &runs)
			for lane, run := range runs {
				checkLevels(t, fmt.Sprintf("%v, lane %d", set, lane), shape, dsts[lane], wants[lane])
				for prefix := 1; prefix < shape.Depth; prefix++ {
					got := unwritten(shape)
					tree.byWords(t.Context(), got, run, prefix, 0, ceilDiv(shape.Width(prefix), lanes))
					if usesIdentities(shape, run) {
						tree.applyIdentities(got)
					}
					if !slices.Equal(got, dsts[lane]) {
						t.Fatalf("%v, dimension %d, depth %d, lane %d: prefixes of %d give other bits than runs do",
							set, shape.Dim, shape.Depth, lane, prefix)
					}
				}
			}
		}
	}
}

// The whole memory is compared, so a stray write shows too.
func TestBranchesAndLeavesAgainstTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	memory := make([]float64, 4000)
	for i := range memory {
		memory[i] = float64(random.IntN(19) - 9) // exact, with or without fused operations
	}
	for set := range vector.EachSet {
		for kind, table := range activeKernels() {
			twins := kernelsPlain[kind]
			for size := range 9 * widest {
				steps, n := 1+size/widest, 1+size%widest
				c := call{steps: steps, in: 1, inStride: 75, own: 1000, stride: 67, out: 3000, height: n}
				c.words[0] = 2000
				for name, pair := range map[string][2]kernel{
					"branch": {table.branches[0], twins.branches[0]}, "leaves": {table.leaves[n], twins.leaves[n]},
					"unrolled branch": {table.branches[n%len(table.branches)], twins.branches[0]},
				} {
					got, want := slices.Clone(memory), slices.Clone(memory)
					pair[0](got, &c)
					pair[1](want, &c)
					if !slices.Equal(got, want) {
						t.Errorf("%v: %s of size %d and kind %d differs from its twin over %d steps",
							set, name, n, kind, steps)
					}
				}
			}
		}
	}
}

func TestTwigsAndForksGiveTheBitsOfTheirBranchesAndLeaves(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for set := range vector.EachSet {
		noTwigs := *activeKernels()
		for kind := range noTwigs {
			noTwigs[kind] = kernelTable{branches: noTwigs[kind].branches[:1], leaves: noTwigs[kind].leaves}
		}
		for shape := range smallShapes {
			points := randomWalk(random, 1+random.IntN(9), shape.Dim)
			var results [2][]float64
			for i, kernels := range []*[2]kernelTable{activeKernels(), &noTwigs} {
				tree := &tree{shape: shape, kernels: kernels}
				runs, words := unwritten(shape), unwritten(shape)
				tree.byRuns(&[lanes][]float64{5: runs}, &[lanes][]float64{5: points}, &noRows)
				tree.byWords(t.Context(), words, points, 1, 0, ceilDiv(shape.Dim, lanes))
				results[i] = append(runs, words...)
			}
			if !slices.Equal(results[0], results[1]) {
				t.Errorf("%v: twigs or forks change the result in dimension %d at depth %d",
					set, shape.Dim, shape.Depth)
			}
		}
	}
}

func TestEveryCutAndEveryWorkerCount(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for _, c := range []struct{ dim, depth, steps int }{
		{1, 5, 40}, {4, 1, 40000}, {3, 3, shortSpan - 1}, {3, 3, shortSpan}, {3, 5, longSpan - 1}, {3, 5, longSpan},
		{2, 4, longestSpan},
		{2, 4, longestSpan + 1}, {3, 4, 5*longestSpan + 300}, {2, 13, 150}, {5, 5, 600}, {46, 2, 13000}, {300, 2, 300},
	} {
		shape := algebra.NewShape(c.dim, c.depth)
		points := randomWalk(random, c.steps, c.dim)
		want := byDefinition(shape, points)
		for set := range vector.EachSet {
			alone := unwritten(shape)
			Signature(t.Context(), shape, alone, points, 1)
			checkLevels(t, set.String(), shape, alone, want)
			for _, workers := range []int{2, 3, 64} {
				got := unwritten(shape)
				Signature(t.Context(), shape, got, points, workers)
				if !slices.Equal(got, alone) {
					t.Errorf("%v, %+v: %d workers give other bits than one", set, c, workers)
				}
			}
		}
	}
}

func TestLongPathsSideBySideGiveTheBitsOfEachAlone(t *testing.T) {
	random := rand.New(rand.NewPCG(17, 18))
	shape := algebra.NewShape(4, 6)
	var paths [][]float64
	for _, beyond := range []int{2 * longestSpan, 600, 300, 255, 1, 0, -1, -2, -300, -4000} {
		paths = append(paths, randomWalk(random, longestSpan+beyond, shape.Dim))
	}
	b := batch{shape: shape, paths: paths}
	singles, _ := b.partition([]int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}, 1)
	if !slices.Equal(singles, []int{0, 9}) {
		t.Fatalf("the paths %v go alone, want the longest and the shortest", singles)
	}
	got := inBatch(t, shape, paths, 1)
	for i, path := range paths {
		want := unwritten(shape)
		Signature(t.Context(), shape, want, path, 2)
		if !slices.Equal(got[i], want) {
			t.Errorf("path %d has other bits alone", i)
		}
	}
}

func TestOneStepHasTheSameBitsAloneInABatchAndAsALastSpan(t *testing.T) {
	random := rand.New(rand.NewPCG(19, 20))
	for _, c := range []struct{ dim, depth, longSteps int }{
		{2, 3, 9}, {2, 9, 9}, {3, 5, 9}, {20, 2, 9}, {2, 16, 2}, {4, 6, longestSpan + 1},
	} {
		shape := algebra.NewShape(c.dim, c.depth)
		var paths [][]float64
		for range lanes {
			for _, steps := range []int{1, c.longSteps, 0} {
				paths = append(paths, randomWalk(random, steps, c.dim))
			}
		}
		want := byDefinition(shape, paths[0])
		for set := range vector.EachSet {
			got := inBatch(t, shape, paths, 1)
			checkLevels(t, set.String(), shape, got[0], want)
			for i, path := range paths[:3] {
				alone := unwritten(shape)
				Signature(t.Context(), shape, alone, path, 1)
				if !slices.Equal(got[i], alone) {
					t.Errorf("%v, %+v: path %d has other bits alone", set, c, i)
				}
			}
		}
	}
}

func TestAStepAlongAnAxisHasPlainZeros(t *testing.T) {
	shape := algebra.NewShape(3, 5)
	for set := range vector.EachSet {
		got := unwritten(shape)
		Signature(t.Context(), shape, got, []float64{1, 2, 3, -0.7, 2, 3}, 1)
		others := slices.DeleteFunc(got, func(value float64) bool { return math.Float64bits(value) == 0 })
		if len(others) != 1+shape.Depth {
			t.Errorf("%v: the values other than +0 are %v", set, others)
		}
	}
}

// A countdown is a context that ends once it has been asked that many times.
type countdown struct {
	context.Context
	left *int
}

func (c countdown) Err() error {
	*c.left--
	if *c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationIsSeenWithinOnePath(t *testing.T) {
	for _, c := range []struct{ dim, depth, steps int }{{2, 3, 100 * longestSpan}, {2, 14, 8000}} {
		shape := algebra.NewShape(c.dim, c.depth)
		points := randomWalk(rand.New(rand.NewPCG(9, 0)), c.steps, c.dim)
		left := 20
		Batch(countdown{t.Context(), &left}, shape, unwritten(shape), [][]float64{points}, 1, func([]int) {
			t.Errorf("%+v: the path was finished", c)
		})
		if left < -10 {
			t.Errorf("%+v: the work went on for %d more checks", c, -left)
		}
	}
}
