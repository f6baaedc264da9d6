package invert_test

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/invert"
)

// meanCount is the mean ℓ of a channel, from the piece's band.
func meanCount(piece invert.Piece, channel int) (mean float64) {
	first, step, shares := piece.Band(channel)
	for i, share := range shares {
		mean += share * (float64(first+i*step) + float64(step-1)/2)
	}
	return mean
}

func TestSparseResultHasTheMassOfTheDenseOne(t *testing.T) {
	for _, path := range []sigops.Path{datasets.Sine(51), datasets.Helix(51)} {
		dense := symmetrized(path, 16, invert.SymmetrizeOptions{})
		sparse := symmetrized(path, 16, invert.SymmetrizeOptions{Sparse: true})
		testkit.Near(t, "the path", sparse.Path.Flat(), dense.Path.Flat(), 0)
		for j, piece := range sparse.Symmetrization.Pieces {
			for q, whole := range dense.Symmetrization.Pieces[j].Marginals {
				first, step, shares := piece.Band(q)
				allEntries := len(whole) == dense.Symmetrization.Block+1
				if piece.Marginals != nil || !allEntries || step != 1 || len(shares) > len(whole)/2 {
					t.Fatalf("the band has %d values in steps of %d, and the marginal %d",
						len(shares), step, len(whole))
				}
				testkit.Near(t, "the band", shares, whole[first:first+len(shares)], 0)
				testkit.Near(t, "its mass", []float64{floats.Sum(shares)}, []float64{1}, 1e-12)
			}
		}
	}
}

// On a line, 2ℓ is binomial but for being even, so its mean is known.
func TestMarginalsPastTheMemoryLimitAreKeptAsBands(t *testing.T) {
	const block = 500_000_000
	line := testpath.Of(2, 0, 0, 3, -1)
	result, distance := roundTrip(line, 3, invert.SymmetrizeOptions{Block: block})
	if distance > 1e-6 || result.Warnings != nil {
		t.Errorf("the error is %v, with the warnings %q", distance, result.Warnings)
	}
	for _, piece := range result.Symmetrization.Pieces {
		means := []float64{meanCount(piece, 0) / block, meanCount(piece, 1) / block}
		testkit.Near(t, "the mean counts", means, []float64{0.75, 0.25}, 1e-8)
		if piece.Marginals != nil {
			t.Error("the marginals are dense")
		}
	}
}

func TestWarningsOfThePathSourceReachTheResult(t *testing.T) {
	path := testpath.Random(testkit.Rand(1), 400, 2)
	// The source's budget for work follows the memory limit.
	defer sigops.SetMemoryLimit(sigops.SetMemoryLimit(1 << 20))
	result := symmetrized(path, 3, invert.SymmetrizeOptions{Block: 10})
	if !warns(result, "missed its tolerance") {
		t.Errorf("it warns %q", result.Warnings)
	}
}
