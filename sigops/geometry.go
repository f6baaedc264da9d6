package sigops

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/limit"
)

// Length returns the ℓ¹ length of the path, the L of Lyons and Xu.
func (p Path) Length() float64 {
	length := 0.0
	for i := 1; i < p.Len(); i++ {
		length += floats.Distance(p.point(i), p.point(i-1), 1)
	}
	return length
}

// Diagonal returns the Euclidean diagonal of the path's bounding box.
func (p Path) Diagonal() float64 {
	diagonal := 0.0
	for j := range p.dim {
		values := p.Channel(j)
		diagonal = math.Hypot(diagonal, floats.Max(values)-floats.Min(values))
	}
	return diagonal
}

// NaturalTimes returns when each point is reached under the natural
// parametrization, which covers the path from time 0 to 1 at constant ℓ¹ speed.
// The times of a path that never moves are all 0.
func (p Path) NaturalTimes() []float64 {
	times := make([]float64, p.Len())
	for i := 1; i < len(times); i++ {
		times[i] = times[i-1] + floats.Distance(p.point(i), p.point(i-1), 1)
	}
	last := len(times) - 1
	if last > 0 && times[last] > 0 {
		for i := range times {
			times[i] /= times[last]
		}
	}
	return times
}

// Resample returns that many points of the path, evenly spaced under the
// natural parametrization, both ends included. It cuts the corners between them.
func (p Path) Resample(points int) (Path, error) {
	if p.Len() == 0 {
		return Path{}, errNoPoints
	}
	if points < 2 {
		return Path{}, fmt.Errorf("resampling needs at least 2 points, not %d", points)
	}
	if err := limit.Check(float64(points)*float64(p.dim), "a path of %d points", points); err != nil {
		return Path{}, err
	}
	times := p.NaturalTimes()
	values := make([]float64, 0, points*p.dim)
	for i := range points - 1 {
		time := float64(i) / float64(points-1)
		next, exact := slices.BinarySearch(times, time)
		if exact || next == len(times) {
			values = append(values, p.point(min(next, len(times)-1))...)
			continue
		}
		share := (time - times[next-1]) / (times[next] - times[next-1])
		for j, from := range p.point(next - 1) {
			values = append(values, from+share*(p.point(next)[j]-from))
		}
	}
	return checkedPath(p.dim, append(values, p.point(p.Len()-1)...), p.channels)
}

// Slice returns the part of the path from point from up to but not including
// point to, as a slice expression would. Points count from 0.
func (p Path) Slice(from, to int) (Path, error) {
	switch {
	case p.Len() == 0:
		return Path{}, errNoPoints
	case from < 0 || to < 0 || from > p.Len() || to > p.Len():
		return Path{}, fmt.Errorf("the part [%d:%d] is outside the path, whose points are [0:%d]", from, to, p.Len())
	case from >= to:
		return Path{}, fmt.Errorf("the part [%d:%d] has no points: its end must come after its start", from, to)
	}
	p.values = slices.Clone(p.values[from*p.dim : to*p.dim])
	p.steps = nil
	return p, nil
}

// Reverse returns the path run backwards.
func (p Path) Reverse() Path {
	values := make([]float64, 0, len(p.values))
	for i := p.Len() - 1; i >= 0; i-- {
		values = append(values, p.point(i)...)
	}
	p.values = values
	p.steps = nil
	return p
}

// StartAt returns the path moved to begin at start, or at the origin if start
// is empty. Moving a path does not change its signature.
func (p Path) StartAt(start ...float64) (Path, error) {
	if p.Len() == 0 {
		return Path{}, errNoPoints
	}
	if len(start) == 0 {
		start = make([]float64, p.dim)
	}
	if len(start) != p.dim {
		return Path{}, fmt.Errorf("the starting point has %d channels, but the path has %d", len(start), p.dim)
	}
	values := make([]float64, len(p.values))
	for i, value := range p.values {
		values[i] = value - p.values[i%p.dim] + start[i%p.dim]
	}
	return checkedPath(p.dim, values, p.channels)
}

// Scale returns the path with every coordinate multiplied by factor.
func (p Path) Scale(factor float64) (Path, error) {
	scaled, err := checkedPath(p.dim, floats.ScaleTo(make([]float64, len(p.values)), factor, p.values), p.channels)
	if err != nil {
		return Path{}, err
	}
	scaled.steps = p.steps
	return scaled, nil
}

// Transform returns the path with each point x replaced by a·x. The matrix has
// a column for each channel, and the new channels have no names.
func (p Path) Transform(a mat.Matrix) (Path, error) {
	if p.Len() == 0 {
		return Path{}, errNoPoints
	}
	dim, err := mapRows(a, p.dim)
	if err != nil {
		return Path{}, err
	}
	if err := checkPoints(p.Len(), dim); err != nil {
		return Path{}, err
	}
	values := make([]float64, p.Len()*dim)
	image := mat.NewDense(p.Len(), dim, values)
	image.Mul(mat.NewDense(p.Len(), p.dim, p.values), a.T())
	return checkedPath(dim, values, nil)
}

// mapRows checks that a acts on dim channels, and returns how many it gives.
func mapRows(a mat.Matrix, dim int) (int, error) {
	rows, columns := 0, 0
	if a != nil {
		rows, columns = a.Dims()
	}
	if rows == 0 || columns != dim {
		return 0, fmt.Errorf("a %d by %d matrix cannot act on %d channels: it needs a column for each",
			rows, columns, dim)
	}
	return rows, nil
}

// Concat returns the path followed by next, moved to begin where it ends.
func (p Path) Concat(next Path) (Path, error) {
	if p.Len() == 0 {
		return Path{}, errNoPoints
	}
	// The moved copy of next is held beside the result.
	held := float64(len(p.values) + 2*len(next.values))
	if err := limit.Check(held, "joining paths of %d and %d points", p.Len(), next.Len()); err != nil {
		return Path{}, err
	}
	moved, err := next.StartAt(p.point(p.Len() - 1)...)
	if err != nil {
		return Path{}, fmt.Errorf("cannot join the paths: %w", err)
	}
	p.values = slices.Concat(p.values, moved.values[p.dim:])
	p.steps = nil
	return p, nil
}
