package learn

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops"
)

// A validation is the part of a training set on which candidates are compared.
type validation struct {
	tracks []Track
	y      targets
	splits []split
	// heldOut lists the tracks that the splits predict, split after split, and goals has their targets.
	heldOut []int
	goals   goals
}

func newValidation(t training, sample []int) (v validation, err error) {
	v = validation{tracks: pick(t.tracks, sample), y: t.y.subset(sample), splits: t.folds.splits(sample)}
	for _, split := range v.splits {
		v.heldOut = append(v.heldOut, split.test...)
	}
	v.goals, err = newGoals(v.y.subset(v.heldOut))
	return v, err
}

// A candidate is a recipe with a method at one penalty.
type candidate struct {
	Trial
	// family numbers the recipe and method. Only the best penalty of a family is shown, or votes.
	family int
	// penalties are those from the strongest down to its own, which are its warm starts.
	penalties []float64
	// sharpness is the factor by which its scores for the classes become logits.
	sharpness float64
}

// run cross-validates some methods on one set of features. Each fold is standardised by its own training part.
func (v validation) run(ctx context.Context, x *mat.Dense, requests []fitting, workers int) ([][]candidate, error) {
	rows, columns := x.Dims()
	if err := checkFitSize(rows, columns, v.y.outputs()); err != nil {
		return nil, err
	}
	workers = limit.Workers(workers, float64(rows*columns), fitValues(rows, columns, v.y.outputs()))
	// There is a job for each method in each fold, which gives an outcome for each penalty.
	outcomes := make([][]outcome, len(requests)*len(v.splits))
	err := parallel.Each(ctx, len(outcomes), workers, nil, func(job int) (err error) {
		request := requests[job/len(v.splits)]
		request.batch = sigops.BatchOptions{Workers: 1}
		request.seed += uint64(job % len(v.splits))
		outcomes[job], err = v.runFold(ctx, x, v.splits[job%len(v.splits)], request)
		return err
	})
	if err != nil {
		return nil, err
	}
	families := make([][]candidate, len(requests))
	for i, request := range requests {
		for j, penalty := range request.penalties {
			c := candidate{Trial: Trial{Method: request.method, Penalty: penalty}, penalties: request.penalties[:j+1]}
			var outputs [][]float64
			for _, fold := range outcomes[i*len(v.splits):][:len(v.splits)] {
				outputs = append(outputs, fold[j].outputs...)
				c.Limited = c.Limited || fold[j].limited
			}
			v.score(&c, outputs)
			families[i] = append(families[i], c)
		}
	}
	return families, nil
}

// An outcome is a model's outputs for the held-out tracks of one fold.
type outcome struct {
	outputs [][]float64
	limited bool
}

func (v validation) runFold(ctx context.Context, x *mat.Dense, s split, request fitting) ([]outcome, error) {
	y := v.y.subset(s.train)
	scaler, err := newScaler(x, s.train)
	if err != nil {
		return nil, err
	}
	if len(scaler.Columns) == 0 {
		// With nothing to go by, each method predicts the mean. A column of zeros has it do so.
		scaler.Columns, scaler.Means, scaler.Deviations = []int{0}, []float64{0}, []float64{math.Inf(1)}
	}
	models, err := request.run(ctx, scaler.apply(x, s.train), y)
	if err != nil {
		return nil, err
	}
	test := scaler.apply(x, s.test)
	outcomes := make([]outcome, len(models))
	for i, model := range models {
		outcomes[i].limited = model.limited()
		outputs := model.predict(test)
		for row := range s.test {
			outcomes[i].outputs = append(outcomes[i].outputs, outputs.RawRowView(row))
		}
	}
	return outcomes, nil
}

// score says how good a candidate's outputs for the held-out tracks are.
func (v validation) score(c *candidate, outputs [][]float64) {
	if v.y.classes != nil {
		c.sharpness = calibrate(outputs, v.goals.indices())
	}
	for i, row := range outputs {
		if v.y.classes != nil {
			toProbabilities(row, c.sharpness)
		}
		c.Loss += v.goals.loss(i, row)
		c.Score += v.goals.merit(i, row)
	}
	c.Loss /= float64(len(outputs))
	c.Score /= float64(len(outputs))
}
