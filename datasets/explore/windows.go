package explore

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/moments"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/learn"
)

// WindowFeatures computes the signatures of the windows of each path, side by side. The channels
// are first scaled to mean 0 and deviation 1 over train, which may be the data itself.
func WindowFeatures(
	ctx context.Context, data, train datasets.Dataset, recipe learn.Recipe, options sigops.BatchOptions,
) (Features, error) {
	known, err := tracksOf(train)
	if err != nil {
		return Features{}, err
	}
	extractor, err := learn.NewExtractor(known, recipe)
	if err != nil {
		return Features{}, named(err, train)
	}
	a, err := align(data, extractor.Channels(), "the training set")
	if err != nil {
		return Features{}, err
	}
	values, err := extractor.Extract(ctx, a.tracks, options)
	if err != nil {
		return Features{}, named(err, data)
	}
	features := Features{Data: a.data, Values: values, Extractor: &extractor}
	for _, track := range a.tracks {
		features.Lengths = append(features.Lengths, track.Path.Length())
	}
	for j, column := range extractor.Columns() {
		mean, deviation := moments.MeanAndDeviation(mat.Col(nil, j, values))
		word := Word{Name: column.String(), Level: column.Level, Constant: deviation <= rounding*math.Abs(mean)}
		features.Words = append(features.Words, word)
	}
	return features, nil
}
