package invert_test

import (
	"context"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

// matchAndDiffer fails the test unless there are that many samples, each has the signature,
// and no two are alike.
func matchAndDiffer(t *testing.T, name string, sig sigops.Tensor, result invert.Result, count int) {
	t.Helper()
	if len(result.Samples) != count {
		t.Fatalf("%s: got %d samples, want %d", name, len(result.Samples), count)
	}
	for i, sample := range result.Samples {
		residual := testkit.Must(sigops.Residual(sig, signatureOf(sample.Path, sig.Depth())))
		if residual > 1e-5 || sample.Verdict != invert.Matched {
			t.Errorf("%s: sample %d is %s, with the residual %.2g", name, i, sample.Verdict, residual)
		}
		for j, other := range result.Samples[:i] {
			if gapOf(sample.Path, other.Path) < 1e-3 {
				t.Errorf("%s: samples %d and %d are alike", name, j, i)
			}
		}
	}
}

func TestTwentySamplesMatchAndDiffer(t *testing.T) {
	series := record(21, 1, 1)
	drawing := record(30, 2, 2)
	for name, c := range map[string]struct {
		path    sigops.Path
		options invert.Options
	}{
		"a digit":         {datasets.PenDigits().Tracks[3].Path, invert.Options{}},
		"a helix":         {datasets.Helix(50), invert.Options{}},
		"a bare series":   {series.after("time"), invert.Options{}},
		"time":            {series.after("time"), invert.Options{Points: 21}},
		"time, uncounted": {series.after("time"), invert.Options{Restore: true}},
		"timestamps":      {series.after("timestamps"), invert.Options{Points: 21}},
		"lead-lag":        {series.after("lead-lag"), invert.Options{Points: 21}},
		"time,basepoint":  {series.after("time,basepoint"), invert.Options{Points: 21}},
		"pen-lift":        {drawing.after("pen-lift"), invert.Options{Restore: true}},
		"a curve at rest": {drawing.after("invisibility"), invert.Options{Restore: true}},
	} {
		sig := signatureOf(c.path, 4)
		c.options.Samples = 20
		result := inverted(sig, c.options)
		matchAndDiffer(t, name, sig, result, 20)
		restored := c.options.Restore || c.options.Points > 0
		if (result.Samples[0].Data.Path.Len() > 0) != restored || (result.Data.Path.Len() > 0) != restored {
			t.Errorf("%s: the data is %v", name, result.Samples[0].Data.Path)
		}
	}
}

func TestSamplesOfABareSeriesKeepTimeRising(t *testing.T) {
	result := inverted(signatureOf(record(21, 1, 1).after("time"), 4), invert.Options{Samples: 5})
	for i, sample := range result.Samples {
		if !slices.IsSorted(sample.Path.Channel(1)) {
			t.Errorf("time turns back in sample %d", i)
		}
	}
}

func TestTheSeedAndTheSignatureChooseTheSamples(t *testing.T) {
	var sigs []sigops.Tensor
	for seed := range uint64(2) {
		sigs = append(sigs, signatureOf(record(60, 1, seed).after("lead-lag"), 3))
	}
	options := invert.Options{Points: 60, Samples: 1, Seed: 1}
	results, _, err := invert.Batch(context.Background(), sigs, options)
	if err != nil || !reflect.DeepEqual(results[0], inverted(sigs[0], options)) {
		t.Errorf("a batch differs from one call: %v", err)
	}
	options.Seed = 2
	reseeded := inverted(sigs[0], options)
	if !reflect.DeepEqual(reseeded.Data, results[0].Data) {
		t.Error("the seed changes the result itself")
	}
	first := incrementsOf(results[0].Samples[0].Data.Path)
	for name, other := range map[string]invert.Result{"seed": reseeded, "signature": results[1]} {
		correlation := stat.Correlation(first, incrementsOf(other.Samples[0].Data.Path), nil)
		if correlation > 0.6 {
			t.Errorf("with another %s, the steps have the correlation %.2f", name, correlation)
		}
	}
}

func incrementsOf(series sigops.Path) []float64 {
	values := series.Channel(0)
	return floats.SubTo(make([]float64, len(values)-1), values[1:], values[:len(values)-1])
}

// smoothness is the mean correlation of each step with the next: about 0 for a random walk, and 1 for a smooth series.
func smoothness(samples []invert.Sample) float64 {
	sum := 0.0
	for _, sample := range samples {
		steps := incrementsOf(sample.Data.Path)
		sum += stat.Correlation(steps[1:], steps[:len(steps)-1], nil)
	}
	return sum / float64(len(samples))
}

func wave(points int, frequency, phase float64) sigops.Path {
	return testkit.Must(datasets.Curve(0, 1, points, func(t float64) float64 { return math.Sin(frequency*t + phase) }))
}

func TestSamplesAreAsRoughAsTheSignatureImplies(t *testing.T) {
	options := invert.Options{Points: 100, Samples: 6}
	smooth := smoothness(inverted(signatureOf(recording{path: wave(100, 7, 1)}.after("time"), 6), options).Samples)
	rough := smoothness(inverted(signatureOf(record(100, 1, 3).after("time"), 6), options).Samples)
	if smooth < 0.9 || rough > 0.5 {
		t.Errorf("the samples of a sine have the smoothness %.2f, and those of a walk %.2f", smooth, rough)
	}
}

func TestSamplesAreAsRoughAsTheExamples(t *testing.T) {
	var waves, walks []sigops.Path
	for i := range 60 {
		waves = append(waves, wave(40, 3+float64(i%6)/2, float64(i)))
		walks = append(walks, testkit.Must(record(40, 1, uint64(i)).path.Scale(0.25)))
	}
	sig := signatureOf(recording{path: wave(40, 4.2, 0.5)}.after("time"), 2)
	smooth := smoothness(inverted(sig, invert.Options{Points: 40, Samples: 6, Examples: waves}).Samples)
	rough := smoothness(inverted(sig, invert.Options{Points: 40, Samples: 6, Examples: walks}).Samples)
	if smooth < 0.9 || rough > 0.5 {
		t.Errorf("the smoothness is %.2f among sines, and %.2f among walks", smooth, rough)
	}
}

func TestASignatureThatFixesItsPathSaysSoOfItsSamples(t *testing.T) {
	r := record(4, 2, 1)
	for _, sig := range []sigops.Tensor{signatureOf(r.path, 6), signatureOf(r.after("time"), 4)} {
		result := inverted(sig, invert.Options{Restore: true, Samples: 3, Start: r.path.Point(0)})
		same := len(result.Samples) == 3 && gapOf(r.path, result.Samples[2].Data.Path) < 1e-6
		if !same || !warns(result, "all the same") {
			t.Errorf("got %d samples and the warnings %q", len(result.Samples), result.Warnings)
		}
	}
}
