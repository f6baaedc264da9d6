package sigops_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// The two are computed in unrelated ways. The lengths put the last step on and
// off Gradient's checkpoints.
func TestGradientIsACombinationOfTheJacobiansRows(t *testing.T) {
	random := testkit.Rand(1)
	for _, shape := range [][2]int{{1, 1}, {1, 4}, {2, 1}, {2, 2}, {2, 7}, {3, 4}, {9, 3}} {
		dim, depth := shape[0], shape[1]
		for points := 1; points <= 22; points++ {
			path := testpath.Random(random, points, dim)
			weights := testpath.Random(random, 1, testkit.Must(sigops.Size(dim, depth))).Flat()
			var want mat.Dense
			want.Mul(mat.NewDense(1, len(weights), weights), testkit.Must(sigops.Jacobian(path, depth)))
			got := testkit.Must(sigops.Gradient(path, depth, weights)).RawMatrix().Data
			testkit.Near(t, fmt.Sprint(shape, points), got, want.RawRowView(0), 1e-12)
		}
	}
}

// The signature of a path along a line is exp of its increment, whatever it did on the way.
func TestGradientOfALongPathHasItsClosedForm(t *testing.T) {
	path := testkit.Must(testpath.Random(testkit.Rand(2), 20_000, 1).Concat(testpath.Of(1, 0, 3)))
	want := make([]float64, path.Len())
	want[len(want)-1] = math.Pow(path.At(len(want)-1, 0)-path.At(0, 0), 3) / 6
	want[0] = -want[len(want)-1]
	got := testkit.Must(sigops.Gradient(path, 4, []float64{0, 0, 0, 1})).RawMatrix().Data
	testkit.Near(t, "gradient", got, want, 1e-12)
}

func TestGradientsMatchSinglePaths(t *testing.T) {
	random := testkit.Rand(3)
	var paths []sigops.Path
	var weights [][]float64
	for points := 1; points <= 9; points++ {
		paths = append(paths, testpath.Random(random, points, 2))
		weights = append(weights, testpath.Random(random, 1, 14).Flat())
	}
	reached := 0
	options := sigops.BatchOptions{Workers: 3, Progress: func(done, _ int) { reached = done }}
	gradients := testkit.Must(sigops.Gradients(t.Context(), paths, 3, weights, options))
	for i, path := range paths {
		if !mat.Equal(gradients[i], testkit.Must(sigops.Gradient(path, 3, weights[i]))) || reached != len(paths) {
			t.Errorf("path %d differs, or progress stopped short, at %d", i, reached)
		}
	}
}

// The shapes go in the lanes alone, from two paths on, and only in full groups.
func TestAGradientHasTheSameBitsInAnyBatch(t *testing.T) {
	random := testkit.Rand(4)
	for _, shape := range [][2]int{{1, 3}, {2, 1}, {3, 4}, {3, 6}, {7, 3}, {13, 3}, {2, 10}} {
		dim, depth := shape[0], shape[1]
		var paths []sigops.Path
		var weights [][]float64
		for range 19 {
			paths = append(paths, testpath.Random(random, 1+random.IntN(12), dim))
			weights = append(weights, testpath.Random(random, 1, testkit.Must(sigops.Size(dim, depth))).Flat())
		}
		var plain []*mat.Dense
		for set := range vector.EachSet {
			gradients := testkit.Must(sigops.Gradients(t.Context(), paths, depth, weights, sigops.BatchOptions{}))
			if set == vector.Plain {
				plain = gradients
			}
			for i, path := range paths {
				what := fmt.Sprint(set, shape, i)
				got := gradients[i].RawMatrix().Data
				testkit.Near(t, what, got, testkit.Must(sigops.Gradient(path, depth, weights[i])).RawMatrix().Data, 0)
				testkit.Near(t, what, got, plain[i].RawMatrix().Data, 1e-13)
			}
		}
	}
}

