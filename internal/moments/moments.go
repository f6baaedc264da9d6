// Package moments summarises a list of numbers.
package moments

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// MeanAndDeviation returns the mean and the standard deviation of a population.
// It scales the values first, so that their squares stay in range.
func MeanAndDeviation(values []float64) (mean, deviation float64) {
	_, exponent := math.Frexp(floats.Norm(values, math.Inf(1)))
	scaled := make([]float64, len(values))
	for i, value := range values {
		scaled[i] = math.Ldexp(value, -exponent)
	}
	mean, variance := stat.PopMeanVariance(scaled, nil)
	if !(variance > 0) {
		variance = 0
	}
	return math.Ldexp(mean, exponent), math.Ldexp(math.Sqrt(variance), exponent)
}

// Median returns the middle value. It sorts the values.
func Median(values []float64) float64 { return Quantile(values, 0.5) }

// Quantile interpolates as NumPy does by default. It sorts the values.
func Quantile(values []float64, share float64) float64 {
	slices.Sort(values)
	whole, part := math.Modf(share * float64(len(values)-1))
	return (1-part)*values[int(whole)] + part*values[min(int(whole)+1, len(values)-1)]
}
