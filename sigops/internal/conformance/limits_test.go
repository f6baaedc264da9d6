package conformance

import (
	"errors"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/lie"
	"github.com/sigbook/sigbook/sigops/sigkernel"
	"github.com/sigbook/sigbook/sigops/window"
)

func walk(points, dim int) sigops.Path { return testpath.Random(testkit.Rand(1), points, dim) }

func TestEachRequestIsCountedAsItAllocates(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // each worker has a small work space that is not counted
	ctx, options := t.Context(), sigops.BatchOptions{}
	short, long, wide := walk(5, 2), walk(50_000, 2), walk(3, 20_000)
	many := slices.Repeat([]sigops.Path{short}, 20_000)
	deep := testkit.Must(sigops.Signature(short, 17))
	shallow := testkit.Must(sigops.Signature(walk(5, 3), 4))
	expanded := testkit.Must(lie.FromPath(short, 15, lie.Expanded))
	index := testkit.Must(window.New(ctx, walk(9, 2), 16, window.Options{}))
	weights := make([]float64, testkit.Must(sigops.Size(2, 16)))
	widen, stretch := mat.NewDense(20, 3, nil), mat.NewDense(10, 2, nil)
	diagonal := mat.NewDiagDense(500, nil)
	for name, call := range map[string]func() error{
		"Signature":        func() error { return testkit.Err(sigops.Signature(short, 18)) },
		"Signatures":       func() error { return testkit.Err(sigops.Signatures(ctx, many, 2, options)) },
		"FlatSignatures":   func() error { return testkit.Err(sigops.FlatSignatures(ctx, many[:2], 17, options)) },
		"Expected":         func() error { return testkit.Err(sigops.ExpectedSignature(ctx, many[:1], 17, options)) },
		"Mean":             func() error { return testkit.Err(sigops.Mean([]sigops.Tensor{deep, deep})) },
		"Log":              func() error { return testkit.Err(deep.Log()) },
		"Tensor.Transform": func() error { return testkit.Err(shallow.Transform(widen)) },
		"Path.Transform":   func() error { return testkit.Err(long.Transform(stretch)) },
		"Concat":           func() error { return testkit.Err(long.Concat(long)) },
		"PathFromMatrix":   func() error { return testkit.Err(sigops.PathFromMatrix(diagonal)) },
		"Words":            func() error { return testkit.Err(sigops.Words(2, 14)) },
		"Gradient":         func() error { return testkit.Err(sigops.Gradient(short, 16, weights)) },
		"Jacobian":         func() error { return testkit.Err(sigops.Jacobian(walk(200, 2), 7)) },
		"lie, words":       func() error { return testkit.Err(lie.FromPath(short, 17, lie.Words)) },
		"lie, expanded":    func() error { return testkit.Err(lie.FromPath(short, 17, lie.Expanded)) },
		"lie.FromPaths":    func() error { return testkit.Err(lie.FromPaths(ctx, many, 3, lie.Lyndon, options)) },
		"lie.Gradient":     func() error { return testkit.Err(lie.Gradient(short, 16, lie.Expanded, weights)) },
		"lie.Jacobian":     func() error { return testkit.Err(lie.Jacobian(ctx, walk(500, 2), 5, lie.Hall, options)) },
		"Labels":           func() error { return testkit.Err(limit.Catch(expanded.Labels)) },
		"LeadLag":          func() error { return testkit.Err(augment.LeadLag()(long)) },
		"LeadLag, wide":    func() error { return testkit.Err(augment.LeadLag()(wide)) },
		"Between":          func() error { return testkit.Err(index.Between(0.5, 7)) },
		"Prefixes":         func() error { return testkit.Err(window.Prefixes(ctx, long, 1, nil)) },
	} {
		// Raise the limit until the request passes. The allowance is for garbage, which Allocated counts too.
		const step, allowance, refusalBytes = 1.1, 1.7, 1 << 16
		for allowed := float64(refusalBytes); ; allowed *= step {
			var err error
			previous := limit.Set(int64(allowed))
			bytes := testkit.Allocated(func() { err = call() })
			limit.Set(previous)
			refused := errors.Is(err, sigops.ErrTooLarge)
			if refused && bytes <= refusalBytes {
				continue
			}
			if err != nil || bytes > allowance*allowed || bytes < allowed/allowance {
				t.Errorf("%s: under a limit of %.0f bytes it allocated %.0f, and gave %v", name, allowed, bytes, err)
			}
			break
		}
	}
}

