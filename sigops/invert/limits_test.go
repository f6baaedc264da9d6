package invert_test

import (
	"slices"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/invert"
)

func TestLevelsWithTooManyWordsToFitAreNamed(t *testing.T) {
	const phrase = "only the first 2 of the 3 levels"
	wide := signatureOf(testpath.Random(testkit.Rand(1), 5, 32), 3)
	narrower := signatureOf(testpath.Random(testkit.Rand(1), 20, 13), 3)
	for _, result := range []invert.Result{
		inverted(wide, invert.Options{}),
		inverted(narrower, invert.Options{Noise: 1e-3}), // noise lowers the limit
	} {
		byLevel := result.ResidualByLevel
		if result.Reason != invert.WorkLimit || !warns(result, phrase) || byLevel[2] < 10*byLevel[1] {
			t.Errorf("got %q, with the residuals %.2g and the warnings %q", result.Reason, byLevel, result.Warnings)
		}
	}
	// The first two levels fix a straight line, so the third matches unread.
	line := inverted(signatureOf(testpath.Random(testkit.Rand(1), 2, 32), 3), invert.Options{})
	if line.Verdict != invert.Matched || line.Reason == invert.WorkLimit || line.Warnings != nil {
		t.Errorf("a line is %s, with %q and the warnings %q", line.Verdict, line.Reason, line.Warnings)
	}
}

func TestDataReadOffAnUnfinishedPathIsNoBestFit(t *testing.T) {
	sig := signatureOf(record(20, 13, 1).after("basepoint"), 3)
	result := inverted(sig, invert.Options{Points: 2, Noise: 1e-3})
	if result.Reason != invert.WorkLimit {
		t.Errorf("got %q", result.Reason)
	}
}

func TestAnUncertaintyThatWasTooCostlyToEstimateSaysSo(t *testing.T) {
	const phrase = "the uncertainty is given as 1"
	options := invert.Options{Method: invert.Insertion}
	wide := inverted(signatureOf(testpath.Random(testkit.Rand(1), 5, 6), 3), options)
	if wide.Uncertainty != 1 || !warns(wide, phrase) {
		t.Errorf("got the uncertainty %v, and the warnings %q", wide.Uncertainty, wide.Warnings)
	}
	plane := inverted(signatureOf(datasets.Semicircle(20), 6), options)
	if plane.Warnings != nil {
		t.Errorf("got the warnings %q", plane.Warnings)
	}
}

func TestADrawingOfTooManyStrokesSaysSo(t *testing.T) {
	for _, strokes := range []int{7, 8} {
		drawing := record(2*strokes, 1, 1)
		drawing.strokes = nil
		for i := range strokes {
			drawing.strokes = append(drawing.strokes, 2*i)
		}
		result := inverted(signatureOf(drawing.after("pen-lift,time"), 4), invert.Options{Points: 2 * strokes})
		found := slices.Equal(result.Data.Strokes, drawing.strokes)
		if found != (strokes == 7) || warns(result, "at most 7 strokes") == found {
			t.Errorf("%d strokes came back as %v, with the warnings %q", strokes, result.Data.Strokes, result.Warnings)
		}
	}
}

func TestASampleWhoseDrawsAllFailedSaysSo(t *testing.T) {
	const phrase = "one sample is only the best fit again"
	// With half the points that the data had, little but the best fit comes as near.
	result := inverted(signatureOf(record(12, 1, 1).after("cumsum,time"), 4), invert.Options{Points: 6, Samples: 1})
	repeated := slices.Equal(result.Samples[0].Data.Path.Flat(), result.Data.Path.Flat())
	if !repeated || !warns(result, phrase) {
		t.Errorf("the sample repeats the result: %v; the warnings are %q", repeated, result.Warnings)
	}
	open := inverted(signatureOf(record(12, 1, 1).after("time"), 3), invert.Options{Points: 12, Samples: 1})
	if open.Warnings != nil {
		t.Errorf("got the warnings %q", open.Warnings)
	}
}
