package polyline

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A line is compared at its own vertices and addedStations more, and at leastStations in all.
// One with over mostStations segments is resampled to that many instead.
const addedStations, leastStations, mostStations = 12, 32, 200

// Gaps returns how far another line runs from each vertex of this one, and from the
// parts of its segments that are nearest to that vertex. The lines are paired in order
// by dynamic time warping, so the widest gap is about their Fréchet distance.
func (l Line) Gaps(other Line) []float64 {
	// At unit size no square overflows or vanishes.
	size := max(floats.Norm(l.Increments, math.Inf(1)), floats.Norm(other.Increments, math.Inf(1)), Tiny)
	unit := l.Scale(1 / size)
	stations := unit.stations()
	own, others := stations.Vertices(), other.Scale(1/size).stations().Vertices()
	// Each station of either line is as far away as the nearest of its partners.
	gaps := slices.Repeat([]float64{math.Inf(1)}, len(own))
	otherGaps := slices.Repeat([]float64{math.Inf(1)}, len(others))
	pairs := warp(own, others)
	for _, pair := range pairs {
		i, j := pair[0], pair[1]
		gaps[i] = min(gaps[i], distanceAround(own[i], others, j))
		otherGaps[j] = min(otherGaps[j], distanceAround(others[j], own, i))
	}
	for _, pair := range pairs {
		gaps[pair[0]] = max(gaps[pair[0]], otherGaps[pair[1]])
	}
	floats.Scale(size, gaps)
	return unit.Gather(gaps, stations)
}

func (l Line) stations() Line {
	if l.Segments() > mostStations {
		return l.Resample(mostStations)
	}
	return l.Subdivide(max(l.Segments()+addedStations, leastStations))
}

// Vertices returns the points of the line, from the origin on.
func (l Line) Vertices() [][]float64 {
	n := l.Segments()
	flat := make([]float64, (n+1)*l.Dim)
	for c := range l.Dim {
		for k, increment := range l.Channel(c) {
			flat[(k+1)*l.Dim+c] = flat[k*l.Dim+c] + increment
		}
	}
	return slices.AppendSeq(make([][]float64, 0, n+1), slices.Chunk(flat, l.Dim))
}

// Gather takes a value at each vertex of the same curve in other segments, and returns one
// for each vertex of this line: the largest of those that are nearest to it along the curve.
func (l Line) Gather(values []float64, from Line) []float64 {
	own, theirs := l.places(), from.places()
	gathered := make([]float64, len(own))
	for i, j := range nearest(own, theirs) {
		gathered[i] = values[j]
	}
	for j, i := range nearest(theirs, own) {
		gathered[i] = max(gathered[i], values[j])
	}
	return gathered
}

// places returns the share of the line's length that lies before each vertex.
func (l Line) places() []float64 {
	places := make([]float64, l.Segments()+1)
	floats.CumSum(places[1:], l.lengths())
	floats.Scale(1/max(places[l.Segments()], Tiny), places)
	return places
}

// nearest yields the index of each place, with that of the nearest of the others. Both are sorted.
func nearest(places, others []float64) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		j := 0
		for i, place := range places {
			for j+1 < len(others) && others[j+1]-place <= place-others[j] {
				j++
			}
			if !yield(i, j) {
				return
			}
		}
	}
}

// warp pairs the points of two lists, in order, with the least sum of squared distances.
// The pairs run from the last points back to the first.
func warp(a, b [][]float64) [][2]int {
	// The cost of pairing up to a[i] and b[j] is at (i+1)·width + j+1, inside an infinite border.
	width := len(b) + 1
	costs := slices.Repeat([]float64{math.Inf(1)}, (len(a)+1)*width)
	costs[0] = 0
	for i, p := range a {
		above, row := costs[i*width:], costs[(i+1)*width:]
		for j, q := range b {
			// Only the last of the three waits for the step before, and min would also test for NaN.
			least := min(above[j], above[j+1])
			if row[j] < least {
				least = row[j]
			}
			row[j+1] = squaredDistance(p, q) + least
		}
	}
	var pairs [][2]int
	for i, j := len(a)-1, len(b)-1; i >= 0 && j >= 0; {
		pairs = append(pairs, [2]int{i, j})
		both, onlyA, onlyB := costs[i*width+j], costs[i*width+j+1], costs[(i+1)*width+j]
		switch {
		case both <= min(onlyA, onlyB):
			i, j = i-1, j-1
		case onlyA < onlyB:
			i--
		default:
			j--
		}
	}
	return pairs
}

func squaredDistance(p, q []float64) (sum float64) {
	for c, value := range p {
		sum += (value - q[c]) * (value - q[c])
	}
	return sum
}

// distanceAround returns the distance from a point to the two segments at vertex k.
func distanceAround(point []float64, vertices [][]float64, k int) float64 {
	before, after := vertices[max(k-1, 0)], vertices[min(k+1, len(vertices)-1)]
	return min(distanceToSegment(point, vertices[k], before), distanceToSegment(point, vertices[k], after))
}

func distanceToSegment(point, start, end []float64) float64 {
	along := 0.0
	for c := range point {
		along += (point[c] - start[c]) * (end[c] - start[c])
	}
	foot := min(max(along/max(squaredDistance(start, end), Tiny), 0), 1)
	square := 0.0
	for c := range point {
		gap := point[c] - start[c] - foot*(end[c]-start[c])
		square += gap * gap
	}
	return math.Sqrt(square)
}
