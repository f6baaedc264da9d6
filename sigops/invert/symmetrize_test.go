package invert_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/invert/internal/marginal"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

// roundTrip symmetrizes a path, at the paper's n unless the rules give one.
func roundTrip(path sigops.Path, pieces int, rules invert.SymmetrizeOptions) (invert.Result, float64) {
	result := symmetrized(path, pieces, rules)
	return result, testkit.Must(sigops.ReconstructionError(path, result.Path))
}

func symmetrized(path sigops.Path, pieces int, rules invert.SymmetrizeOptions) invert.Result {
	source := testkit.Must(symmetrize.FromPath(path, pieces, rules.Block))
	return testkit.Must(invert.FromSource(context.Background(), source, invert.Options{Symmetrize: rules}))
}

func warns(result invert.Result, phrase string) bool {
	return strings.Contains(strings.Join(result.Warnings, "\n"), phrase)
}

func TestSymmetrizationConverges(t *testing.T) {
	// The limits are about 15% over the errors in docs/symmetrization.md, or less.
	for name, c := range map[string]struct {
		path   sigops.Path
		limits map[int]float64 // by k
	}{
		"semicircle": {datasets.Semicircle(201), map[int]float64{8: 0.0115, 16: 0.0033, 32: 0.00091}},
		"circle":     {datasets.Circle(201), map[int]float64{8: 0.031, 16: 0.009, 32: 0.0026}},
		"sine":       {datasets.Sine(201), map[int]float64{8: 0.0207, 16: 0.0086, 32: 0.0031}},
		"eight":      {datasets.Eight(201), map[int]float64{8: 0.071, 16: 0.0368, 32: 0.0115}},
		"spiral":     {datasets.Spiral(201), map[int]float64{8: 0.074, 16: 0.051, 32: 0.0115}},
		"helix":      {datasets.Helix(201), map[int]float64{8: 0.025, 16: 0.0072, 32: 0.002}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			mirror := slices.Repeat([]float64{1}, c.path.Dim())
			mirror[0] = -1
			for variant, path := range map[string]sigops.Path{
				"as it is":  c.path,
				"reversed":  c.path.Reverse(),
				"reflected": testkit.Must(c.path.Transform(mat.NewDiagDense(len(mirror), mirror))),
				"tiny":      testkit.Must(c.path.Scale(1e-6)),
				"huge":      testkit.Must(c.path.Scale(1e6)),
			} {
				for pieces, limit := range c.limits {
					if pieces == 32 && variant != "as it is" {
						continue // too slow to repeat
					}
					_, distance := roundTrip(path, pieces, invert.SymmetrizeOptions{})
					if !(distance <= limit) {
						t.Errorf("%s, the error at k = %d is %.3g, over %v", variant, pieces, distance, limit)
					}
				}
			}
		})
	}
}

func TestSymmetrizationOfDegeneratePaths(t *testing.T) {
	for name, path := range map[string]sigops.Path{
		"a line":               testpath.Of(2, 1, 1, -2, 3),
		"nearly along an axis": testpath.Of(2, 0, 0, 1, -1e-3),
		"along one axis":       testpath.Of(3, 0, 0, 0, 0, -2, 0),
		"one dimension":        testpath.Of(1, 0, -1, -3),
		"repeated points":      testpath.Of(2, 0, 0, 0, 0, 1, 2, 1, 2, 1, 2, 2, 4),
		"a single point":       testpath.Of(2, 5, 5),
		"a point, repeated":    testpath.Of(2, 5, 5, 5, 5),
	} {
		sig := testkit.Must(sigops.Signature(path, 7))
		stored := testkit.Must(invert.Invert(t.Context(), sig, invert.Options{Method: invert.Symmetrize}))
		results := []invert.Result{stored}
		for _, pieces := range []int{1, 2, 5} {
			result, _ := roundTrip(path, pieces, invert.SymmetrizeOptions{})
			results = append(results, result)
		}
		for i, result := range results {
			distance := testkit.Must(sigops.ReconstructionError(path, result.Path))
			if distance > 1e-6 || result.Warnings != nil {
				t.Errorf("%s, run %d: the error is %v, with the warnings %q", name, i, distance, result.Warnings)
			}
		}
	}
}

