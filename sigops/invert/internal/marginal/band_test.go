package marginal

import (
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops/internal/sparse"
)

func TestABandAnswersAsItsDenseMarginalDoes(t *testing.T) {
	const block = 40
	band := NewBand(sparse.Band{First: 11, Step: 1, Values: []float64{1, -3, 8, 5, 2, 1}}, block)
	dense := New(band.Dense(block))
	centre, _ := band.Passing(0.2, 0.5)
	wantCentre, _ := dense.Passing(0.2, 0.5)
	got := []float64{band.Mean(), band.Narrowest(0.5), band.HalfWidth(0.1, 0.5), band.Within()(0.3, 0.03), centre}
	want := []float64{dense.Mean(), dense.Narrowest(0.5), dense.HalfWidth(0.1, 0.5), 12.0 / 20, wantCentre}
	testkit.Near(t, "the answers", got, want, 1e-12)
}

func TestHeaviestPeakRunsFromValleyToValley(t *testing.T) {
	// Each value covers ten ℓ. The middle peak is lower than the first, but has more mass.
	values := []float64{0, 30, 1, 20, 25, 20, 2, 18, 0}
	band := NewBand(sparse.Band{First: 100, Step: 10, Values: values}, 1000)
	least, most, valley, found := band.Heaviest(0.05)
	if least != 120 || most != 169 || !found {
		t.Errorf("the peak runs from %d to %d, found %v", least, most, found)
	}
	testkit.Near(t, "the valley", []float64{valley}, []float64{2.0 / 25}, 1e-12)
	_, _, _, found = band.Heaviest(0.4)
	if found {
		t.Error("a peak with under 0.4 of the mass counted as a rival")
	}
}
