package horner

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// precisely is byDefinition with 128 bits, rounded at the end.
func precisely(shape algebra.Shape, points []float64) []float64 {
	number := func(x float64) *big.Float { return big.NewFloat(x).SetPrec(128) }
	dim := shape.Dim
	signature := []*big.Float{}
	for _, value := range shape.Identity() {
		signature = append(signature, number(value))
	}
	power, term := number(0), number(0)
	for ; len(points) > dim; points = points[dim:] {
		shares := make([]*big.Float, (shape.Depth+1)*dim) // each increment over each count
		for i := dim; i < len(shares); i++ {
			shares[i] = number(points[dim+i%dim] - points[i%dim])
			shares[i].Quo(shares[i], number(float64(i/dim)))
		}
		for level := shape.Depth; level >= 1; level-- {
			for word := range shape.Width(level) {
				sum := signature[shape.Offset(level)+word]
				power.SetInt64(1)
				prefix := word
				for moved := 1; moved <= level; moved++ {
					power.Mul(power, shares[moved*dim+prefix%dim])
					prefix /= dim
					sum.Add(sum, term.Mul(power, signature[shape.Offset(level-moved)+prefix]))
				}
			}
		}
	}
	rounded := make([]float64, len(signature))
	for i, value := range signature {
		rounded[i], _ = value.Float64()
	}
	return rounded
}

func TestIdentitiesKeepFourteenDigitsInEveryShape(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	for dim := 2; algebra.NewShape(dim, identityDepth).Size() <= largestInLanes; dim++ {
		for depth := identityDepth; algebra.NewShape(dim, depth).Size() <= largestInLanes; depth++ {
			shape := algebra.NewShape(dim, depth)
			checkPrunedWalk(t, shape, randomWalk(random, 12, dim))
		}
	}
}

func checkPrunedWalk(t *testing.T, shape algebra.Shape, points []float64) {
	t.Helper()
	want := precisely(shape, points)
	for set := range vector.EachSet {
		got := unwritten(shape)
		tree := takeTree(shape)
		tree.walkRuns(&noRows, &[lanes][]float64{points}, &noRows, true)
		vector.Unzip(&[lanes][]float64{got}, tree.coefficients(0, shape.Depth))
		for level := range shape.Depth + 1 {
			got, want := shape.Level(got, level), shape.Level(want, level)
			off := floats.Distance(got, want, 2) / floats.Norm(want, 2)
			if !(off <= 2e-14) {
				t.Errorf("%v, dimension %d, depth %d: level %d is off by %.1g", set, shape.Dim, shape.Depth, level, off)
			}
		}
	}
}

// leadLag doubles the channels of some points, and moves the first half before the second.
func leadLag(points []float64, dim int) []float64 {
	var doubled []float64
	for i := range 2*len(points)/dim - 1 {
		doubled = append(doubled, points[(i+1)/2*dim:][:dim]...)
		doubled = append(doubled, points[i/2*dim:][:dim]...)
	}
	return doubled
}

func TestLeadLagPathsUseTheIdentitiesAndKeepFourteenDigits(t *testing.T) {
	random := rand.New(rand.NewPCG(21, 22))
	for _, shape := range []algebra.Shape{
		algebra.NewShape(2, 4), algebra.NewShape(2, 9), algebra.NewShape(4, 5), algebra.NewShape(6, 4),
	} {
		points := leadLag(randomWalk(random, identityStepsSmall/2, shape.Dim/2), shape.Dim/2)
		if !usesIdentities(shape, points) {
			t.Errorf("dimension %d, depth %d: the identities are not used", shape.Dim, shape.Depth)
		}
		checkPrunedWalk(t, shape, points)
	}
}

func TestPathsThatMayHaveExactZerosAreWalkedInFull(t *testing.T) {
	random := rand.New(rand.NewPCG(23, 24))
	// corners returns a plane path of that many legs, along each axis in turn from the second.
	corners := func(legs int, step func() float64) []float64 {
		points := make([]float64, 2)
		for i := range legs * identityStepsSmall {
			points = append(points, points[len(points)-2:]...)
			points[len(points)-1-i/identityStepsSmall%2] += step()
		}
		return points
	}
	for depth := identityDepth; depth <= 7; depth++ {
		shape := algebra.NewShape(2, depth)
		for legs := 1; legs <= 3*depth; legs++ {
			points := corners(legs, random.Float64)
			if usesIdentities(shape, points) && slices.Contains(byDefinition(shape, points), 0) {
				t.Errorf("depth %d: the identities would blur the zeros of %d legs", depth, legs)
			}
		}
		if usesIdentities(shape, corners(50, func() float64 { return float64(random.IntN(9)-4) / 2 })) {
			t.Errorf("depth %d: a lattice path uses the identities", depth)
		}
	}
}

// staircase returns many uneven steps along each axis in turn.
func staircase(random *rand.Rand, dim int) []float64 {
	points := make([]float64, dim)
	for axis := range dim {
		for range 64 {
			points = append(points, points[len(points)-dim:]...)
			points[len(points)-dim+axis] += random.Float64()
		}
	}
	return points
}

func TestALongAxisPathKeepsItsExactZeros(t *testing.T) {
	shape := algebra.NewShape(2, 8)
	got := unwritten(shape)
	Signature(t.Context(), shape, got, staircase(rand.New(rand.NewPCG(13, 14)), 2), 1)
	for level := range shape.Depth + 1 {
		for word, value := range shape.Level(got, level) {
			ascending := word&(word+1) == 0
			if ascending != (value != 0) {
				t.Errorf("the word %0*b has %g", level, word, value)
			}
		}
	}
}

func TestABatchOfMixedPathsGivesTheBitsOfEachAlone(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 16))
	for _, shape := range []algebra.Shape{
		algebra.NewShape(2, 4), algebra.NewShape(2, 10), algebra.NewShape(3, 6), algebra.NewShape(8, 4),
	} {
		paths := [][]float64{staircase(random, shape.Dim), randomWalk(random, longSpan, shape.Dim)}
		for more := -10; more < 27; more++ {
			paths = append(paths, randomWalk(random, fewestIdentitySteps(shape)+more, shape.Dim))
		}
		if usesIdentities(shape, paths[2]) || !usesIdentities(shape, paths[len(paths)-1]) {
			t.Fatalf("dimension %d, depth %d: the batch is not mixed", shape.Dim, shape.Depth)
		}
		for set := range vector.EachSet {
			for _, workers := range []int{1, 3} {
				got := inBatch(t, shape, paths, workers)
				for i, path := range paths {
					want := unwritten(shape)
					Signature(t.Context(), shape, want, path, 1)
					if !slices.Equal(got[i], want) {
						t.Fatalf("%v, dimension %d, depth %d, %d workers: path %d has other bits alone",
							set, shape.Dim, shape.Depth, workers, i)
					}
				}
			}
		}
	}
}
