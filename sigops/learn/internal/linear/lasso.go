package linear

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// Limits end an iterative fit.
type Limits struct {
	// Tolerance is the accuracy at which it has converged.
	Tolerance float64
	// Passes is the most passes over x for each penalty.
	Passes int
}

// activeSweeps is how many sweeps over the weights that are not zero follow each sweep over all.
const activeSweeps = 20

// Lasso minimises |y − Xw − b|²/(2n) + penalty·|w|₁ for each column of y.
//
// It runs cyclic coordinate descent with warm starts and an active set (Friedman, Hastie and
// Tibshirani, 2010), until the duality gap is within the tolerance, as a share of the objective at w = 0.
func Lasso(ctx context.Context, x, y *mat.Dense, penalties []float64, limits Limits) ([]Model, error) {
	cases, columns := x.Dims()
	targets, means := centred(y)
	descent := lasso{columns: mat.DenseCopyOf(x.T()), squares: make([]float64, columns)}
	for j := range columns {
		descent.all = append(descent.all, j)
		descent.squares[j] = vector.Dot(descent.columns.RawRowView(j), descent.columns.RawRowView(j))
	}
	models := make([]Model, len(penalties))
	for k := range means {
		descent.target = targets.RawRowView(k)
		descent.residual = slices.Clone(descent.target)
		descent.weights = make([]float64, columns)
		for i, penalty := range penalties {
			converged := descent.solve(ctx, penalty*float64(cases), limits)
			models[i].Weights = append(models[i].Weights, slices.Clone(descent.weights))
			models[i].Intercepts = means
			models[i].Limited = models[i].Limited || !converged
		}
	}
	return models, ctx.Err()
}

// A lasso is the state of the descent on ½|residual|² + threshold·|weights|₁.
type lasso struct {
	columns          *mat.Dense // x, transposed
	squares          []float64  // each column's squared norm
	all              []int      // the number of each column
	target, residual []float64
	weights          []float64
}

// solve reports whether the descent converged.
func (l *lasso) solve(ctx context.Context, threshold float64, limits Limits) bool {
	allowedGap := limits.Tolerance * vector.Dot(l.target, l.target) / 2
	var active []int
	for visits := 0; visits < limits.Passes*len(l.all) && ctx.Err() == nil; {
		l.sweep(l.all, threshold)
		active = active[:0]
		for j, weight := range l.weights {
			if weight != 0 {
				active = append(active, j)
			}
		}
		for range activeSweeps {
			l.sweep(active, threshold)
		}
		if l.dualityGap(threshold) <= allowedGap {
			return true
		}
		visits += 2*len(l.all) + activeSweeps*len(active)
	}
	return false
}

// sweep minimises over each of the weights in turn, by soft thresholding.
func (l *lasso) sweep(indices []int, threshold float64) {
	for _, j := range indices {
		column := l.columns.RawRowView(j)
		pull := vector.Dot(column, l.residual) + l.squares[j]*l.weights[j]
		weight := 0.0
		if math.Abs(pull) > threshold {
			weight = (pull - math.Copysign(threshold, pull)) / l.squares[j]
		}
		if weight != l.weights[j] {
			vector.Axpy(l.residual, l.weights[j]-weight, column)
			l.weights[j] = weight
		}
	}
}

// dualityGap bounds the distance to the least objective. The dual point is the
// residual, shrunk until no column's inner product with it passes the threshold.
func (l *lasso) dualityGap(threshold float64) float64 {
	largest := threshold
	for _, j := range l.all {
		largest = max(largest, math.Abs(vector.Dot(l.columns.RawRowView(j), l.residual)))
	}
	shrink := threshold / largest
	square := vector.Dot(l.residual, l.residual)
	primal := square/2 + threshold*floats.Norm(l.weights, 1)
	dual := shrink*vector.Dot(l.residual, l.target) - shrink*shrink*square/2
	return primal - dual
}
