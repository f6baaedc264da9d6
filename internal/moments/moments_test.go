package moments

import (
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

func TestMomentsHoldAtAnyScale(t *testing.T) {
	for _, unit := range []float64{1e-300, 1, 1e300} {
		mean, deviation := MeanAndDeviation([]float64{2 * unit, 8 * unit})
		testkit.Near(t, "the mean and deviation", []float64{mean, deviation}, []float64{5 * unit, 3 * unit}, 1e-15)
	}
}

func TestQuantilesInterpolate(t *testing.T) {
	values := []float64{10, 0, 4, 2}
	got := []float64{Quantile(values, 0), Median(values), Quantile(values, 0.75), Quantile(values, 1)}
	testkit.Near(t, "the quantiles", got, []float64{0, 3, 5.5, 10}, 1e-15)
}
