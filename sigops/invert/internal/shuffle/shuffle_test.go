package shuffle

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

func TestDefectsAgreeWithTheShuffleProduct(t *testing.T) {
	random := testkit.Rand(1)
	flat := make([]float64, 2+4+8+16)
	for i := range flat {
		flat[i] = random.NormFloat64()
	}
	tensor := testkit.Must(sigops.FromFlat(2, flat))
	at := func(word sigops.Word) float64 { return testkit.Must(tensor.Coefficient(word)) }
	want := make([]float64, 4)
	for m := 2; m <= 4; m++ {
		for cut := 1; cut <= m/2; cut++ {
			norm := 0.0
			for bits := range 1 << m {
				word := make(sigops.Word, m)
				for i := range word {
					word[i] = 1 + bits>>i&1
				}
				gap := -at(word[:cut]) * at(word[cut:])
				for _, term := range sigops.Shuffle(word[:cut], word[cut:]) {
					gap += term.Coefficient * at(term.Word)
				}
				norm = math.Hypot(norm, gap)
			}
			factorials := math.Gamma(float64(cut+1)) * math.Gamma(float64(m-cut+1))
			want[m-1] = max(want[m-1], norm*factorials/math.Pow(tensor.LengthEstimate(), float64(m)))
		}
	}
	testkit.Near(t, "the defects", levelDefects(tensor), want, 1e-12)
	defect := floats.Max(levelDefects(testkit.Must(sigops.Signature(datasets.Helix(30), 5))))
	if defect > 1e-14 {
		t.Errorf("a signature has the defect %v", defect)
	}
}

func TestAMeanOfLoopsHasItsDefectInAnyNumberOfChannels(t *testing.T) {
	// A square and its reverse share their increment, so only the areas show their mean.
	defectIn := func(dim int) float64 {
		points := make([]float64, 5*dim)
		points[dim], points[2*dim], points[2*dim+1], points[3*dim+1] = 1, 1, 1, 1
		square := testkit.Must(sigops.PathFromFlat(dim, points))
		mean := testkit.Must(sigops.Signature(square, 4)).Flat()
		floats.Add(mean, testkit.Must(sigops.Signature(square.Reverse(), 4)).Flat())
		floats.Scale(0.5, mean)
		return Defect(testkit.Must(sigops.FromFlat(dim, mean)))
	}
	// Level 4 of 17 channels is wider than everySplitWidth.
	plane, wide := defectIn(2), defectIn(17)
	if plane < 0.1 || math.Abs(wide-plane) > 1e-12 {
		t.Errorf("the defect is %v in 2 channels, and %v in 17", plane, wide)
	}
}
