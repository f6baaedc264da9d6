package posterior

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

func unitVector(length, i int) []float64 {
	x := make([]float64, length)
	x[i] = 1
	return x
}

// arc returns a curve of about unit length, and its signature.
func arc(depth int) (polyline.Line, sigops.Tensor) {
	line := polyline.Of(datasets.Semicircle(49))
	line = line.Scale(1 / line.Length())
	return line, testkit.Must(sigops.Signature(testkit.Must(line.Path()), depth))
}

func TestPullingBackIsTheTransposeOfThePrior(t *testing.T) {
	p := newPrior(7)
	// The last position is the sum of the increments, whose gradient is all ones.
	got := slices.Repeat([]float64{1}, p.n)
	p.pullBack(got)
	want, positions := make([]float64, p.n), make([]float64, p.n)
	for i := range want {
		p.positions(positions, unitVector(p.n, i))
		want[i] = positions[p.n-1]
	}
	testkit.Near(t, "the gradient", got, want, 1e-14)
}

func TestThePriorsSquaresAreTheSumOverABasis(t *testing.T) {
	line, _ := arc(1)
	g := newGauge(line.Resample(9), newPrior(9), mat.NewDense(3, 2, []float64{1, 2, 0, 3, -1, 1}))
	want := make([]float64, 9)
	for i := range 18 {
		g.addSquares(want, 1, unitVector(18, i))
	}
	testkit.Near(t, "the squares", g.priorSquares(), want, 1e-12)
}

func TestTheStepLeadsBackToThePath(t *testing.T) {
	line, sig := arc(5)
	// Moving the middle sideways leaves the ends where they were.
	const bump = 1e-3
	bent := line.Clone()
	for k := range bent.Segments() {
		rise := math.Pow(math.Sin(math.Pi*float64(k+1)/48), 2) - math.Pow(math.Sin(math.Pi*float64(k)/48), 2)
		bent.Channel(1)[k] += bump * rise
	}
	fitted := Fit{Signature: sig, Line: bent, Back: mat.NewDense(2, 2, []float64{1, 0, 0, 1})}
	step := fitted.Spread(5, Gains{Missed: 1.0 / stepGain})
	if math.Abs(step[24]/bump-1) > 0.2 || step[2] > bump/5 {
		t.Errorf("a bump of %v in the middle gives the step %.2g", bump, step)
	}
}

func TestNoiseAndShallownessLeaveMoreOpen(t *testing.T) {
	line, sig := arc(6)
	open := func(depth int, noise float64) float64 {
		fitted := Fit{Signature: sig, Noise: noise, Line: line, Back: mat.NewDense(2, 2, []float64{1, 0, 0, 1})}
		return floats.Max(fitted.Spread(depth, Gains{Open: 1}))
	}
	for _, widths := range [][]float64{{open(6, 0), open(4, 0), open(3, 0)}, {open(6, 0), open(6, 0.1), open(6, 1e6)}} {
		if !(widths[0] < widths[1] && widths[1] < widths[2]) {
			t.Errorf("these should rise: %.2g", widths)
		}
	}
}
