package linear

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops/internal/vector"
	"github.com/sigbook/sigbook/sigops/learn/internal/descent"
)

// jitter, as a share of the mean of a Gram matrix's diagonal, lets a singular one be factored.
const jitter = 1e-11

// Logistic minimises the multinomial cross-entropy, summed over the cases, plus penalty·|W|²/2.
// Classes run from 0 to count−1, and the outputs are their logits.
//
// It runs L-BFGS with warm starts, until the gradient over the number of cases is within the tolerance.
func Logistic(
	ctx context.Context, x *mat.Dense, classes []int, count int, penalties []float64, limits Limits,
) ([]Model, error) {
	reduced, expand, err := reduce(ctx, x)
	if err != nil {
		return nil, err
	}
	cases, columns := reduced.Dims()
	problem := logistic{x: reduced, classes: classes, count: count}
	problem.interceptScale = math.Sqrt(mat.Norm(reduced, 2) / math.Sqrt(float64(cases)))
	parameters := make([]float64, count*(columns+1))
	models := make([]Model, len(penalties))
	for i, penalty := range penalties {
		problem.penalty = penalty
		if count == 2 {
			// Binary logistic regression penalises the difference of our two rows, which are opposite.
			problem.penalty *= 2
		}
		converged := descent.Minimise(ctx, problem.lossAndGradient, parameters, descent.Limits{
			Gradient: limits.Tolerance * float64(cases), Evaluations: limits.Passes,
		})
		weights, intercepts := problem.split(slices.Clone(parameters))
		floats.Scale(problem.interceptScale, intercepts)
		models[i] = Model{Weights: rowsOf(expand(weights)), Intercepts: intercepts, Limited: !converged}
	}
	return models, ctx.Err()
}

// reduce returns a matrix with the Gram matrix of x and no more columns than cases, and the map
// from its weights to those of x. A fit with a squared penalty sees x only through that Gram matrix.
func reduce(ctx context.Context, x *mat.Dense) (*mat.Dense, func(*mat.Dense) *mat.Dense, error) {
	cases, columns := x.Dims()
	if columns <= cases {
		return x, func(weights *mat.Dense) *mat.Dense { return weights }, nil
	}
	gram, err := RowGram(ctx, x)
	if err != nil {
		return nil, nil, err
	}
	factor, err := cholesky(gram, jitter*gram.Trace()/float64(cases))
	if err != nil {
		return nil, nil, err
	}
	expand := func(weights *mat.Dense) *mat.Dense {
		solveRows(weights, factor, blas.NoTrans)
		return Product(weights, x)
	}
	return mat.DenseCopyOf(triangle(factor).T()), expand, nil
}

// A logistic is the objective. Its parameters are the weights of each class, then the intercepts.
type logistic struct {
	x       *mat.Dense
	classes []int
	count   int
	penalty float64
	// interceptScale is the unit of the intercepts, which makes their curvature like that of the weights.
	interceptScale float64
}

func (l logistic) split(parameters []float64) (weights *mat.Dense, intercepts []float64) {
	_, columns := l.x.Dims()
	size := l.count * columns
	return mat.NewDense(l.count, columns, parameters[:size]), parameters[size:]
}

func (l logistic) lossAndGradient(gradient, parameters []float64) float64 {
	// A case adds nothing that matters to the gradient of a class to which it gives so little probability.
	const negligible = 1e-12
	weights, intercepts := l.split(parameters)
	byWeight, byIntercept := l.split(gradient)
	byWeight.Scale(l.penalty, weights)
	clear(byIntercept)
	flat := weights.RawMatrix().Data
	loss := l.penalty * vector.Dot(flat, flat) / 2
	logits := make([]float64, l.count)
	for i, class := range l.classes {
		row := l.x.RawRowView(i)
		for k := range logits {
			logits[k] = l.interceptScale*intercepts[k] + vector.Dot(weights.RawRowView(k), row)
		}
		loss -= logits[class]
		loss += Softmax(logits)
		logits[class]--
		for k, slope := range logits {
			if math.Abs(slope) > negligible {
				vector.Axpy(byWeight.RawRowView(k), slope, row)
				byIntercept[k] += l.interceptScale * slope
			}
		}
	}
	return loss
}

// Softmax replaces logits by probabilities, and returns the logarithm of the sum of their exponentials.
func Softmax(logits []float64) float64 {
	largest := logits[floats.MaxIdx(logits)]
	sum := 0.0
	for k, logit := range logits {
		logits[k] = math.Exp(logit - largest)
		sum += logits[k]
	}
	floats.Scale(1/sum, logits)
	return largest + math.Log(sum)
}
