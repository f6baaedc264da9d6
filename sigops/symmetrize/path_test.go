package symmetrize_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

// shapes reads triples of d, k and n.
func shapes(triples [][3]int) (all []symmetrize.Shape) {
	for _, triple := range triples {
		all = append(all, symmetrize.Shape{Dim: triple[0], Pieces: triple[1], Block: triple[2]})
	}
	return all
}

func bothSources(path sigops.Path, pieces, block int) map[string]symmetrize.Source {
	sig := testkit.Must(sigops.Signature(path, pieces*(2*block+1)))
	return map[string]symmetrize.Source{
		"tensor": testkit.Must(symmetrize.FromTensor(sig, pieces, block)),
		"path":   testkit.Must(symmetrize.FromPath(path, pieces, block)),
	}
}

// answers puts every kind of question to a source.
func answers(ctx context.Context, source symmetrize.Source) map[string][]float64 {
	shape := source.Shape()
	word := make(sigops.Word, shape.Pieces-1)
	forms := make([][]float64, shape.Pieces-1)
	for j := range word {
		word[j] = j%shape.Dim + 1
		forms[j] = []float64{0.9, -0.5, 0.3}[:shape.Dim]
	}
	sums := testkit.Must(source.Sums(ctx, word))
	return map[string][]float64{
		"table":      testkit.Must(source.Table(ctx)).Values,
		"first sign": testkit.Must(source.SignTable(ctx, 1, shape.Dim)).Values,
		"last sign":  testkit.Must(source.SignTable(ctx, shape.Pieces, 1)).Values,
		"marginals":  append(slices.Concat(slices.Concat(sums.Marginals...)...), sums.Total),
		"signs":      slices.Concat(sums.Signs...),
		"responses":  slices.Concat(testkit.Must(source.Responses(ctx, forms)).Totals...),
	}
}

func matchTensorSource(t *testing.T, name string, path sigops.Path, shape symmetrize.Shape) {
	t.Helper()
	sources := bothSources(path, shape.Pieces, shape.Block)
	got := answers(t.Context(), sources["path"])
	for question, want := range answers(t.Context(), sources["tensor"]) {
		what := fmt.Sprintf("%s in d = %d, %v, %s", name, shape.Dim, shape, question)
		testkit.Near(t, what, got[question], want, 1e-6)
	}
}

func TestPathSourceMatchesTensorSource(t *testing.T) {
	paths := map[int][]sigops.Path{
		2: {
			testpath.Of(2, datasets.Spiral(41).Flat()[:76]...),
			testpath.Of(2, 0, 0, 1, 0.2, -0.4, 0.9, 0.5, 1.1, 0.6, -0.3),
			testpath.Random(testkit.Rand(3), 12, 2),
		},
		3: {testpath.Of(3, datasets.Helix(31).Flat()[:84]...), testpath.Random(testkit.Rand(4), 7, 3)},
	}
	for _, shape := range shapes([][3]int{{2, 1, 5}, {2, 2, 4}, {2, 3, 2}, {2, 5, 1}, {3, 2, 2}, {3, 3, 1}}) {
		for i, path := range paths[shape.Dim] {
			matchTensorSource(t, fmt.Sprint("path ", i), path, shape)
		}
	}
}

func TestSourcesAgreeOnBrownianPaths(t *testing.T) {
	t.Parallel()
	for _, shape := range shapes([][3]int{{2, 2, 2}, {2, 3, 2}, {2, 4, 1}, {3, 2, 2}, {3, 3, 1}}) {
		for _, points := range []int{1000, 5000} {
			path := testpath.Random(testkit.Rand(uint64(points+shape.Pieces)), points, shape.Dim)
			matchTensorSource(t, fmt.Sprintf("%d points", points), path, shape)
		}
	}
}

