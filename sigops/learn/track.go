package learn

import (
	"errors"
	"fmt"
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/timeline"
	"github.com/sigbook/sigbook/sigops"
)

// A Track is a path with the time of each point. Without Times, or if they are all
// the same, point i is at time i.
type Track struct {
	Path  sigops.Path
	Times []float64
}

// sameTime is the gap, as a share of a path's duration, within which a window's end is at a point.
const sameTime = 1e-9

var errNoPaths = errors.New("there are no paths")

// checkTracks refuses tracks unless each has points, good times and dim channels.
func checkTracks(tracks []Track, dim int) error {
	if len(tracks) == 0 {
		return errNoPaths
	}
	for i, track := range tracks {
		if err := track.check(dim); err != nil {
			return &sigops.RowError{Index: i, Err: err}
		}
	}
	return nil
}

// renumbered gives the faulty track of an error its index among all, from its place in a list of indices.
func renumbered(err error, indices []int) error {
	row, isRow := errors.AsType[*sigops.RowError](err)
	if isRow {
		return &sigops.RowError{Index: indices[row.Index], Err: row.Err}
	}
	return err
}

func (t Track) check(dim int) error {
	switch {
	case t.Path.Len() == 0:
		return errors.New("it has no points")
	case t.Path.Dim() != dim:
		return fmt.Errorf("it has %d channels, but the training set's first path has %d", t.Path.Dim(), dim)
	case t.Times == nil:
		return nil
	}
	if err := timeline.Check(t.Times, t.Path.Len()); err != nil {
		return err
	}
	if math.IsInf(t.duration(), 0) {
		return errors.New("its times span more than a float64 holds")
	}
	return nil
}

func (t Track) duration() float64 {
	if t.Times != nil && t.Times[0] < t.Times[len(t.Times)-1] {
		return t.Times[len(t.Times)-1] - t.Times[0]
	}
	return float64(t.Path.Len() - 1)
}

// A position lies on a path, some way from a point towards the next.
type position struct {
	point int
	way   float64
}

// cut returns the positions of a window's points, and their times from 0 to 1. As in package
// window, a move that takes no time belongs to the window that ends then, or else to the first.
func (s span) cut(shares []float64) ([]position, []float64) {
	first, last := locate(shares, s.from), locate(shares, s.to)
	if s.from == 0 {
		first = position{}
	}
	positions := append(make([]position, 0, last.point-first.point+2), first)
	times := append(make([]float64, 0, cap(positions)), 0)
	for point := first.point + 1; point <= last.point; point++ {
		positions = append(positions, position{point: point})
		times = append(times, min(max((shares[point]-s.from)/(s.to-s.from), 0), 1))
	}
	if last.way > 0 || len(positions) == 1 {
		positions = append(positions, last)
		times = append(times, 1)
	}
	times[len(times)-1] = 1
	return positions, times
}

// locate returns the last position at a time.
func locate(shares []float64, time float64) position {
	point := sort.Search(len(shares), func(i int) bool { return shares[i] > time+sameTime }) - 1
	past := time - shares[point]
	if past <= sameTime || point == len(shares)-1 {
		return position{point: point}
	}
	return position{point, past / (shares[point+1] - shares[point])}
}

// A part is some neighbouring channels, whose signature is taken together.
type part struct{ first, count int }

// of returns the part's channels of one of the points, which stand one after another in values.
func (p part) of(values []float64, dim, point int) []float64 {
	return values[point*dim+p.first:][:p.count]
}

// gather returns the part's values at each position.
func (p part) gather(values []float64, dim int, positions []position) []float64 {
	gathered := make([]float64, 0, len(positions)*p.count)
	for _, at := range positions {
		gathered = append(gathered, p.of(values, dim, at.point)...)
		if at.way == 0 {
			continue
		}
		point := gathered[len(gathered)-p.count:]
		for j, next := range p.of(values, dim, at.point+1) {
			point[j] += at.way * (next - point[j])
		}
	}
	return gathered
}

// scatter is the transpose of gather: it adds what was gathered back into values.
func (p part) scatter(values []float64, dim int, positions []position, gathered []float64) {
	for i, at := range positions {
		point := gathered[i*p.count:][:p.count]
		floats.AddScaled(p.of(values, dim, at.point), 1-at.way, point)
		if at.way != 0 {
			floats.AddScaled(p.of(values, dim, at.point+1), at.way, point)
		}
	}
}
