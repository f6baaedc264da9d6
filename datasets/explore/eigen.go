package explore

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// eigenTolerance bounds an eigenvector's residual, as a share of the largest eigenvalue.
	eigenTolerance = 1e-10
	// mostRounds is the limit on subspace iteration for principal components.
	mostRounds = 300
	// largestDecomposed is the side of the largest matrix that is decomposed in full. That
	// takes seconds, grows as the cube of the side, and cannot be cancelled.
	largestDecomposed = 1000
)

var errNoComponents = errors.New("the principal components could not be found")

// A subspace holds the leading eigenvectors and eigenvalues of a covariance.
type subspace struct {
	directions *mat.Dense
	variances  []float64
	// residual is the largest of the eigenvectors', as a share of the largest eigenvalue.
	residual float64
}

func (s subspace) converged() bool { return s.residual <= eigenTolerance }

// principalDirections is leadingDirections, taken to convergence if it can be. The iteration
// is slow where the variances are nearly equal. A full decomposition then gives it a
// start that needs no more, provided that the data has at most largest rows or columns.
func principalDirections(ctx context.Context, data *mat.Dense, count, largest int) (subspace, error) {
	leading, err := leadingDirections(ctx, data, count, mostRounds)
	if err != nil || leading.converged() || min(data.Dims()) > largest {
		return leading, err
	}
	basis, err := decomposedBasis(data, count)
	if err != nil {
		return subspace{}, err
	}
	return iterate(ctx, data, basis, count, mostRounds)
}

// leadingDirections returns the leading subspace of the covariance of centred data, by
// randomized subspace iteration (Halko, Martinsson and Tropp, 2011). It never forms
// the covariance, which is slow to decompose for thousands of words.
func leadingDirections(ctx context.Context, data *mat.Dense, count, rounds int) (subspace, error) {
	const oversampling = 20 // directions beyond twice those wanted, which speed convergence
	rows, columns := data.Dims()
	count = min(count, rows, columns)
	basis := mat.NewDense(columns, min(2*count+oversampling, rows, columns), nil)
	random := rand.New(rand.NewPCG(1, 0))
	basis.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, basis)
	return iterate(ctx, data, basis, count, rounds)
}

// decomposedBasis returns the leading eigenvectors of dataᵀ·data, not always of unit length.
// If data·dataᵀ is smaller it decomposes that, and dataᵀ maps its eigenvectors to those wanted.
func decomposedBasis(data *mat.Dense, count int) (*mat.Dense, error) {
	rows, columns := data.Dims()
	wide := columns > rows
	var gram mat.SymDense
	if wide {
		gram.SymOuterK(1, data)
	} else {
		gram.SymOuterK(1, data.T())
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(&gram, true) {
		return nil, errNoComponents
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	side := min(rows, columns)
	leading := vectors.Slice(0, side, max(side-count, 0), side) // the eigenvalues ascend
	if !wide {
		return mat.DenseCopyOf(leading), nil
	}
	var basis mat.Dense
	basis.Mul(data.T(), leading)
	return &basis, nil
}

// iterate multiplies a basis by the covariance until its first count directions converge,
// or for that many rounds. It overwrites the basis.
func iterate(ctx context.Context, data, basis *mat.Dense, count, rounds int) (subspace, error) {
	const negligible = 1e-12 // a smaller share of the largest eigenvalue is rounding, and its direction is left out
	rows, columns := data.Dims()
	count = min(count, rows, columns)
	var s subspace
	var scores, image mat.Dense
	for round := range rounds {
		if err := ctx.Err(); err != nil {
			return subspace{}, err
		}
		scores.Mul(data, basis)
		image.Mul(data.T(), &scores)
		var svd mat.SVD
		if !svd.Factorize(&image, mat.SVDThinU) {
			return subspace{}, errNoComponents
		}
		s.variances = svd.Values(nil)
		s.residual = eigenResidual(basis, &image, s.variances[:count])
		svd.UTo(basis)
		if round > 0 && s.converged() {
			break
		}
	}
	for count > 1 && s.variances[count-1] <= negligible*s.variances[0] {
		count--
	}
	s.directions = mat.NewDense(columns, count, nil)
	for i := range count {
		direction := mat.Col(nil, i, basis)
		floats.Scale(math.Copysign(1, direction[floats.MaxIdx(magnitudes(direction))]), direction)
		s.directions.SetCol(i, direction)
	}
	s.variances = s.variances[:count]
	floats.Scale(1/float64(rows), s.variances)
	return s, nil
}

// eigenResidual returns how far the first columns of a basis are from being eigenvectors,
// whose images are themselves times the eigenvalues. It is a share of the first of those.
func eigenResidual(basis, image *mat.Dense, values []float64) float64 {
	worst := 0.0
	for i, value := range values {
		direction := mat.Col(nil, i, basis)
		floats.Scale(value, direction)
		worst = max(worst, floats.Distance(direction, mat.Col(nil, i, image), 2))
	}
	return worst / values[0]
}
