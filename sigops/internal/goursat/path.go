package goursat

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A Path is the points of a path and the steps between them. Goroutines may share it.
type Path struct {
	dim, segments int
	points        []float64 // nil once it has been subdivided
	// steps and backward hold the steps in their order and in the opposite one.
	steps, backward []float64
}

// PathValues returns how many values a path of that size holds.
func PathValues(dim, points int) float64 {
	const copies = 3 // the points, and the steps both ways
	return copies * float64(dim) * float64(points)
}

// NewPath keeps the flat points, of which there is at least one.
func NewPath(dim int, points []float64) *Path {
	steps := make([]float64, len(points)-dim)
	floats.SubTo(steps, points[dim:], points[:len(steps)])
	return withSteps(dim, points, steps)
}

func withSteps(dim int, points, steps []float64) *Path {
	backward := make([]float64, 0, len(steps))
	for end := len(steps); end > 0; end -= dim {
		backward = append(backward, steps[end-dim:end]...)
	}
	return &Path{dim: dim, segments: len(steps) / dim, points: points, steps: steps, backward: backward}
}

func (p *Path) step(i int) []float64 { return p.steps[i*p.dim:][:p.dim] }

// length returns the sum of the lengths of the steps.
func (p *Path) length() float64 {
	length := 0.0
	for i := range p.segments {
		length += floats.Norm(p.step(i), 2)
	}
	return length
}

func (p *Path) longestStep() float64 {
	longest := 0.0
	for i := range p.segments {
		longest = max(longest, floats.Norm(p.step(i), 2))
	}
	return longest
}

// diameter returns the diagonal of the bounding box.
func (p *Path) diameter() float64 {
	diameter := 0.0
	for channel := range p.dim {
		low, high := p.points[channel], p.points[channel]
		for i := channel; i < len(p.points); i += p.dim {
			low, high = min(low, p.points[i]), max(high, p.points[i])
		}
		diameter = math.Hypot(diameter, high-low)
	}
	return diameter
}

// pieces returns how many pieces of at most that length segment i needs. It is a
// power of two, so that dividing by it is exact.
func (p *Path) pieces(i int, longest float64) float64 {
	return math.Exp2(max(0, math.Ceil(math.Log2(floats.Norm(p.step(i), 2)/longest))))
}

// subdividedSegments returns how many segments subdivided would give.
func (p *Path) subdividedSegments(longest float64) float64 {
	segments := 0.0
	for i := range p.segments {
		segments += p.pieces(i, longest)
	}
	return segments
}

// subdivided returns the same curve, in segments of at most that length.
func (p *Path) subdivided(longest float64) *Path {
	var steps []float64
	piece := make([]float64, p.dim)
	for i := range p.segments {
		pieces := p.pieces(i, longest)
		floats.ScaleTo(piece, 1/pieces, p.step(i))
		for range int(pieces) {
			steps = append(steps, piece...)
		}
	}
	return withSteps(p.dim, nil, steps)
}
