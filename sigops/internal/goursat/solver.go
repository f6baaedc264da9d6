package goursat

import (
	"cmp"
	"context"
	"slices"

	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

const (
	// fullPrecision is the least tolerance. What is then left out is below the rounding errors.
	fullPrecision = 1e-15
	// mildRange is the widest range at which no term of a series is much above k.
	mildRange = 6
	// safeGrowth is the most that a rounding error may grow, relative to the result, in
	// a solution that is not checked.
	safeGrowth = 1e4
	// mostSideBySide is the most values that a grid may hold beside seven others. The
	// eight then fit in the second-level cache.
	mostSideBySide = 1 << 14
)

// A Solver computes kernels on one goroutine, and keeps its work space between calls.
type Solver struct {
	// Depth is the length of the longest words, or 0 for all of them.
	Depth int
	// Bandwidth, if positive, lifts the points by a Gaussian kernel.
	Bandwidth float64
	// Tolerance is the error allowed, relative to the kernel or to 1. Zero means rounding alone.
	Tolerance float64
	// Progress, if not nil, is told how many columns of a grid have been crossed.
	Progress func(done, total int)

	zipped zippedSolver
}

// MostValues bounds the memory for a pair of paths of up to that many points.
func MostValues(dim, points, depth int) float64 {
	if depth > 0 {
		return gridValues(dim, points, byLevel{depth: depth}.width())
	}
	return gridValues(dim, points, MostTerms)
}

// A task is one pair, and what is known of it.
type task struct {
	grid
	index  int
	ranges ranges
	rest   float64 // the peak of the kernel of what is left of the paths
	terms  int
	solution
}

// Solve hands done the kernel of each pair, or the reason for its refusal. Refusals come
// in order. It stops at the first error from done, or when ctx ends.
func (s *Solver) Solve(
	ctx context.Context, pairs [][2]*Path, done func(pair int, kernel float64, err error) error,
) error {
	tasks := make([]task, len(pairs))
	var mild []*task
	for i, pair := range pairs {
		t := &tasks[i]
		t.grid, t.index = newGrid(pair[0], pair[1], s.Bandwidth), i
		if s.Depth == 0 && t.rows() > 0 && t.checkMemory(fewestTerms+walkValues) == nil {
			mild = append(mild, t)
		}
	}
	if err := s.survey(ctx, mild); err != nil {
		return err
	}
	solved, err := s.solveMild(ctx, mild)
	if err != nil {
		return err
	}
	finished := make([]bool, len(tasks))
	for _, t := range solved {
		finished[t.index] = true
	}
	for i := range tasks {
		t := &tasks[i]
		var refusal error
		if !finished[i] {
			t.kernel, refusal = s.solveAlone(ctx, t)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := done(i, t.kernel, refusal); err != nil {
			return err
		}
	}
	return nil
}

// survey finds the ranges of each task, and a rough solution from the far corner.
func (s *Solver) survey(ctx context.Context, tasks []*task) error {
	for _, t := range tasks {
		t.reversed, t.terms = true, surveyTerms
	}
	return s.inLanes(tasks, func(group []*task) error {
		found, err := s.zipped.survey(ctx)
		for i, t := range group {
			t.reversed = false
			t.ranges, t.solution = found[i], s.zipped.solutions[i]
			t.rest = t.peak
		}
		return err
	})
}

// solveMild returns those of the surveyed tasks that it can solve with no check. The rough
// solution stands in for the true one at first. If the true one needs more terms, it goes again.
func (s *Solver) solveMild(ctx context.Context, tasks []*task) (solved []*task, err error) {
	progress := s.Progress
	for first := true; len(tasks) > 0 && err == nil; first = false {
		var again []*task
		for _, t := range tasks {
			terms := s.termsFor(t)
			switch {
			case !t.isMild() || terms > mostZippedTerms || t.checkMemory(terms) != nil:
			case !first && terms <= t.terms:
				solved = append(solved, t)
			default:
				t.terms = terms
				again = append(again, t)
			}
		}
		tasks = again
		err = s.inLanes(tasks, func(group []*task) error {
			err := s.zipped.solve(ctx, group[0].terms, progress)
			for i, t := range group {
				t.solution = s.zipped.solutions[i]
			}
			return err
		})
		progress = nil
	}
	return solved, err
}

func (t *task) isMild() bool {
	return t.ranges.widest <= mildRange && algebra.Finite(t.kernel) && t.peak*t.rest <= safeGrowth*t.size()
}

// termsFor allows for the growth of errors. A kernel that only grows has peaks no larger
// than itself, and its errors keep their share of it.
func (s *Solver) termsFor(t *task) int {
	growth := max(1, t.peak/t.size()) * max(1, t.rest/t.size())
	return t.ranges.terms(max(fullPrecision, s.Tolerance/growth))
}

// inLanes lays the tasks out in the sweep, a group with equal terms at a time, and calls run.
func (s *Solver) inLanes(tasks []*task, run func(group []*task) error) error {
	slices.SortFunc(tasks, func(a, b *task) int {
		return cmp.Or(b.terms-a.terms, b.rows()-a.rows(), b.columns()-a.columns())
	})
	for len(tasks) > 0 {
		group := tasks[:groupSize(tasks)]
		if len(group) == 1 {
			s.zipped.inBands(&group[0].grid)
		} else {
			var grids [lanes]*grid
			for i, t := range group {
				grids[i] = &t.grid
			}
			s.zipped.sideBySide(grids[:len(group)])
		}
		if err := run(group); err != nil {
			return err
		}
		tasks = tasks[len(group):]
	}
	return nil
}

// groupSize returns how many of the sorted tasks to put side by side. It is 1 if they
// would cross more squares that way than each in bands.
func groupSize(tasks []*task) int {
	first := tasks[0]
	if gridValues(first.x.dim, first.rows(), first.terms) > mostSideBySide {
		return 1
	}
	count, columns, inBands := 0, 0, 0
	for _, t := range tasks[:min(lanes, len(tasks))] {
		if t.terms != first.terms {
			break
		}
		rows, steps := bandedSize(&t.grid)
		inBands += rows * steps
		columns = max(columns, t.columns())
		count++
	}
	if first.rows()*columns > inBands {
		return 1
	}
	return count
}