// In many channels a sweep would carry too many moments, and pairs of nodes are linked instead.
func TestSourcesAgreeWithoutASweep(t *testing.T) {
	const dim = 10 // in which n = 2 has 3,003 moments
	narrow := testpath.Random(testkit.Rand(5), 6, 2)
	var values []float64
	for i := range narrow.Len() {
		values = append(append(values, narrow.Point(i)...), make([]float64, dim-2)...)
	}
	word := sigops.Word{2, 1}
	got := testkit.Must(testkit.Must(symmetrize.FromPath(testpath.Of(dim, values...), 3, 2)).Sums(t.Context(), word))
	want := testkit.Must(bothSources(narrow, 3, 2)["tensor"].Sums(t.Context(), word))
	for j := range want.Signs {
		testkit.Near(t, "the marginal", got.Marginals[j][1], want.Marginals[j][1], 1e-6)
		testkit.Near(t, "the signs", got.Signs[j][:2], want.Signs[j], 1e-6)
	}
}

func TestPathSourceSaysWhenItReachesItsLimitOnWork(t *testing.T) {
	path := testpath.Random(testkit.Rand(1), 400, 2)
	ask := func() (table symmetrize.Table, sums symmetrize.Sums, responses symmetrize.Responses) {
		source := testkit.Must(symmetrize.FromPath(path, 3, 10))
		return testkit.Must(source.Table(t.Context())), testkit.Must(source.Sums(t.Context(), sigops.Word{1, 1})),
			testkit.Must(source.Responses(t.Context(), [][]float64{{1, 0}, {1, 0}}))
	}
	table, sums, responses := ask()
	warnings := slices.Concat(table.Warnings, sums.Warnings, responses.Warnings)
	if len(warnings) > 0 {
		t.Errorf("with room enough it warns %q", warnings)
	}
	// The budget for the grid is half of the memory limit.
	defer sigops.SetMemoryLimit(sigops.SetMemoryLimit(1 << 20))
	table, sums, responses = ask()
	for _, warnings := range [][]string{table.Warnings, sums.Warnings, responses.Warnings} {
		if len(warnings) != 1 || !strings.Contains(warnings[0], "limit on work") {
			t.Errorf("got the warnings %q", warnings)
		}
	}
}

func TestPathSourceSaysWhenAWordIsTooWeak(t *testing.T) {
	// The separator stands at the middle, where y is still. Its sums come from the far end.
	source := testkit.Must(symmetrize.FromPath(testpath.Of(2, 0, 0, 3, 0, 3, 1), 2, 200))
	for letter, warns := range map[int]bool{1: false, 2: true} {
		sums := testkit.Must(source.Sums(t.Context(), sigops.Word{letter}))
		if (sums.Warnings != nil) != warns {
			t.Errorf("the letter %d gives the warnings %q", letter, sums.Warnings)
		}
	}
	// A channel that never moves gives sums that are exactly 0.
	source = testkit.Must(symmetrize.FromPath(testpath.Of(2, 0, 0, 3, 0), 2, 200))
	sums := testkit.Must(source.Sums(t.Context(), sigops.Word{2}))
	if sums.Total != 0 || sums.Warnings != nil {
		t.Errorf("got %v, with the warnings %q", sums.Total, sums.Warnings)
	}
}

func TestDenseMarginalsAreRefusedPastTheMemoryLimit(t *testing.T) {
	source := testkit.Must(symmetrize.FromPath(datasets.Sine(9), 2048, 0))
	_, err := source.Sums(t.Context(), slices.Repeat(sigops.Word{1}, 2047))
	testkit.Refused(t, err, "marginals", "memory limit")
}

func logMagnitude(value float64, exponent int) float64 {
	return math.Log(math.Abs(value)) + float64(exponent)*math.Ln10
}