func TestSymmetrizationSeesNoRetracedStroke(t *testing.T) {
	for _, c := range [][2]sigops.Path{
		{testpath.Of(1, 0, 5, -1, 2), testpath.Of(1, 0, 2)},
		{testpath.Of(2, 0, 0, 1, 1, 4, 0, 1, 1, 2, 2), testpath.Of(2, 0, 0, 2, 2)},
		{testpath.Of(2, 0, 0, 1, 2, 0, 0), testpath.Of(2, 0, 0)},
	} {
		result, _ := roundTrip(c[0], 4, invert.SymmetrizeOptions{})
		if testkit.Must(sigops.ReconstructionError(c[1], result.Path)) > 1e-6 {
			t.Errorf("%v came back as %v", c[0].Flat(), result.Path.Flat())
		}
	}
}

func TestSymmetrizationOfAClosedCurveWithCorners(t *testing.T) {
	square := testpath.Of(2, 0, 0, 1, 0, 1, 1, 0, 1, 0, 0)
	_, distance := roundTrip(square, 8, invert.SymmetrizeOptions{})
	if distance > 0.02 {
		t.Errorf("the error is %v", distance)
	}
}

func TestOnePieceOfAClosedCurveIsAPoint(t *testing.T) {
	for name, path := range map[string]sigops.Path{
		"closed exactly":            testpath.Of(2, 0, 0, 1, 0, 1, 1, 0, 1, 0, 0),
		"closed to within rounding": datasets.Circle(50),
	} {
		result, _ := roundTrip(path, 1, invert.SymmetrizeOptions{})
		if result.Path.Len() != 1 || !warns(result, "cancel") || result.Verdict != invert.Unmatched {
			t.Errorf("%s: got %v, %s, with the warnings %q", name, result.Path, result.Verdict, result.Warnings)
		}
	}
}

func TestSymmetrizationKeepsEveryStage(t *testing.T) {
	path := testkit.Must(testpath.Of(2, 0, 0, 3, 1, 2, 4).WithChannels("east", "north"))
	result, _ := roundTrip(path, 2, invert.SymmetrizeOptions{Block: 2000})
	steps := result.Symmetrization
	named := slices.Equal(result.Path.Channels(), path.Channels())
	if steps.Level != 8002 || steps.AllWords || !slices.Equal(steps.Separators, sigops.Word{2}) || !named {
		t.Errorf("got level %d, the word %v, and %v", steps.Level, steps.Separators, result.Path)
	}
	second := steps.Pieces[1]
	testkit.Near(t, "the second piece", slices.Concat(second.Direction, second.SignRatios, []float64{second.Length}),
		[]float64{0.25, 0.75, -4, 4, 4}, 0.01)
	testkit.Near(t, "ζ", steps.Unit.Flat(), []float64{0, 0, 0.375, 0.125, 0.25, 0.5}, 0.03)
	peak := slices.Index(second.Marginals[0], slices.Max(second.Marginals[0]))
	if math.Abs(float64(peak)-500) > 30 || second.Window > 0.02 {
		t.Errorf("the marginal peaks at %d, in a window of %v", peak, second.Window)
	}

	// Where x turns back, the two sides of the corner cancel in the paper's word.
	result, _ = roundTrip(path, 2, invert.SymmetrizeOptions{Block: 2000, PaperSeparators: true})
	if !slices.Equal(result.Symmetrization.Separators, sigops.Word{1}) || !warns(result, "nearly cancel") {
		t.Errorf("the paper's rule gives the word %v and the warnings %q",
			result.Symmetrization.Separators, result.Warnings)
	}
}

