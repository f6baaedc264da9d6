package frames_test

import (
	"math"
	"slices"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/lie"
	"github.com/sigbook/sigbook/sigops/symmetrize"
	"github.com/sigbook/sigbook/sigops/window"
)

// corner goes 2 along x, then 3 down y.
var corner = testkit.Must(testpath.Of(2, 0, 0, 2, 0, 2, -3).WithChannels("x", "y"))

func same(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func column(t *testing.T, frame dataframe.DataFrame, name string, want ...float64) {
	t.Helper()
	if !slices.Contains(frame.Names(), name) {
		t.Fatalf("there is no column %q among %q", name, frame.Names())
	}
	testkit.Near(t, name, frame.Col(name).Float(), want, 1e-9)
}

func TestSignatureAndLogSignature(t *testing.T) {
	sig := testkit.Must(sigops.Signature(corner, 2))
	frame := testkit.Must(frames.Signature(sig))
	same(t, frame.Col("word").Records(), "(x)", "(y)", "(x,x)", "(x,y)", "(y,x)", "(y,y)")
	column(t, frame, "level", 1, 1, 2, 2, 2, 2)
	column(t, frame, "coefficient", 2, -3, 2, -6, 0, 4.5)
	column(t, testkit.Must(frames.Signatures([]sigops.Tensor{sig, testkit.Must(sig.Scale(2))})), "(x,y)", -6, -24)
	windows := testkit.Must(frames.Windows([]window.Window{{From: 1, To: 4, Signature: sig}}))
	column(t, windows, "to", 4)
	column(t, windows, "(y,y)", 4.5)

	log := testkit.Must(lie.FromSignature(sig, lie.Lyndon))
	frame = testkit.Must(frames.LogSignature(log))
	same(t, frame.Col("bracket").Records(), "x", "y", "[x,y]")
	column(t, frame, "level", 1, 1, 2)
	column(t, frame, "coefficient", 2, -3, -3)
	words := testkit.Must(log.In(lie.Words))
	same(t, testkit.Must(frames.LogSignature(words)).Col("word").Records(), "(x)", "(y)", "(x,y)")
	column(t, testkit.Must(frames.LogSignatures([]lie.LogSignature{log, log})), "[x,y]", -3, -3)
	_, err := frames.LogSignatures([]lie.LogSignature{log, words})
	testkit.Refused(t, err, "log-signature 1", `"words"`)
	_, err = frames.Signatures([]sigops.Tensor{sig, testkit.Must(sig.Truncate(1))})
	testkit.Refused(t, err, "signature 1", "depth 1")
}

func TestPathAndMatrix(t *testing.T) {
	column(t, testkit.Must(frames.Path(corner)), "y", 0, 0, -3)
	same(t, testkit.Must(frames.Path(testpath.Of(2, 0, 0))).Names(), "x1", "x2")
	column(t, testkit.Must(frames.Matrix(corner.T())), "2", 2, -3)
}

func TestSymmetrizedRowsAreTheirWords(t *testing.T) {
	source := testkit.Must(symmetrize.FromTensor(testkit.Must(sigops.Signature(corner, 6)), 2, 1))
	table := testkit.Must(source.Table(t.Context()))
	same(t, testkit.Must(frames.Symmetrized(table)).Names(), "w", "ℓ1", "ℓ2", "coefficient")
	// The two largest are xx·y·yy = 2²/2!·(−3)³/3! and xx·x·yy = 2³/3!·3²/2!, times (2n)!^k.
	largest := testkit.Must(frames.LargestSymmetrized(table, 2))
	same(t, largest.Col("w").Records(), "(y)", "(x)")
	column(t, largest, "ℓ1", 1, 1)
	column(t, largest, "ℓ2", 0, 0)
	column(t, largest, "coefficient", -36, 24)

	source = testkit.Must(symmetrize.FromPath(testpath.Of(3, 0, 0, 0, 1e9, 1e9, 1e9), 1, 20))
	deep := testkit.Must(frames.LargestSymmetrized(testkit.Must(source.Table(t.Context())), 1))
	same(t, deep.Names(), "w", "ℓ1 x1", "ℓ1 x2", "ℓ1 x3", "coefficient", "power of ten")
}

func TestPiecesAndMarginals(t *testing.T) {
	steps := &invert.Symmetrization{Block: 1, Separators: sigops.Word{2}, Unit: corner, Path: corner}
	steps.Pieces = []invert.Piece{{
		Marginals: [][]float64{{0, 1}, {1, 0}}, Direction: []float64{1, 0},
		SignRatios: []float64{2, 0}, Signs: []int{1, 1}, Length: 2,
	}, {
		Marginals: [][]float64{{0.9, 0.1}, {0.1, 0.9}}, Direction: []float64{0, 1},
		SignRatios: []float64{0, -3}, Signs: []int{1, -1}, Length: 3,
	}}
	pieces := testkit.Must(frames.Pieces(steps))
	column(t, pieces, "ρ x", 1, 0)
	column(t, pieces, "ratio y", 0, -3)
	column(t, pieces, "sign y", 1, -1)
	column(t, pieces, "length", 2, 3)
	same(t, pieces.Col("w*").Records(), "y", "")
	marginals := testkit.Must(frames.Marginals(steps))
	column(t, marginals, "piece", 1, 1, 2, 2)
	column(t, marginals, "mass y", 1, 0, 0.1, 0.9)

	steps.Pieces[1].Signs = nil
	_, err := frames.Pieces(steps)
	testkit.Refused(t, err, "piece 2")
}

func TestMarginalsOfASparseResultHaveItsMass(t *testing.T) {
	// The larger n is past the memory limit, so that neighbouring ℓ share a row.
	for _, block := range []int{10_000, 500_000_000} {
		source := testkit.Must(symmetrize.FromPath(testpath.Of(2, 0, 0, 3, 1), 2, block))
		options := invert.Options{Symmetrize: invert.SymmetrizeOptions{Sparse: true}}
		result := testkit.Must(invert.FromSource(t.Context(), source, options))
		marginals := testkit.Must(frames.Marginals(result.Symmetrization))
		counts := marginals.Col("ℓ").Float()
		var got []float64
		for _, name := range []string{"mass x1", "mass x2"} {
			mass := marginals.Col(name).Float()
			got = append(got, floats.Sum(mass)/2, floats.Dot(mass, counts)/2/float64(block))
		}
		testkit.Near(t, "the mass and the mean of a piece", got, []float64{1, 0.75, 1, 0.25}, 1e-6)
		if marginals.Nrow() > 5000 {
			t.Errorf("n = %d gives %d rows", block, marginals.Nrow())
		}
	}
}

func TestStagesAndResults(t *testing.T) {
	result := invert.Result{Path: corner, Verdict: invert.Matched, ResidualByLevel: []float64{1e-9, 2e-9}}
	result.Stages = []invert.Stage{
		{Name: "chord", Path: testpath.Of(2, 0, 0, 2, -3), Residual: 0.5},
		{Name: "exact", Path: corner, Chosen: true},
	}
	stages := testkit.Must(frames.Stages(result, corner))
	column(t, stages, "segments", 1, 2)
	same(t, stages.Col("chosen").Records(), "false", "true")
	testkit.Near(t, "error", stages.Col("error").Float(), []float64{6.0 / 13, 0}, 1e-3)
	withoutOriginal := testkit.Must(frames.Stages(result, sigops.Path{}))
	same(t, withoutOriginal.Names(), "stage", "name", "segments", "residual", "chosen")
	column(t, testkit.Must(frames.Residuals(result)), "residual", 1e-9, 2e-9)

	failed := invert.Result{Warnings: []string{"bad row"}}
	results := testkit.Must(frames.Results([]invert.Result{result, failed}, []sigops.Path{corner, corner}))
	same(t, results.Col("verdict").Records(), "matched", "")
	same(t, results.Col("warnings").Records(), "", "bad row")
	residual := results.Col("residual").Float()[1]
	if !math.IsNaN(residual) {
		t.Errorf("a result with no path has the residual %v, want NaN", residual)
	}
	_, err := frames.Stages(result, testpath.Of(1, 0))
	testkit.Refused(t, err, "original has 1")
	_, err = frames.Results([]invert.Result{result}, []sigops.Path{corner, corner})
	testkit.Refused(t, err, "2 originals", "1 results")
}

func TestRestoredDataKeepsItsNamesStrokesAndSpread(t *testing.T) {
	data := invert.Data{
		Path:    testkit.Must(testpath.Of(1, 0, 2, 1).WithChannels("spread")),
		Strokes: []int{0, 2},
		Spread:  []float64{0, 0.5, 0},
	}
	result := invert.Result{Path: corner, Spread: []float64{0, 7, 0}, Uncertainty: 0.25, Data: data}
	result.Stages = []invert.Stage{{Path: corner}, {Path: corner, Data: data}}
	restored := testkit.Must(frames.Reconstruction(result))
	same(t, restored.Names(), "spread", "stroke", "spread'")
	column(t, restored, "stroke", 0, 0, 1)
	column(t, restored, "spread'", 0, 0.5, 0)

	original := testpath.Of(1, 0, 4, 1)
	same(t, testkit.Must(frames.Stages(result, original)).Col("error").Records(), "NaN", "0.500000")
	results := testkit.Must(frames.Results([]invert.Result{result}, []sigops.Path{original}))
	same(t, results.Names()[results.Ncol()-2:], "warnings", "uncertainty")
	column(t, results, "uncertainty", 0.25)
	column(t, results, "error", 0.5)

	result.Data = invert.Data{}
	column(t, testkit.Must(frames.Reconstruction(result)), "spread", 0, 7, 0)
}

func TestSamplesFollowOneAnother(t *testing.T) {
	samples := testkit.Must(frames.Samples([]invert.Sample{
		{Path: corner, Data: invert.Data{Path: testpath.Of(1, 0, 2)}, Verdict: invert.Matched},
		{Path: corner, Data: invert.Data{Path: testpath.Of(1, 5)}, Verdict: invert.Unmatched},
	}))
	same(t, samples.Names(), "sample", "x1", "verdict")
	column(t, samples, "sample", 0, 0, 1)
	column(t, samples, "x1", 0, 2, 5)
	same(t, samples.Col("verdict").Records(), "matched", "matched", "unmatched")
	_, err := frames.Samples([]invert.Sample{{Path: corner}, {Path: testpath.Of(1, 5)}})
	testkit.Refused(t, err, "sample 1 has 1 channels")
}

func TestFromRowsChoosesTypes(t *testing.T) {
	frame := testkit.Must(frames.FromRows([]string{"int", "float", "bool", "text"},
		[]any{uint8(1), 1, true, sigops.Word{1, 2}},
		[]any{int64(2), 1e-9, false, 1e-9},
		[]any{nil, float32(0.5), true, invert.Matched}))
	want := []series.Type{series.Int, series.Float, series.Bool, series.String}
	if !slices.Equal(frame.Types(), want) {
		t.Errorf("the types are %v, want %v", frame.Types(), want)
	}
	same(t, frame.Col("text").Records(), "(1,2)", "1e-09", "matched")
	same(t, frame.Col("int").Records(), "1", "2", "NaN")
	_, err := frames.FromRows([]string{"a"}, []any{1}, []any{1, 2})
	testkit.Refused(t, err, "row 1 has 2 values")
}

func TestZeroValuesAreRefused(t *testing.T) {
	refused := func(_ dataframe.DataFrame, err error) {
		t.Helper()
		testkit.Refused(t, err)
	}
	refused(frames.Path(sigops.Path{}))
	refused(frames.Matrix(nil))
	refused(frames.Matrix(&mat.Dense{}))
	refused(frames.Signature(sigops.Tensor{}))
	refused(frames.Signatures(make([]sigops.Tensor, 2)))
	refused(frames.LogSignature(lie.LogSignature{}))
	refused(frames.LogSignatures(make([]lie.LogSignature, 2)))
	refused(frames.Windows(nil))
	refused(frames.Symmetrized(symmetrize.Table{Values: []float64{1}}))
	refused(frames.LargestSymmetrized(symmetrize.Table{}, 1))
	refused(frames.Pieces(nil))
	refused(frames.Marginals(&invert.Symmetrization{}))
	refused(frames.Stages(invert.Result{}, corner))
	refused(frames.Residuals(invert.Result{}))
	refused(frames.Results(nil, nil))
	refused(frames.FromRows(nil))
}

func TestAFramePastTheLimitIsRefused(t *testing.T) {
	sig := testkit.Must(sigops.Signature(corner, 10))
	defer limit.Set(limit.Set(100_000))
	_, err := frames.Signature(sig)
	testkit.Refused(t, err, "2046 rows")
}
