package posterior

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops/internal/vector"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// A gauge measures how far a change of x moves each vertex of a grid across it.
// The ends are left at zero, since the first level fixes them.
type gauge struct {
	prior prior
	back  *mat.Dense
	// tangents has the unit tangent at the end of each segment but the last.
	tangents polyline.Line
	// These are work space, with an entry for the end of each segment.
	moves         polyline.Line
	along, mapped []float64
}

func newGauge(grid polyline.Line, p prior, back *mat.Dense) *gauge {
	g := &gauge{
		prior: p, back: back, tangents: polyline.New(grid.Dim, p.n), moves: polyline.New(grid.Dim, p.n),
		along: make([]float64, p.n), mapped: make([]float64, p.n),
	}
	lengths := make([]float64, p.n)
	for c := range grid.Dim {
		moves, chords := grid.Channel(c), g.tangents.Channel(c)
		floats.AddTo(chords[:p.n-1], moves[:p.n-1], moves[1:])
		vector.MulAdd(lengths, chords, chords, lengths)
	}
	for k, square := range lengths {
		lengths[k] = max(math.Sqrt(square), polyline.Tiny)
	}
	for c := range grid.Dim {
		floats.Div(g.tangents.Channel(c), lengths)
	}
	return g
}

// squares returns the squared distance by which x moves each vertex.
func (g *gauge) squares(x []float64) []float64 {
	n := g.prior.n
	clear(g.along)
	for c := range g.moves.Dim {
		g.prior.positions(g.moves.Channel(c), x[c*n:])
		vector.MulAdd(g.along, g.moves.Channel(c), g.tangents.Channel(c), g.along)
	}
	floats.Scale(-1, g.along)
	for c := range g.moves.Dim {
		vector.MulAdd(g.moves.Channel(c), g.along, g.tangents.Channel(c), g.moves.Channel(c))
	}
	return g.mappedSquares(g.moves)
}

// priorSquares returns the mean of squares over white noise.
func (g *gauge) priorSquares() []float64 {
	squares := g.mappedSquares(g.tangents)
	norm := mat.Norm(g.back, 2)
	for k, variance := range g.prior.variances()[:g.prior.n-1] {
		squares[k+1] = variance * (norm*norm - squares[k+1])
	}
	return squares
}

// mappedSquares takes a vector for the end of each segment, and returns its squared length
// after the map back, by vertex.
func (g *gauge) mappedSquares(vectors polyline.Line) []float64 {
	n := g.prior.n
	squares := make([]float64, n+1)
	channels, _ := g.back.Dims()
	for channel := range channels {
		clear(g.mapped)
		for c, weight := range g.back.RawRowView(channel) {
			vector.Axpy(g.mapped, weight, vectors.Channel(c))
		}
		vector.MulAdd(squares[1:], g.mapped, g.mapped, squares[1:])
	}
	squares[n] = 0
	return squares
}
