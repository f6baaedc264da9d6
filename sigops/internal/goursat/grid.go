package goursat

import (
	"math"

	"github.com/sigbook/sigbook/internal/limit"
)

// A grid has a row for each segment of x and a column for each segment of y. The
// value c of a square is the inner product of the two segments' steps.
type grid struct {
	x, y      *Path
	bandwidth float64 // of the Gaussian kernel that lifts the points, if it is positive
	reversed  bool    // whether both paths are run backwards, which leaves the kernel as it is
	scale     float64 // multiplies every c
}

// newGrid gives the rows, which take the memory, to the shorter path.
func newGrid(x, y *Path, bandwidth float64) grid {
	if y.segments < x.segments {
		x, y = y, x
	}
	return grid{x: x, y: y, bandwidth: bandwidth, scale: 1}
}

func (g *grid) rows() int { return g.x.segments }

func (g *grid) columns() int { return g.y.segments }

// checkScale is too near 1 to change a kernel by more than rounding does.
const checkScale = 1 + 0x1p-50

// twin returns a grid with the same kernel and other rounding errors. Reversal alone
// would not do, since a path that retraces itself is its own reverse.
func (g grid) twin() grid {
	g.reversed = !g.reversed
	g.scale = checkScale
	return g
}

// steps returns those of one of the paths. Reversal also negates the steps of both
// paths, but that leaves their products alone.
func (g *grid) steps(p *Path) []float64 {
	if g.reversed {
		return p.backward
	}
	return p.steps
}

// point returns point i of one of the paths, which rests before its start and after its end.
func (g *grid) point(p *Path, i int) []float64 {
	i = min(max(i, 0), p.segments)
	if g.reversed {
		i = p.segments - i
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
