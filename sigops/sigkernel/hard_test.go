package sigkernel_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/sigkernel"
)

// halved returns the same curve with twice the segments.
func halved(path sigops.Path) sigops.Path {
	points := path.Point(0)
	for i := 1; i < path.Len(); i++ {
		for channel, end := range path.Point(i) {
			points = append(points, (path.At(i-1, channel)+end)/2)
		}
		points = append(points, path.Point(i)...)
	}
	return testpath.Of(path.Dim(), points...)
}

func TestScatteredPointsWithThemselves(t *testing.T) {
	for _, count := range []int{100, 200} {
		for seed := range uint64(20) {
			random := testkit.Rand(seed)
			points := make([]float64, 2*count)
			for i := range points {
				points[i] = random.Float64()
			}
			x := testpath.Of(2, points...)
			what := fmt.Sprint(count, " points, seed ", seed)
			got := value(t, x, x, sigkernel.Options{})
			near(t, what, got, value(t, halved(x), halved(x), sigkernel.Options{}), 1e-11)
			near(t, what, value(t, x, x, sigkernel.Options{Tolerance: 1e-6}), got, 1e-6)
			if count == 100 && seed < 2 {
				near(t, what, got, innerProduct(x, x, 18), 1e-6)
			}
		}
	}
}

func TestOpposedLinesGiveABesselFunction(t *testing.T) {
	for _, depth := range []int{0, 100, 200} {
		for _, segments := range []int{1, 2, 50} {
			got := value(t, line(20, segments), line(-20, 1), sigkernel.Options{Depth: depth})
			nearKernel(t, fmt.Sprint(depth, segments), got, math.J0(40), 1e-12)
		}
	}
}

func TestOpposedLinesAtADepthThatCutsTheSeriesShort(t *testing.T) {
	x, y := line(20, 1), line(-20, 1)
	near(t, "kernel", value(t, x, y, sigkernel.Options{Depth: 50}), preciseKernel(x, y, 50), 1e-13)
}

// This grid is too large to be solved in more bits.
func TestLongSegmentsAreSubdivided(t *testing.T) {
	got := value(t, line(40, 3), line(-40, 2000), sigkernel.Options{})
	nearKernel(t, "opposed lines", got, math.J0(80), 1e-11)
}

func TestARetracedStrokeHasTheKernelOne(t *testing.T) {
	retraced, other := testpath.Of(2, 0, 0, 100, 30, 0, 0), testpath.Of(2, 0, 0, 15, 90, 30, 10)
	options := sigkernel.Options{Depth: 8}
	near(t, "by signatures", value(t, retraced, other, options), 1, 1e-13)
	near(t, "by levels", value(t, padded(retraced), padded(other), options), 1, 1e-13)
}

// The kernel stays below 1 on the way, but what is left of the paths magnifies errors.
func TestErrorsThatGrowUnseen(t *testing.T) {
	for length, tolerance := range map[float64]float64{9: 0, 3: 1e-6} {
		out := line(length, 30)
		retraced := testkit.Must(out.Concat(out.Reverse()))
		got := value(t, retraced, line(-length, 30), sigkernel.Options{Tolerance: tolerance})
		nearKernel(t, fmt.Sprint(length), got, 1, 1e-6)
	}
}

func TestCancellationInALargeGridIsRefusedAtAnyDepth(t *testing.T) {
	out := testkit.Must(testpath.Random(testkit.Rand(1), 150, 2).Scale(100))
	retraced := testkit.Must(out.Concat(out.Reverse()))
	_, err := sigkernel.Value(t.Context(), retraced, out, sigkernel.Options{Depth: 8})
	testkit.Refused(t, err, "lost to rounding", "scale the paths down")
}

// Their signatures are huge, but share no word.
func TestPerpendicularPathsAreNotTakenForCancellation(t *testing.T) {
	x, y := make([]float64, 2*2000), make([]float64, 2*2000)
	for i := range 2000 {
		x[2*i], y[2*i+1] = float64(i), float64(i)
	}
	near(t, "kernel", value(t, testpath.Of(2, x...), testpath.Of(2, y...), sigkernel.Options{Depth: 6}), 1, 0)
}

func TestOneRefusedPairLeavesTheRestOfTheMatrix(t *testing.T) {
	paths := randomPaths(1, 12, 1)
	paths[4] = line(365, 8) // its kernel with itself overflows
	for workers := 1; workers <= 3; workers++ {
		gram, err := sigkernel.Gram(t.Context(), paths, sigkernel.Options{Workers: workers})
		wantRow(t, err, 4, "with itself, the kernel overflows")
		if gram == nil || !math.IsNaN(gram.At(4, 4)) {
			t.Fatalf("got the matrix %v, want one with NaN for the refused pair", gram)
		}
		for j := 5; j < len(paths); j++ {
			near(t, "another pair", gram.At(2, j), value(t, paths[2], paths[j], sigkernel.Options{}), 0)
		}
	}
	others := []sigops.Path{line(1, 1), line(1e9, 1), line(2, 1)}
	cross, err := sigkernel.CrossGram(t.Context(), others[:1], others, sigkernel.Options{})
	testkit.Refused(t, err, "path 1 of the second set")
	if cross == nil || !math.IsNaN(cross.At(0, 1)) || !(cross.At(0, 2) > cross.At(0, 0)) {
		t.Errorf("got the matrix %v", cross)
	}
}

func TestAMatrixOfRefusalsIsGivenUp(t *testing.T) {
	done := 0
	options := sigkernel.Options{Progress: func(int, int) { done++ }}
	gram, err := sigkernel.Gram(t.Context(), slices.Repeat([]sigops.Path{line(1e9, 1)}, 300), options)
	wantRow(t, err, 0, "too long")
	if gram != nil || done > 0 {
		t.Errorf("got a matrix, or %d pairs were done", done)
	}
}

// One more term gains a factor of about 40, so this allows two more than are needed.
func TestToleranceIsMetAndNotFarExceeded(t *testing.T) {
	for _, shape := range [][2]int{{100, 3}, {20, 8}, {5, 2}} {
		random := testkit.Rand(3)
		paths := make([]sigops.Path, 16)
		for i := range paths {
			paths[i] = testpath.Random(random, shape[0], shape[1])
		}
		exact := testkit.Must(sigkernel.Gram(t.Context(), paths, sigkernel.Options{})).RawSymmetric().Data
		for _, tolerance := range []float64{1e-3, 1e-6, 1e-9} {
			gram := testkit.Must(sigkernel.Gram(t.Context(), paths, sigkernel.Options{Tolerance: tolerance}))
			worst := 0.0
			for i, got := range gram.RawSymmetric().Data {
				worst = max(worst, math.Abs(got-exact[i])/max(1, math.Abs(exact[i])))
			}
			if worst > tolerance || worst < tolerance/1000 {
				t.Errorf("%v: the tolerance %v gave an error of %.1g", shape, tolerance, worst)
			}
		}
	}
}
