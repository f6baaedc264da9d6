package goursat

import (
	"context"
	"math"

	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// A solution is the kernel, and the greatest magnitude met on the way to it.
type solution struct{ kernel, peak float64 }

// size is what errors are relative to.
func (s solution) size() float64 { return max(1, math.Abs(s.kernel)) }

// A zippedSolver solves the grids of a zipped sweep, with series of some length.
type zippedSolver struct {
	sweep
	crossing crossing
	// solutions holds one for each grid.
	solutions [lanes]solution
	// rowWalks and columnWalk are the walks of a survey.
	rowWalks, columnWalk []float64
}

// begin puts the boundary, where k is 1, on the edge of each row.
func (z *zippedSolver) begin(terms int) {
	x := &z.crossing
	x.terms = terms
	clear(vector.Resize(&x.work, workValues*(terms+1)*lanes))
	clear(vector.Resize(&x.rows, z.rows*terms*lanes)) // the first term is the column's
	clear(vector.Resize(&x.column, (terms+1)*lanes))
	for lane := range lanes {
		x.column[lane] = 1
	}
	z.solutions = [lanes]solution{}
}

// cross takes the sweep across one column.
func (z *zippedSolver) cross(c []float64) {
	x := &z.crossing
	peaks := x.terms * lanes
	if z.banded {
		// A column's peak counts once it has passed every band. Those after the grid's last never do.
		z.enter(x.column, 1)
		activeKernels().crossFor(x.terms)(x, c)
		z.solutions[0].peak = max(z.solutions[0].peak, x.column[peaks+lanes-1])
		return
	}
	z.enter(x.column[:peaks], 1)
	activeKernels().crossFor(x.terms)(x, c)
}

// end sums the series along the last edge of each grid.
func (z *zippedSolver) end() {
	x := &z.crossing
	for grid := range z.grids() {
		_, last := z.lanesOf(grid)
		kernel := 0.0
		for n := x.terms - 1; n >= 0; n-- {
			kernel = kernel/float64(n+1) + x.column[n*lanes+last]
		}
		peak := max(z.solutions[grid].peak, x.column[x.terms*lanes+last], math.Abs(kernel))
		z.solutions[grid] = solution{kernel, peak}
	}
}

// solve fills the solutions, with series of that many terms.
func (z *zippedSolver) solve(ctx context.Context, terms int, progress func(done, total int)) error {
	z.begin(terms)
	err := z.run(ctx, progress, z.cross)
	z.end()
	return err
}

// surveyTerms is the length of the series in a survey, which needs no more than a digit.
const surveyTerms = 2

// survey fills the solutions roughly, and returns the ranges of each grid.
func (z *zippedSolver) survey(ctx context.Context) (found [lanes]ranges, err error) {
	z.begin(surveyTerms)
	clear(vector.Resize(&z.rowWalks, z.rows*walkValues*lanes))
	clear(vector.Resize(&z.columnWalk, walkValues*lanes))
	err = z.run(ctx, nil, func(c []float64) {
		z.cross(c)
		z.enter(z.columnWalk, 0)
		activeKernels().extend(z.rowWalks, z.columnWalk, c)
		for grid := range z.grids() {
			_, last := z.lanesOf(grid)
			found[grid].add(z.columnWalk[last:])
		}
	})
	z.end()
	for grid := range z.grids() {
		first, last := z.lanesOf(grid)
		for lane := first; lane <= last; lane++ {
			for row := range z.rows {
				found[grid].add(z.rowWalks[row*walkValues*lanes+lane:])
			}
		}
	}
	return found, err
}
