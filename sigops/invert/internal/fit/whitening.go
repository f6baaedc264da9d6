package fit

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/internal/vector"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// A Whitening is a triangular matrix that mixes the residuals, so that every
// combination of them varies about equally among nearby paths.
//
// Coefficients of a signature are like moments: nearly dependent, with the fine
// detail of the path in combinations a billion times smaller than the rest.
// Plain least squares reaches those only by creeping along a narrow valley.
type Whitening struct {
	// words lists, in order, the words whose residuals are mixed. The others are left out. Nil is all.
	words []int
	lower []float64
	// Unresolved is about how many combinations vary by less than the floor, and so
	// count for little in a fit.
	Unresolved float64
}

// Whiten sets the problem's Whitening to the inverse Cholesky factor of the residuals'
// covariance, among paths that stray from a line by spread times its radius.
//
// A combination that varies by less than floor is amplified no further, and one that
// varies by more than ceiling is damped no further. With a positive cutoff, the words
// are left out that the others predict to within that much, both among those paths and
// in the line's own residuals. In a deep signature they are many.
func (p *Problem) Whiten(near polyline.Line, cutoff, floor, ceiling, spread float64, random *rand.Rand) {
	covariance := p.covariance(near, spread, random)
	words := p.Words()
	var kept []int
	if cutoff > 0 {
		kept = pivots(covariance, vector.Resize(&p.buffers.factor, words*words), p.Plain().residuals(near), cutoff)
		covariance = submatrix(covariance, words, kept)
		words = len(kept)
	}
	p.meter.charge(words * words * words)
	upper := vector.Resize(&p.buffers.factor, words*words)
	lower := inverseCholesky(make([]float64, words*words), upper, covariance, words, ceiling*ceiling)
	if lower != nil {
		// For C the covariance and c the ceiling, c² − c⁴·(C + c²)⁻¹ is C in the
		// directions where C is small, and c² in the others.
		setLowerGram(covariance, vector.Dense(words, words, lower))
		floats.Scale(-math.Pow(ceiling, 4), covariance)
		lower = inverseCholesky(lower, upper, covariance, words, ceiling*ceiling+floor*floor)
	}
	p.Whitening = Whitening{kept, lower, floor*floor*vector.Dot(lower, lower) + float64(p.Words()-words)}
}

// A Covariance is that of the plain residuals among some lines.
type Covariance struct {
	upper []float64
	words int
	meter *Meter
}

// Whitening returns the inverse Cholesky factor. A combination that varies by less
// than floor is amplified no further.
func (c Covariance) Whitening(floor float64) Whitening {
	size := len(c.upper)
	lower := inverseCholesky(make([]float64, size), make([]float64, size), c.upper, c.words, floor*floor)
	c.meter.charge(2 * choleskyWork(c.words))
	return Whitening{lower: lower, Unresolved: floor * floor * vector.Dot(lower, lower)}
}

// covariance returns that of the plain residuals when white noise is added to the
// velocity, which is J·Jᵀ over the number of segments. It takes the mean over some
// random neighbours, so that it still holds after the line has moved. It lies in a buffer.
func (p *Problem) covariance(line polyline.Line, spread float64, random *rand.Rand) []float64 {
	words := p.Words()
	n := max(minNeighbourSegments, words/(2*line.Dim))
	amplitude := spread * max(line.Radius(), minRadius) / float64(n) * math.Sqrt(2/float64(line.Dim))
	covariance := vector.Resize(&p.buffers.normal, words*words)
	clear(covariance)
	for range neighbours {
		neighbour := line.Resample(n).WithCosines(neighbourCosines, amplitude, random)
		addGram(vector.Dense(words, words, covariance), transpose(&p.buffers.product, p.plainJacobian(neighbour)))
	}
	floats.Scale(1/float64(neighbours*n), covariance)
	p.meter.charge(words * words * (neighbours * n * line.Dim / 2))
	return covariance
}

// keep moves the rows of the words that are mixed to the top of a matrix, and returns them.
func (w Whitening) keep(a vector.Matrix) vector.Matrix {
	if w.words == nil {
		return a
	}
	for i, word := range w.words {
		if word > i {
			copy(row(a, i), row(a, word))
		}
	}
	return block(a, 0, 0, len(w.words), a.Cols)
}

// apply whitens plain residuals in place, and returns as many as are left.
func (w Whitening) apply(residuals []float64) []float64 {
	if w.lower == nil {
		return residuals
	}
	for i, word := range w.words {
		residuals[i] = residuals[word]
	}
	if w.words != nil {
		residuals = residuals[:len(w.words)]
	}
	// Going up from the last row leaves the entries that the next row reads.
	for i := range slices.Backward(residuals) {
		residuals[i] = vector.Dot(w.lower[i*len(residuals):][:i+1], residuals)
	}
	return residuals
}
