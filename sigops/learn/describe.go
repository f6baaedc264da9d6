package learn

import (
	"cmp"
	"context"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
)

// describingSteps show a signature a path's level, speed and roughness.
var describingSteps = []string{variation, stepname.Time, stepname.Basepoint}

// describe returns the features of some tracks where there are no labels to choose a recipe by.
// What the recipe leaves zero is the richest that has few enough features for so many tracks.
func describe(
	ctx context.Context, tracks []Track, fixed Recipe, options sigops.BatchOptions,
) (Extractor, *mat.Dense, error) {
	// There may be a feature for each track, within these bounds.
	const leastAllowed, mostAllowed = 60, 400
	allowed := float64(min(max(len(tracks), leastAllowed), mostAllowed))
	measured, err := measure(tracks)
	if err != nil {
		return Extractor{}, nil, err
	}
	if fixed.Steps == nil {
		fixed.Steps = describingSteps
	}
	var recipe Recipe
	for _, choice := range []Recipe{
		{Depth: 3, Channels: Together}, {Depth: 2, Channels: Together}, {Depth: 2, Channels: Apart},
	} {
		recipe = fixed
		recipe.Depth, recipe.Channels = cmp.Or(fixed.Depth, choice.Depth), cmp.Or(fixed.Channels, choice.Channels)
		if recipe, err = recipe.checked(); err != nil {
			return Extractor{}, nil, err
		}
		if recipe.columnCount(len(measured.Channels)) <= allowed {
			break
		}
	}
	extractor, err := newExtractor(measured, recipe)
	if err != nil {
		return Extractor{}, nil, err
	}
	features, err := extractor.Extract(ctx, tracks, options)
	return extractor, features, err
}
