package invert_test

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

// trend returns a series that rises by 1 at each step, give or take a random walk of that width.
func trend(points int, width float64, seed uint64) recording {
	r := record(points, 1, seed)
	values := r.path.Channel(0)
	for i := range values {
		values[i] = float64(i) + width*values[i]
	}
	r.path = testkit.Must(sigops.PathFromFlat(1, values))
	return r
}

// slanted returns a stroke along the diagonal, which is a trend's graph turned on its side.
func slanted(width float64, seed uint64) sigops.Path {
	graph := trend(30, 1, seed).after("time")
	shear := mat.NewDense(2, 2, []float64{width, 29, -width, 29})
	return testkit.Must(graph.Transform(shear))
}

func TestSamplesOfNarrowDataMatch(t *testing.T) {
	for _, width := range []float64{0.1, 0.01} {
		for seed := range uint64(3) {
			for name, c := range map[string]struct {
				path    sigops.Path
				options invert.Options
			}{
				"a stroke": {slanted(width, seed), invert.Options{Samples: 5}},
				"a trend":  {trend(21, width, seed).after("time"), invert.Options{Samples: 5, Points: 21}},
			} {
				name = fmt.Sprintf("%s of width %g, seed %d", name, width, seed)
				result := inverted(signatureOf(c.path, 4), c.options)
				if result.Verdict != invert.Matched || len(result.Samples) != 5 || warns(result, "repeat") {
					t.Errorf("%s: %s, %d samples, %q", name, result.Verdict, len(result.Samples), result.Warnings)
				}
				for i, sample := range result.Samples {
					if sample.Verdict != invert.Matched {
						t.Errorf("%s: sample %d is %s", name, i, sample.Verdict)
					}
				}
			}
		}
	}
}

func TestASteadyTrendComesBack(t *testing.T) {
	for _, width := range []float64{0.3, 0.1, 0.01} {
		for seed := range uint64(4) {
			r := trend(12, width, seed)
			result := inverted(signatureOf(r.after("time"), 7), invert.Options{Points: 12, Start: r.path.Point(0)})
			restores(t, fmt.Sprintf("width %g, seed %d", width, seed), r.path, result)
		}
	}
}
