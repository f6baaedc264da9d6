package explore_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/explore"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/invert"
)

func ExampleClassify() {
	ctx := context.Background()
	train, test := datasets.PenDigits().Select("0", "3").Split(0.25, 1)
	known, err := explore.NewFeatures(ctx, train, 2, explore.FeatureOptions{})
	if err != nil {
		log.Fatal(err)
	}
	unknown, err := explore.NewFeatures(ctx, test, 2, explore.FeatureOptions{})
	if err != nil {
		log.Fatal(err)
	}
	classification, err := explore.Classify(ctx, known, unknown, explore.ClassifyOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(known)
	fmt.Printf("accuracy %.2f\n", classification.Accuracy)
	// Output:
	// signatures of 1648 paths to depth 2: 6 words, of which 6 vary
	// accuracy 1.00
}

func ExampleMeanPaths() {
	digits := datasets.PenDigits().Select("2", "3")
	drawing, err := explore.MeanPaths(context.Background(), digits, explore.DrawOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(drawing.Paths), drawing.Figure)
	// Output: 2 figure: The mean signature of each class, as a path, inverted from depth 9; 2; 3
}

func ExampleRestore() {
	prices, err := sigops.PathFromFlat(1, []float64{10, 12, 11, 14})
	if err != nil {
		log.Fatal(err)
	}
	steps := []augment.Step{augment.Time(), augment.Basepoint()}
	ctx := context.Background()
	features, err := explore.NewFeatures(ctx, datasets.FromPaths(prices), 5, explore.FeatureOptions{Steps: steps})
	if err != nil {
		log.Fatal(err)
	}
	back, err := explore.Restore(ctx, features, invert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", back.Data.Tracks[0].Path.Flat())
	// Output: [10.00 12.00 11.00 14.00]
}
