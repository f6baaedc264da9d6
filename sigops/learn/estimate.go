package learn

import (
	"context"
	"fmt"
	"slices"

	"github.com/sigbook/sigbook/sigops"
)

// The best of many cross-validated scores is too high, as it is partly the luckiest: with random labels, by about
// ten points of accuracy for 40 paths and six for 500. So the score to expect is by nested cross-validation. The
// search is made again within the training part of each fold, and its voters predict the held-out part.

// nestedFolds is the number of folds within a fold.
const nestedFolds = 3

// nestedBudget is that of the search within a fold. It is smaller than the whole's, so the score errs on the low side.
var nestedBudget = budget{recipes: 12, work: nestedWork / 4, eachRecipe: nestedWork / 16, voters: searchEffort}

// An estimate is a score, with the number of paths that it was measured on.
type estimate struct {
	score  float64
	paths  int
	nested bool
	// warnings say if the score is too high.
	warnings []string
}

// estimate returns the accuracy or R² to expect of the voters of a finished search.
func (s *search) estimate(ctx context.Context, report func(share float64)) (estimate, error) {
	best := s.candidates[ranked(s.candidates)[0]]
	plain := estimate{score: best.Score, paths: len(s.validation.heldOut)}
	if len(s.candidates) == 1 {
		return plain, nil
	}
	nested, err := s.nestedEstimate(ctx, report)
	if err == nil || ctx.Err() != nil {
		return nested, ctx.Err()
	}
	plain.warnings = []string{"the score is that of the best candidate, and so too high, " +
		"as the folds could not be searched again: within one, " + err.Error()}
	return plain, nil
}

// sampleWarnings says if the sample lacks so many classes that it is an easier problem than the whole.
func (s *search) sampleWarnings() []string {
	const mostLacking = 0.1 // of the paths
	if s.y.classes == nil {
		return nil
	}
	sizes, sampled := s.y.sizes(), s.validation.y.sizes()
	classes, paths := 0, 0
	for class, size := range sizes {
		if sampled[class] == 0 {
			classes++
			paths += size
		}
	}
	if float64(paths) <= mostLacking*float64(len(s.tracks)) {
		return nil
	}
	return []string{fmt.Sprintf("the sample that was cross-validated lacks %d of the %d classes, "+
		"so its score may be too high: check the model on a test set", classes, len(sizes))}
}

// nestedEstimate takes the folds from the last back, for as long as the work allows.
func (s *search) nestedEstimate(ctx context.Context, report func(share float64)) (estimate, error) {
	outer, err := s.subset(s.sample, defaultFolds)
	if err != nil {
		return estimate{}, err
	}
	splits := outer.folds.splits(upTo(len(outer.tracks)))
	var heldOut []int
	var predictions [][]float64
	spent := 0.0
	for left, split := range slices.Backward(splits) {
		inner, err := outer.subset(split.train, nestedFolds)
		if err != nil {
			return estimate{}, err
		}
		model, work, err := inner.quickModel(ctx)
		if err != nil {
			return estimate{}, err
		}
		batch := sigops.BatchOptions{Workers: s.options.Workers}
		outputs, err := model.Predict(ctx, pick(outer.tracks, split.test), batch)
		if err != nil {
			return estimate{}, err
		}
		for i, path := range split.test {
			heldOut, predictions = append(heldOut, path), append(predictions, outputs.RawRowView(i))
		}
		spent += work
		report(min(max(spent/nestedWork, 1-float64(left)/float64(len(splits))), 1))
		if spent >= nestedWork {
			break
		}
	}
	goals, err := newGoals(outer.y.subset(heldOut))
	if err != nil {
		return estimate{}, err
	}
	e := estimate{paths: len(heldOut), nested: true}
	for i, prediction := range predictions {
		e.score += goals.merit(i, prediction)
	}
	e.score /= float64(e.paths)
	return e, nil
}

// quickModel searches within the nested budget, and returns the model with the work that it took.
func (t training) quickModel(ctx context.Context) (Model, float64, error) {
	silent := func(float64) {}
	s, err := newSearch(t, nestedBudget)
	if err != nil {
		return Model{}, 0, err
	}
	if err := s.run(ctx, silent); err != nil {
		return Model{}, 0, err
	}
	model, err := s.model(ctx, silent)
	return model, s.spent, err
}
