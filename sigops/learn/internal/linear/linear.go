// Package linear fits ridge regression, the lasso and logistic regression.
//
// Each takes a matrix x with a row for each case, whose columns have mean 0, and
// a list of penalties from the strongest down. It returns a model for each penalty.
// The objectives are scikit-learn's, and no intercept is penalised.
package linear

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// A Model is an affine function for each output.
type Model struct {
	// Weights has a row for each output, with a value for each column of x.
	Weights    [][]float64 `json:"weights"`
	Intercepts []float64   `json:"intercepts"`
	// Limited says that the fit reached its limit on iterations before it converged.
	Limited bool `json:"-"`
}

var errSingular = errors.New("the penalty is too small for features that depend on each other: raise it")

// Predict returns the outputs for each row of x.
func (m Model) Predict(x *mat.Dense) *mat.Dense {
	rows, _ := x.Dims()
	outputs := mat.NewDense(rows, len(m.Weights), nil)
	for i := range rows {
		for k, weights := range m.Weights {
			outputs.Set(i, k, m.Intercepts[k]+vector.Dot(weights, x.RawRowView(i)))
		}
	}
	return outputs
}

// Check refuses a model from a file unless it takes that many columns to that many outputs.
func (m Model) Check(columns, outputs int) error {
	otherLength := func(weights []float64) bool { return len(weights) != columns }
	if len(m.Weights) != outputs || len(m.Intercepts) != outputs || slices.ContainsFunc(m.Weights, otherLength) {
		return errors.New("its weights do not fit its features")
	}
	return nil
}

// centred returns the columns of y as rows, each less its mean, and the means.
func centred(y *mat.Dense) (*mat.Dense, []float64) {
	rows := mat.DenseCopyOf(y.T())
	outputs, _ := rows.Dims()
	means := make([]float64, outputs)
	for k := range means {
		means[k] = stat.Mean(rows.RawRowView(k), nil)
		floats.AddConst(-means[k], rows.RawRowView(k))
	}
	return rows, means
}

func rowsOf(m *mat.Dense) [][]float64 {
	count, _ := m.Dims()
	rows := make([][]float64, count)
	for i := range rows {
		rows[i] = mat.Row(nil, i, m)
	}
	return rows
}
