package goursat

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/limit"
)

// A Path is the points of a path and the steps between them. Goroutines may share it.
type Path struct {
	dim    int
	points []float64 // nil once it has been subdivided
	steps  []float64
}

// NewPath keeps the flat points, of which there is at least one.
func NewPath(dim int, points []float64) Path {
	steps := make([]float64, len(points)-dim)
	floats.SubTo(steps, points[dim:], points[:len(steps)])
	return Path{dim: dim, points: points, steps: steps}
}

// Segments returns the number of steps.
func (p Path) Segments() int { return len(p.steps) / p.dim }

func (p Path) step(i int) []float64 { return p.steps[i*p.dim:][:p.dim] }

// Length returns the sum of the lengths of the steps.
func (p Path) Length() float64 {
	length := 0.0
	for i := range p.Segments() {
		length += floats.Norm(p.step(i), 2)
	}
	return length
}

func (p Path) longestStep() float64 {
	longest := 0.0
	for i := range p.Segments() {
		longest = max(longest, floats.Norm(p.step(i), 2))
	}
	return longest
}

// diameter returns the diagonal of the bounding box.
func (p Path) diameter() float64 {
	diameter := 0.0
	for channel := range p.dim {
		low, high := p.points[channel], p.points[channel]
		for i := channel; i < len(p.points); i += p.dim {
			low, high = min(low, p.points[i]), max(high, p.points[i])
		}
		diameter = math.Hypot(diameter, high-low)
	}
	return diameter
}

// pieces returns how many pieces of at most that length segment i needs. It is a
// power of two, so that dividing by it is exact.
func (p Path) pieces(i int, longest float64) float64 {
	return math.Exp2(max(0, math.Ceil(math.Log2(floats.Norm(p.step(i), 2)/longest))))
}

// subdividedSegments returns how many segments subdivided would give.
func (p Path) subdividedSegments(longest float64) float64 {
	segments := 0.0
	for i := range p.Segments() {
		segments += p.pieces(i, longest)
	}
	return segments
}

// subdivided returns the same curve, in segments of at most that length.
func (p Path) subdivided(longest float64) Path {
	finer := Path{dim: p.dim}
	piece := make([]float64, p.dim)
	for i := range p.Segments() {
		pieces := p.pieces(i, longest)
		floats.ScaleTo(piece, 1/pieces, p.step(i))
		for range int(pieces) {
			finer.steps = append(finer.steps, piece...)
		}
	}
	return finer
}

// A grid has a row for each segment of x and a column for each segment of y. The
// value c of a square is the inner product of the two segments' steps.
type grid struct {
	x, y      Path
	bandwidth float64 // of the Gaussian kernel that lifts the points, if it is positive
	reversed  bool    // whether both paths are run backwards, which leaves the kernel as it is
	scale     float64 // multiplies every c
}

// newGrid gives the rows, which take the memory, to the shorter path.
func newGrid(x, y Path, bandwidth float64) grid {
	if y.Segments() < x.Segments() {
		x, y = y, x
	}
	return grid{x: x, y: y, bandwidth: bandwidth, scale: 1}
}

func (g *grid) rows() int { return g.x.Segments() }

func (g *grid) columns() int { return g.y.Segments() }

// checkScale is too near 1 to change a kernel by more than rounding does.
const checkScale = 1 + 0x1p-50

// twin returns a grid with the same kernel and other rounding errors. Reversal alone
// would not do, since a path that retraces itself is its own reverse.
func (g grid) twin() grid {
	g.reversed = !g.reversed
	g.scale = checkScale
	return g
}

// step returns step i of one of the paths, or nil before the first and after the last.
// Reversal negates the steps of both paths, so it leaves their products alone.
func (g *grid) step(p *Path, i int) []float64 {
	segments := p.Segments()
	if i < 0 || i >= segments {
		return nil
	}
	if g.reversed {
		i = segments - 1 - i
	}
	return p.step(i)
}

// point returns point i of one of the paths, which rests before its start and after its end.
func (g *grid) point(p *Path, i int) []float64 {
	segments := p.Segments()
	i = min(max(i, 0), segments)
	if g.reversed {
		i = segments - i
	}
	return p.points[i*p.dim:][:p.dim]
}

// lifted returns the Gaussian kernel of two points, less 1. The 1 would cancel in
// the differences that give c, where it would only cost digits.
func (g *grid) lifted(a, b []float64) float64 {
	squaredDistance := 0.0
	for q, value := range a {
		gap := (value - b[q]) / g.bandwidth
		squaredDistance += gap * gap
	}
	return g.scale * math.Expm1(-squaredDistance/2)
}

// gridValues returns what a sweep holds, with edges of that many values.
func gridValues(dim, rows, edge int) float64 {
	const others = 2 // c, and the lifted points
	return float64(rows) * float64(dim+others+edge)
}

// checkMemory refuses a sweep whose edges have that many values.
func (g *grid) checkMemory(edge int) error {
	values := gridValues(g.x.dim, g.rows(), edge)
	if limit.Fits(values) {
		return nil
	}
	return limit.Check(values, "the kernel of paths of %d and %d points", g.columns()+1, g.rows()+1)
}
