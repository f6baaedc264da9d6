package straight

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// seriesUpTo is the largest n at which power series replace the average over
// sign vectors, of which there are too many in high dimensions.
const seriesUpTo = 16

// lineIterations is the number of fixed-point iterations in Line. Each at least
// halves the error, so this many exhaust float64.
const lineIterations = 64

// Line returns the unsigned direction of the line of ℓ¹ length 1 whose block has
// the given means of ℓ[q]/n, and that line's sign ratios ΣS_q / ΣS.
//
// As n grows the direction tends to the means and the ratios to 1, but a channel
// with a share under about 1/n is far from both limits.
func Line(means []float64, size int) (direction, ratios []float64) {
	moments := NewBlock(len(means), size).signMoments
	if size <= seriesUpTo {
		moments = seriesMoments
	}
	// A mean grows as its share to a power between 1 and 2. So multiplying each share
	// by the square root of wanted over found at least halves its logarithm's error.
	direction = slices.Clone(means)
	for range lineIterations {
		found := moments(direction, 2*size-1)
		floats.Mul(found, direction)
		total := floats.Sum(found)
		for q, part := range found {
			if part > 0 {
				direction[q] *= math.Sqrt(means[q] * total / part)
			}
		}
		floats.Scale(1/floats.Sum(direction), direction)
	}
	ratios = moments(direction, 2*size+1)
	floats.Scale(1/floats.Dot(moments(direction, 2*size-1), direction), ratios)
	return direction, ratios
}

// signMoments returns, for each q, the average of s[q]·(s·x)^exponent.
func (b *Block) signMoments(x []float64, exponent int) []float64 {
	moments := make([]float64, len(x))
	b.eachSign(x, b.cutoff, func(product, weight float64) {
		floats.AddScaled(moments, weight*Power(product, exponent), b.signs)
	})
	return moments
}

// seriesMoments is signMoments for an odd exponent m, as m! times the
// coefficient of t^m in sinh(x[q]·t) · ∏ cosh(x[r]·t) over the other channels r.
func seriesMoments(x []float64, exponent int) []float64 {
	terms := exponent/2 + 1
	// series holds every other coefficient: of cosh(value·t) from 0, or of sinh from 1.
	series := func(value float64, first int) []float64 {
		coefficients := make([]float64, terms)
		for i := range coefficients {
			coefficients[i] = math.Exp(logTerm(value, 2*i+first))
		}
		return coefficients
	}
	times := func(a, b []float64) []float64 {
		product := make([]float64, terms)
		for i, value := range a {
			floats.AddScaled(product[i:], value, b[:terms-i])
		}
		return product
	}
	// after[q] is the product of cosh over the channels from q on, and before over those before q.
	after := make([][]float64, len(x)+1)
	after[len(x)] = series(0, 0)
	for q := len(x) - 1; q > 0; q-- {
		after[q] = times(after[q+1], series(x[q], 0))
	}
	moments := make([]float64, len(x))
	before := series(0, 0)
	for q, value := range x {
		moments[q] = times(times(before, after[q+1]), series(value, 1))[terms-1] * math.Gamma(float64(exponent+1))
		before = times(before, series(value, 0))
	}
	return moments
}
