package invert

import (
	"math"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

func TestTheSpreadLiesWhereARivalParts(t *testing.T) {
	for _, unit := range []float64{1, 1e-200, 1e200} {
		plane := func(values ...float64) sigops.Path {
			return testkit.Must(testkit.Must(sigops.PathFromFlat(2, values)).Scale(unit))
		}
		path := plane(0, 0, 1, 0, 2, 0, 3, 0, 4, 0)
		bumped := plane(5, 5, 7.7, 5, 8, 6, 8.3, 5, 9, 5)
		uncertainty, spread := spreadAmong(path, bumped)
		if math.Abs(uncertainty-0.25) > 0.02 || math.Abs(spread[3]/unit-1) > 0.08 || spread[1]/unit > 1e-12 {
			t.Errorf("in units of %v, the uncertainty is %v and the spread %v", unit, uncertainty, spread)
		}
		same, _ := spreadAmong(path, plane(0, 0, 4, 0))
		if same > 1e-12 {
			t.Errorf("the same line in other points gives %v", same)
		}
	}
}

func TestOneRivalGivesAboutTheReconstructionError(t *testing.T) {
	for seed := range uint64(12) {
		path := testkit.Must(datasets.Brownian(5+30*int(seed), 2, seed))
		rival := testkit.Must(datasets.Brownian(40, 2, seed+100))
		want := min(testkit.Must(sigops.ReconstructionError(path, rival)), fullUncertainty)
		got, spread := spreadAmong(path, rival)
		if got < 0.8*want || got > 1.3*want || len(spread) != path.Len() {
			t.Errorf("seed %d: got %v with %d values for %d points, want %v", seed, got, len(spread), path.Len(), want)
		}
	}
}

func TestAPointIsFullyUncertainOnlyBesideARivalThatMoves(t *testing.T) {
	point := testkit.Must(sigops.PathFromFlat(2, []float64{1, 1}))
	still, _ := spreadAmong(point, point)
	moving, spread := spreadAmong(point, datasets.Spiral(20))
	if still != 0 || moving != fullUncertainty || len(spread) != 1 || !(spread[0] > 0) {
		t.Errorf("got %v, %v and %v", still, moving, spread)
	}
}
