package balance

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// A stretching says what may be stretched: each channel, or any direction.
type stretching int

const (
	byChannel stretching = iota
	byDirection
)

// The fixed-point iteration that makes the widths equal.
const (
	mostIterations = 60
	// It ends when the widths are within a factor of evenRatio. A signature of up to
	// shallowDepth tells the path's proportions so poorly that the given ones are
	// better, unless they differ by more than shallowEvenRatio.
	evenRatio        = 1.001
	shallowDepth     = 4
	shallowEvenRatio = 3
	// A width that is r times too small is stretched by r^relaxation, since a whole
	// step can overshoot.
	relaxation = 0.6
	// A channel that is far too narrow still shows in every word that counts, and so
	// seems only a little narrow each time. While the same one is the narrowest, the
	// exponent grows by acceleration. It then stretches by at most r or boldestStretch.
	acceleration   = 1.5
	boldestStretch = 100
	// leastWidth keeps r finite.
	leastWidth = 1e-30
)

// equalizer returns the map under which the widths of sig are equal. By
// direction, its condition number is at most mostStretch.
func equalizer(sig sigops.Tensor, by stretching, mostStretch float64) (*mat.Dense, error) {
	ratio := evenRatio
	if sig.Depth() <= shallowDepth {
		ratio = shallowEvenRatio
	}
	into := identity(sig.Dim())
	boost := 1.0
	narrowest := -1
	image := sig
	for range mostIterations {
		widths, axes := by.widths(letterGram(image))
		widest := floats.Max(widths)
		if widest < ratio*floats.Min(widths) {
			break
		}
		boost *= acceleration
		if by == byDirection || floats.MinIdx(widths) != narrowest {
			boost = 1
			narrowest = floats.MinIdx(widths)
		}
		stretches := make([]float64, len(widths))
		for c, width := range widths {
			r := widest / max(width, leastWidth)
			stretches[c] = min(math.Pow(r, relaxation*boost), max(r, boldestStretch))
		}
		next := new(mat.Dense)
		next.Product(axes, mat.NewDiagDense(len(stretches), stretches), axes.T(), into)
		if by == byDirection && mat.Cond(next, 2) > mostStretch {
			break
		}
		into = next
		var err error
		if image, err = sig.Transform(into); err != nil {
			return nil, err
		}
	}
	return into, nil
}

// widths returns the widths that may be stretched, and their directions as columns.
func (by stretching) widths(gram *mat.SymDense) (widths []float64, axes *mat.Dense) {
	if by == byDirection {
		return principalWidths(gram)
	}
	widths = make([]float64, gram.SymmetricDim())
	for c := range widths {
		widths[c] = math.Sqrt(gram.At(c, c))
	}
	return widths, identity(len(widths))
}

// letterGram returns the Gram matrix of the letters: the tensor at unit length,
// with level m weighted by m!, contracted with itself at all places but one. It
// has unit trace, and for a straight line along v it is v·vᵀ/‖v‖².
func letterGram(sig sigops.Tensor) *mat.SymDense {
	dim := sig.Dim()
	length := sig.LengthEstimate()
	gram := mat.NewSymDense(dim, nil)
	for m := 1; m <= sig.Depth(); m++ {
		level := sig.Level(m)
		rotated := make([]float64, len(level))
		rest := len(level) / dim
		algebra.Weigh(level, m, length)
		// Each round contracts all but the first letter, and then moves that last.
		for range m {
			byFirstLetter := blas64.General{Rows: dim, Cols: rest, Stride: rest, Data: level}
			blas64.Syrk(blas.NoTrans, 1/float64(m), byFirstLetter, 1, gram.RawSymmetric())
			for letter := range dim {
				for w, value := range level[letter*rest:][:rest] {
					rotated[w*dim+letter] = value
				}
			}
			level, rotated = rotated, level
		}
	}
	gram.ScaleSym(1/mat.Trace(gram), gram)
	return gram
}

// principalWidths returns the square roots of the eigenvalues, ascending, and
// their eigenvectors as columns. If there are none, it calls the widths equal.
func principalWidths(gram *mat.SymDense) (widths []float64, axes *mat.Dense) {
	var eigen mat.EigenSym
	if !eigen.Factorize(gram, true) {
		dim := gram.SymmetricDim()
		return slices.Repeat([]float64{1}, dim), identity(dim)
	}
	axes = new(mat.Dense)
	eigen.VectorsTo(axes)
	widths = eigen.Values(nil)
	for i, value := range widths {
		widths[i] = math.Sqrt(max(value, 0))
	}
	return widths, axes
}

func identity(dim int) *mat.Dense {
	matrix := mat.NewDense(dim, dim, nil)
	for i := range dim {
		matrix.Set(i, i, 1)
	}
	return matrix
}
