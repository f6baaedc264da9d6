package learn

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/learn/internal/linear"
)

const (
	// A feature that is constant in a corpus gets this deviation, so another value of it is far away.
	// The features are of scaled channels, so the others' are about 1.
	constantDeviation = 1e-3
	// The correlation matrix is singular, by the shuffle identities if not for want of paths.
	// Its diagonal is raised by shrinkage times the number of features for each path.
	shrinkage = 0.1
	// rowsAtOnce is how many paths are compared with a corpus in one product.
	rowsAtOnce = 128
)

// A corpus is a reference set's features, whitened so that Mahalanobis distances are Euclidean.
type corpus struct {
	scaler    scaler
	whitening *mat.Dense
	// points has a column for each path, and squares their squared norms.
	points  *mat.Dense
	squares []float64
}

// corpusValues is the memory that a corpus takes while it is made and used, in float64s.
func corpusValues(paths, columns int) float64 {
	n, p := float64(paths), float64(columns)
	return 3*n*p + 3*p*p + rowsAtOnce*(n+2*p)
}

// newCorpus takes some rows of x as the reference set.
func newCorpus(ctx context.Context, x *mat.Dense, rows []int) (corpus, error) {
	means, deviations, err := columnMoments(x, rows)
	if err != nil {
		return corpus{}, err
	}
	varying := 0
	for j, deviation := range deviations {
		if deviation == 0 {
			deviations[j] = constantDeviation * max(math.Abs(means[j]), 1)
		} else {
			varying++
		}
	}
	c := corpus{scaler: scaler{upTo(len(means)), means, deviations}}
	scores := c.scaler.apply(x, rows)
	c.whitening, err = linear.Whitening(ctx, scores, shrinkage*float64(max(varying, 1))/float64(len(rows)))
	if err != nil {
		return corpus{}, err
	}
	white := linear.Product(scores, c.whitening)
	for i := range rows {
		c.squares = append(c.squares, floats.Dot(white.RawRowView(i), white.RawRowView(i)))
	}
	c.points = mat.DenseCopyOf(white.T())
	return c, nil
}

// nearest returns the distance from each of some rows of x to the nearest path of the corpus, and that path.
func (c corpus) nearest(ctx context.Context, x *mat.Dense, rows []int) (distances []float64, paths []int, err error) {
	for some := range slices.Chunk(rows, rowsAtOnce) {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		white := linear.Product(c.scaler.apply(x, some), c.whitening)
		products := linear.Product(white, c.points)
		for i, row := range some {
			// |a − b|² is |b|² − 2a·b and a constant. That cancels, so the nearest is measured again.
			squares := products.RawRowView(i)
			path := floats.MinIdx(floats.AddScaledTo(squares, c.squares, -2, squares))
			distance := floats.Distance(white.RawRowView(i), mat.Col(nil, path, c.points), 2)
			if math.IsNaN(distance) || math.IsInf(distance, 0) {
				return nil, nil, &sigops.RowError{Index: row, Err: errOutOfRange}
			}
			distances, paths = append(distances, distance), append(paths, path)
		}
	}
	return distances, paths, nil
}
