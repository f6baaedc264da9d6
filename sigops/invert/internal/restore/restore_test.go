package restore

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

func TestThePosteriorOfASumIsThatOfTheClosedForm(t *testing.T) {
	// For a and b standard normal, a + b = 3 is seen with the deviation 1. Then a has the
	// mean 1 and the variance 2/3, and the sum had the density of N(0, 3).
	unit := []float64{1}
	prior := fit.Family{
		Mean:  polyline.New(1, 2),
		Modes: []fit.Mode{{Indices: []int{0}, Values: unit}, {Indices: []int{1}, Values: unit}},
	}
	p, ok := observation{directions: [][]float64{{1, 1}}, values: []float64{3}, deviations: unit}.condition(prior)
	if !ok {
		t.Fatal("there is no posterior")
	}
	random := testkit.Rand(1)
	draws := make([]float64, 20_000)
	for i := range draws {
		draws[i] = p.draw(random).Increments[0]
	}
	mean, variance := stat.MeanVariance(draws, nil)
	testkit.Near(t, "the moments", []float64{mean, variance}, []float64{1, 2. / 3}, 0.02)
	testkit.Near(t, "the evidence", []float64{p.logEvidence()}, []float64{-(3 + math.Log(3)) / 2}, 1e-9)
}

func TestAnInvisibilityResetIsUndone(t *testing.T) {
	path := testpath.Random(testkit.Rand(1), 6, 2)
	for distance, depth := range map[float64]int{0.5: 5, 1e5: 4} {
		moved := testkit.Must(path.StartAt(distance, -distance))
		reset := testkit.Must(sigops.Signature(testkit.Must(augment.InvisibilityReset()(moved)), 5))
		before, start, ok := BeforeInvisibility(reset)
		if !ok || before.Depth() != depth {
			t.Fatalf("at the distance %v, got %d levels, want %d", distance, before.Depth(), depth)
		}
		testkit.Near(t, "the start", start, moved.Point(0), 1e-9)
		testkit.Near(t, "the signature", before.Flat(), testkit.Must(sigops.Signature(path, depth)).Flat(), 1e-8)
	}
}

func TestUndoReversesTheSteps(t *testing.T) {
	path := testpath.Random(testkit.Rand(2), 5, 2)
	times := []float64{0, 1, 3, 4, 9}
	for _, steps := range [][]augment.Step{
		{augment.CumulativeSum(), augment.Basepoint(), augment.Time(), augment.LagLead()},
		{augment.TimeAt(times), augment.PenLift(2, 3), augment.LeadLag(), augment.InvisibilityReset()},
	} {
		augmented := testkit.Must(augment.Apply(path, steps...))
		recipe := testkit.Must(NewRecipe(augmented.Steps(), testkit.Must(sigops.Signature(augmented, 2)), 0))
		data := testkit.Must(recipe.Undo(augmented, augmented.Steps()))
		testkit.Near(t, "the data", testkit.Must(recipe.Own(data)).Flat(), path.Flat(), 1e-12)
		testkit.Near(t, "the path", testkit.Must(recipe.Apply(data)).Flat(), augmented.Flat(), 1e-12)
	}
}

func TestStrokesKeepTheirEndsInAnyNumberOfPoints(t *testing.T) {
	path := testpath.Random(testkit.Rand(3), 7, 2)
	data := dataOf(path, []int{3, 4})
	for points := 5; points < 20; points++ {
		other := data.WithPoints(points)
		got := testkit.Must(other.Points())
		if got.Len() != points || len(other.Strokes) != 2 {
			t.Fatalf("asked for %d points, got %d with the strokes %v", points, got.Len(), other.Strokes)
		}
		second, third := other.Strokes[0], other.Strokes[1]
		testkit.Near(t, "the ends",
			slices.Concat(got.Point(0), got.Point(second-1), got.Point(second), got.Point(third), got.Point(points-1)),
			slices.Concat(path.Point(0), path.Point(2), path.Point(3), path.Point(4), path.Point(6)), 1e-12)
	}
}
