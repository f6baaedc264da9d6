package explore

import (
	"context"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops"
)

// A neighbour is a row, and its distance from some other.
type neighbour struct {
	row      int
	distance float64
}

// An index finds the exact nearest rows of a matrix without measuring them all.
// Projecting on a few orthonormal directions can only shorten a distance, so a
// row whose projection is too far away is too far away itself. Directions near the
// principal ones rule out the most. The rows are sorted along the first direction
// and searched outwards, as by Friedman, Baskett and Shustek (1975).
type index struct {
	rows       *mat.Dense
	directions *mat.Dense
	// projections holds the projection of row order[i], in descending order of the first coordinate.
	projections [][]float64
	order       []int
}

func newIndex(ctx context.Context, rows *mat.Dense) (index, error) {
	// These affect only the speed of a search, so the directions need not have converged.
	const directions, rounds = 12, 3
	leading, err := leadingDirections(ctx, rows, directions, rounds)
	if err != nil {
		return index{}, err
	}
	basis := leading.directions
	var projections mat.Dense
	projections.Mul(rows, basis)
	x := index{rows: rows, directions: basis, order: highest(mat.Col(nil, 0, &projections), math.MaxInt)}
	for _, row := range x.order {
		x.projections = append(x.projections, slices.Clone(projections.RawRowView(row)))
	}
	return x, nil
}

// nearest returns the count rows that are nearest to point, the nearest first
// and the earlier of equals first, leaving out the row skip.
func (x index) nearest(point []float64, count, skip int) []neighbour {
	_, width := x.directions.Dims()
	projection := make([]float64, width)
	for i, value := range point {
		floats.AddScaled(projection, value, x.directions.RawRowView(i))
	}
	var best []neighbour // by squared distance, until the end
	bound := math.Inf(1)
	// try reports whether rows further along in the same direction may still be near.
	try := func(i int) bool {
		if i < 0 || i >= len(x.order) {
			return false
		}
		gap := projection[0] - x.projections[i][0]
		if gap*gap > bound {
			return false
		}
		row := x.order[i]
		if row == skip || squaredDistance(projection, x.projections[i], bound) > bound {
			return true
		}
		squared := squaredDistance(point, x.rows.RawRowView(row), bound)
		place := sort.Search(len(best), func(j int) bool {
			return best[j].distance > squared || best[j].distance == squared && best[j].row > row
		})
		if place < count {
			best = slices.Insert(best[:min(len(best), count-1)], place, neighbour{row, squared})
		}
		if len(best) == count {
			const rounding = 1e-9 // slack, so that rounding in a projection cannot rule out a tie
			bound = best[count-1].distance*(1+rounding) + rounding
		}
		return true
	}
	start := sort.Search(len(x.order), func(i int) bool { return x.projections[i][0] < projection[0] })
	up, down := true, true
	for step := 0; up || down; step++ {
		up = up && try(start-1-step)
		down = down && try(start+step)
	}
	for i := range best {
		best[i].distance = math.Sqrt(best[i].distance)
	}
	return best
}

// squaredDistance gives up once it passes bound.
func squaredDistance(a, b []float64, bound float64) (sum float64) {
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		d0, d1, d2, d3 := a[0]-b[0], a[1]-b[1], a[2]-b[2], a[3]-b[3]
		sum += (d0*d0 + d1*d1) + (d2*d2 + d3*d3)
		if sum > bound {
			return sum
		}
	}
	for i, value := range a {
		sum += (value - b[i]) * (value - b[i])
	}
	return sum
}

// nearestToEach finds the nearest rows of among to each row of points. If the two
// are one matrix, a row is not its own neighbour.
func nearestToEach(
	ctx context.Context, among, points *mat.Dense, count int, options sigops.BatchOptions,
) ([][]neighbour, error) {
	if err := parallel.CheckWorkers(options.Workers); err != nil {
		return nil, err
	}
	x, err := newIndex(ctx, among)
	if err != nil {
		return nil, err
	}
	rows, _ := points.Dims()
	all := make([][]neighbour, rows)
	err = parallel.Each(ctx, rows, options.Workers, options.Progress, func(row int) error {
		skip := -1
		if among == points {
			skip = row
		}
		all[row] = x.nearest(points.RawRowView(row), count, skip)
		return nil
	})
	return all, err
}
