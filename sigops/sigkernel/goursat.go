package sigkernel

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops"
)

const (
	// fullPrecision is the default tolerance, which leaves only rounding.
	fullPrecision = 1e-16
	// safePeak is the greatest magnitude on the way at which a solution is trusted.
	// Errors may grow by the square of the peak, so past this the kernel is found at
	// full precision, and checked.
	safePeak = 1e3
	// leastPrecision is the relative error at which a checked solution is refused.
	leastPrecision = 1e-6
	// checkScale multiplies the grid for the check. It is too near 1 to change the
	// kernel, but it changes the rounding errors, so the two solutions differ by those.
	checkScale = 1 + math.Pi*1e-14
	// valuesPerCheck is how many values sweepRows updates between looks at its context.
	valuesPerCheck = 1024
)

var (
	errOverflow = errors.New("the kernel overflows: scale the paths down")
	errTooLong  = errors.New("the paths are too long for the untruncated kernel: scale them down")
	errCancels  = errors.New(
		"the untruncated kernel is lost to rounding, since its terms are large and cancel: scale the paths down")
)

// A solution is the kernel, and the greatest magnitude met on the way to it.
type solution struct{ kernel, peak float64 }

func finite(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }

// solve returns the kernel of the grid's two paths.
func solve(ctx context.Context, g *grid, options Options) (float64, error) {
	if g.columns == 0 {
		return 1, nil
	}
	if options.Depth > 0 {
		s, err := sweepRows(ctx, g, newByLevel(options.Depth), options.Progress)
		return s.kernel, err
	}
	if options.Tolerance == 0 {
		options.Tolerance = fullPrecision
	}
	s, err := untruncated(ctx, g, options.Tolerance, options.Progress)
	if err != nil || s.peak <= safePeak || !finite(s.kernel) {
		return s.kernel, err
	}
	if options.Tolerance > fullPrecision {
		options.Tolerance = fullPrecision
		options.Progress = nil
		return solve(ctx, g, options)
	}
	g.scale = checkScale
	again, err := untruncated(ctx, g, fullPrecision/s.peak, nil)
	if err != nil {
		return s.kernel, err
	}
	agree := math.Abs(again.kernel-s.kernel) <= leastPrecision*max(1, math.Abs(s.kernel))
	if !agree {
		return s.kernel, errCancels
	}
	return s.kernel, nil
}

// untruncated chooses the length of the series, and sweeps the grid. Term m along
// a segment is about A^m/m!², where A is the sum of |c| over its row or column.
func untruncated(ctx context.Context, g *grid, tolerance float64, progress sigops.Progress) (s solution, err error) {
	// The errors add up, so the tolerance is shared out. Each row and column drops
	// the tail of a series, and each square the high powers of its c.
	edgeTolerance := tolerance / float64(g.rows+g.columns)
	mayNotFit := !limit.Fits(gridValues(g.dim, g.columns, mostTerms))
	var largestProduct, largestSum float64
	columnSums := make([]float64, g.columns)
	for i := range g.rows {
		if err := ctx.Err(); err != nil {
			return s, err
		}
		rowSum := 0.0
		for j, c := range g.row(i) {
			size := math.Abs(c)
			rowSum += size
			columnSums[j] += size
			if size > largestProduct {
				largestProduct = size
			}
		}
		largestSum = max(largestSum, rowSum)
		if mayNotFit {
			// The series can only grow, so there is no need to see every row before refusing.
			terms, _ := seriesLength(largestSum, edgeTolerance)
			if err := g.checkSeries(terms); err != nil {
				return s, err
			}
		}
	}
	largestSum = max(largestSum, slices.Max(columnSums))

	terms, largestTerm := seriesLength(largestSum, edgeTolerance)
	powers, _ := seriesLength(largestProduct, tolerance/float64(g.rows)/float64(g.columns))
	if err := g.checkSeries(terms); err != nil {
		return s, err
	}
	if g.suitsStrips(terms) {
		s, err = sweepStrips(ctx, g, terms, min(powers, terms), progress)
	} else {
		s, err = sweepRows(ctx, g, newAllLevels(terms), progress)
	}
	s.peak = max(s.peak, largestTerm)
	return s, err
}

// suitsStrips reports whether series of that many terms go by strips, which are quicker than
// rows but take more memory.
func (g *grid) suitsStrips(terms int) bool {
	suitable := g.columns >= narrowestStrip && terms <= mostStripTerms && terms > 1
	return suitable && limit.Fits(gridValues(g.dim, g.columns, terms+min(stripRows, g.rows)))
}

// checkSeries refuses series of that many terms or more.
func (g *grid) checkSeries(terms int) error {
	if terms > mostTerms {
		return errTooLong
	}
	return g.checkMemory(terms)
}

// seriesLength returns how many terms of Σ a^m/m!² come before one that is under
// the tolerance, or more than mostTerms, and the largest of them.
func seriesLength(a, tolerance float64) (terms int, largest float64) {
	term := 1.0
	for terms = 0; terms <= mostTerms && !(term <= tolerance); terms++ {
		largest = max(largest, term)
		term *= a / float64((terms+1)*(terms+1))
	}
	return terms, largest
}

// sweepRows crosses one square at a time, row by row.
func sweepRows(ctx context.Context, g *grid, scheme scheme, progress sigops.Progress) (s solution, err error) {
	width := scheme.width()
	if err := g.checkMemory(width); err != nil {
		return s, err
	}
	alongX := make([]float64, width)
	alongY := make([]float64, g.columns*width)
	for j := range g.columns {
		alongY[j*width] = 1
	}
	for i := range g.rows {
		clear(alongX)
		alongX[0] = 1
		for j, c := range g.row(i) {
			if j*width%valuesPerCheck < width && ctx.Err() != nil {
				return s, ctx.Err()
			}
			scheme.cross(alongX, alongY[j*width:][:width], c)
			s.peak = max(s.peak, math.Abs(alongX[0]))
		}
		if !finite(s.peak) {
			return s, errOverflow
		}
		if progress != nil {
			progress(i+1, g.rows)
		}
	}
	for m := width - 1; m >= 0; m-- {
		s.kernel += alongX[m]
	}
	return s, nil
}
