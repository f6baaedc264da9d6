package goursat

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/internal/vector"
)

const lanes = vector.Lanes

// A lane holds some rows of a grid. At step t of a sweep it is in column firstColumn+t.
// Rows and columns outside the grid have c = 0.
type lane struct {
	grid                  *grid
	firstRow, firstColumn int
}

// A sweep takes some lanes across their grids, and gives each column's values of c.
// It is zipped, unless it is a single lane.
type sweep struct {
	lanes       []lane
	width       int  // 1, or eight even if fewer lanes are in use
	rows, steps int  // of every lane
	banded      bool // whether the lanes are bands of one grid, each below the one before

	down   []float64        // the steps of the rows
	across []float64        // the steps of a block of columns
	padded [lanes][]float64 // steps with zeros round them, where a lane is outside its grid
	lifted []float64        // the Gaussian kernel of the rows' points with the column's first
	c      []float64
}

// columnBlockValues is about how many values of the columns' steps are zipped at a time, in each lane.
const columnBlockValues = 256

// single gives one grid a lane of its own.
func (s *sweep) single(g *grid) {
	s.lanes = append(s.lanes[:0], lane{grid: g})
	s.width, s.rows, s.steps, s.banded = 1, g.rows(), g.columns(), false
}

// sideBySide gives each of up to eight grids a lane. They end together.
func (s *sweep) sideBySide(grids []*grid) {
	s.width, s.rows, s.steps, s.banded = lanes, 0, 0, false
	for _, g := range grids {
		s.rows, s.steps = max(s.rows, g.rows()), max(s.steps, g.columns())
	}
	s.lanes = s.lanes[:0]
	for _, g := range grids {
		s.lanes = append(s.lanes, lane{g, g.rows() - s.rows, g.columns() - s.steps})
	}
}

// inBands shares the rows of one grid between the lanes.
func (s *sweep) inBands(g *grid) {
	s.width, s.banded = lanes, true
	s.rows, s.steps = bandedSize(g)
	s.lanes = s.lanes[:0]
	for band := range lanes {
		s.lanes = append(s.lanes, lane{g, g.rows() - (lanes-band)*s.rows, -band})
	}
}

func bandedSize(g *grid) (rows, steps int) {
	return (g.rows() + lanes - 1) / lanes, g.columns() + lanes - 1
}

// run calls cross with c for each row, at each step. progress may be nil.
func (s *sweep) run(ctx context.Context, progress func(done, total int), cross func(c []float64)) error {
	vector.Resize(&s.c, s.multipliedRows()*s.width)
	fill := s.multiplySteps
	if s.lanes[0].grid.bandwidth > 0 {
		fill = s.liftPoints
		vector.Resize(&s.lifted, (s.rows+1)*s.width)
		fill(-1)
	} else {
		s.zipDown()
	}
	for step := range s.steps {
		fill(step)
		cross(s.c[:s.rows*s.width])
		if err := ctx.Err(); err != nil {
			return err
		}
		if progress != nil {
			progress(step+1, s.steps)
		}
	}
	return nil
}

// multipliedRows rounds the rows up to what the kernel that multiplies takes.
func (s *sweep) multipliedRows() int { return (s.rows + rowsAtOnce - 1) / rowsAtOnce * rowsAtOnce }

func (s *sweep) zipDown() {
	g := s.lanes[0].grid
	vector.Resize(&s.down, len(s.c)*g.x.dim)
	s.zipSteps(s.down, func(l lane) ([]float64, int) { return l.grid.steps(l.grid.x), l.firstRow })
	if g.scale != 1 { // such a grid has the sweep to itself
		floats.Scale(g.scale, s.down)
	}
}

// zipSteps fills zipped with each lane's steps, from the first that is asked for. Any that
// lie outside the path are zero.
func (s *sweep) zipSteps(zipped []float64, source func(lane) (steps []float64, first int)) {
	length := len(zipped) / s.width
	var rows [lanes][]float64
	for i := range s.width {
		l := s.lanes[min(i, len(s.lanes)-1)] // spare lanes repeat the last
		steps, first := source(l)
		start := first * l.grid.x.dim
		if start >= 0 && start+length <= len(steps) {
			rows[i] = steps[start:]
			continue
		}
		rows[i] = vector.Resize(&s.padded[i], length)
		clear(rows[i])
		copy(rows[i][min(max(-start, 0), length):], steps[min(max(start, 0), len(steps)):])
	}
	if s.width == 1 {
		copy(zipped, rows[0])
	} else {
		vector.Zip(zipped, &rows)
	}
}

// multiplySteps sets c to the inner products of the rows' steps with the column's.
func (s *sweep) multiplySteps(step int) {
	dim := s.lanes[0].grid.x.dim
	block := max(1, columnBlockValues/dim)
	if step%block == 0 {
		vector.Resize(&s.across, min(block, s.steps-step)*dim*s.width)
		s.zipSteps(s.across, func(l lane) ([]float64, int) { return l.grid.steps(l.grid.y), l.firstColumn + step })
	}
	across := s.across[step%block*dim*s.width:][:dim*s.width]
	if s.width == lanes {
		activeKernels().multiply(s.c, s.down, across)
		return
	}
	for row := range s.rows {
		s.c[row] = vector.Dot(across, s.down[row*dim:])
	}
}

// liftPoints is multiplySteps for lifted points. The inner product of two steps is then
// the second difference of the Gaussian kernel over the corners of their square.
func (s *sweep) liftPoints(step int) {
	clear(s.c)
	for i, l := range s.lanes {
		g := l.grid
		end := g.point(g.y, l.firstColumn+step+1)
		changeAbove := 0.0
		for row := range s.rows + 1 {
			at := row*s.width + i
			lifted := g.lifted(g.point(g.x, l.firstRow+row), end)
			change := lifted - s.lifted[at]
			s.lifted[at] = lifted
			if row > 0 {
				s.c[at-s.width] = change - changeAbove
			}
			changeAbove = change
		}
	}
}

// enter readies the zipped values that a column carries for the next step. They are all
// zero at the top of a grid, but for a first value, and a band hands them to the next.
func (s *sweep) enter(column []float64, first float64) {
	if !s.banded {
		clear(column)
		for lane := range lanes {
			column[lane] = first
		}
		return
	}
	copy(column[1:], column)
	for at := 0; at < len(column); at += lanes {
		column[at] = 0
	}
	column[0] = first
}

// grids returns the number of grids.
func (s *sweep) grids() int {
	if s.banded {
		return 1
	}
	return len(s.lanes)
}

// lanesOf returns the first and last lanes of a grid. Its columns end in the last.
func (s *sweep) lanesOf(grid int) (first, last int) {
	if s.banded {
		return 0, lanes - 1
	}
	return grid, grid
}
