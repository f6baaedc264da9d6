package invert_test

import (
	"context"
	"fmt"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/invert"
)

func ExampleInvert() {
	spiral := datasets.Spiral(200)
	sig, _ := sigops.Signature(spiral, 8)
	for _, method := range []invert.Method{invert.Insertion, invert.Auto} {
		result, _ := invert.Invert(context.Background(), sig, invert.Options{Method: method})
		distance, _ := sigops.ReconstructionError(spiral, result.Path)
		fmt.Printf("%s: %s, error %.2f\n", method, result.Verdict, distance)
	}
	// Output:
	// insertion: unmatched, error 0.16
	// auto: matched, error 0.00
}

// A short polyline comes back exactly, and its count of segments with it.
func ExampleInvert_polyline() {
	path, _ := sigops.NewPath([][]float64{{1, 1}, {4, 2}, {2, 5}, {3, 7}})
	sig, _ := sigops.Signature(path, 5)
	result, _ := invert.Invert(context.Background(), sig, invert.Options{Start: []float64{1, 1}})
	fmt.Printf("%.6f\n", result.Path.Flat())
	// Output: [1.000000 1.000000 4.000000 2.000000 2.000000 5.000000 3.000000 7.000000]
}

func ExampleBatch() {
	circle, _ := sigops.Signature(datasets.Circle(100), 6)
	results, failures, _ := invert.Batch(context.Background(), []sigops.Tensor{circle, {}}, invert.Options{})
	fmt.Println(results[0].Verdict)
	fmt.Println(failures[1])
	// Output:
	// matched
	// the tensor is empty: make one with Signature or FromFlat
}

// The signature remembers its steps, so Restore gives the prices and not their lead-lag path.
func ExampleInvert_restore() {
	prices, _ := sigops.PathFromFlat(1, []float64{100, 98, 97.5, 101, 99})
	prices, _ = prices.WithChannels("price")
	path, _ := augment.Apply(prices, augment.LeadLag())
	sig, _ := sigops.Signature(path, 6)
	result, _ := invert.Invert(context.Background(), sig, invert.Options{Restore: true, Start: []float64{100}})
	fmt.Printf("%v %.1f\n", result.Data.Path.Channels(), result.Data.Path.Flat())
	fmt.Println(result.Summary())
	// Output:
	// [price] [100.0 98.0 97.5 101.0 99.0]
	// Trust this series: the match is exact, and the signature has numbers to spare that confirm it.
}

// A shallow signature fits many paths, of which Samples draws some.
func ExampleInvert_samples() {
	sig, _ := sigops.Signature(datasets.Spiral(200), 3)
	result, _ := invert.Invert(context.Background(), sig, invert.Options{Samples: 3, Seed: 1})
	fmt.Println("doubtful:", result.Doubtful())
	for _, sample := range result.Samples {
		fmt.Println(sample.Verdict)
	}
	// Output:
	// doubtful: true
	// matched
	// matched
	// matched
}
