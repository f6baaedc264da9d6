package fit

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

func TestPivotsStopWhenTheOthersArePredicted(t *testing.T) {
	// Variable 0 is half the sum of 1 and 3, with an error of 0.001. Variable 2 is exactly half of 3.
	root := mat.NewDense(4, 3, []float64{1, 0.5, 0.001, 2, 0, 0, 0, 0.5, 0, 0, 1, 0})
	var covariance mat.SymDense
	covariance.SymOuterK(1, root)
	for name, c := range map[string]struct {
		cutoff float64
		sample []float64
		want   []int
	}{
		"nothing matters":              {10, []float64{2, 2, 1, 2}, []int{1}},
		"the error is small":           {0.01, []float64{2, 2, 1, 2}, []int{1, 3}},
		"the error is not small":       {1e-4, []float64{2, 2, 1, 2}, []int{0, 1, 3}},
		"the sample has a large error": {0.01, []float64{2.1, 2, 1, 2}, []int{0, 1, 3}},
	} {
		got := pivots(covariance.RawSymmetric().Data, make([]float64, 16), c.sample, c.cutoff)
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
	if len(pivots([]float64{math.NaN(), 0, 0, 1}, make([]float64, 4), []float64{0, 0}, 1)) == 0 {
		t.Error("NaN left no variable")
	}
}

func TestLeavingOutPredictedWordsBarelyMovesAFit(t *testing.T) {
	const floor = 0.01
	path := datasets.Spiral(41)
	start := polyline.Of(path).WithCosines(4, 0.002, testkit.Rand(1))
	penalty := Penalty{Weight: 3e-3, Bend: 0.02, HuberScale: 10}
	solve := func(cutoff float64) Fit {
		p := problemOf(t, path, 8)
		p.Whiten(start, cutoff, floor, 1, 0.15, testkit.Rand(2))
		return p.Solve(start, penalty, Settings{MaxIterations: 30, MinGain: 1e-6})
	}
	all, few := solve(0), solve(floor*penalty.Weight)
	if len(few.residuals) >= len(all.residuals) {
		t.Errorf("%d of %d words were kept", len(few.residuals), len(all.residuals))
	}
	testkit.Near(t, "the ratio of the costs", []float64{few.Cost / all.Cost}, []float64{1}, 0.01)
}

func TestTheWhiteningIsWhatADenseInverseGives(t *testing.T) {
	const floor, ceiling = 0.01, 2
	line := polyline.Of(testpath.Random(testkit.Rand(1), 30, 2)).Scale(0.1)
	p := problemOf(t, datasets.Spiral(41), 8)
	n := p.Words()
	shifted := func(a mat.Symmetric, shift float64) *mat.SymDense {
		sum := mat.NewSymDense(n, nil)
		sum.AddSym(a, mat.NewDiagDense(n, slices.Repeat([]float64{shift}, n)))
		return sum
	}
	var inverse, want, got mat.Dense
	covariance := mat.NewSymDense(n, p.covariance(line, 0.2, testkit.Rand(2)))
	if err := inverse.Inverse(shifted(covariance, ceiling*ceiling)); err != nil {
		t.Fatal(err)
	}
	inverse.Scale(-math.Pow(ceiling, 4), &inverse)
	capped := mat.NewSymDense(n, inverse.RawMatrix().Data)
	if err := want.Inverse(shifted(capped, ceiling*ceiling+floor*floor)); err != nil {
		t.Fatal(err)
	}
	p.Whiten(line, 0, floor, ceiling, 0.2, testkit.Rand(2))
	w := mat.NewDense(n, n, p.Whitening.lower)
	got.Mul(w.T(), w)
	if !mat.EqualApprox(&got, &want, 1e-3) {
		t.Error("WᵀW is not the inverse of the capped covariance")
	}
}
