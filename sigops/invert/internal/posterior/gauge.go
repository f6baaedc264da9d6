package posterior

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops/internal/vector"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// A gauge measures how far a change of x moves a grid across itself, at the end of each
// segment. Its lines are only lists of vectors, one for each of those ends.
//
// A move v first loses its part along the grid, about which the signature says nothing. The map
// back B does not keep right angles, so the squared distance is then ‖B·v‖² − (T·B·v)². T is the
// mean direction of the two segments after the map. It vanishes at a cusp, where every move counts.
type gauge struct {
	prior prior
	back  *mat.Dense
	// tangents are the grid's, of unit length. slides has Bᵀ·T.
	tangents, slides polyline.Line
	// These are work space.
	moves polyline.Line
	sums  []float64
}

func newGauge(grid polyline.Line, p prior, back *mat.Dense) *gauge {
	doubled := addNeighbours(normalize(grid.Transform(back)))
	slides := doubled.Transform(mat.DenseCopyOf(back.T()))
	floats.Scale(0.5, slides.Increments)
	return &gauge{
		prior:    p,
		back:     back,
		tangents: normalize(addNeighbours(grid.Clone())),
		slides:   slides,
		moves:    polyline.New(grid.Dim, p.n),
		sums:     make([]float64, p.n),
	}
}

// addNeighbours adds to each vector the next, in place.
func addNeighbours(vectors polyline.Line) polyline.Line {
	for c := range vectors.Dim {
		values := vectors.Channel(c)
		for k := range len(values) - 1 {
			values[k] += values[k+1]
		}
	}
	return vectors
}

// normalize brings each vector to unit length, in place.
func normalize(vectors polyline.Line) polyline.Line {
	lengths := dots(make([]float64, vectors.Segments()), vectors, vectors)
	for k, square := range lengths {
		lengths[k] = max(math.Sqrt(square), polyline.Tiny)
	}
	for c := range vectors.Dim {
		floats.Div(vectors.Channel(c), lengths)
	}
	return vectors
}

// dots sets dst to the product of each pair of vectors, and returns it.
func dots(dst []float64, a, b polyline.Line) []float64 {
	clear(dst)
	for c := range a.Dim {
		vector.MulAdd(dst, a.Channel(c), b.Channel(c), dst)
	}
	return dst
}

// addSquares adds to dst a multiple of the squared distances by which x moves the grid.
func (g *gauge) addSquares(dst []float64, factor float64, x []float64) {
	for c := range g.moves.Dim {
		g.prior.positions(g.moves.Channel(c), x[c*g.prior.n:])
	}
	floats.Scale(-1, dots(g.sums, g.moves, g.tangents))
	for c := range g.moves.Dim {
		vector.MulAdd(g.moves.Channel(c), g.sums, g.tangents.Channel(c), g.moves.Channel(c))
	}
	g.addMeasure(dst, factor, g.moves)
}

// addMeasure adds to dst a multiple of ‖B·v‖² − (T·B·v)² for each vector v.
func (g *gauge) addMeasure(dst []float64, factor float64, vectors polyline.Line) {
	for k, slide := range dots(g.sums, vectors, g.slides) {
		dst[k] -= factor * slide * slide
	}
	channels, _ := g.back.Dims()
	for channel := range channels {
		clear(g.sums)
		for c, weight := range g.back.RawRowView(channel) {
			vector.Axpy(g.sums, weight, vectors.Channel(c))
		}
		for k, move := range g.sums {
			dst[k] += factor * move * move
		}
	}
}

// priorSquares returns the mean squared distances for white noise. Its moves are alike in
// every direction, so this is the measure's trace less its value for the tangent.
func (g *gauge) priorSquares() []float64 {
	squares := dots(make([]float64, g.prior.n), g.slides, g.slides)
	norm := mat.Norm(g.back, 2)
	for k, slide := range squares {
		squares[k] = norm*norm - slide
	}
	g.addMeasure(squares, -1, g.tangents)
	floats.Mul(squares, g.prior.variances())
	return squares
}
