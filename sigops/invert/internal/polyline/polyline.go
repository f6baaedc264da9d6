// Package polyline holds a path as its increments, the form in which it is
// fitted, and the edits that a search makes to it. No edit changes its receiver.
package polyline

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/sigbook/sigbook/sigops"
)

// Tiny stands in for a divisor of zero.
const Tiny = 1e-300

// A Line is a polyline from the origin. With n segments, Increments[c*n+k] is
// the move of channel c along segment k.
type Line struct {
	Dim        int
	Increments []float64
}

// New returns a line of n segments that do not move.
func New(dim, n int) Line { return Line{dim, make([]float64, dim*n)} }

// Of returns the increments of a path. A single point gives one increment of zero.
func Of(path sigops.Path) Line {
	line := New(path.Dim(), max(path.Len()-1, 1))
	for c := range line.Dim {
		for k := range path.Len() - 1 {
			line.Channel(c)[k] = path.At(k+1, c) - path.At(k, c)
		}
	}
	return line
}

// Path returns the line's points.
func (l Line) Path() (sigops.Path, error) {
	points := make([]float64, (l.Segments()+1)*l.Dim)
	for c := range l.Dim {
		for k, increment := range l.Channel(c) {
			points[(k+1)*l.Dim+c] = points[k*l.Dim+c] + increment
		}
	}
	return sigops.PathFromFlat(l.Dim, points)
}

// Segments returns the number of segments.
func (l Line) Segments() int { return len(l.Increments) / max(l.Dim, 1) }

// Channel returns the moves of one channel, which share the line's memory.
func (l Line) Channel(c int) []float64 {
	n := l.Segments()
	return l.Increments[c*n : (c+1)*n : (c+1)*n]
}

// Increment returns the move along segment k.
func (l Line) Increment(k int) []float64 {
	increment := make([]float64, l.Dim)
	for c := range increment {
		increment[c] = l.Channel(c)[k]
	}
	return increment
}

// Clone returns a line that shares no memory with this one.
func (l Line) Clone() Line { return Line{l.Dim, slices.Clone(l.Increments)} }

// Scale returns the line multiplied by a factor.
func (l Line) Scale(factor float64) Line {
	return Line{l.Dim, floats.ScaleTo(make([]float64, len(l.Increments)), factor, l.Increments)}
}

// Transform returns the line's image under a matrix with a column for each channel.
func (l Line) Transform(matrix *mat.Dense) Line {
	dim, _ := matrix.Dims()
	image := New(dim, l.Segments())
	for row := range dim {
		for c, weight := range matrix.RawRowView(row) {
			floats.AddScaled(image.Channel(row), weight, l.Channel(c))
		}
	}
	return image
}

// Length returns the Euclidean length.
func (l Line) Length() float64 { return floats.Sum(l.lengths()) }

// Radius returns the root mean square distance of the vertices from their centre.
func (l Line) Radius() float64 {
	variance := 0.0
	points := make([]float64, l.Segments()+1)
	for c := range l.Dim {
		floats.CumSum(points[1:], l.Channel(c))
		variance += stat.PopVariance(points, nil)
	}
	return math.Sqrt(variance)
}

func (l Line) lengths() []float64 {
	lengths := make([]float64, l.Segments())
	for c := range l.Dim {
		for k, increment := range l.Channel(c) {
			lengths[k] += increment * increment
		}
	}
	for k, square := range lengths {
		lengths[k] = math.Sqrt(square)
	}
	return lengths
}

// Resample returns n segments between points evenly spaced along the line.
func (l Line) Resample(n int) Line { return l.resample(n, l.lengths()) }

// Divide returns n segments, giving each present one an equal share of them.
func (l Line) Divide(n int) Line { return l.resample(n, make([]float64, l.Segments())) }

