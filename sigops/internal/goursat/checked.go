package goursat

import (
	"context"
	"errors"
	"math"

	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// Roundoff is the greatest relative error of one operation.
const Roundoff = 0x1p-53

const (
	// Errors are relative to the kernel or to 1. Past goodError a kernel is solved again in
	// a better way, and past worstError it is refused.
	goodError, worstError = 1e-9, 1e-6
	// finestRange is the range that subdividing aims for. A series then loses under two digits.
	finestRange = 16
	// subdivisionWork is the most squares times the square of their terms that subdividing may
	// add. It takes about a tenth of a second.
	subdivisionWork = 1 << 28
)

// The reasons for a refusal, other than the memory limit.
var (
	ErrOverflow = errors.New("the kernel overflows: scale the paths down")
	errTooLong  = errors.New("the paths are too long for the untruncated kernel: scale them down")
	errCancels  = errors.New(
		"the kernel is lost to rounding, since its terms are large and cancel: scale the paths down")
)

// An Estimate is a kernel, and how far it may be from the truth.
type Estimate struct{ Kernel, Error float64 }

func (e Estimate) within(relative float64) bool {
	return algebra.Finite(e.Kernel) && e.Error <= relative*max(1, math.Abs(e.Kernel))
}

// Good reports whether the estimate needs no more work.
func (e Estimate) Good() bool { return e.within(goodError) }

// compared returns the estimate from the solutions of a grid and its twin. They could
// agree by chance, so the rounding of the largest term is added.
func compared(first, second solution) Estimate {
	return Estimate{first.kernel, math.Abs(first.kernel-second.kernel) + Roundoff*max(first.peak, second.peak)}
}

// solveAlone solves a task that is not mild, or that has no untruncated grid to survey.
func (s *Solver) solveAlone(ctx context.Context, t *task) (float64, error) {
	switch {
	case t.rows() == 0:
		return 1, nil
	case s.Depth > 0:
		return s.solveTruncated(ctx, &t.grid)
	}
	if err := t.checkMemory(fewestTerms + walkValues); err != nil {
		return 0, err
	}
	best, err := s.solveTwice(ctx, t.grid, t.ranges, s.Progress)
	if err != nil {
		return 0, err
	}
	if !best.Good() {
		best = s.subdivide(ctx, t, best)
	}
	return s.settle(ctx, &t.grid, best)
}

func (s *Solver) solveTruncated(ctx context.Context, g *grid) (float64, error) {
	levels := newByLevel(s.Depth)
	first, total, err := s.zipped.solveBySquares(ctx, g, levels, s.Progress)
	bounded := Estimate{first.kernel, Roundoff * Majorant(total, s.Depth)}
	if err != nil || bounded.Good() {
		return first.kernel, err
	}
	twin := g.twin()
	second, _, err := s.zipped.solveBySquares(ctx, &twin, levels, nil)
	if err != nil {
		return 0, err
	}
	return s.settle(ctx, g, compared(first, second))
}

// solveTwice solves for the untruncated kernel of a grid and of its twin.
func (s *Solver) solveTwice(ctx context.Context, g grid, r ranges, progress func(done, total int)) (Estimate, error) {
	terms := r.terms(fullPrecision)
	if terms > MostTerms {
		return Estimate{}, errTooLong
	}
	first, err := s.solveOnce(ctx, g, terms, progress)
	if err != nil {
		return Estimate{}, err
	}
	second, err := s.solveOnce(ctx, g.twin(), terms, nil)
	if terms <= mostZippedTerms { // the vector kernels see the corners, and not the terms between them
		first.peak = max(first.peak, Majorant(r.widest, terms))
	}
	return compared(first, second), err
}

func (s *Solver) solveOnce(ctx context.Context, g grid, terms int, progress func(done, total int)) (solution, error) {
	if terms > mostZippedTerms {
		found, _, err := s.zipped.solveBySquares(ctx, &g, newAllLevels(terms), progress)
		return found, err
	}
	if err := g.checkMemory(terms); err != nil {
		return solution{}, err
	}
	s.zipped.inBands(&g)
	err := s.zipped.solve(ctx, terms, progress)
	if err == nil && !algebra.Finite(s.zipped.solutions[0].kernel) {
		err = ErrOverflow
	}
	return s.zipped.solutions[0], err
}

// subdivide returns the better of an estimate and that from the finest grid that is
// affordable. A lifted path has no wide ranges, since its points lie on a unit sphere.
func (s *Solver) subdivide(ctx context.Context, t *task, best Estimate) Estimate {
	xDiameter, yDiameter := t.x.diameter(), t.y.diameter()
	for widest := float64(finestRange); widest < t.ranges.widest; widest *= 2 {
		// A segment's range is at most its length times the other path's diameter.
		xLongest, yLongest := widest/yDiameter, widest/xDiameter
		rows, columns := t.x.subdividedSegments(xLongest), t.y.subdividedSegments(yLongest)
		finer := ranges{widest, (rows + columns) * math.Pow(widest, fewestTerms)}
		terms := float64(finer.terms(fullPrecision))
		if terms > mostZippedTerms {
			break
		}
		added := rows*columns - float64(t.rows())*float64(t.columns())
		if added*terms*terms > subdivisionWork {
			continue
		}
		found, err := s.solveTwice(ctx, newGrid(t.x.subdivided(xLongest), t.y.subdivided(yLongest), 0), finer, nil)
		if err == nil && found.Error < best.Error {
			return found
		}
		break
	}
	return best
}

// Settle returns the kernel of two paths, given an estimate that was found in some other way.
func (s *Solver) Settle(ctx context.Context, x, y *Path, estimate Estimate) (float64, error) {
	g := newGrid(x, y, s.Bandwidth)
	return s.settle(ctx, &g, estimate)
}

// settle accepts an estimate, or solves again in more bits, or refuses.
func (s *Solver) settle(ctx context.Context, g *grid, estimate Estimate) (float64, error) {
	if !algebra.Finite(estimate.Kernel) {
		return 0, ErrOverflow
	}
	if estimate.Good() {
		return estimate.Kernel, nil
	}
	if s.Depth > 0 && g.endsBy(s.Depth) {
		return s.solveUntruncated(ctx, g)
	}
	kernel, affordable := solvePrecisely(ctx, g, s.Depth)
	switch {
	case affordable && !algebra.Finite(kernel):
		return 0, ErrOverflow
	case affordable:
		return kernel, nil
	case estimate.within(worstError):
		return estimate.Kernel, nil
	}
	return 0, errCancels
}

// endsBy reports whether the levels past a depth are sure to be below rounding. Level m is
// at most a^m/m!², for the product a of the lengths, and lifting stretches by at most 1/bandwidth.
func (g *grid) endsBy(depth int) bool {
	lengths := g.x.length() * g.y.length()
	if g.bandwidth > 0 {
		lengths /= g.bandwidth * g.bandwidth
	}
	logFactorial, _ := math.Lgamma(float64(depth + 2))
	return float64(depth+1)*math.Log(lengths)-2*logFactorial < math.Log(Roundoff)
}

// solveUntruncated stands in for a depth that cuts nothing off. It has more ways to a hard kernel.
func (s *Solver) solveUntruncated(ctx context.Context, g *grid) (kernel float64, err error) {
	untruncated := Solver{Bandwidth: s.Bandwidth}
	err = untruncated.Solve(ctx, [][2]*Path{{g.x, g.y}}, func(_ int, k float64, refusal error) error {
		kernel = k
		return refusal
	})
	return kernel, err
}
