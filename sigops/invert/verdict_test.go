package invert_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/lie"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

// spoiled returns a signature with every coefficient changed by spoil.
func spoiled(sig sigops.Tensor, spoil func(float64) float64) sigops.Tensor {
	flat := sig.Flat()
	for i, value := range flat {
		flat[i] = spoil(value)
	}
	return testkit.Must(sigops.FromFlat(sig.Dim(), flat))
}

func TestSinglePrecisionStillMatches(t *testing.T) {
	for _, curve := range datasets.Curves(201).Tracks {
		rounded := spoiled(signatureOf(curve.Path, 8), func(value float64) float64 { return float64(float32(value)) })
		result := inverted(rounded, invert.Options{})
		recovers(t, curve.ID, curve.Path, result, 0.005)
		if result.ShuffleDefect < 1e-10 || result.ShuffleDefect > 1e-6 || len(result.Warnings) > 0 {
			t.Errorf("%s has the defect %v and the warnings %q", curve.ID, result.ShuffleDefect, result.Warnings)
		}
	}
}

func TestNoiseGivesASmoothPathAndAWarning(t *testing.T) {
	random, spiral := testkit.Rand(6), datasets.Spiral(201)
	for _, noise := range []float64{1e-3, 1e-2} {
		spoil := func(value float64) float64 { return value * (1 + noise*random.NormFloat64()) }
		result := inverted(spoiled(signatureOf(spiral, 6), spoil), invert.Options{})
		measured := math.Abs(math.Log10(result.ShuffleDefect/noise)) <= 1
		if result.Verdict != invert.Unmatched || !warns(result, "shuffle identities") || !measured {
			t.Errorf("noise %v is %s, with the defect %v and the warnings %q",
				noise, result.Verdict, result.ShuffleDefect, result.Warnings)
		}
		distance := errorOf(spiral, result)
		if distance > 0.1 || result.Path.Length() > 1.1*spiral.Length() {
			t.Errorf("noise %v gives the error %v and the length %v", noise, distance, result.Path.Length())
		}
	}
}

// nearestLabel returns the label of the track whose shape is nearest to path.
func nearestLabel(path sigops.Path, tracks []datasets.Track) string {
	distances := make([]float64, len(tracks))
	for i, track := range tracks {
		distances[i] = testkit.Must(sigops.ReconstructionError(track.Path, path))
	}
	return tracks[floats.MinIdx(distances)].Label
}

func TestTheMeanOfAClassLooksLikeItsClass(t *testing.T) {
	digits, recognised := datasets.PenDigits(), 0
	for label := range strings.SplitSeq("0123456789", "") {
		members := digits.Select(label).Paths()
		mean := testkit.Must(sigops.ExpectedSignature(t.Context(), members, 8, sigops.BatchOptions{}))
		result := inverted(mean, invert.Options{})
		// A digit's own ℓ¹ length is about 400 to 500.
		if result.Verdict != invert.Unmatched || result.Path.Length() > 700 {
			t.Errorf("the mean %s is %s, and of length %v", label, result.Verdict, result.Path.Length())
		}
		if nearestLabel(result.Path, digits.Tracks[:200]) == label {
			recognised++
		}
	}
	if recognised < 8 {
		t.Errorf("%d mean digits are nearest to one of their own class", recognised)
	}
}

func TestAMeanLogSignatureIsNoScribble(t *testing.T) {
	paths := datasets.PenDigits().Select("3").Paths()[:200]
	var mean []float64
	for _, path := range paths {
		flat := testkit.Must(lie.FromPath(path, 6, lie.Lyndon)).Flat()
		mean = slices.Grow(mean, len(flat))[:len(flat)]
		floats.AddScaled(mean, 1/float64(len(paths)), flat)
	}
	sig := testkit.Must(testkit.Must(lie.FromFlat(2, lie.Lyndon, mean)).Signature())
	reason := inverted(sig, invert.Options{}).Reason
	if reason != invert.Overfitted {
		t.Errorf("the reason is %q", reason)
	}
	scribble := inverted(sig, invert.Options{Method: invert.Refine})
	for _, options := range []invert.Options{{}, {Method: invert.Refine, Noise: 0.05}} {
		result := inverted(sig, options)
		short := result.Path.Length() <= 0.6*scribble.Path.Length()
		if result.Verdict != invert.Unmatched || !short || errorOf(paths[0], result) > 0.3 {
			t.Errorf("with %+v the result is %s, of length %v against a scribble's %v",
				options, result.Verdict, result.Path.Length(), scribble.Path.Length())
		}
	}
}

func TestWhatRoundingLeavesOfARetracedPathIsNamed(t *testing.T) {
	arc := datasets.Semicircle(7)
	result := inverted(signatureOf(testkit.Must(arc.Concat(arc.Reverse())), 6), invert.Options{})
	if !warns(result, "retraces itself") || result.Path.Len() != 1 {
		t.Errorf("got a path of size %v, with the warnings %q", result.Path.Diagonal(), result.Warnings)
	}
}

func TestALargeChannelCannotHideAMismatchInASmallOne(t *testing.T) {
	thin := testkit.Must(datasets.Sine(101).Transform(mat.NewDiagDense(2, []float64{1, 1e-8})))
	result := inverted(signatureOf(thin, 6), invert.Options{Method: invert.Insertion})
	if result.Residual > 1e-6 || result.Verdict != invert.Unmatched || !warns(result, "narrowest direction") {
		t.Errorf("the residual is %v and the verdict %s, with the warnings %q",
			result.Residual, result.Verdict, result.Warnings)
	}
}

func TestASourceThatIsNoSignatureIsWarnedOf(t *testing.T) {
	sig := signatureOf(datasets.Semicircle(20), 6)
	for factor, want := range map[float64]bool{1: false, 1.1: true} {
		tensor := testkit.Must(sig.ScaleLevels(1, factor, 1, 1, 1, 1))
		source := testkit.Must(symmetrize.FromTensor(tensor, 2, 1))
		result := testkit.Must(invert.FromSource(context.Background(), source, invert.Options{}))
		if warns(result, "shuffle identities") != want {
			t.Errorf("with level 2 times %g, the warnings are %q", factor, result.Warnings)
		}
	}
}
