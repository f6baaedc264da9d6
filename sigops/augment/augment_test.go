package augment_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
)

func TestStepsGiveTheirPointsAndNames(t *testing.T) {
	type steps = []augment.Step
	series := testpath.Of(1, 3, 5, 4)
	for name, test := range map[string]struct {
		steps    []augment.Step
		channels string
		want     []float64
	}{
		"time":       {steps{augment.Time()}, "x1 t", []float64{3, 0, 5, 0.5, 4, 1}},
		"basepoint":  {steps{augment.Basepoint()}, "", []float64{0, 3, 5, 4}},
		"lead-lag":   {steps{augment.LeadLag()}, "x1 x1_lag", []float64{3, 3, 5, 3, 5, 5, 4, 5, 4, 4}},
		"lag-lead":   {steps{augment.LagLead()}, "x1 x1_lead", []float64{3, 3, 3, 5, 5, 5, 5, 4, 4, 4}},
		"reset":      {steps{augment.InvisibilityReset()}, "x1 visible", []float64{3, 1, 5, 1, 4, 1, 4, 0, 0, 0}},
		"sum":        {steps{augment.CumulativeSum(), augment.Basepoint()}, "", []float64{0, 3, 8, 12}},
		"pen":        {steps{augment.PenLift(0, 2)}, "x1 pen", []float64{3, 0, 5, 0, 5, 1, 4, 1, 4, 0}},
		"one stroke": {steps{augment.PenLift()}, "x1 pen", []float64{3, 0, 5, 0, 4, 0}},
		"time twice": {
			steps{augment.Time(), augment.TimeAt([]float64{2, 2, 7})},
			"x1 t t'", []float64{3, 0, 2, 5, 0.5, 2, 4, 1, 7},
		},
	} {
		path := testkit.Must(augment.Apply(series, test.steps...))
		testkit.Near(t, name, path.Flat(), test.want, 0)
		got := strings.Join(path.Channels(), " ")
		if got != test.channels {
			t.Errorf("%s: the channels are %q, want %q", name, got, test.channels)
		}
	}
}

func TestStepsPlaceEveryChannelOfALongPath(t *testing.T) {
	const points, dim, stroke = 200, 3, 77
	path := testpath.Random(testkit.Rand(1), points, dim)
	original := path.Flat()
	point := func(i int, extra ...float64) []float64 { return append(path.Point(i), extra...) }
	var leadLag, lagLead, reset, pen []float64
	for i := range 2*points - 1 {
		leadLag = append(leadLag, point((i+1)/2, point(i/2)...)...)
		lagLead = append(lagLead, point(i/2, point((i+1)/2)...)...)
	}
	for i := range points {
		if i == stroke {
			pen = slices.Concat(pen, point(i-1, 1), point(i, 1))
		}
		pen = append(pen, point(i, 0)...)
		reset = append(reset, point(i, 1)...)
	}
	for name, test := range map[string]struct {
		step augment.Step
		want []float64
	}{
		"lead-lag":     {augment.LeadLag(), leadLag},
		"lag-lead":     {augment.LagLead(), lagLead},
		"pen-lift":     {augment.PenLift(stroke), pen},
		"invisibility": {augment.InvisibilityReset(), slices.Concat(reset, point(points-1, 0), make([]float64, dim+1))},
		"basepoint":    {augment.Basepoint(), slices.Concat(make([]float64, dim), original)},
	} {
		got := testkit.Must(test.step(path))
		testkit.Near(t, name, got.Flat(), test.want, 0)
		if !slices.Equal(got.Steps(), []string{name}) {
			t.Errorf("%s: the path remembers %q", name, got.Steps())
		}
	}
	testkit.Must(augment.CumulativeSum()(path))
	testkit.Near(t, "the original", path.Flat(), original, 0)
}

func TestEachPathGetsItsOwnNamesFromOneStep(t *testing.T) {
	line, plane := testpath.Of(1, 0, 1), testpath.Of(2, 0, 1, 2, 3)
	named := testkit.Must(plane.WithChannels("a", "a_lag"))
	summed := testkit.Must(augment.CumulativeSum()(named))
	paths := testkit.Must(augment.All([]sigops.Path{line, plane, plane, named, summed}, augment.LeadLag()))
	for i, want := range []string{
		"[x1 x1_lag] [lead-lag]", "[x1 x2 x1_lag x2_lag] [lead-lag]", "[x1 x2 x1_lag x2_lag] [lead-lag]",
		"[a a_lag a_lag' a_lag_lag] [lead-lag]", "[a a_lag a_lag' a_lag_lag] [cumsum lead-lag]",
	} {
		got := fmt.Sprint(paths[i].Channels(), paths[i].Steps())
		if got != want {
			t.Errorf("path %d has %s, want %s", i, got, want)
		}
	}
}

func TestEveryStepTakesOnePointAndRefusesNone(t *testing.T) {
	for i, step := range []augment.Step{
		augment.Time(), augment.TimeAt([]float64{4}), augment.Basepoint(), augment.LeadLag(),
		augment.InvisibilityReset(), augment.CumulativeSum(), augment.PenLift(0),
	} {
		if _, err := step(testpath.Of(1, 7)); err != nil {
			t.Errorf("step %d: %v", i, err)
		}
		_, err := step(sigops.Path{})
		testkit.Refused(t, err, "points")
	}
}

func TestAllSaysWhichPathFailed(t *testing.T) {
	good := testpath.Of(1, 1, 2, 3)
	for cause, bad := range map[string]sigops.Path{"no points": {}, "3 times were given for 2": testpath.Of(1, 1, 2)} {
		_, err := augment.All([]sigops.Path{good, good, bad, bad}, augment.TimeAt([]float64{0, 1, 2}))
		row, ok := errors.AsType[*sigops.RowError](err)
		if !ok || row.Index != 2 {
			t.Fatalf("got %v, want a RowError for path 2", err)
		}
		testkit.Refused(t, row.Err, cause)
	}
}

func TestBadStepsAreRefused(t *testing.T) {
	paths := []sigops.Path{testpath.Of(1, 1, 2, 3), testpath.Of(1, 1e308, 1e308)}
	for phrase, step := range map[string]augment.Step{
		"is nil":                           nil,
		"path 1: 3 times were given for 2": augment.TimeAt([]float64{1, 2, 3}),
		"point 1 is at 3 and point 2 at 2": augment.TimeAt([]float64{1, 3, 2}),
		"time of point 1 is NaN":           augment.TimeAt([]float64{1, math.NaN(), 2}),
		"stroke 1 starts at point 3":       augment.PenLift(0, 3),
		"not after stroke 0":               augment.PenLift(1, 1),
		"after augmenting, point 1":        augment.CumulativeSum(),
	} {
		_, err := augment.All(paths, step)
		testkit.Refused(t, err, phrase)
	}
}

func BenchmarkLeadLag(b *testing.B) {
	for _, points := range []int{21, 1000} {
		path := testpath.Random(testkit.Rand(1), points, 2)
		b.Run(fmt.Sprint("points=", points), func(b *testing.B) {
			for b.Loop() {
				testkit.Must(augment.LeadLag()(path))
			}
		})
	}
}
