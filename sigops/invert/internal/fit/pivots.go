package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// pivots returns, in order, some variables that predict all the others to within cutoff: both
// their deviations, and their values in one sample. It takes at least one, and none whose
// deviation is lost in rounding. It reads the upper triangle of the covariance, and spoils the sample.
//
// This is Cholesky's method with complete pivoting: each step takes the variable that those
// before it predict worst. factor is work space of the covariance's size.
func pivots(covariance, factor, sample []float64, cutoff float64) (taken []int) {
	n := len(sample)
	unexplained := make([]float64, n)
	for i := range unexplained {
		unexplained[i] = covariance[i*n+i]
	}
	rounding := resolvedVariance * floats.Max(unexplained)
	column := make([]float64, n)
	for step := range n {
		pivot := floats.MaxIdx(unexplained)
		predicted := unexplained[pivot] <= cutoff*cutoff && floats.Norm(sample, math.Inf(1)) <= cutoff
		if step > 0 && (predicted || !(unexplained[pivot] > rounding)) {
			break
		}
		own := factor[step*n:][:n]
		for i := range own {
			own[i] = covariance[min(i, pivot)*n+max(i, pivot)]
		}
		for k := range step {
			column[k] = -factor[k*n+pivot]
		}
		addRows(own, column[:step], vector.Dense(step, n, factor))
		floats.Scale(1/math.Sqrt(unexplained[pivot]), own)
		vector.Axpy(sample, -sample[pivot]/own[pivot], own)
		for i, value := range own {
			unexplained[i] -= value * value
		}
		unexplained[pivot] = math.Inf(-1)
		taken = append(taken, pivot)
	}
	slices.Sort(taken)
	return taken
}

// submatrix overwrites an upper triangle with that of some rows and the same columns, which
// are in order, and returns it.
func submatrix(a []float64, n int, kept []int) []float64 {
	for i, from := range kept {
		for j := i; j < len(kept); j++ {
			a[i*len(kept)+j] = a[from*n+kept[j]]
		}
	}
	return a[:len(kept)*len(kept)]
}
