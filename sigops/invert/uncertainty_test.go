package invert_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/lie"
)

func pathThrough(dim int, values ...float64) sigops.Path {
	return testkit.Must(sigops.PathFromFlat(dim, values))
}

// hasSpread fails the test unless the result has a finite spread at each point, and an uncertainty in range.
func hasSpread(t *testing.T, name string, result invert.Result) {
	t.Helper()
	bad := slices.ContainsFunc(result.Spread, func(s float64) bool { return !(s >= 0) || math.IsInf(s, 1) })
	if bad || len(result.Spread) != result.Path.Len() || !(result.Uncertainty > 0 && result.Uncertainty <= 1) {
		t.Errorf("%s: the uncertainty is %v, and %d points have the spread %v",
			name, result.Uncertainty, result.Path.Len(), result.Spread)
	}
}

// boundsError fails the test unless the uncertainty is at least the error, and at most that many times it.
func boundsError(t *testing.T, name string, original sigops.Path, result invert.Result, most float64) {
	t.Helper()
	hasSpread(t, name, result)
	distance := errorOf(original, result)
	if result.Uncertainty < distance || result.Uncertainty > most*distance {
		t.Errorf("%s: the uncertainty is %.2g for an error of %.2g", name, result.Uncertainty, distance)
	}
}

func TestTheUncertaintyTracksTheErrorOfPenDigits(t *testing.T) {
	var ratios []float64
	for i, digit := range datasets.PenDigits().Paths()[:60] {
		result := inverted(signatureOf(digit, 4), invert.Options{})
		distance := errorOf(digit, result)
		if distance > 0.1 && !result.Doubtful() {
			t.Errorf("digit %d has the error %.2g, but the uncertainty %.2g", i, distance, result.Uncertainty)
		}
		ratios = append(ratios, result.Uncertainty/distance)
	}
	slices.Sort(ratios)
	if ratios[len(ratios)/5] < 1 || ratios[len(ratios)/2] > 3 {
		t.Errorf("the ratios of uncertainty to error are %.2g", ratios)
	}
}

func TestTheUncertaintyFallsWithDepth(t *testing.T) {
	series := testkit.Must(augment.Time()(seededWalk(60, 1, 1)))
	for name, path := range map[string]sigops.Path{"spiral": datasets.Spiral(100), "series": series} {
		shallow := inverted(signatureOf(path, 4), invert.Options{})
		deep := inverted(signatureOf(path, 8), invert.Options{})
		boundsError(t, name, path, shallow, 15)
		boundsError(t, name, path, deep, 50)
		if !shallow.Doubtful() || deep.Uncertainty > 0.7*shallow.Uncertainty {
			t.Errorf("%s: %.2g at depth 4, and %.2g at depth 8", name, shallow.Uncertainty, deep.Uncertainty)
		}
	}
}

func TestTheSpreadIsWidestWhereThePathIsRough(t *testing.T) {
	// A smooth arc, and then a scribble.
	var points []float64
	for i := range 100 {
		s := float64(i) / 99
		wobble := 0.08 * max(s-0.7, 0) / 0.3
		points = append(points, math.Sin(3*s)+wobble*math.Cos(90*s), math.Cos(3*s)+wobble*math.Sin(90*s))
	}
	result := inverted(signatureOf(pathThrough(2, points...), 6), invert.Options{})
	quarter := len(result.Spread) / 4
	smooth, rough := floats.Max(result.Spread[:quarter]), floats.Max(result.Spread[2*quarter:])
	widest := result.Uncertainty * result.Path.Diagonal()
	if rough < 2*smooth || math.Abs(rough-widest) > 1e-12 {
		t.Errorf("the spread is %.2g on the arc and %.2g on the scribble, and should reach %.2g", smooth, rough, widest)
	}
}

func TestTheUncertaintyIgnoresUnitsAndTheStart(t *testing.T) {
	spiral := datasets.Spiral(100)
	plain := inverted(signatureOf(spiral, 4), invert.Options{})
	for _, unit := range []float64{0x1p-200, 0x1p200} {
		options := invert.Options{Start: []float64{3 * unit, -5 * unit}}
		scaled := inverted(signatureOf(testkit.Must(spiral.Scale(unit)), 4), options)
		got := []float64{scaled.Uncertainty, floats.Max(scaled.Spread) / unit}
		testkit.Near(t, "the estimate", got, []float64{plain.Uncertainty, floats.Max(plain.Spread)}, 1e-3)
	}
}

