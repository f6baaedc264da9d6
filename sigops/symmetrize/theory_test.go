package symmetrize_test

import (
	"math"
	"slices"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

func TestLevelsAtThePapersBlockSize(t *testing.T) {
	for pieces, level := range map[int]int{1: 3, 4: 716, 16: 90896} {
		got := testkit.Must(symmetrize.PaperShape(2, pieces)).Level()
		if got != level {
			t.Errorf("k = %d needs level %d, want %d", pieces, got, level)
		}
	}
}

func TestModulusOfAPolyline(t *testing.T) {
	// Of length 4: east, a repeated point, north-east, north.
	path := testpath.Of(2, 0, 0, 1, 0, 1, 0, 2, 1, 2, 2)
	for span, want := range map[float64]float64{0.01: 4, 0.49: 4, 0.51: 8} {
		testkit.Near(t, "δ", []float64{testkit.Must(symmetrize.Modulus(path, span))}, []float64{want}, 1e-14)
	}
	_, err := symmetrize.Modulus(path, 0)
	testkit.Refused(t, err, "span")
}

func TestTheoremOnALine(t *testing.T) {
	// δ is 0, so η is L/√k, and w̃ is the letter with 3/4 of the length.
	line := testpath.Of(2, 0, 0, 1, -3)
	for pieces, holds := range map[int]bool{1820: false, 1821: true} {
		g := testkit.Must(symmetrize.Theorem(line, pieces))
		root := math.Sqrt(float64(pieces))
		testkit.Near(t, "ε, η, its limit and the bound", []float64{g.Epsilon, g.Eta, g.EtaLimit, g.Bound},
			[]float64{math.Sqrt2 / root, 4 / root, 3.0 / 32, 16 * 4 / root * (1 + 2*4.0/3)}, 1e-14)
		if g.Holds != holds || !slices.Equal(g.Word, sigops.Word{2}) {
			t.Errorf("k = %d gives %+v", pieces, g)
		}
	}
	g := testkit.Must(symmetrize.Theorem(testpath.Of(3, 0, 0, 0, 2, 1, 1), 100))
	testkit.Near(t, "in three dimensions", []float64{g.EtaLimit, g.Bound},
		[]float64{2.0 / 64, 32 * (1 + 2*4.0/2) * 0.4}, 1e-14)
}

func TestTheoremOnAClosedCurveUsesTheArea(t *testing.T) {
	g := testkit.Must(symmetrize.Theorem(datasets.Circle(401), 16))
	if len(g.Word) != 2 || g.Holds {
		t.Errorf("got %+v", g)
	}
	testkit.Near(t, "the limit", []float64{g.EtaLimit}, []float64{math.Pi / (32 * 8)}, 1e-4)
}

func TestTheoremNeedsAPathThatLeavesATrace(t *testing.T) {
	_, err := symmetrize.Theorem(testpath.Of(2, 1, 1), 4)
	testkit.Refused(t, err, "length 0")
	_, err = symmetrize.Theorem(testpath.Of(2, 0, 0, 1, 1, 0, 0), 4)
	testkit.Refused(t, err, "does not apply", "zero")
}

func TestVelocityError(t *testing.T) {
	corner := testpath.Of(2, 0, 0, 1, 0, 1, 0, 1, 3) // of length 4, with a repeated point
	for name, c := range map[string]struct {
		original, reconstruction sigops.Path
		want                     float64
	}{
		"its chord":        {corner, testpath.Of(2, 0, 0, 1, 3), 6},
		"itself, moved":    {corner, testpath.Of(2, 0.1, 0.7, 0.4, 0.7, 1.1, 0.7, 1.1, 3.7), 0},
		"twice as long":    {corner, testkit.Must(corner.Scale(2)), 4},
		"a point":          {corner, testpath.Of(2, 0, 0), 4},
		"three dimensions": {testpath.Of(3, 0, 0, 0, 1, 2, 3), testpath.Of(3, 0, 0, 0, 2, 2, 1), 2},
	} {
		got := testkit.Must(symmetrize.VelocityError(c.original, c.reconstruction))
		if !(math.Abs(got-c.want) < 1e-12) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
	testkit.Refused(t, testkit.Err(symmetrize.VelocityError(corner, testpath.Of(1, 0, 1))), "2 channels")
	testkit.Refused(t, testkit.Err(symmetrize.VelocityError(corner, sigops.Path{})), "no points")
}