func TestGradientsTakePathsOfSeveralDimensions(t *testing.T) {
	paths := []sigops.Path{testpath.Of(1, 0, 3), testpath.Of(2, 0, 0, 1, 2), testpath.Of(1, 0, 1, 5)}
	weights := [][]float64{{2}, {3, 4}, {7}}
	gradients := testkit.Must(sigops.Gradients(t.Context(), paths, 1, weights, sigops.BatchOptions{}))
	for i, want := range [][]float64{{-2, 2}, {-3, -4, 3, 4}, {-7, 0, 7}} {
		testkit.Near(t, "gradient", gradients[i].RawMatrix().Data, want, 0)
	}
}

func TestDerivativesRefuseBadInput(t *testing.T) {
	line, huge := testpath.Of(1, 0, 1), testpath.Of(1, 0, 1e200)
	canceled, cancel := context.WithCancel(t.Context())
	cancel()
	batch := func(ctx context.Context, weights ...[]float64) error {
		return testkit.Err(sigops.Gradients(ctx, []sigops.Path{line, line}, 1, weights, sigops.BatchOptions{}))
	}
	for phrase, err := range map[string]error{
		"has no points":                     testkit.Err(sigops.Gradient(sigops.Path{}, 1, nil)),
		"the path has no points":            testkit.Err(sigops.Jacobian(sigops.Path{}, 1)),
		"1 weights were given for 2 values": testkit.Err(sigops.Gradient(line, 2, []float64{1})),
		"the derivative overflows":          testkit.Err(sigops.Gradient(huge, 3, []float64{1, 1, 1})),
		"derivative overflows":              testkit.Err(sigops.Jacobian(huge, 3)),
		"the Jacobian of 1000 points":       testkit.Err(sigops.Jacobian(testpath.Of(2, make([]float64, 2000)...), 20)),
		"1 rows of weights":                 batch(t.Context(), []float64{1}),
		"path 1: weight 0":                  batch(t.Context(), []float64{1}, []float64{math.NaN()}),
		"canceled":                          batch(canceled, []float64{1}, []float64{1}),
	} {
		testkit.Refused(t, err, phrase)
	}
}

func BenchmarkGradient(b *testing.B) {
	for _, shape := range [][3]int{{128, 4, 7}, {100, 2, 10}, {100, 3, 5}, {1000, 8, 4}} {
		random := testkit.Rand(1)
		depth := shape[2]
		path := testpath.Random(random, shape[0], shape[1])
		weights := testpath.Random(random, 1, testkit.Must(sigops.Size(path.Dim(), depth))).Flat()
		b.Run(fmt.Sprintf("points=%d/d=%d/depth=%d", path.Len(), path.Dim(), depth), func(b *testing.B) {
			for b.Loop() {
				testkit.Must(sigops.Gradient(path, depth, weights))
			}
		})
	}
}

func ExampleGradient() {
	corner, _ := sigops.NewPath([][]float64{{0, 0}, {1, 0}, {1, 1}})
	// The signed area is half of (1,2) − (2,1).
	gradient, _ := sigops.Gradient(corner, 2, []float64{0, 0, 0, 0.5, -0.5, 0})
	fmt.Println("the area grows fastest if the corner moves along", gradient.RawRowView(1))
	// Output: the area grows fastest if the corner moves along [0.5 -0.5]
}

func ExampleJacobian() {
	line, _ := sigops.PathFromFlat(1, []float64{1, 4})
	jacobian, _ := sigops.Jacobian(line, 2)
	fmt.Println(mat.Formatted(jacobian))
	// Output:
	// ⎡-1   1⎤
	// ⎣-3   3⎦
}

func BenchmarkGradients(b *testing.B) {
	for _, shape := range [][4]int{{200, 100, 3, 5}, {32, 128, 4, 6}, {5000, 8, 3, 4}} {
		random := testkit.Rand(1)
		depth := shape[3]
		paths, weights := make([]sigops.Path, shape[0]), make([][]float64, shape[0])
		for i := range paths {
			paths[i] = testpath.Random(random, shape[1], shape[2])
			weights[i] = testpath.Random(random, 1, testkit.Must(sigops.Size(shape[2], depth))).Flat()
		}
		b.Run(fmt.Sprint(shape), func(b *testing.B) {
			for b.Loop() {
				testkit.Must(sigops.Gradients(b.Context(), paths, depth, weights, sigops.BatchOptions{}))
			}
		})
	}
}
