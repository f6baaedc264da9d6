package invert_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/invert"
)

// lissajous is the closed curve (sin(at + phase), sin bt).
func lissajous(a, b, phase float64) sigops.Path {
	const points = 401
	var values []float64
	for i := range points {
		t := 2 * math.Pi * float64(i) / (points - 1)
		values = append(values, math.Sin(a*t+phase), math.Sin(b*t))
	}
	return testpath.Of(2, values...)
}

// symmetricCurves are the test curves and five Lissajous curves.
func symmetricCurves() []datasets.Track {
	curves := append(datasets.Curves(201).Tracks, datasets.Track{ID: "helix", Path: datasets.Helix(201)})
	for _, c := range [][3]float64{{3, 2, 0}, {5, 2, 0}, {3, 4, 0}, {5, 4, 0}, {1, 3, math.Pi / 2}} {
		name := fmt.Sprintf("Lissajous %v:%v at %.2f", c[0], c[1], c[2])
		curves = append(curves, datasets.Track{ID: name, Path: lissajous(c[0], c[1], c[2])})
	}
	return curves
}

// matchOwnChords checks that at each k a curve comes back nearly as well as its own k chords
// would give it, and with no warning.
func matchOwnChords(t *testing.T, curve datasets.Track, counts []int) {
	t.Helper()
	const mostRatio = 3
	for _, pieces := range counts {
		result, distance := roundTrip(curve.Path, pieces, invert.SymmetrizeOptions{Sparse: true})
		chords := testkit.Must(sigops.ReconstructionError(curve.Path, testkit.Must(curve.Path.Resample(pieces+1))))
		t.Logf("%s, k = %d: %.2f times the error of its chords", curve.ID, pieces, distance/chords)
		if !(distance <= mostRatio*chords) || result.Warnings != nil {
			t.Errorf("%s, k = %d: the error is %.3g, and %.3g for its chords; it warns %q",
				curve.ID, pieces, distance, chords, result.Warnings)
		}
	}
}

func TestSymmetricCurvesComeBackAsWellAsTheirChords(t *testing.T) {
	var counts []int
	for pieces := 8; pieces <= 32; pieces++ {
		counts = append(counts, pieces)
	}
	for _, curve := range symmetricCurves() {
		t.Run(curve.ID, func(t *testing.T) {
			t.Parallel()
			matchOwnChords(t, curve, counts)
		})
	}
}

// offTheCurve returns how far the vertices of a result lie from a path that starts at the origin.
func offTheCurve(result, path sigops.Path) (furthest float64) {
	dense := testkit.Must(testkit.Must(path.StartAt()).Resample(2000))
	for i := range result.Len() {
		nearest := math.Inf(1)
		for j := range dense.Len() {
			nearest = min(nearest, math.Hypot(result.At(i, 0)-dense.At(j, 0), result.At(i, 1)-dense.At(j, 1)))
		}
		furthest = max(furthest, nearest)
	}
	return furthest
}

func TestOneCutOfATieIsFollowed(t *testing.T) {
	zigzag := testpath.Of(2, 0, 0, 1, 1, 2, 0, 3, 1, 4, 0)
	for name, c := range map[string]struct {
		path   sigops.Path
		pieces int
	}{
		"the eight, whose cuts differ in direction": {datasets.Eight(201), 4},
		"a Lissajous curve":                         {lissajous(3, 2, 0), 16},
		"a zigzag, whose cuts differ in a sign":     {zigzag, 5},
		"the same, where one rival hides another":   {zigzag, 7},
	} {
		result := symmetrized(c.path, c.pieces, invert.SymmetrizeOptions{})
		// The separators of any one cut stand on the curve, and those of a mean of cuts do not.
		gap := offTheCurve(result.Path, c.path) / c.path.Diagonal()
		if gap > 0.02 || result.Symmetrization.Ties == nil || result.Warnings != nil {
			t.Errorf("%s: a vertex is %.2g off, with the ties %v and the warnings %q",
				name, gap, result.Symmetrization.Ties, result.Warnings)
		}
	}
	result := symmetrized(datasets.Spiral(201), 8, invert.SymmetrizeOptions{})
	if result.Symmetrization.Ties != nil {
		t.Errorf("the spiral has the ties %v", result.Symmetrization.Ties)
	}
}

// This Lissajous curve runs forth and back along one arc, so its signature is that of a point.
func TestARetracedCurveIsNotCalledNoisy(t *testing.T) {
	result := symmetrized(lissajous(3, 2, math.Pi/4), 8, invert.SymmetrizeOptions{})
	if result.Path.Len() != 1 || !warns(result, "only rounding errors") || warns(result, "shuffle") {
		t.Errorf("got %d points, with the warnings %q", result.Path.Len(), result.Warnings)
	}
}

// The sum over all words takes in every cut, as it does in the paper.
func TestATieThatIsNotFollowedIsNamed(t *testing.T) {
	result := symmetrized(datasets.Eight(51), 4, invert.SymmetrizeOptions{Block: 30, AllWords: true})
	if !warns(result, "several peaks") || !warns(result, "undecided") || result.Symmetrization.Ties != nil {
		t.Errorf("got the ties %v and the warnings %q", result.Symmetrization.Ties, result.Warnings)
	}
}
