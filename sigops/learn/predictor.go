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
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/learn/internal/linear"
)

// A Predictor is one method, fitted to a matrix of features.
type Predictor struct {
	// Classes names the class of each output, or is nil if the one output is a number.
	Classes []string
	// Warnings name any limit that the fit reached, and a doubtful guess of the target.
	Warnings []string

	method  Method
	columns int
	outputs int
	scaler  scaler
	fitted  fitted
}

var errOutOfRange = errors.New("it lies so far from the training set that the result overflows")

// Fit fits one method at one penalty to features, which have a row for each label.
// It standardises the columns, and leaves out those that do not vary. [Train] chooses
// the features, the method and the penalty as well.
func Fit(ctx context.Context, features mat.Matrix, labels []string, options FitOptions) (Predictor, error) {
	method := cmp.Or(options.Method, Ridge)
	x, err := finiteMatrix(features)
	if err = cmp.Or(err, checkMethod(method, options.Penalty), parallel.CheckWorkers(options.Workers)); err != nil {
		return Predictor{}, err
	}
	rows, _ := x.Dims()
	if rows != len(labels) {
		return Predictor{}, fmt.Errorf("there are %d rows of features, but %d labels", rows, len(labels))
	}
	y, warnings, err := newTargets(labels, options.Target, method)
	if err != nil {
		return Predictor{}, err
	}
	predictor, err := newPredictor(ctx, x, y, fitting{
		method: method, penalties: []float64{cmp.Or(options.Penalty, 1)}, effort: exactEffort, seed: options.Seed,
		batch: sigops.BatchOptions{Workers: options.Workers, Progress: options.Progress},
	})
	predictor.Warnings = append(warnings, predictor.Warnings...)
	return predictor, err
}

// newPredictor fits all the rows of x, and keeps the model of the last penalty.
func newPredictor(ctx context.Context, x *mat.Dense, y targets, request fitting) (Predictor, error) {
	rows, columns := x.Dims()
	if err := checkFitSize(rows, columns, y.outputs()); err != nil {
		return Predictor{}, err
	}
	all := upTo(rows)
	scaler, err := newScaler(x, all)
	if err != nil {
		return Predictor{}, err
	}
	if len(scaler.Columns) == 0 {
		return Predictor{}, errConstant
	}
	models, err := request.run(ctx, scaler.apply(x, all), y)
	if err != nil {
		return Predictor{}, err
	}
	p := Predictor{Classes: y.classes, method: request.method, columns: columns, outputs: y.outputs(), scaler: scaler}
	p.fitted = models[len(models)-1]
	if p.fitted.limited() {
		p.Warnings = []string{fmt.Sprintf("a %s fit reached its limit of %d passes over the features "+
			"before it converged: a larger penalty needs fewer", request.method, request.effort.limits.Passes)}
	}
	return p, nil
}

// fitValues is the memory of a fit, in float64s: the standardised features and a transposed
// copy, a Gram matrix and its factor, and the targets and weights with the solver's history.
func fitValues(rows, columns, outputs int) float64 {
	const copiesOfWeights = 30
	n, p, k := float64(rows), float64(columns), float64(outputs)
	return 2*n*p + 2*min(n, p)*min(n, p) + k*(2*n+copiesOfWeights*p)
}

func checkFitSize(rows, columns, outputs int) error {
	return limit.Check(fitValues(rows, columns, outputs), "fitting %d features of %d paths", columns, rows)
}

// finiteMatrix returns a matrix as a dense one, or says where it has no number.
func finiteMatrix(features mat.Matrix) (*mat.Dense, error) {
	x, isDense := features.(*mat.Dense)
	if features == nil || (isDense && x == nil) {
		return nil, errors.New("there are no features")
	}
	rows, columns := features.Dims()
	if rows == 0 || columns == 0 {
		return nil, errors.New("there are no features")
	}
	if !isDense {
		x = mat.DenseCopyOf(features)
	}
	for i := range rows {
		bad := algebra.FirstNonFinite(x.RawRowView(i))
		if bad >= 0 {
			return nil, &sigops.RowError{Index: i, Err: fmt.Errorf("its feature %d is %v", bad, x.At(i, bad))}
		}
	}
	return x, nil
}

// Predict returns a row for each row of features. It holds the number, or a score for each class
// of which the highest wins. The scores of [Logistic] and [Trees] are probabilities.
func (p Predictor) Predict(features mat.Matrix) (*mat.Dense, error) {
	if p.columns == 0 {
		return nil, errors.New("the predictor is empty: make one with learn.Fit")
	}
	x, err := finiteMatrix(features)
	if err != nil {
		return nil, err
	}
	rows, columns := x.Dims()
	if columns != p.columns {
		return nil, fmt.Errorf("there are %d features, but the predictor was fitted to %d", columns, p.columns)
	}
	outputs := p.predict(x)
	for i := range rows {
		if p.method == Logistic {
			linear.Softmax(outputs.RawRowView(i))
		}
	}
	if err := checkResults(outputs); err != nil {
		return nil, err
	}
	return outputs, nil
}

// predict returns the method's own outputs.
func (p Predictor) predict(x *mat.Dense) *mat.Dense {
	rows, _ := x.Dims()
	return p.fitted.predict(p.scaler.apply(x, upTo(rows)))
}

// checkResults refuses results, a row for each track, that have overflowed.
func checkResults(results *mat.Dense) error {
	rows, _ := results.Dims()
	for i := range rows {
		if algebra.FirstNonFinite(results.RawRowView(i)) >= 0 {
			return &sigops.RowError{Index: i, Err: errOutOfRange}
		}
	}
	return nil
}

// Weights returns those of a linear method, in the units of the standardised columns, with a row
// and an intercept for each output. For trees it returns nil.
func (p Predictor) Weights() (weights *mat.Dense, intercepts []float64) {
	if p.fitted.Linear == nil {
		return nil, nil
	}
	weights = mat.NewDense(p.outputs, p.columns, nil)
	for k, row := range p.fitted.Linear.Weights {
		for i, column := range p.scaler.Columns {
			weights.Set(k, column, row[i])
		}
	}
	return weights, slices.Clone(p.fitted.Linear.Intercepts)
}

// importance gives each of the scaler's columns its share of the impurity that the trees
// removed, or of the squares of the weights. All are 0 if the model is a constant.
func (p Predictor) importance() []float64 {
	shares := make([]float64, len(p.scaler.Columns))
	if p.fitted.Forest != nil {
		copy(shares, p.fitted.Forest.Importance)
	} else {
		for _, row := range p.fitted.Linear.Weights {
			for i, weight := range row {
				shares[i] += weight * weight
			}
		}
	}
	floats.Scale(1/cmp.Or(floats.Sum(shares), 1), shares)
	return shares
}