func TestSpareCoefficientsConfirmAPolyline(t *testing.T) {
	hook := pathThrough(2, 0, 0, 2, 3, 3, 1, 1, 0.5)
	steps := pathThrough(2, 0, 0, 1, 0, 1, 2, 2, 2)
	line := pathThrough(3, 0, 0, 0, 1, 2, 3)
	for name, result := range map[string]invert.Result{
		"hook":               inverted(signatureOf(hook, 4), invert.Options{}),
		"hook, subdivided":   inverted(signatureOf(hook, 5), invert.Options{Segments: 40}),
		"axis path":          inverted(signatureOf(steps, 4), invert.Options{}),
		"the axis method":    inverted(signatureOf(steps, 4), invert.Options{Method: invert.Axis}),
		"line":               inverted(signatureOf(line, 3), invert.Options{}),
		"line, by insertion": inverted(signatureOf(line, 3), invert.Options{Method: invert.Insertion}),
	} {
		hasSpread(t, name, result)
		if result.Uncertainty > 1e-9 {
			t.Errorf("%s: the uncertainty is %.2g", name, result.Uncertainty)
		}
	}
	distant := invert.Options{Start: []float64{1e17, 0}}
	boundsError(t, "hook with a distant start", hook, inverted(signatureOf(hook, 4), distant), 10)
	single := spoiled(signatureOf(hook, 5), func(value float64) float64 { return float64(float32(value)) })
	boundsError(t, "hook in float32", hook, inverted(single, invert.Options{}), 1e3)
}

// Symmetry leaves an S-shaped curve so few numbers that a zigzag matches them all.
func TestSymmetryConfirmsNoPolyline(t *testing.T) {
	wave := graph(101, func(s float64) float64 { return math.Sin(2 * math.Pi * s) })
	result := inverted(signatureOf(wave, 4), invert.Options{})
	if result.Reason != invert.ExactPolyline {
		t.Fatalf("the test needs a polyline that matches, but the reason is %q", result.Reason)
	}
	boundsError(t, "the wave", wave, result, 20)
}

func TestASignatureWithNoShapeIsFullyUncertain(t *testing.T) {
	for name, sig := range map[string]sigops.Tensor{
		"depth 1":     signatureOf(datasets.Spiral(50), 1),
		"depth 2":     signatureOf(datasets.Spiral(50), 2),
		"one channel": signatureOf(pathThrough(1, 0, 5, -3, 1), 6),
		"retraced":    signatureOf(pathThrough(2, 0, 0, 1, 2, 0, 0), 4),
	} {
		for _, method := range []invert.Method{invert.Auto, invert.Insertion} {
			result := inverted(sig, invert.Options{Method: method})
			hasSpread(t, name, result)
			if result.Uncertainty != 1 {
				t.Errorf("%s by %s: the uncertainty is %v", name, method, result.Uncertainty)
			}
		}
	}
}

func TestAPathThatDoesNotMatchKnowsHowFarOffItIs(t *testing.T) {
	rising := graph(60, func(s float64) float64 { return s*s + math.Sin(6*s)/8 + s })
	for _, method := range []invert.Method{invert.Insertion, invert.Symmetrize, invert.Axis, invert.Monotone} {
		boundsError(t, string(method), rising, inverted(signatureOf(rising, 6), invert.Options{Method: method}), 10)
	}
	spiral := datasets.Spiral(100)
	sig := signatureOf(spiral, 6)
	boundsError(t, "four segments", spiral, inverted(sig, invert.Options{Segments: 4}), 6)
	boundsError(t, "no time", spiral, inverted(sig, invert.Options{Budget: time.Nanosecond}), 10)
	boundsError(t, "noise", spiral, inverted(sig, invert.Options{Noise: 0.1}), 10)
	boundsError(t, "nothing but noise", spiral, inverted(sig, invert.Options{Noise: 1e300}), 10)

	// The pieces of an axis path leave a plane that is tilted.
	tilted := testkit.Must(datasets.Semicircle(50).Transform(mat.NewDense(3, 2, []float64{1, 0, 0, 1, 1, 1})))
	boundsError(t, "tilted", tilted, inverted(signatureOf(tilted, 4), invert.Options{Method: invert.Axis}), 10)
}

func TestSymmetrizingASourceGrowsSurerWithMorePieces(t *testing.T) {
	circle := datasets.Circle(100)
	for _, pieces := range []int{6, 16} {
		result, _ := roundTrip(circle, pieces, invert.SymmetrizeOptions{})
		boundsError(t, "the circle", circle, result, 4)
	}
}

// A log-signature shows no defect, so only the path that it calls for can give its noise away.
func TestNoiseThatPassesForASignatureIsDoubtful(t *testing.T) {
	original := graph(200, func(s float64) float64 { return math.Sin(5*s)/2 + 0.3*s })
	for seed := range uint64(6) {
		values := withRelativeNoise(logValues(original, 6, lie.Lyndon), 0.01, seed)
		result := readAs(2, lie.Lyndon, values, invert.Options{})
		distance := errorOf(original, result)
		if result.Uncertainty < min(distance/2, 0.1) {
			t.Errorf("seed %d: the uncertainty is %.2g for an error of %.2g", seed, result.Uncertainty, distance)
		}
	}
}

func TestAnyTensorGetsAFiniteSpread(t *testing.T) {
	for seed := range uint64(24) {
		dim, depth := 1+int(seed%3), 1+int(seed/3%4)
		sig := signatureOf(seededWalk(2+int(seed%7), dim, seed), depth)
		noise := []float64{0, 3}[seed/12]
		sig = testkit.Must(sigops.FromFlat(dim, withRelativeNoise(sig.Flat(), noise, seed)))
		for _, method := range invert.Methods() {
			result, err := invert.Invert(t.Context(), sig, invert.Options{Method: method})
			if err == nil {
				hasSpread(t, string(method), result)
			}
		}
	}
}
