package invert_test

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

// flourishes returns variations on one looping curve, in two strokes.
func flourishes(count int, seed uint64) []recording {
	random := rand.New(rand.NewPCG(seed, 1))
	var all []recording
	for range count {
		width, loop, slant := 3+random.Float64(), 0.7+0.3*random.Float64(), 0.3*random.Float64()
		path := testkit.Must(datasets.Curve(0, 4*math.Pi, 40,
			func(t float64) float64 { return 1 + width*t/(4*math.Pi) + loop*math.Sin(t) - slant*math.Cos(t) },
			func(t float64) float64 { return 2 - loop*math.Cos(t) }))
		all = append(all, recording{path: path, strokes: []int{0, 20}})
	}
	return all
}

func pathsOf(recordings []recording, steps string) []sigops.Path {
	var paths []sigops.Path
	for _, r := range recordings {
		if steps != "" {
			r.path = r.after(steps)
		}
		paths = append(paths, r.path)
	}
	return paths
}

func TestExamplesFillInWhatAShallowSignatureLeavesOpen(t *testing.T) {
	train := flourishes(40, 1)
	// The examples may have taken the first steps themselves.
	for _, c := range []struct{ steps, taken string }{
		{"", ""}, {"time", ""}, {"time,basepoint", "time"}, {"lead-lag", "lead-lag"}, {"basepoint", ""},
		{"invisibility", ""}, {"pen-lift", "pen-lift"},
	} {
		original := flourishes(1, 2)
		sig := signatureOf(pathsOf(original, c.steps)[0], 3)
		errorWith := func(examples []sigops.Path) (float64, invert.Result) {
			options := invert.Options{Restore: true, Examples: examples}
			if c.steps == "lead-lag" {
				options.Points = 40
			}
			result := inverted(sig, options)
			var plane [][]float64
			for i := range result.Data.Path.Len() {
				plane = append(plane, result.Data.Path.Point(i)[:2])
			}
			back := testkit.Must(sigops.NewPath(plane))
			return testkit.Must(sigops.ReconstructionError(original[0].path, back)), result
		}
		without, _ := errorWith(nil)
		with, result := errorWith(pathsOf(train, c.taken))
		if with > 0.1 || with > without/2 || result.Verdict != invert.Matched {
			t.Errorf("%q: the error is %.2g without examples, and %.2g with (%s, %q)",
				c.steps, without, with, result.Verdict, result.Warnings)
		}
	}
}

func TestExamplesOfDigitsHelpWithOtherDigits(t *testing.T) {
	paths := datasets.PenDigits().Paths()
	test, train := paths[:20], paths[20:]
	sigs := testkit.Must(sigops.Signatures(context.Background(), test, 3, sigops.BatchOptions{}))
	medianError := func(examples []sigops.Path) float64 {
		results, failures, err := invert.Batch(context.Background(), sigs, invert.Options{Examples: examples})
		var distances []float64
		for i, result := range results {
			if err != nil || failures[i] != nil || result.Verdict != invert.Matched || result.Data.Path.Len() > 0 {
				t.Fatalf("digit %d is %s: %v, %v", i, result.Verdict, err, failures[i])
			}
			hasSpread(t, "a digit", result)
			distances = append(distances, errorOf(test[i], result))
		}
		slices.Sort(distances)
		return distances[len(distances)/2]
	}
	without, with := medianError(nil), medianError(train)
	if with > 0.75*without {
		t.Errorf("the median error is %.2g without examples, and %.2g with", without, with)
	}
}

func TestExamplesThatDoNotSuitSpoilNothing(t *testing.T) {
	examples := pathsOf(flourishes(30, 1), "")
	fixed := signatureOf(datasets.Spiral(100), 7)
	if !reflect.DeepEqual(inverted(fixed, invert.Options{Examples: examples}), inverted(fixed, invert.Options{})) {
		t.Error("examples changed a path that its signature fixes")
	}
	// These are a thousand times too large, and run the wrong way.
	for i, example := range examples {
		examples[i] = testkit.Must(example.Scale(-1000))
	}
	open := signatureOf(datasets.Spiral(100), 3)
	result := inverted(open, invert.Options{Examples: examples})
	if !reflect.DeepEqual(result.Path, inverted(open, invert.Options{}).Path) || !warns(result, "were not used") {
		t.Errorf("unlike examples changed the path, with the warnings %q", result.Warnings)
	}
}

func TestOneExampleOrAPointIsEnough(t *testing.T) {
	original := flourishes(1, 2)[0].path
	for name, examples := range map[string][]sigops.Path{"itself": {original}, "a point": {pathThrough(2, 1, 1)}} {
		result := inverted(signatureOf(original, 3), invert.Options{Examples: examples, Samples: 2})
		matchAndDiffer(t, name, signatureOf(original, 3), result, 2)
		if name == "itself" && errorOf(original, result) > 0.03 {
			t.Errorf("with itself as the example, the error is %.2g", errorOf(original, result))
		}
	}
}
