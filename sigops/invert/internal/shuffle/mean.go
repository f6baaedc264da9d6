package shuffle

import (
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

const (
	// The covariance is taken over the levels that have up to mostWords in all. With fewer
	// than leastWords, noise is too often positive by chance.
	leastWords, mostWords = 4, 40
	// A negative eigenvalue is rounding if it is under this share of the largest.
	eigenRounding = 1e-4
)

// IsMean reports whether sig misses the identities as a mean of signatures does.
//
// For a mean, S(u ш v) − S(u)·S(v) is the covariance of the coefficients of u and v among
// the paths, so it has no negative eigenvalue. Noise gives it some of either sign.
func IsMean(sig sigops.Tensor) bool {
	letters := sig.Depth() / 2
	for letters > 1 && algebra.NewShape(sig.Dim(), letters).Size()-1 > mostWords {
		letters--
	}
	length := sig.LengthEstimate()
	if letters == 0 || length == 0 {
		return false
	}
	unit, err := sig.Scale(1 / length)
	shape := algebra.NewShape(sig.Dim(), letters)
	if err != nil || shape.Size()-1 < leastWords {
		return false
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(covariance(unit, shape), false) {
		return false
	}
	values := eigen.Values(nil)
	return values[0] > -eigenRounding*values[len(values)-1]
}

// covariance returns S(u ш v) − S(u)·S(v) over the words of a shape, less the empty one.
func covariance(sig sigops.Tensor, shape algebra.Shape) *mat.SymDense {
	flat := sig.Flat()
	matrix := mat.NewSymDense(shape.Size()-1, nil)
	for m := 2; m <= 2*shape.Depth; m++ {
		sums := Sums(sig.Level(m), shape.Dim, m, m/2)
		for p := max(1, m-shape.Depth); p <= m/2; p++ {
			width := shape.Width(m - p)
			for uv, sum := range sums[p] {
				u := shape.Offset(p) - 1 + uv/width
				v := shape.Offset(m-p) - 1 + uv%width
				matrix.SetSym(u, v, sum-flat[u]*flat[v])
			}
		}
	}
	return matrix
}
