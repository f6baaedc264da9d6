package fit

import (
	"math"
	"math/rand/v2"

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
	lower []float64
	// Unresolved is about how many combinations vary by less than the floor, and so
	// count for little in a fit.
	Unresolved float64
}

// Whiten sets the problem's Whitening to the inverse Cholesky factor of the residuals'
// covariance, among paths that stray from a line by spread times its radius.
//
// A combination that varies by less than floor is amplified no further, and one that
// varies by more than ceiling is damped no further.
func (p *Problem) Whiten(near polyline.Line, floor, ceiling, spread float64, random *rand.Rand) {
	words := p.Words()
	covariance := p.covariance(near, spread, random)
	lower := inverseCholesky(covariance, words, ceiling*ceiling)
	if lower != nil {
		// For C the covariance and c the ceiling, c² − c⁴·(C + c²)⁻¹ is C in the
		// directions where C is small, and c² in the others.
		setGram(covariance, vector.Dense(words, words, lower))
		floats.Scale(-math.Pow(ceiling, 4), covariance)
		lower = inverseCholesky(covariance, words, ceiling*ceiling+floor*floor)
	}
	p.Whitening = Whitening{lower, floor * floor * vector.Dot(lower, lower)}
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
	lower := inverseCholesky(c.upper, c.words, floor*floor)
	c.meter.charge(2 * choleskyWork(c.words))
	return Whitening{lower, floor * floor * vector.Dot(lower, lower)}
}

// covariance returns that of the plain residuals when white noise is added to the
// velocity, which is J·Jᵀ over the number of segments. It takes the mean over some
// random neighbours, so that it still holds after the line has moved.
func (p *Problem) covariance(line polyline.Line, spread float64, random *rand.Rand) []float64 {
	words := p.Words()
	n := max(minNeighbourSegments, words/(2*line.Dim))
	amplitude := spread * max(line.Radius(), minRadius) / float64(n) * math.Sqrt(2/float64(line.Dim))
	covariance := make([]float64, words*words)
	for range neighbours {
		neighbour := line.Resample(n).WithCosines(neighbourCosines, amplitude, random)
		addGram(covariance, transpose(p.buffers.product, p.plainJacobian(neighbour)))
	}
	floats.Scale(1/float64(neighbours*n), covariance)
	p.meter.charge(words * words * (neighbours*n*line.Dim/2 + words))
	return covariance
}

func (w Whitening) apply(residuals []float64) {
	// Going up from the last row leaves the entries that the next row reads.
	for i := len(residuals) - 1; i >= 0 && w.lower != nil; i-- {
		residuals[i] = vector.Dot(w.lower[i*len(residuals):][:i+1], residuals)
	}
}
