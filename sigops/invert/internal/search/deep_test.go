package search

import (
	"math"
	"slices"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
)

func TestTheDeepLevelsRefineAShapeThatWasFoundWithoutThem(t *testing.T) {
	c := newTrial(t, datasets.Spiral(201), 10)
	best, _ := c.coarseToFine(c.firstProblem(), []*Node{c.chord()})
	shallow, deep := best.fits[len(best.fits)-2], best.last()
	if shallow.Segments() >= deep.Segments() || !best.confirmed() {
		t.Errorf("%d segments became %d, and confirmed is %v", shallow.Segments(), deep.Segments(), best.confirmed())
	}
	if c.errorOf(deep.Line) > 0.01 {
		t.Errorf("the error is %v", c.errorOf(deep.Line))
	}
}

func TestAPolylineThatOnlyTheDeepLevelsFixIsFound(t *testing.T) {
	// Its segments are more than the shallow search ever tries.
	const segments = 24
	var points []float64
	for i := range segments + 1 {
		y, x := math.Sincos(0.3 * float64(i))
		radius := 1 + 0.12*float64(i%2)
		points = append(points, radius*x, radius*y)
	}
	c := newTrial(t, testpath.Of(2, points...), 10)
	outcome := c.Curve([]*Node{c.chord()}, false)
	if outcome.Ending != ExactPolyline || outcome.Segments() != segments {
		t.Errorf("the ending is %v, with %d segments", outcome.Ending, outcome.Segments())
	}
}

func TestThePolishOpensNoSpikeWhereItOnlyLacksSegments(t *testing.T) {
	for _, turns := range []float64{1.5, 2, 2.4} {
		c := newTrial(t, sampled(func(t float64) (x, y float64) {
			y, x = math.Sincos(2 * math.Pi * turns * t)
			return (t + 0.1) * x, (t + 0.1) * y
		}), 10)
		outcome := c.Curve([]*Node{c.chord()}, false)
		stages := way(outcome.Node)
		if c.errorOf(outcome.Line) > 0.002 || slices.Index(stages, "polish") != len(stages)-1 {
			t.Errorf("%v turns: the error is %v, by way of %q", turns, c.errorOf(outcome.Line), stages)
		}
	}
}
