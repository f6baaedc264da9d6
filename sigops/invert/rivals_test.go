package invert

import (
	"math"
	"slices"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

func TestTheGapsLieWhereARivalParts(t *testing.T) {
	for _, unit := range []float64{1, 1e-200, 1e200} {
		plane := func(values ...float64) sigops.Path {
			return testkit.Must(testkit.Must(sigops.PathFromFlat(2, values)).Scale(unit))
		}
		path := plane(0, 0, 1, 0, 2, 0, 3, 0, 4, 0)
		gaps := gapsAlongCurve(path, plane(0, 0, 2.7, 0, 3, 1, 3.3, 0, 4, 0))
		if math.Abs(gaps[3]/unit-1) > 0.08 || gaps[1]/unit > 1e-12 {
			t.Errorf("in units of %v, the gaps are %v", unit, gaps)
		}
		same := slices.Max(gapsAlongCurve(path, plane(0, 0, 4, 0)))
		moved := slices.Min(gapsAlongCurve(path, plane(0, 2, 4, 2)))
		if same/unit > 1e-12 || math.Abs(moved/unit-2) > 1e-12 {
			t.Errorf("the same line in other points gives %v, and moved by 2 it gives %v", same, moved)
		}
	}
}

func TestTheWidestGapIsAboutTheReconstructionError(t *testing.T) {
	for seed := range uint64(12) {
		path := testkit.Must(datasets.Brownian(5+30*int(seed), 2, seed))
		rival := testkit.Must(datasets.Brownian(40, 2, seed+100))
		want := testkit.Must(sigops.ReconstructionError(path, rival))
		gaps := gapsAlongCurve(path, rival)
		got := slices.Max(gaps) / path.Diagonal()
		if got < 0.8*want || got > 1.3*want || len(gaps) != path.Len() {
			t.Errorf("seed %d: got %v with %d values for %d points, want %v", seed, got, len(gaps), path.Len(), want)
		}
	}
}
