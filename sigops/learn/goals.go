package learn

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// goals are the targets of some held-out tracks, which predictions are scored against.
type goals struct {
	targets
	// unit is the standard deviation of numbers.
	unit float64
}

// wildestLoss is the most for one track, so that a linear method's wild guess for an outlier does not overflow.
const wildestLoss = 1e30

func newGoals(y targets) (goals, error) {
	if y.classes != nil {
		return goals{targets: y}, nil
	}
	if slices.Min(y.values) == slices.Max(y.values) {
		return goals{}, errors.New("the paths that are held out all have the same number, so none can be scored")
	}
	return goals{y, y.deviation()}, nil
}

// loss is the squared error of a prediction for track i. For classes it is the Brier score.
func (g goals) loss(i int, prediction []float64) float64 {
	sum := 0.0
	for k, miss := range prediction {
		if g.classes == nil {
			miss = (miss - g.values[i]) / g.unit
		} else if k == int(g.values[i]) {
			miss--
		}
		sum += miss * miss
	}
	if !(sum < wildestLoss) {
		return wildestLoss
	}
	return sum
}

// merit is what a prediction for track i adds to the accuracy, or to R².
func (g goals) merit(i int, prediction []float64) float64 {
	if g.classes == nil {
		return 1 - g.loss(i, prediction)
	}
	if floats.MaxIdx(prediction) == int(g.values[i]) {
		return 1
	}
	return 0
}
