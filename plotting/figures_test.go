package plotting

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

// texts returns all the text in the figure's SVG, which must be well formed.
func texts(t *testing.T, figure Figure) (all []string) {
	t.Helper()
	svg := testkit.Must(figure.Encode("svg"))
	if bytes.Contains(svg, []byte("NaN,")) || bytes.Contains(svg, []byte("Inf")) {
		t.Errorf("%v has a coordinate that is not finite", figure)
	}
	decoder := xml.NewDecoder(bytes.NewReader(svg))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return all
		}
		if err != nil {
			t.Fatalf("%v: %v", figure, err)
		}
		if text, ok := token.(xml.CharData); ok && strings.TrimSpace(string(text)) != "" {
			all = append(all, string(text))
		}
	}
}

func says(t *testing.T, figure Figure, phrases ...string) {
	t.Helper()
	all := texts(t, figure)
	for _, phrase := range phrases {
		if !slices.ContainsFunc(all, func(text string) bool { return strings.Contains(text, phrase) }) {
			t.Errorf("no text says %q among %q", phrase, all)
		}
	}
}

func symmetrized(path sigops.Path, pieces, block int) (invert.Result, symmetrize.Source) {
	source := testkit.Must(symmetrize.FromPath(path, pieces, block))
	return testkit.Must(invert.FromSource(context.Background(), source, invert.Options{})), source
}

// everyFigure draws the path in every way that names its channels.
func everyFigure(path sigops.Path) map[string]Figure {
	result, source := symmetrized(path, 2, 1)
	other := invert.Result{
		Path:            path,
		Method:          invert.Refine,
		Stages:          []invert.Stage{{Name: "start", Path: result.Path}},
		ResidualByLevel: []float64{0, 1},
	}
	return map[string]Figure{
		"path":           testkit.Must(Path(path)),
		"overlay":        testkit.Must(Overlay([]sigops.Path{path, path.Reverse()}, "there", "back")),
		"grid":           testkit.Must(Grid([]sigops.Path{path, path})),
		"symmetrization": testkit.Must(Stages(result, path)),
		"stages":         testkit.Must(Stages(other, sigops.Path{})),
		"reconstruction": testkit.Must(Reconstruction(result, path)),
		"results":        testkit.Must(Results([]invert.Result{result, {}, other}, nil)),
		"directions":     testkit.Must(Directions(result.Symmetrization)),
		"signs":          testkit.Must(Signs(result.Symmetrization)),
		"lengths":        testkit.Must(Lengths(result.Symmetrization)),
		"marginals":      testkit.Must(Marginals(result.Symmetrization)),
		"marginal":       testkit.Must(Marginal(result.Symmetrization, 2)),
		"mass":           testkit.Must(Mass(testkit.Must(source.Table(context.Background())))),
	}
}

func TestMarkupStaysTextInEveryFigure(t *testing.T) {
	const markup = "<b>x</b>"
	for _, dim := range []int{1, 2, 3, 5} {
		names := []string{markup, "$y$", "a\x00&", "c", "d"}[:dim]
		path := testkit.Must(pathOf(dim, testkit.Walk(testkit.Rand(1), 5, dim)...).WithChannels(names...))
		for name, figure := range everyFigure(path) {
			t.Run(name, func(t *testing.T) { says(t, figure, markup) })
		}
	}
	a, b, c := markup+"1", markup+"2", markup+"3"
	says(t, testkit.Must(Lines(LineOptions{Title: a, X: b}, Series{Name: c, Y: []float64{1}})), a, b, c)
	says(t, testkit.Must(HeatMap(mat.NewDense(1, 1, nil), HeatOptions{Rows: []string{a}, Columns: []string{b}})), a, b)
	says(t, testkit.Must(Sketches(SketchOptions{}, Sketch{Title: a, Note: b, Path: datasets.Sine(9)})), a, b)
}

