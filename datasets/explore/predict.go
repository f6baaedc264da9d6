package explore

import (
	"context"
	"errors"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/learn"
)

// A Prediction is what a model says of each path. Its report lists them.
type Prediction struct {
	Report
	// Labels holds the likeliest class of each path. Probabilities has a row for each path and
	// a column for each of the model's classes. Both are nil if the model predicts numbers.
	Labels        []string
	Probabilities *mat.Dense
	// Numbers holds the number for each path, or is nil if the model predicts classes.
	Numbers []float64
}

// Predict gives each path a class or a number. It finds the model's channels by their names.
func Predict(
	ctx context.Context, model learn.Model, data datasets.Dataset, options sigops.BatchOptions,
) (Prediction, error) {
	a, err := alignToModel(data, model)
	if err != nil {
		return Prediction{}, err
	}
	outputs, err := model.Predict(ctx, a.tracks, options)
	if err != nil {
		return Prediction{}, named(err, data)
	}
	p := Prediction{Report: Report{Warnings: a.warnings}}
	if model.Classes == nil {
		p.Numbers = mat.Col(nil, 0, outputs)
		p.Table = dataframe.New(append(identify(data), series.New(p.Numbers, series.Float, "predicted"))...)
		return p, p.Table.Err
	}
	p.Probabilities = outputs
	highest := make([]float64, len(data.Tracks))
	for i := range highest {
		class := floats.MaxIdx(outputs.RawRowView(i))
		p.Labels = append(p.Labels, model.Classes[class])
		highest[i] = outputs.At(i, class)
	}
	p.Table = predictions(data, p.Labels).Mutate(series.New(highest, series.Float, "probability"))
	return p, p.Table.Err
}

var errNoModel = errors.New("the model is empty: make one with Train")

func alignToModel(data datasets.Dataset, model learn.Model) (aligned, error) {
	if model.Channels() == nil {
		return aligned{}, errNoModel
	}
	return align(data, model.Channels(), "the training set")
}