// Along an axis, the integral is Dirichlet's: L^N·((2n)!)^k / N! at level N.
func TestStraightLineHasItsClosedForm(t *testing.T) {
	const length = 3.0
	// An n of 0 is the paper's.
	cases := [][3]int{{2, 12, 0}, {2, 100, 0}, {2, 3, 10}, {2, 40, 7}, {2, 16, 6}, {2, 16, 9}, {2, 200, 1}}
	for _, shape := range shapes(cases) {
		source := testkit.Must(symmetrize.FromPath(testpath.Of(2, 0, 0, length, 0), shape.Pieces, shape.Block))
		sums := testkit.Must(source.Sums(t.Context(), slices.Repeat(sigops.Word{1}, shape.Pieces-1)))
		level := float64(source.Shape().Level() - 1)
		logBlock, _ := math.Lgamma(2*float64(source.Shape().Block) + 1)
		logLevel, _ := math.Lgamma(level + 1)
		got := logMagnitude(sums.Total, sums.Exponent)
		want := level*math.Log(length) + float64(shape.Pieces)*logBlock - logLevel
		if !(math.Abs(got-want) <= 1e-6) || sums.Warnings != nil {
			t.Errorf("%v: the log of the total is %v, want %v; it warns %q", shape, got, want, sums.Warnings)
		}
	}
}

// With two blocks the integral has one variable, so a fine midpoint rule checks
// it at an n that no tensor reaches.
func TestTwoLongBlocksMatchPlainQuadrature(t *testing.T) {
	const block, steps = 300, 200000
	const scale = 1.3 // divides the increments, to keep their powers within float64
	path := testkit.Must(datasets.Spiral(9).StartAt())
	end := path.Point(path.Len() - 1)
	kernel := func(x, y float64) float64 { return (math.Pow(x+y, 2*block) + math.Pow(x-y, 2*block)) / 2 }
	want := 0.0
	for i := 1; i < path.Len(); i++ {
		dx := (path.At(i, 0) - path.At(i-1, 0)) / steps
		dy := (path.At(i, 1) - path.At(i-1, 1)) / steps
		for step := 0.5; step < steps; step++ {
			x, y := path.At(i-1, 0)+step*dx, path.At(i-1, 1)+step*dy
			want += kernel(x/scale, y/scale) * dy * kernel((end[0]-x)/scale, (end[1]-y)/scale)
		}
	}
	sums := testkit.Must(testkit.Must(symmetrize.FromPath(path, 2, block)).Sums(t.Context(), sigops.Word{2}))
	got := logMagnitude(sums.Total, sums.Exponent) - 4*block*math.Log(scale)
	if !(math.Abs(got-math.Log(math.Abs(want))) < 1e-5) || sums.Total*want <= 0 {
		t.Errorf("the total is %v with the logarithm %v, want %v with %v",
			sums.Total, got, want, math.Log(math.Abs(want)))
	}
}

func TestPathSourceIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	ask := func() map[string][]float64 {
		return answers(t.Context(), testkit.Must(symmetrize.FromPath(datasets.Eight(30), 3, 12)))
	}
	want := ask()
	runtime.GOMAXPROCS(4)
	for question, got := range ask() {
		testkit.Near(t, question, got, want[question], 0)
	}
}

// A countdown is a context that is cancelled after it has been asked so many times.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// Wherever the cancellation falls, unfinished work is neither returned nor kept.
func TestCancelledQuestionLeavesTheSourceUsable(t *testing.T) {
	newSource := func() symmetrize.Source { return testkit.Must(symmetrize.FromPath(datasets.Sine(6), 2, 2)) }
	word := sigops.Word{1}
	want := testkit.Must(newSource().Sums(t.Context(), word))
	for checks := int64(0); ; checks++ {
		ctx := &countdown{Context: t.Context()}
		ctx.left.Store(checks)
		source := newSource()
		got, err := source.Sums(ctx, word)
		cancelled := ctx.left.Load() < 0
		if errors.Is(err, context.Canceled) != cancelled || (checks == 0 && !cancelled) {
			t.Fatalf("with %d checks to go, the error is %v", checks, err)
		}
		if cancelled {
			got = testkit.Must(source.Sums(t.Context(), word))
		}
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("with %d checks to go, got %v, want %v", checks, got, want)
		}
		if !cancelled {
			return
		}
	}
}