func TestDegeneratePathsAreDrawn(t *testing.T) {
	for name, path := range map[string]sigops.Path{
		"point":    pathOf(2, 3, 4),
		"still":    pathOf(3, 0, 0, 0, 0, 0, 0),
		"axis":     pathOf(2, 0, 0, 0, 1),
		"retraced": pathOf(2, 0, 0, 1, 1, 0, 0),
		"tiny":     pathOf(2, 0, 0, 1e-30, 0, 1e-30, 1e-30),
		"offset":   pathOf(2, 1e15, 1, 1e15+1, 2),
	} {
		figures := everyFigure(path)
		figures["coefficients"] = testkit.Must(Coefficients(testkit.Must(sigops.Signature(path, 3))))
		figures["sketches"] = testkit.Must(Sketches(SketchOptions{Title: name}, Sketch{Path: path, Strokes: []int{0}}))
		for kind, figure := range figures {
			if len(texts(t, figure)) == 0 {
				t.Errorf("%s of %s has no text", kind, name)
			}
		}
	}
}

func TestViewsOfManyChannels(t *testing.T) {
	for dim, want := range map[int]int{1: 1, 2: 1, 3: 4 + 3, 12: 4 + 12, 30: 4 + 12} {
		figure := testkit.Must(Path(pathOf(dim, testkit.Walk(testkit.Rand(2), 9, dim)...)))
		if len(figure.Panels) != want || strings.Contains(figure.Title, "first 12 of 30") != (dim == 30) {
			t.Errorf("%d channels give %d panels, titled %q; want %d", dim, len(figure.Panels), figure.Title, want)
		}
	}
}

func TestStagesAreTitledWithTheirStepsAndScores(t *testing.T) {
	path := datasets.Semicircle(50)
	result, _ := symmetrized(path, 4, 0)
	distance := testkit.Must(sigops.ReconstructionError(path, result.Path))
	says(t, testkit.Must(Stages(result, path)), "k = 4 pieces, n = 89, level 716",
		"1. directions", "2. signs", "3. length", "4. overlay",
		"error "+brief(distance, 2), "original", "reconstruction", "residual by level")

	result = invert.Result{
		Path:            path,
		Method:          invert.Auto,
		Verdict:         invert.Matched,
		ResidualByLevel: []float64{0, 1e-9},
		Stages: []invert.Stage{
			{Name: "insertion", Path: result.Path, Residual: 0.25, Chosen: true},
			{Name: "axis", Path: result.Path},
		},
	}
	says(t, testkit.Must(Stages(result, path)),
		"1. insertion", "residual 0.25", "2. axis", "tried and dropped", "result: matched", "residual by level")
	says(t, testkit.Must(Residuals(result)), "residual by level")
}

func TestFrameLinesGroupsAndCountsGaps(t *testing.T) {
	frame := testkit.Must(frames.FromRows([]string{"k", "rule", "error"},
		[]any{4, "a", 0.1}, []any{8, "a", 0.0}, []any{4, "b", 0.3}, []any{8, "b", 0.2}))
	figure := testkit.Must(FrameLines(frame, LineOptions{By: "rule", LogX: true, LogY: true}))
	says(t, figure, "1 of 4 points have no place", "error", "8")
	if len(figure.Styles) != 2 || figure.Styles[1].Name != "b" {
		t.Errorf("got the styles %v, want a and b", figure.Styles)
	}
	_, err := FrameLines(frame, LineOptions{Y: "eror"})
	testkit.Refused(t, err, `"eror"`, `"error"`)
}

