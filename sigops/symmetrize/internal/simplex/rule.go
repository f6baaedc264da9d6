package simplex

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
)

// A panel gets from minOrder to maxOrder nodes.
const (
	minOrder = 2
	maxOrder = 24
)

// A rule is a Gauss–Legendre rule on [0, 1].
type rule struct{ places, weights []float64 }

// rules returns the rule of each order.
var rules = sync.OnceValue(func() []*rule {
	all := make([]*rule, maxOrder+1)
	for order := minOrder; order <= maxOrder; order++ {
		r := &rule{make([]float64, order), make([]float64, order)}
		quad.Legendre{}.FixedLocations(r.places, r.weights, 0, 1)
		slices.Sort(r.places) // the weights are symmetric
		all[order] = r
	}
	return all
})

// legendre fills values with the Legendre polynomials of [0, 1] at x, from degree 0.
func legendre(values []float64, x float64) {
	y := 2*x - 1
	values[0], values[1] = 1, y
	for m := 2; m < len(values); m++ {
		values[m] = (float64(2*m-1)*y*values[m-1] - float64(m-1)*values[m-2]) / float64(m)
	}
}

// integrateLegendre fills integrals with those of the Legendre polynomials from 0 to x.
func integrateLegendre(integrals []float64, x float64) {
	var room [maxOrder + 2]float64
	values := room[:len(integrals)+1]
	legendre(values, x)
	integrals[0] = x
	for m := 1; m < len(integrals); m++ {
		integrals[m] = (values[m+1] - values[m-1]) / float64(4*m+2)
	}
}

// Shares returns, for the rule of an order, the part [a][b] of node a's weight that
// lies before node b. It keeps two separators in order when they stand on one panel.
func Shares(order int) [][]float64 { return shares()[order] }

// Places returns the nodes of the rule of an order, on [0, 1].
func Places(order int) []float64 { return rules()[order].places }

// shares integrates each node's Lagrange polynomial, by its Legendre series.
var shares = sync.OnceValue(func() [][][]float64 {
	all := make([][][]float64, maxOrder+1)
	for order := minOrder; order <= maxOrder; order++ {
		values, integrals := make([]float64, order), make([]float64, order)
		for _, node := range Places(order) {
			legendre(values, node)
			row := make([]float64, order)
			for b, end := range Places(order) {
				integrateLegendre(integrals, end)
				for m := range order {
					row[b] += float64(2*m+1) * values[m] * integrals[m]
				}
			}
			all[order] = append(all[order], row)
		}
	}
	return all
})

// A rule of order r errs by about the integrand's Chebyshev coefficient of degree 2r.
// For the two shapes below, those are modified Bessel functions.

// steepError is the relative error for an exponential that falls by e^slope over the panel.
func steepError(order int, slope float64) float64 {
	return scaledBessel(2*float64(order), slope/2) * (1 + slope)
}

// peakedError is the relative error for the Gaussian exp(−curvature·t²/2), t being the
// share of the panel.
func peakedError(order int, curvature float64) float64 {
	return scaledBessel(float64(order), curvature/16) * (1 + math.Sqrt(curvature)/2)
}

// scaledBessel is I_ν(z)·e^−z, by the leading term of Debye's expansion.
func scaledBessel(nu, z float64) float64 {
	root := math.Sqrt(nu*nu + z*z)
	return math.Exp(root-z-nu*math.Log((nu+root)/z)) / math.Sqrt(2*math.Pi*root)
}
