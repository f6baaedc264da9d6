package learn_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/learn"
)

// sample returns paths of fractional Brownian motion, one for each seed from first on.
func sample(hurst float64, first, count uint64) (tracks []learn.Track) {
	for seed := first; seed < first+count; seed++ {
		path, err := datasets.FractionalBrownian(100, 1, hurst, seed)
		if err != nil {
			log.Fatal(err)
		}
		tracks = append(tracks, learn.Track{Path: path})
	}
	return tracks
}

func ExampleTrain() {
	ctx := context.Background()
	tracks := append(sample(0.3, 0, 4), sample(0.7, 4, 4)...)
	labels := []string{"rough", "rough", "rough", "rough", "smooth", "smooth", "smooth", "smooth"}
	model, err := learn.Train(ctx, tracks, labels, learn.Options{})
	if err != nil {
		log.Fatal(err)
	}
	chances, err := model.Predict(ctx, sample(0.3, 8, 1), sigops.BatchOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(model)
	fmt.Println(model.Classes[0], chances.At(0, 0) > 0.5)
	// Output:
	// a model of 2 classes, with a cross-validated accuracy of 100.0%
	// rough true
}

func ExampleNewExtractor() {
	recipe := learn.Recipe{Steps: []string{"time"}, Depth: 1, Windows: learn.Dyadic(2)}
	extractor, err := learn.NewExtractor(sample(0.5, 0, 10), recipe)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(extractor.Columns())
	// Output: [(x1)[0:1] (t)[0:1] (x1)[0:0.5] (t)[0:0.5] (x1)[0.5:1] (t)[0.5:1]]
}

func ExampleFit() {
	features := mat.NewDense(3, 1, []float64{1, 2, 3})
	options := learn.FitOptions{Method: learn.Ridge, Penalty: 1e-6}
	predictor, err := learn.Fit(context.Background(), features, []string{"2.5", "4.5", "6.5"}, options)
	if err != nil {
		log.Fatal(err)
	}
	predictions, err := predictor.Predict(mat.NewDense(1, 1, []float64{10}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", predictions.At(0, 0))
	// Output: 20.50
}

func ExampleConformance() {
	tracks := append(sample(0.5, 100, 1), sample(0.2, 101, 1)...)
	anomalies, err := learn.Conformance(context.Background(), sample(0.5, 0, 100), tracks, learn.ConformanceOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(anomalies.Flagged)
	// Output: [false true]
}

func ExampleMMDTest() {
	shift, err := learn.MMDTest(context.Background(), sample(0.4, 0, 100), sample(0.5, 100, 100), learn.MMDOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(shift.PValue)
	// Output: 0.001
}
