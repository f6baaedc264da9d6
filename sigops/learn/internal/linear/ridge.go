package linear

import (
	"cmp"
	"context"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/mat"
)

// Ridge minimises |y − Xw − b|² + penalty·|w|² for each column of y.
//
// It solves the normal equations, or with more columns than cases their dual,
// w = Xᵀ(XXᵀ + penalty·I)⁻¹y.
func Ridge(ctx context.Context, x, y *mat.Dense, penalties []float64) ([]Model, error) {
	cases, columns := x.Dims()
	dual := columns > cases
	right, means := centred(y)
	gramOf := RowGram
	if !dual {
		gramOf = columnGram
		right = Product(right, x)
	}
	gram, err := gramOf(ctx, x)
	if err != nil {
		return nil, err
	}
	models := make([]Model, len(penalties))
	for i, penalty := range penalties {
		factor, err := cholesky(gram, penalty)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		weights := mat.DenseCopyOf(right)
		solveRows(weights, factor, blas.Trans)
		solveRows(weights, factor, blas.NoTrans)
		if dual {
			weights = Product(weights, x)
		}
		models[i] = Model{Weights: rowsOf(weights), Intercepts: means}
	}
	return models, nil
}
