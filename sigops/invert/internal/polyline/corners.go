package polyline

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// straightAngle is the turn, in radians, that is only rounding.
const straightAngle = 1e-7

// turns returns the angle by which the line turns into each segment. It is zero for
// the first that moves, and for any that does not.
func (l Line) turns() []float64 {
	lengths := l.lengths()
	turns := make([]float64, len(lengths))
	before := -1
	for k, length := range lengths {
		if length == 0 {
			continue
		}
		if before >= 0 {
			// The chord between the two directions keeps small angles, which their cosine would lose.
			square := 0.0
			for i := 0; i < len(l.Increments); i += len(lengths) {
				gap := l.Increments[i+k]/length - l.Increments[i+before]/lengths[before]
				square += gap * gap
			}
			turns[k] = 2 * math.Asin(min(math.Sqrt(square)/2, 1))
		}
		before = k
	}
	return turns
}

// Turning returns the sum of the angles by which the line turns, in radians.
func (l Line) Turning() float64 { return floats.Sum(l.turns()) }

// Straighten returns the same curve with one segment for each straight run.
func (l Line) Straighten() Line {
	turns := l.turns()
	var increments []float64
	for i, increment := range l.Increments {
		k := i % len(turns)
		if k == 0 || turns[k] > straightAngle {
			increments = append(increments, 0)
		}
		increments[len(increments)-1] += increment
	}
	return Line{l.Dim, increments}
}
