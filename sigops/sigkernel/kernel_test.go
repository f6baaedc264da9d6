package sigkernel_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/sigkernel"
)

func value(t testing.TB, x, y sigops.Path, options sigkernel.Options) float64 {
	return testkit.Must(sigkernel.Value(t.Context(), x, y, options))
}

func signature(path sigops.Path, depth int) []float64 {
	return testkit.Must(sigops.Signature(path, depth)).Flat()
}

func innerProduct(x, y sigops.Path, depth int) float64 {
	return 1 + floats.Dot(signature(x, depth), signature(y, depth))
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	testkit.Near(t, what, []float64{got}, []float64{want}, tolerance)
}

func randomPaths(seed uint64, count, dim int) []sigops.Path {
	random := testkit.Rand(seed)
	paths := make([]sigops.Path, count)
	for i := range paths {
		paths[i] = testpath.Random(random, 1+(7+5*i)%12, dim)
	}
	return paths
}

// line runs from 0 to length in one channel, in equal segments.
func line(length float64, segments int) sigops.Path {
	return testpath.Of(1, floats.Span(make([]float64, segments+1), 0, length)...)
}

// Two lines whose increments have the inner product c give Σ c^m/m!², which is
// J₀(2√−c), or the mean of exp(2√c·cos θ).
func TestLinesGiveBesselFunctions(t *testing.T) {
	for _, segments := range []int{1, 2, 30} {
		for _, length := range []float64{1e-3, 1, 3, 40, 200} {
			want := 0.0
			for i := range 1000 {
				want += math.Exp(2*length*math.Cos(math.Pi*(float64(i)+0.5)/1000)) / 1000
			}
			got := value(t, line(length, segments), line(length, 1), sigkernel.Options{})
			near(t, fmt.Sprint(length, segments), got, want, 1e-13)
		}
		near(t, "opposed", value(t, line(2, segments), line(-2, 3), sigkernel.Options{}), math.J0(4), 1e-13)
	}
}

func TestUntruncatedKernelIsTheLimitOfInnerProducts(t *testing.T) {
	paths := randomPaths(1, 8, 2)
	for i, x := range paths[1:] {
		near(t, fmt.Sprint(i), value(t, x, paths[i], sigkernel.Options{}), innerProduct(x, paths[i], 17), 1e-13)
	}
}

func TestToleranceBoundsTheError(t *testing.T) {
	random := testkit.Rand(2)
	for _, points := range []int{2, 5, 20, 100} {
		for _, scale := range []float64{0.1, 1, 4} {
			x := testkit.Must(testpath.Random(random, points, 3).Scale(scale))
			y := testkit.Must(testpath.Random(random, 30, 3).Scale(scale))
			exact := sigkernel.Options{Tolerance: 1e-30}
			want := value(t, x, y, exact)
			norms := math.Sqrt(value(t, x, x, exact) * value(t, y, y, exact))
			for _, tolerance := range []float64{1e-2, 1e-6, 1e-12} {
				got := value(t, x, y, sigkernel.Options{Tolerance: tolerance})
				if !(math.Abs(got-want) <= tolerance*norms) {
					t.Errorf("%d points at scale %v, tolerance %v: got %v, want %v",
						points, scale, tolerance, got, want)
				}
			}
		}
	}
}

func TestTruncatedKernelIsTheInnerProductInAnyDimension(t *testing.T) {
	// The same paths, in a plane of a space whose signatures could never be stored.
	embedding := mat.NewDense(1345, 2, nil)
	embedding.SetRow(7, []float64{0.6, 0.8})
	embedding.SetRow(1000, []float64{-0.8, 0.6})
	paths := randomPaths(3, 3, 2)
	x, y := paths[0], paths[2]
	for depth := 1; depth <= 7; depth++ {
		options := sigkernel.Options{Depth: depth}
		want := innerProduct(x, y, depth)
		near(t, "plane", value(t, x, y, options), want, 1e-14)
		embeddedX, embeddedY := testkit.Must(x.Transform(embedding)), testkit.Must(y.Transform(embedding))
		near(t, "space", value(t, embeddedX, embeddedY, options), want, 1e-13)
	}
}

