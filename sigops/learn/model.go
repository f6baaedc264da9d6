package learn

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops"
)

// A Model predicts a class or a number from a path. It averages the predictions
// of the few best candidates that [Train] compared, which are its voters.
type Model struct {
	// Classes names the classes, or is nil if the model predicts numbers.
	Classes []string
	// Score is the accuracy, or for numbers the R², to expect on new paths like the training set's.
	// It is cross-validated, on the predictions for Scored paths.
	Score  float64
	Scored int
	// Nested says that the search was made again within each fold, so that the score
	// has no part of the luck of being the best of many. One candidate needs no such care.
	Nested bool
	// Trials are the candidates that were compared, from the least loss up. The voters come first.
	Trials []Trial
	// Compared is the number of paths on which they were compared, which for a large training set is a sample.
	Compared int
	// Folds holds the fold in which each training path was held out, or −1 if it never was.
	Folds []int
	// Limited says that the limits on work and memory kept the search from some candidates.
	Limited bool
	// Warnings are grounds to doubt the model, a sentence each.
	Warnings []string

	voters []voter
}

// A Trial is a recipe and a method, with the penalty that suited them best.
type Trial struct {
	Recipe Recipe
	// Features is the number of columns that the recipe gives.
	Features int
	Method   Method
	Penalty  float64
	// Score is the accuracy or the R² on the held-out paths.
	Score float64
	// Loss is what trials are ranked by. For classes it is the Brier score, the squared error of the
	// probabilities, which unlike the accuracy tells a near miss from a bad one. For numbers it is 1 − R².
	Loss float64
	// Votes says that the trial is part of the model.
	Votes bool
	// Limited says that a fit in some fold reached its limit on iterations.
	Limited bool
}

// A voter is a trial, fitted to the whole training set.
type voter struct {
	extractor Extractor
	predictor Predictor
	// sharpness is the factor by which its scores for the classes become logits.
	sharpness float64
}

func (m Model) check(tracks []Track) error {
	if len(m.voters) == 0 {
		return errors.New("the model is empty: make one with Train")
	}
	first := m.voters[0]
	trained := len(first.predictor.Classes)
	if len(m.Classes) != trained {
		return fmt.Errorf("the model names %d classes, but was trained on %d", len(m.Classes), trained)
	}
	if tracks == nil {
		return nil
	}
	return first.extractor.check(tracks)
}

// String describes the model in one line.
func (m Model) String() string {
	switch {
	case len(m.voters) == 0:
		return "an empty model"
	case m.Classes == nil:
		return fmt.Sprintf("a model of numbers, with a cross-validated R² of %.3f", m.Score)
	}
	return fmt.Sprintf("a model of %d classes, with a cross-validated accuracy of %.1f%%", len(m.Classes), 100*m.Score)
}

// Channels names the channels of the training set, which paths must have in that order.
func (m Model) Channels() []string {
	if len(m.voters) == 0 {
		return nil
	}
	return m.voters[0].extractor.Channels()
}

// Predict returns a row for each track, which holds the probability of each class, or the number.
func (m Model) Predict(ctx context.Context, tracks []Track, options sigops.BatchOptions) (*mat.Dense, error) {
	if err := cmp.Or(m.check(tracks), parallel.CheckWorkers(options.Workers)); err != nil {
		return nil, err
	}
	if len(tracks) == 0 {
		return nil, errNoPaths
	}
	outputs := m.voters[0].predictor.outputs
	err := limit.Check(float64(len(tracks))*float64(outputs), "predicting %d classes for %d paths",
		outputs, len(tracks))
	if err != nil {
		return nil, err
	}
	predictions := mat.NewDense(len(tracks), outputs, nil)
	err = eachChunk(ctx, len(tracks), options, func(first, end int) error {
		mean := predictions.Slice(first, end, 0, outputs).(*mat.Dense)
		return m.predict(ctx, mean, tracks[first:end])
	})
	if err = cmp.Or(err, checkResults(predictions)); err != nil {
		return nil, err
	}
	return predictions, nil
}

// eachChunk shares tracks between the workers in chunks, so that memory does not grow with their
// number. The job's tracks count from first, in its errors too.
func eachChunk(ctx context.Context, tracks int, options sigops.BatchOptions, job func(first, end int) error) error {
	const size = 128
	var progress func(done, total int)
	if options.Progress != nil {
		progress = func(done, _ int) { options.Progress(min(done*size, tracks), tracks) }
	}
	return parallel.Each(ctx, (tracks+size-1)/size, options.Workers, progress, func(chunk int) error {
		first, end := chunk*size, min((chunk+1)*size, tracks)
		err := job(first, end)
		if err != nil {
			return renumbered(err, upTo(end)[first:])
		}
		return nil
	})
}

// predict adds the mean of the voters' predictions to a matrix of zeros.
func (m Model) predict(ctx context.Context, mean *mat.Dense, tracks []Track) error {
	for _, v := range m.voters {
		features, err := v.extractor.Extract(ctx, tracks, sigops.BatchOptions{Workers: 1})
		if err != nil {
			return err
		}
		outputs := v.predictor.predict(features)
		for i := range tracks {
			if m.Classes != nil {
				toProbabilities(outputs.RawRowView(i), v.sharpness)
			}
			floats.AddScaled(mean.RawRowView(i), 1/float64(len(m.voters)), outputs.RawRowView(i))
		}
	}
	return nil
}

// An Importance says how much a model relies on one feature.
type Importance struct {
	Column
	// Share is its part of the impurity that trees removed, or of the squared weights of a linear method.
	// It is averaged over the voters, and the shares add up to 1.
	Share float64
}

// Importance lists the features that the model uses, the most important first.
func (m Model) Importance() []Importance {
	var list []Importance
	place := map[Column]int{}
	total := 0.0
	for _, v := range m.voters {
		columns := pick(v.extractor.Columns(), v.predictor.scaler.Columns)
		for i, share := range v.predictor.importance() {
			if share == 0 {
				continue
			}
			_, listed := place[columns[i]]
			if !listed {
				place[columns[i]] = len(list)
				list = append(list, Importance{Column: columns[i]})
			}
			list[place[columns[i]]].Share += share
			total += share
		}
	}
	for i := range list {
		list[i].Share /= total
	}
	slices.SortStableFunc(list, func(a, b Importance) int { return cmp.Compare(b.Share, a.Share) })
	return list
}