// resample deals out n new segments to the present ones, in proportion to their shares.
func (l Line) resample(n int, shares []float64) Line {
	// A segment with no share would be lost, so each gets a little of the largest.
	const leastShare = 1e-9
	floats.AddConst(leastShare*floats.Max(shares)+Tiny, shares)
	result := New(l.Dim, n)
	total := floats.Sum(shares)
	from := 0.0
	for k, share := range shares {
		to := from + share/total*float64(n)
		for j := int(from); j < n && float64(j) < to; j++ {
			part := (min(to, float64(j+1)) - max(from, float64(j))) / (to - from)
			for c := range l.Dim {
				result.Increments[c*n+j] += part * l.Increments[c*len(shares)+k]
			}
		}
		from = to
	}
	return result
}

// Subdivide returns the same curve in n segments, no fewer than it has, by
// cutting the longer ones evenly.
func (l Line) Subdivide(n int) Line {
	lengths := l.lengths()
	longest := slices.Clone(lengths)
	cuts := make([]int, len(lengths))
	for range n - len(lengths) {
		k := floats.MaxIdx(longest)
		cuts[k]++
		longest[k] = lengths[k] / float64(cuts[k]+1)
	}
	increments := make([]float64, 0, n*l.Dim)
	for i, increment := range l.Increments {
		parts := cuts[i%len(cuts)] + 1
		for range parts {
			increments = append(increments, increment/float64(parts))
		}
	}
	return Line{l.Dim, increments}
}

// Replace returns the line with the given increments in place of segments from to to−1.
func (l Line) Replace(from, to int, increments ...[]float64) Line {
	result := make([]float64, 0, len(l.Increments)+len(increments)*l.Dim)
	for c := range l.Dim {
		result = append(result, l.Channel(c)[:from]...)
		for _, increment := range increments {
			result = append(result, increment[c])
		}
		result = append(result, l.Channel(c)[to:]...)
	}
	return Line{l.Dim, result}
}

// WithSpike returns the line going out by reach and back again at a vertex,
// which leaves its signature as it was.
func (l Line) WithSpike(vertex int, reach []float64) Line {
	return l.Replace(vertex, vertex, reach, floats.ScaleTo(make([]float64, l.Dim), -1, reach))
}

// Simplify returns the line without the inner vertex whose triangle with its
// neighbours is smallest, and the area of that triangle: one step of the method
// of Visvalingam and Whyatt. The line must have two segments or more.
func (l Line) Simplify() (simpler Line, area float64) {
	areas := l.areas()
	k := floats.MinIdx(areas)
	increment := l.Increment(k)
	floats.Add(increment, l.Increment(k+1))
	return l.Replace(k, k+2, increment), areas[k]
}

// areas returns the area of the triangle on each two segments in a row.
func (l Line) areas() []float64 {
	areas := make([]float64, l.Segments()-1)
	lengths := l.lengths()
	for k := range areas {
		along, across := 0.0, 0.0
		for i := k; i < len(l.Increments); i += len(lengths) {
			along += l.Increments[i] * l.Increments[i+1]
		}
		along /= max(lengths[k]*lengths[k], Tiny)
		for i := k; i < len(l.Increments); i += len(lengths) {
			gap := l.Increments[i+1] - along*l.Increments[i]
			across += gap * gap
		}
		areas[k] = lengths[k] * math.Sqrt(across) / 2
	}
	return areas
}

// WithCosines returns the line with that many of the slowest cosines added to the
// increments of each channel, at Gaussian amplitudes of the given deviation.
func (l Line) WithCosines(count int, deviation float64, random *rand.Rand) Line {
	result := l.Clone()
	for c := range l.Dim {
		increments := result.Channel(c)
		for j := range count {
			amplitude := deviation * random.NormFloat64()
			frequency := math.Pi * float64(j) / float64(len(increments))
			for k := range increments {
				increments[k] += amplitude * math.Cos(frequency*(float64(k)+0.5))
			}
		}
	}
	return result
}
