package learn

import (
	"context"
	"fmt"
	"slices"

	"github.com/sigbook/sigbook/sigops"
)

// The shares of the progress bar at which the search, and then the estimate of the score, are done.
const searchedShare, estimatedShare = 0.4, 0.8

// Train learns to predict each track's label, which is a class or a number.
//
// It compares recipes and methods by cross-validation, within a limit on work, and fits
// the best few to all the tracks. The options can fix any part of that choice.
func Train(ctx context.Context, tracks []Track, labels []string, options Options) (Model, error) {
	options, err := options.checked()
	if err != nil {
		return Model{}, err
	}
	if len(tracks) != len(labels) {
		return Model{}, fmt.Errorf("there are %d paths, but %d labels", len(tracks), len(labels))
	}
	if len(tracks) == 0 {
		return Model{}, errNoPaths
	}
	y, guesses, err := newTargets(labels, options.Target, options.Method)
	if err != nil {
		return Model{}, err
	}
	lone, err := y.checkRepeats()
	if err != nil {
		return Model{}, err
	}
	whole, err := newTraining(tracks, y, options, defaultFolds)
	if err != nil {
		return Model{}, err
	}
	s, err := newSearch(whole, fullBudget)
	if err != nil {
		return Model{}, err
	}
	if err := s.run(ctx, stage(options.Progress, 0, searchedShare)); err != nil {
		return Model{}, err
	}
	expected, err := s.estimate(ctx, stage(options.Progress, searchedShare, estimatedShare))
	if err != nil {
		return Model{}, err
	}
	model, err := s.model(ctx, stage(options.Progress, estimatedShare, 1))
	if err != nil {
		return Model{}, err
	}
	model.Score, model.Scored, model.Nested = expected.score, expected.paths, expected.nested
	model.Warnings = slices.Concat(guesses, lone, s.sampleWarnings(), expected.warnings, model.Warnings)
	return model, nil
}

// stage returns a function that reports the share of a stage that is done, as percent of the whole.
func stage(progress sigops.Progress, from, to float64) func(share float64) {
	return func(share float64) {
		if progress != nil {
			progress(int(100*(from+share*(to-from))), 100)
		}
	}
}

// A training is a checked request to learn from some tracks.
type training struct {
	tracks  []Track
	y       targets
	units   units
	folds   folds
	options Options
}

// newTraining makes the usual number of folds, unless the options give another.
func newTraining(tracks []Track, y targets, options Options, usualFolds int) (training, error) {
	measured, err := measure(tracks)
	if err != nil {
		return training{}, err
	}
	assigned, err := newFolds(y, options, usualFolds)
	return training{tracks, y, measured, assigned, options}, err
}

// subset returns the same request for some of the tracks, in so many folds if they have room.
func (t training) subset(paths []int, folds int) (training, error) {
	options := t.options
	options.Folds = 0
	if options.Groups != nil {
		options.Groups = pick(options.Groups, paths)
	}
	return newTraining(pick(t.tracks, paths), t.y.subset(paths), options, folds)
}
