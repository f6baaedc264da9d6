package polyline

import (
	"math"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

func TestAPauseOrAStraightRunIsNoCorner(t *testing.T) {
	// It waits, goes east twice with a pause between, goes north, and comes back south.
	line := Line{Dim: 2, Increments: []float64{0, 1, 0, 2, 0, 0, 0, 0, 0, 0, 4, -1}}
	testkit.Near(t, "the runs", line.Straighten().Increments, []float64{3, 0, 0, 0, 4, -1}, 0)
	testkit.Near(t, "the turning", []float64{line.Turning()}, []float64{1.5 * math.Pi}, 1e-12)
}
