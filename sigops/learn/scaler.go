package learn

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A scaler standardises some columns of the features, and leaves out the rest.
type scaler struct {
	Columns    []int     `json:"columns"`
	Means      []float64 `json:"means"`
	Deviations []float64 `json:"deviations"`
}

var errConstant = errors.New("every feature is the same for all the paths, so there is nothing to learn from")

// newScaler returns the scaler of the columns that vary over some rows of x.
func newScaler(x *mat.Dense, rows []int) (scaler, error) {
	means, deviations, err := columnMoments(x, rows)
	var s scaler
	for column, deviation := range deviations {
		if deviation > 0 {
			s.Columns = append(s.Columns, column)
			s.Means = append(s.Means, means[column])
			s.Deviations = append(s.Deviations, deviation)
		}
	}
	return s, err
}

// columnMoments returns each column's mean and standard deviation over some rows.
// The deviation is 0 if the column varies only by rounding, as (t,t) does.
func columnMoments(x *mat.Dense, rows []int) (means, deviations []float64, err error) {
	_, columns := x.Dims()
	count := float64(len(rows))
	// Sums are taken from the first row, so a constant column gives exact zeros.
	first := x.RawRowView(rows[0])
	means, deviations = make([]float64, columns), make([]float64, columns)
	for _, row := range rows {
		for j, value := range x.RawRowView(row) {
			means[j] += value - first[j]
		}
	}
	floats.AddScaledTo(means, first, 1/count, means)
	for _, row := range rows {
		for j, value := range x.RawRowView(row) {
			deviations[j] += (value - means[j]) * (value - means[j])
		}
	}
	for j, sum := range deviations {
		if math.IsNaN(sum) || math.IsInf(sum, 0) {
			return nil, nil, fmt.Errorf("feature %d is too large to standardise", j)
		}
		deviations[j] = math.Sqrt(sum / count)
		if deviations[j] <= rounding*math.Abs(means[j]) {
			deviations[j] = 0
		}
	}
	return means, deviations, nil
}

// apply returns some rows of x, standardised. The scaler must have a column.
func (s scaler) apply(x *mat.Dense, rows []int) *mat.Dense {
	scores := mat.NewDense(len(rows), len(s.Columns), nil)
	for i, row := range rows {
		from, to := x.RawRowView(row), scores.RawRowView(i)
		for j, column := range s.Columns {
			to[j] = (from[column] - s.Means[j]) / s.Deviations[j]
		}
	}
	return scores
}
