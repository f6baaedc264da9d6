package learn

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sigbook/sigbook/internal/moments"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops"
)

// A Variation shows what one feature measures.
type Variation struct {
	// Values holds the feature of each example.
	Values []float64
	// Example is the index of the one with the median value.
	Example int
	// Moves are that example, with the feature changed to each of the quantiles that were asked for.
	Moves []Move
}

// Vary takes a typical example, and gives one of the model's features each of some quantiles of its values
// among the examples. Each time it changes the path as little as it can.
func (m Model) Vary(
	ctx context.Context, column Column, quantiles []float64, examples []Track, options sigops.BatchOptions,
) (Variation, error) {
	if err := cmp.Or(m.check(examples), checkQuantiles(quantiles), parallel.CheckWorkers(options.Workers)); err != nil {
		return Variation{}, err
	}
	if len(examples) == 0 {
		return Variation{}, errNoPaths
	}
	extractor, index, err := m.extractorOf(column)
	if err != nil {
		return Variation{}, err
	}
	v := Variation{Values: make([]float64, len(examples)), Moves: make([]Move, len(quantiles))}
	err = parallel.Each(ctx, len(examples), options.Workers, nil, func(i int) error {
		features := make([]float64, extractor.width())
		err := extractor.extract(ctx, features, examples[i])
		v.Values[i] = features[index]
		return atRow(ctx, i, err)
	})
	if err != nil {
		return Variation{}, err
	}
	sorted := slices.Sorted(slices.Values(v.Values))
	v.Example = slices.Index(v.Values, sorted[len(sorted)/2])
	wanted := make([]term, len(quantiles))
	for i, quantile := range quantiles {
		wanted[i] = term{extractor, make([]float64, extractor.width()), make([]float64, extractor.width())}
		wanted[i].values[index], wanted[i].weights[index] = moments.Quantile(sorted, quantile), 1
	}
	err = parallel.Each(ctx, len(quantiles), options.Workers, options.Progress, func(i int) (err error) {
		example := examples[v.Example]
		v.Moves[i], err = m.move(ctx, newMatcher(example, examples, extractor.units), wanted[i:i+1])
		return err
	})
	if err != nil {
		return Variation{}, err
	}
	return v, nil
}

func checkQuantiles(quantiles []float64) error {
	for _, quantile := range quantiles {
		if !(quantile >= 0 && quantile <= 1) {
			return fmt.Errorf("a quantile must be from 0 to 1, not %v", quantile)
		}
	}
	return nil
}

// extractorOf returns an extractor of the window that has a column, and the column's index in it.
// Its recipe is that of the voter that relies on the column most.
func (m Model) extractorOf(column Column) (extractor Extractor, index int, err error) {
	most := -1.0
	for _, v := range m.voters {
		place := slices.Index(pick(v.extractor.Columns(), v.predictor.scaler.Columns), column)
		if place < 0 {
			continue
		}
		share := v.predictor.importance()[place]
		if share > most {
			most = share
			extractor, index = v.extractor, v.predictor.scaler.Columns[place]%len(v.extractor.words)
		}
	}
	if most < 0 {
		return Extractor{}, 0, fmt.Errorf("the model has no feature %v", column)
	}
	extractor.spans = []span{{column.From, column.To}}
	return extractor, index, nil
}