// spiralSteps symmetrizes the spiral in 16 pieces, and checks the error against a limit.
func spiralSteps(t *testing.T, rules invert.SymmetrizeOptions, limit float64) *invert.Symmetrization {
	t.Helper()
	result, distance := roundTrip(datasets.Spiral(201), 16, rules)
	if !(distance <= limit) {
		t.Errorf("%+v gives the error %v, over %v", rules, distance, limit)
	}
	return result.Symmetrization
}

func TestThePapersSeparatorsAreTheLargestShares(t *testing.T) {
	steps := spiralSteps(t, invert.SymmetrizeOptions{PaperSeparators: true}, 0.05)
	for j, letter := range steps.Separators {
		direction := steps.Pieces[j].Direction
		if direction[letter-1] != slices.Max(direction) {
			t.Errorf("the letter %d follows the direction %v", letter, direction)
		}
	}
}

func TestWindowRulesReadTheDirectionFromTheMarginal(t *testing.T) {
	const half = 0.5 // of the mass, which a window must hold
	passing := func(halfWidth float64) func(marginal.Marginal) float64 {
		return func(m marginal.Marginal) float64 {
			centre, _ := m.Passing(halfWidth, half)
			return centre
		}
	}
	narrowest := func(m marginal.Marginal) float64 { return m.Narrowest(half) }
	for _, c := range []struct {
		rules invert.SymmetrizeOptions
		limit float64
		read  func(marginal.Marginal) float64
	}{
		{invert.SymmetrizeOptions{Direction: invert.NarrowestWindow}, 0.05, narrowest},
		{invert.SymmetrizeOptions{Direction: invert.PaperWindow, HalfWidth: 0.02}, 0.05, passing(0.02)},
		{invert.SymmetrizeOptions{Direction: invert.PaperWindow}, 0.1, passing(2 / math.Sqrt(16))},
	} {
		for _, piece := range spiralSteps(t, c.rules, c.limit).Pieces {
			share := c.read(piece.Marginals[0])
			testkit.Near(t, fmt.Sprintf("%+v", c.rules), piece.Direction, []float64{share, 1 - share}, 1e-14)
		}
	}
}

func TestThePapersLengthIsOneScaleThatMatchesTheFirstCoefficient(t *testing.T) {
	steps := spiralSteps(t, invert.SymmetrizeOptions{PaperLength: true}, 0.07)
	scaled := testkit.Must(steps.Unit.Scale(steps.Path.Length()))
	testkit.Near(t, "the path", steps.Path.Flat(), scaled.Flat(), 1e-13)

	// The spiral is not closed, so that coefficient is the largest of level 1.
	largestMove := func(path sigops.Path) []float64 {
		return []float64{floats.Norm(testkit.Must(sigops.Signature(path, 1)).Flat(), math.Inf(1))}
	}
	testkit.Near(t, "the coefficient", largestMove(steps.Path), largestMove(datasets.Spiral(201)), 1e-13)
}

func TestThePapersRulesWarnWhereTheyAreUndefined(t *testing.T) {
	narrow := invert.SymmetrizeOptions{Direction: invert.PaperWindow, HalfWidth: 1e-4}
	result, _ := roundTrip(datasets.Spiral(201), 4, narrow)
	if !warns(result, "no window") {
		t.Errorf("too narrow a window gave the warnings %q", result.Warnings)
	}
	result, _ = roundTrip(datasets.Circle(60), 2, invert.SymmetrizeOptions{PaperLength: true})
	if !warns(result, "length rule is undefined") {
		t.Errorf("two pieces enclose no area, but the warnings are %q", result.Warnings)
	}
}

func TestThePapersSumOverAllWords(t *testing.T) {
	rules := invert.SymmetrizeOptions{Block: 10, AllWords: true, PaperSeparators: true, PaperLength: true}
	result, distance := roundTrip(datasets.Semicircle(21), 4, rules)
	if !result.Symmetrization.AllWords || distance > 0.1 {
		t.Errorf("the sum over all words gives the error %v", distance)
	}
}