func TestABadPathOfManyIsARowError(t *testing.T) {
	line := pathOf(2, 0, 0, 1, 1)
	huge := pathOf(2, 0, 0, 1e308, 1)
	series := pathOf(1, 0, 1)
	// A gap comes first, and counts as a sketch.
	sketches := func(bad Sketch) error {
		return testkit.Err(Sketches(SketchOptions{}, Sketch{}, Sketch{Path: line}, bad))
	}
	drawn := invert.Result{Path: line}
	for _, c := range []struct {
		err   error
		index int
		cause string
	}{
		{testkit.Err(Overlay([]sigops.Path{line, series})), 1, "has 1 channels, but path 0 has 2"},
		{testkit.Err(Overlay([]sigops.Path{{}})), 0, "no points"},
		{testkit.Err(Grid([]sigops.Path{line, line, {}})), 2, "no points"},
		{testkit.Err(Grid([]sigops.Path{line, huge, huge})), 1, "too large"},
		{sketches(Sketch{Path: series}), 2, "has 1 channels, but path 1 has 2"},
		{sketches(Sketch{Path: huge}), 2, "too large"},
		{sketches(Sketch{Path: line, Strokes: []int{2}}), 2, "outside its path"},
		{sketches(Sketch{Path: line, Colour: -1}), 2, "colour -1"},
		{testkit.Err(Results([]invert.Result{{}, drawn, {Path: huge}}, nil)), 2, "the result: the path is too large"},
		{testkit.Err(Results([]invert.Result{drawn, drawn}, []sigops.Path{line, huge})), 1, "the original"},
		{testkit.Err(Results([]invert.Result{{Path: huge}}, nil)), 0, "too large"},
	} {
		row, ok := errors.AsType[*sigops.RowError](c.err)
		if !ok || row.Index != c.index {
			t.Errorf("got %v, want a RowError for path %d", c.err, c.index)
			continue
		}
		testkit.Refused(t, row.Err, c.cause)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	refused := func(phrase string) func(Figure, error) {
		return func(_ Figure, err error) {
			t.Helper()
			testkit.Refused(t, err, phrase)
		}
	}
	line := pathOf(2, 0, 0, 1, 1)
	refused("no points")(Path(sigops.Path{}))
	refused("too large")(Path(pathOf(1, -1e308, 1e308)))
	refused("2 names")(Grid([]sigops.Path{line}, "a", "b"))
	refused("no paths")(Sketches(SketchOptions{}, Sketch{}))
	refused("outside its path")(Path(line, 2))
	refused("empty")(Coefficients(sigops.Tensor{}))
	refused("no path")(Stages(invert.Result{}, line))
	refused("original has 1")(Reconstruction(invert.Result{Path: line}, pathOf(1, 0)))
	refused("no residuals")(Residuals(invert.Result{}))
	refused("no results")(Results(nil, nil))
	refused("no symmetrization")(Signs(nil))
	refused("empty")(Mass(symmetrize.Table{}))
	refused("row 0, column 1")(HeatMap(mat.NewDense(1, 2, []float64{0, math.NaN()}), HeatOptions{}))
	refused("2 values of X")(Lines(LineOptions{}, Series{X: []float64{1, 2}, Y: []float64{1}}))
	refused("2 columns")(FrameLines(dataframe.DataFrame{}, LineOptions{}))
}

func TestFiguresSayWhatTheyMergeOrLeaveOut(t *testing.T) {
	for rows, want := range map[int]string{200: "", 201: "201 × 2 values in 200 × 2 squares"} {
		title := testkit.Must(HeatMap(mat.NewDense(rows, 2, nil), HeatOptions{})).Title
		if !strings.HasPrefix(title, want) || (title == "") != (want == "") {
			t.Errorf("a heat map of %d rows is titled %q", rows, title)
		}
	}
	for dim, want := range map[int]string{3: "", 4: "the first 3 of 4 channels"} {
		result := invert.Result{Path: pathOf(dim, testkit.Walk(testkit.Rand(2), 3, dim)...)}
		title := testkit.Must(Results([]invert.Result{result, result}, nil)).Title
		if title != want {
			t.Errorf("results in %d channels are titled %q", dim, title)
		}
	}
	many, _ := symmetrized(datasets.Semicircle(11), 201, 20_000)
	says(t, testkit.Must(Stages(many, sigops.Path{})), "201 pieces share 200 rows")
	wide, _ := symmetrized(pathOf(13, testkit.Walk(testkit.Rand(2), 2, 13)...), 1, 1)
	says(t, testkit.Must(Signs(wide.Symmetrization)), "the first 12 of 13 channels")
	says(t, testkit.Must(Marginals(wide.Symmetrization)), "the first 12 of 13 channels")
	says(t, testkit.Must(Marginal(wide.Symmetrization, 1)), "the first 12 of 13 channels")
}

func TestSparseResultIsDrawnAsTheDenseOneIs(t *testing.T) {
	dense, source := symmetrized(datasets.Sine(51), 12, 0)
	options := invert.Options{Symmetrize: invert.SymmetrizeOptions{Sparse: true}}
	sparse := testkit.Must(invert.FromSource(t.Context(), source, options))
	third := func(s *invert.Symmetrization) (Figure, error) { return Marginal(s, 3) }
	for _, draw := range []func(*invert.Symmetrization) (Figure, error){Marginals, third} {
		got, want := testkit.Must(draw(sparse.Symmetrization)), testkit.Must(draw(dense.Symmetrization))
		if !bytes.Equal(testkit.Must(got.Encode("svg")), testkit.Must(want.Encode("svg"))) {
			t.Errorf("%v differs", got)
		}
	}
}
