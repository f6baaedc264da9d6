package learn

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/moments"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops/learn/internal/linear"
)

// gaussianGram returns exp(−|a−b|²/m) for each two rows, where m is the median of |a−b|² over those that differ.
func gaussianGram(ctx context.Context, x *mat.Dense, options MMDOptions) (*mat.Dense, error) {
	products, err := linear.RowGram(ctx, x)
	if err != nil {
		return nil, err
	}
	size := products.SymmetricDim()
	gram := mat.NewDense(size, size, products.RawSymmetric().Data) // only its upper triangle is filled
	norms := make([]float64, size)
	for i := range norms {
		norms[i] = gram.At(i, i)
	}
	square := func(i, j int) float64 {
		value := norms[i] + norms[j] - 2*products.At(i, j)
		if value <= rounding*(norms[i]+norms[j]) {
			return 0
		}
		return value
	}
	width := medianOfPairs(size, square, options.Seed)
	err = parallel.Each(ctx, size, options.Workers, nil, func(i int) error {
		for j := i; j < size; j++ {
			kernel := math.Exp(-square(i, j) / width)
			gram.Set(i, j, kernel)
			gram.Set(j, i, kernel)
		}
		return nil
	})
	return gram, err
}

// medianOfPairs returns the median of a measure over the pairs for which it is not 0, or 1 if it finds none.
// Of many things it takes a random sample.
func medianOfPairs(size int, measure func(i, j int) float64, seed uint64) float64 {
	const mostTaken = 1000
	taken := seeded(seed, sampleStream).Perm(size)[:min(size, mostTaken)]
	var values []float64
	for place, i := range taken {
		for _, j := range taken[:place] {
			value := measure(i, j)
			if value > 0 {
				values = append(values, value)
			}
		}
	}
	if values == nil {
		return 1
	}
	return moments.Median(values)
}
