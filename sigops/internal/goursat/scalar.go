package goursat

import (
	"context"
	"math"

	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// A scheme carries series across one square at a time. It serves where derivatives,
// which the vector kernels hold, would overflow.
type scheme interface {
	// width is the number of values for an edge. On the boundary of the grid the
	// first is 1 and the others are 0.
	width() int
	// cross turns the edges by which a square is entered into the opposite ones.
	cross(row, column []float64, c float64)
}

// solveBySquares also returns the sum of |c|. progress may be nil.
func (s *sweep) solveBySquares(
	ctx context.Context, g *grid, scheme scheme, progress func(done, total int),
) (found solution, total float64, err error) {
	width := scheme.width()
	if err := g.checkMemory(width); err != nil {
		return found, 0, err
	}
	rows := make([]float64, g.rows()*width)
	column := make([]float64, width)
	s.single(g)
	err = s.run(ctx, progress, func(products []float64) {
		clear(column)
		column[0] = 1
		for i, c := range products {
			if ctx.Err() != nil || !algebra.Finite(found.peak) {
				return
			}
			scheme.cross(rows[i*width:][:width], column, c)
			total += math.Abs(c)
			size := 0.0
			for _, term := range column {
				size += math.Abs(term)
			}
			found.peak = max(found.peak, size)
		}
	})
	if err == nil && !algebra.Finite(found.peak) {
		err = ErrOverflow
	}
	for n := width - 1; n >= 0; n-- {
		found.kernel += column[n]
	}
	return found, total, err
}

// allLevels solves for the untruncated kernel. An edge is a series.
type allLevels struct{ line []float64 }

func newAllLevels(terms int) allLevels { return allLevels{make([]float64, terms)} }

func (w allLevels) width() int { return len(w.line) }

func (w allLevels) cross(row, column []float64, c float64) {
	line := w.line // a(m,·), for one m after another
	// Equal lengths let the compiler drop the bounds checks.
	column = column[:len(line)]
	inverse := reciprocals[:len(line)]
	copy(line, column)
	for m := 1; m < len(line); m++ {
		factor := c * inverse[m]
		first := row[m]
		sum := 0.0
		before := line[0]
		for n := 1; n < len(line); n++ {
			a := factor * inverse[n] * before
			before = line[n]
			line[n] = a
			column[n] += a
			sum += a
		}
		line[0] = first
		row[m] = first + sum
		column[0] += first
	}
}

// byLevel solves for the truncated kernel. An edge is a series for each level
// from 0, one after another, of which that for level ℓ has ℓ+1 terms.
type byLevel struct {
	depth int
	// table is a(m,n) for one level, by rows of depth+1.
	table []float64
}

func newByLevel(depth int) byLevel { return byLevel{depth, make([]float64, (depth+1)*(depth+1))} }

func (b byLevel) width() int { return (b.depth + 1) * (b.depth + 2) / 2 }

func (b byLevel) cross(row, column []float64, c float64) {
	stride := b.depth + 1
	b.table[0] = 1
	for level := 1; level <= b.depth; level++ {
		start := level * (level + 1) / 2
		x, y := row[start:][:level+1], column[start:][:level+1]
		// Going down keeps the lines above at the previous level.
		for m := level; m >= 1; m-- {
			line := b.table[m*stride:][:level+1]
			line[0] = x[m]
			factor := c * reciprocals[m]
			sum := 0.0
			for n, before := range b.table[(m-1)*stride:][:level] {
				line[n+1] = factor * reciprocals[n+1] * before
				sum += line[n+1]
			}
			x[m] += sum
		}
		copy(b.table, y)
		for m := 1; m <= level; m++ {
			for n, a := range b.table[m*stride:][:level+1] {
				y[n] += a
			}
		}
	}
}