// The rows of a Cholesky factor of the points' Gaussian kernel are their images.
func TestBandwidthLiftsThePoints(t *testing.T) {
	const points, bandwidth = 7, 0.4
	all := testpath.Random(testkit.Rand(4), points, 2)
	gaussian := mat.NewSymDense(points, nil)
	for i := range points {
		for j := range points {
			gap := floats.Distance(all.Point(i), all.Point(j), 2) / bandwidth
			gaussian.SetSym(i, j, math.Exp(-gap*gap/2))
		}
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(gaussian) {
		t.Fatal("the Gaussian kernel is singular")
	}
	var factor mat.TriDense
	cholesky.LTo(&factor)
	split := func(path sigops.Path) (x, y sigops.Path) {
		dim := path.Dim()
		return testpath.Of(dim, path.Flat()[:3*dim]...), testpath.Of(dim, path.Flat()[3*dim:]...)
	}
	x, y := split(all)
	liftedX, liftedY := split(testkit.Must(sigops.PathFromMatrix(&factor)))
	for _, depth := range []int{0, 1, 2, 4} {
		near(t, fmt.Sprint(depth), value(t, x, y, sigkernel.Options{Depth: depth, Bandwidth: bandwidth}),
			value(t, liftedX, liftedY, sigkernel.Options{Depth: depth}), 1e-13)
	}
}

func TestGramMatricesHoldEveryPairWhateverTheWorkers(t *testing.T) {
	paths := randomPaths(5, 9, 3)
	for _, options := range []sigkernel.Options{{}, {Depth: 3}, {Depth: 2, Bandwidth: 1}} {
		alone := options
		reports := 0
		alone.Workers = 1
		options.Workers = 4
		options.Progress = func(int, int) { reports++ }
		gram := testkit.Must(sigkernel.Gram(t.Context(), paths, options))
		cross := testkit.Must(sigkernel.CrossGram(t.Context(), paths[:4], paths[4:], options))
		if reports != 45+20 {
			t.Errorf("got %d reports, want one for each pair", reports)
		}
		for j := range paths {
			for i := range j + 1 {
				want := value(t, paths[i], paths[j], alone)
				near(t, "Gram", gram.At(j, i), want, 0)
				if i < 4 && j >= 4 {
					near(t, "CrossGram", cross.At(i, j-4), want, 0)
				}
			}
		}
		if !new(mat.Cholesky).Factorize(gram) {
			t.Errorf("the Gram matrix for %+v is not positive definite", alone)
		}
	}
}

// Leaving out each path's kernel with itself takes the variance of each mean
// from the squared distance between the expected signatures.
func TestMMDIsTheUnbiasedDistanceOfExpectedSignatures(t *testing.T) {
	xs, ys := randomPaths(6, 5, 2), randomPaths(7, 8, 2)
	var means [][]float64
	want := 0.0
	for _, paths := range [][]sigops.Path{xs, ys} {
		mean := testkit.Must(sigops.ExpectedSignature(t.Context(), paths, 4, sigops.BatchOptions{})).Flat()
		for _, path := range paths {
			n := float64(len(paths))
			want -= math.Pow(floats.Distance(signature(path, 4), mean, 2), 2) / (n * (n - 1))
		}
		means = append(means, mean)
	}
	want += math.Pow(floats.Distance(means[0], means[1], 2), 2)
	near(t, "MMD", testkit.Must(sigkernel.MMD(t.Context(), xs, ys, sigkernel.Options{Depth: 4})), want, 1e-13)
}

func TestOnePairReportsProgressAndStops(t *testing.T) {
	for _, points := range []int{3, 50} {
		random := testkit.Rand(8)
		reports := 0
		ctx, cancel := context.WithCancel(t.Context())
		stopAtSecond := func(int, int) {
			reports++
			if reports == 2 {
				cancel()
			}
		}
		x, y := testpath.Random(random, 500, 2), testpath.Random(random, points, 2)
		_, err := sigkernel.Value(ctx, x, y, sigkernel.Options{Progress: stopAtSecond})
		cancel()
		if !errors.Is(err, context.Canceled) || reports != 2 {
			t.Errorf("got the error %v after %d reports", err, reports)
		}
	}
}

// A path that retraces itself has the kernel 1, and opposed lines have J₀, however
// large the terms that cancel on the way.
func TestCancellationGivesTheRightValueOrAnError(t *testing.T) {
	answered := 0
	for _, segments := range []int{1, 3, 20} {
		for length := 1.0; length < 60; length *= 1.07 {
			out := line(length, segments)
			retraced := testkit.Must(out.Concat(out.Reverse()))
			pairs := map[float64][2]sigops.Path{1: {retraced, retraced}, math.J0(2 * length): {out, out.Reverse()}}
			for want, pair := range pairs {
				for _, tolerance := range []float64{0, 1e-9} {
					got, err := sigkernel.Value(t.Context(), pair[0], pair[1], sigkernel.Options{Tolerance: tolerance})
					if err != nil && length > 5 {
						testkit.Refused(t, err, "lost to rounding", "scale the paths down")
						continue
					}
					answered++
					if !(math.Abs(got-want) < 1e-4) {
						t.Errorf("%d segments of length %v in all, tolerance %v: got %v and %v, want %v",
							segments, length, tolerance, got, err, want)
					}
				}
			}
		}
	}
	if answered < 100 {
		t.Errorf("only %d were answered", answered)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	ofPair := func(x, y sigops.Path, depth int) error {
		return testkit.Err(sigkernel.Value(t.Context(), x, y, sigkernel.Options{Depth: depth}))
	}
	ofSet := func(paths []sigops.Path, options sigkernel.Options) error {
		return testkit.Err(sigkernel.Gram(t.Context(), paths, options))
	}
	var plain sigkernel.Options
	unit := line(1, 1)
	huge := testpath.Of(1, -1e308, 1e308)
	units := []sigops.Path{unit, unit}
	for phrase, err := range map[string]error{
		"the second path has no points":             ofPair(unit, sigops.Path{}, 0),
		"the second path: the kernel overflows":     ofPair(huge, unit, 2),
		"too long for the untruncated kernel":       ofPair(huge, testpath.Of(1, 0, 0, 1), 0),
		"there are no paths":                        ofSet(nil, plain),
		"a Gram matrix of 100000 by 100000":         ofSet(make([]sigops.Path, 100_000), plain),
		"or 0 for the untruncated kernel, not -1":   ofSet(units, sigkernel.Options{Depth: -1}),
		"the bandwidth must be positive and finite": ofSet(units, sigkernel.Options{Bandwidth: math.NaN()}),
		"the tolerance must be":                     ofSet(units, sigkernel.Options{Tolerance: -1}),
		"the number of workers":                     ofSet(units, sigkernel.Options{Workers: -1}),
		"2 and 0 paths":                             testkit.Err(sigkernel.CrossGram(t.Context(), units, nil, plain)),
		"each needs at least 2":                     testkit.Err(sigkernel.MMD(t.Context(), units, units[:1], plain)),
	} {
		testkit.Refused(t, err, phrase)
	}
}

func wantRow(t *testing.T, err error, index int, message string) {
	t.Helper()
	testkit.Refused(t, err, message)
	if row, ok := errors.AsType[*sigops.RowError](err); !ok || row.Index != index {
		t.Errorf("got %v, want a RowError for path %d", err, index)
	}
}

func TestGramSaysWhichPathIsBad(t *testing.T) {
	unit := line(1, 1)
	for message, bad := range map[string]sigops.Path{
		"path 2: the path has no points":                    {},
		"path 2: the path has 2 channels, but path 0 has 1": testpath.Of(2, 0, 0),
		"path 2: with itself, the kernel overflows":         line(365, 8),
		"path 2: with path 0, the paths are too long":       line(1e9, 1),
	} {
		_, err := sigkernel.Gram(t.Context(), []sigops.Path{unit, unit, bad, unit, bad}, sigkernel.Options{})
		wantRow(t, err, 2, message)
	}
}

func TestTwoSetsSayWhichSetHasTheBadPath(t *testing.T) {
	var plain sigkernel.Options
	unit := line(1, 1)
	good := []sigops.Path{unit, unit, unit}
	for _, errorOf := range []func(xs, ys []sigops.Path) error{
		func(xs, ys []sigops.Path) error { return testkit.Err(sigkernel.CrossGram(t.Context(), xs, ys, plain)) },
		func(xs, ys []sigops.Path) error { return testkit.Err(sigkernel.MMD(t.Context(), xs, ys, plain)) },
	} {
		wantRow(t, errorOf([]sigops.Path{unit, {}}, good), 1, "in the first set, path 1: the path has no points")
		wantRow(t, errorOf(good, []sigops.Path{testpath.Of(2, 0, 0), unit}), 0,
			"in the second set, path 0: the path has 2 channels, but path 0 of the first set has 1")
		testkit.Refused(t, errorOf(good, []sigops.Path{unit, line(1e9, 1)}),
			"path 0 of the first set and path 1 of the second set: the paths are too long")
	}
}

func BenchmarkValue(b *testing.B) {
	random := testkit.Rand(1)
	x, y := testpath.Random(random, 100, 3), testpath.Random(random, 100, 3)
	for _, tolerance := range []float64{1e-16, 1e-4} {
		b.Run(fmt.Sprintf("tolerance=%v", tolerance), func(b *testing.B) {
			for b.Loop() {
				value(b, x, y, sigkernel.Options{Tolerance: tolerance})
			}
		})
	}
}

func BenchmarkGram(b *testing.B) {
	for _, shape := range [][3]int{{40, 100, 3}, {100, 20, 8}, {200, 8, 2}} {
		random := testkit.Rand(1)
		paths := make([]sigops.Path, shape[0])
		for i := range paths {
			paths[i] = testkit.Must(testpath.Random(random, shape[1], shape[2]).Scale(1 / math.Sqrt(float64(shape[2]))))
		}
		for _, tolerance := range []float64{0, 1e-9} {
			b.Run(fmt.Sprintf("shape=%v/tolerance=%v", shape, tolerance), func(b *testing.B) {
				for b.Loop() {
					testkit.Must(sigkernel.Gram(b.Context(), paths, sigkernel.Options{Tolerance: tolerance}))
				}
			})
		}
	}
}