func TestHugeRequestsAreRefusedBeforeAnyWork(t *testing.T) {
	ctx, options := t.Context(), sigops.BatchOptions{}
	short, long := walk(5, 2), walk(10_000, 2)
	lyndon := testkit.Must(lie.New(2, 24, lie.Lyndon, make([]float64, testkit.Must(lie.Size(2, 24, lie.Lyndon)))))
	small := testkit.Must(sigops.Signature(short, 3))
	batch := slices.Repeat([]sigops.Tensor{small}, 1000)
	both := []sigops.Path{short, long}
	weights := slices.Repeat([][]float64{make([]float64, testkit.Must(sigops.Size(2, 20)))}, 2)
	defer limit.Set(limit.Set(512 << 20))
	for name, call := range map[string]func() error{
		"a long path":   func() error { return testkit.Err(sigops.Signature(long, 25)) },
		"a stream":      func() error { return testkit.Err(sigops.NewStream(2, 25)) },
		"Gradients":     func() error { return testkit.Err(sigops.Gradients(ctx, both, 20, weights, options)) },
		"lie.Jacobian":  func() error { return testkit.Err(lie.Jacobian(ctx, long, 20, lie.Lyndon, options)) },
		"lie.Gradient":  func() error { return testkit.Err(lie.Gradient(long, 20, lie.Lyndon, nil)) },
		"lie.FromPaths": func() error { return testkit.Err(lie.FromPaths(ctx, both, 24, lie.Words, options)) },
		"In":            func() error { return testkit.Err(lyndon.In(lie.Expanded)) },
		"exponential":   func() error { return testkit.Err(lyndon.Signature()) },
		"lie.Transform": func() error { return testkit.Err(lyndon.Transform(mat.NewDense(3, 2, nil))) },
		"Segments":      func() error { return testkit.Err(invert.Invert(ctx, small, invert.Options{Segments: 1e7})) },
		"invert.Batch": func() error {
			_, _, err := invert.Batch(ctx, batch, invert.Options{Segments: 1e6})
			return err
		},
	} {
		var err error
		bytes := testkit.Allocated(func() { err = call() })
		if name == "Gradients" {
			testpath.RefusedRow(t, err, 1, "the gradient of 10000 points")
		}
		if !errors.Is(err, sigops.ErrTooLarge) || bytes > 1<<20 {
			t.Errorf("%s: got %v after %.0f bytes", name, err, bytes)
		}
	}
}

func TestWordsUnderASmallLimit(t *testing.T) {
	defer limit.Set(limit.Set(1 << 20))
	testkit.Refused(t, testkit.Err(sigops.Words(2, 16)), "needs 18 MiB", "the largest depth that fits is 12")
	bytes := testkit.Allocated(func() { testkit.Must(sigops.Words(2, 12)) })
	if bytes > 1<<20 {
		t.Errorf("depth 12 allocated %.0f bytes", bytes)
	}
}

func TestAugmentationsThatOutgrowTheLimitAreRefused(t *testing.T) {
	defer limit.Set(limit.Set(1 << 20))
	doublings := slices.Repeat([]augment.Step{augment.LeadLag()}, 40)
	for _, points := range []int{1, 5} { // one point stays one, but its names double
		testkit.Refused(t, testkit.Err(augment.Apply(walk(points, 2), doublings...)), "memory limit")
	}
	paths := slices.Repeat([]sigops.Path{walk(1000, 2)}, 100)
	testkit.Refused(t, testkit.Err(augment.All(paths, augment.LeadLag())), "the first 17 of 100 paths")
}

func TestWithLittleRoomTheKernelGoesByRowsOrIsRefused(t *testing.T) {
	ctx, path := t.Context(), walk(300, 2)
	want := testkit.Must(sigkernel.Value(ctx, path, path, sigkernel.Options{}))
	defer limit.Set(limit.Set(100_000)) // too little for strips
	got := testkit.Must(sigkernel.Value(ctx, path, path, sigkernel.Options{}))
	testkit.Near(t, "the kernel", []float64{got}, []float64{want}, 1e-12)
	// Looking at all of these 10¹² squares first would take an hour.
	huge := walk(1_000_000, 1)
	testkit.Refused(t, testkit.Err(sigkernel.Value(ctx, huge, huge, sigkernel.Options{})), "memory limit")
}

func TestFlatSignaturesAreThoseOfEachPath(t *testing.T) {
	paths := append(slices.Repeat([]sigops.Path{walk(4, 3)}, 20), walk(9, 3))
	rows := testkit.Must(sigops.FlatSignatures(t.Context(), paths, 3, sigops.BatchOptions{}))
	for i, path := range paths {
		_ = append(rows[i], 7) // must not reach the next row
		testkit.Near(t, "a row", rows[i], testkit.Must(sigops.Signature(path, 3)).Flat(), 0)
	}
}

func TestSubdividingFurtherKeepsTheUncertainty(t *testing.T) {
	sig := testkit.Must(sigops.Signature(walk(20, 2), 5))
	few := testkit.Must(invert.Invert(t.Context(), sig, invert.Options{Segments: 4000}))
	many := testkit.Must(invert.Invert(t.Context(), sig, invert.Options{Segments: 5000}))
	testkit.Near(t, "the uncertainty", []float64{many.Uncertainty}, []float64{few.Uncertainty}, 1e-3)
}
