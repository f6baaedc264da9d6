package sigkernel

import (
	"math"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// A grid has a row for each segment of x and a column for each segment of y. The
// value c of a square is the inner product of the two segments' increments. Only
// one row is held at a time.
type grid struct {
	rows, columns int
	dim           int
	x, y          []float64
	yIncrements   []float64 // channel by channel
	bandwidth     float64
	scale         float64   // multiplies every c
	products      []float64 // c for each square of the current row
	// With a bandwidth, lifted holds the Gaussian kernel, less 1, of point
	// liftedAt of x with each point of y.
	lifted   []float64
	liftedAt int
}

// newGrid puts the shorter path along the columns, which take the memory.
func newGrid(dim int, x, y []float64, bandwidth float64) *grid {
	if len(y) > len(x) {
		x, y = y, x
	}
	rows, columns := len(x)/dim-1, len(y)/dim-1
	yIncrements := make([]float64, 0, dim*columns)
	for q := range dim {
		for j := range columns {
			yIncrements = append(yIncrements, y[(j+1)*dim+q]-y[j*dim+q])
		}
	}
	return &grid{
		rows:        rows,
		columns:     columns,
		dim:         dim,
		x:           x,
		y:           y,
		yIncrements: yIncrements,
		bandwidth:   bandwidth,
		scale:       1,
		products:    make([]float64, columns),
		lifted:      make([]float64, columns+1),
		liftedAt:    -1,
	}
}

// row returns c for each square of a row. The next call overwrites it.
func (g *grid) row(i int) []float64 {
	if g.bandwidth > 0 {
		return g.liftedRow(i)
	}
	clear(g.products)
	for q := range g.dim {
		increment := g.x[(i+1)*g.dim+q] - g.x[i*g.dim+q]
		vector.Axpy(g.products, g.scale*increment, g.yIncrements[q*g.columns:][:g.columns])
	}
	return g.products
}

// liftedRow is row for lifted points. The inner product of two increments is then
// the second difference of the Gaussian kernel over the corners of their square.
func (g *grid) liftedRow(i int) []float64 {
	if g.liftedAt != i {
		g.lift(i)
	}
	for j := range g.products {
		g.products[j] = g.lifted[j] - g.lifted[j+1]
	}
	g.lift(i + 1)
	for j := range g.products {
		g.products[j] += g.lifted[j+1] - g.lifted[j]
	}
	return g.products
}

// lift fills lifted for point i of x. The 1 is left out because it cancels in
// the differences, where it would only cost digits.
func (g *grid) lift(i int) {
	for j := range g.lifted {
		squaredDistance := 0.0
		for q, value := range g.x[i*g.dim:][:g.dim] {
			gap := (value - g.y[j*g.dim+q]) / g.bandwidth
			squaredDistance += gap * gap
		}
		g.lifted[j] = g.scale * math.Expm1(-squaredDistance/2)
	}
	g.liftedAt = i
}

// gridValues returns what a grid takes, with that many more values for each column.
func gridValues(dim, columns, more int) float64 {
	const rowsHeld = 3 // products, lifted, and the sums of the columns
	return float64(columns) * float64(dim+rowsHeld+more)
}

// checkMemory refuses to hold that many more values for each column.
func (g *grid) checkMemory(more int) error {
	return limit.Check(gridValues(g.dim, g.columns, more),
		"the kernel of paths of %d and %d points", g.rows+1, g.columns+1)
}