func TestSymmetrizationFitsAStoredSignature(t *testing.T) {
	path := datasets.Semicircle(50)
	sig := testkit.Must(sigops.Signature(path, 15))
	run := func(rules invert.SymmetrizeOptions) (invert.Result, error) {
		return invert.Invert(t.Context(), sig, invert.Options{Method: invert.Symmetrize, Symmetrize: rules})
	}
	chosen := testkit.Must(run(invert.SymmetrizeOptions{}))
	distance := testkit.Must(sigops.ReconstructionError(path, chosen.Path))
	if distance > 0.1 || chosen.Symmetrization.Level > 15 {
		t.Errorf("level %d gives the error %v", chosen.Symmetrization.Level, distance)
	}
	given := testkit.Must(run(invert.SymmetrizeOptions{Pieces: 3}))
	fromPath, _ := roundTrip(path, 3, invert.SymmetrizeOptions{Block: 2})
	testkit.Near(t, "the two sources' paths", given.Path.Flat(), fromPath.Path.Flat(), 1e-6)

	_, err := run(invert.SymmetrizeOptions{Pieces: 4, Block: 2})
	testkit.Refused(t, err, "depth 20")
	_, err = run(invert.SymmetrizeOptions{Pieces: 6})
	testkit.Refused(t, err, "depth 18")
	_, err = run(invert.SymmetrizeOptions{Block: math.MaxInt})
	testkit.Refused(t, err, "too high")
	_, err = run(invert.SymmetrizeOptions{Direction: "median"})
	testkit.Refused(t, err, `"median"`, "narrowest")
}

func TestSymmetrizationInManyChannels(t *testing.T) {
	line := testpath.Random(testkit.Rand(1), 2, 60)
	sig := testkit.Must(sigops.Signature(line, 3))
	result := testkit.Must(invert.Invert(t.Context(), sig, invert.Options{Method: invert.Symmetrize}))
	testkit.Near(t, "the line", result.Path.Flat(), testkit.Must(line.StartAt()).Flat(), 1e-9)
}

func TestFromSourceOptions(t *testing.T) {
	source := testkit.Must(symmetrize.FromPath(datasets.Sine(30), 4, 0))
	last := 0.0
	result := testkit.Must(invert.FromSource(t.Context(), source, invert.Options{
		Start: []float64{7, 8}, Progress: func(done, total int) { last = float64(done) / float64(total) },
	}))
	testkit.Near(t, "the start, and the progress", append(result.Path.Point(0), last), []float64{7, 8, 1}, 0)

	_, err := invert.FromSource(t.Context(), source, invert.Options{Start: []float64{1}})
	testkit.Refused(t, err, "starting point")
	_, err = invert.FromSource(t.Context(), source, invert.Options{Symmetrize: invert.SymmetrizeOptions{Pieces: 5}})
	testkit.Refused(t, err, "k = 4")
	_, err = invert.FromSource(t.Context(), nil, invert.Options{})
	testkit.Refused(t, err, "no source")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err = invert.FromSource(ctx, source, invert.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
}

func BenchmarkSymmetrize(b *testing.B) {
	curves := append(datasets.Curves(201).Tracks, datasets.Track{ID: "helix", Path: datasets.Helix(201)})
	for _, pieces := range []int{4, 8, 16, 32} {
		for _, curve := range curves {
			b.Run(fmt.Sprintf("k=%d/%s", pieces, curve.ID), func(b *testing.B) {
				b.ReportAllocs()
				var distance float64
				for b.Loop() {
					_, distance = roundTrip(curve.Path, pieces, invert.SymmetrizeOptions{})
				}
				b.ReportMetric(distance, "error")
			})
		}
	}
}

func ExampleFromSource() {
	path := datasets.Semicircle(201)
	source, err := symmetrize.FromPath(path, 8, 0)
	if err != nil {
		log.Fatal(err)
	}
	result, err := invert.FromSource(context.Background(), source, invert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	distance, _ := sigops.ReconstructionError(path, result.Path)
	steps := result.Symmetrization
	fmt.Printf("%d pieces from level %d, error %.2f\n", len(steps.Pieces), steps.Level, distance)
	// Output: 8 pieces from level 8536, error 0.01
}
