package window

import (
	"slices"
	"sort"
)

// A run is the path from one point to another, with shares of the segments before and after it.
type run struct {
	first, last   int
	before, after float64
}

func (r run) moves() bool { return r.first < r.last || r.before > 0 || r.after > 0 }

// A cut divides a window into a head, the whole blocks from firstBlock up to endBlock,
// and a tail. A window that holds no whole block is all head.
type cut struct {
	head, tail           run
	firstBlock, endBlock int
}

func (x *Index) cut(from, to float64) cut {
	if from == to {
		return cut{}
	}
	times := x.options.Times
	share := func(segment int, duration float64) float64 { return duration / (times[segment+1] - times[segment]) }
	whole := run{first: x.pointAt(from), last: x.pointAt(to)}
	if whole.first == whole.last {
		whole.after = share(whole.last, to-from)
		return cut{head: whole}
	}
	if from > times[whole.first] {
		whole.before = share(whole.first, times[whole.first+1]-from)
		whole.first++
	}
	if to > times[whole.last] {
		whole.after = share(whole.last, to-times[whole.last])
	}
	firstBlock := (whole.first + x.block - 1) / x.block
	endBlock := whole.last / x.block
	if firstBlock >= endBlock {
		return cut{head: whole}
	}
	return cut{
		head:       run{first: whole.first, last: firstBlock * x.block, before: whole.before},
		tail:       run{first: endBlock * x.block, last: whole.last, after: whole.after},
		firstBlock: firstBlock,
		endBlock:   endBlock,
	}
}

// pointAt returns the last point that is reached by some time. At the start time
// it returns point 0, so that a move that takes no time there is not lost.
func (x *Index) pointAt(time float64) int {
	times := x.options.Times
	if time == times[0] {
		return 0
	}
	// Times are often evenly spaced, and a search can take as long as a short window.
	last := len(times) - 1
	guess := min(int((time-times[0])/(times[last]-times[0])*float64(last)+0.5), last)
	if times[guess] > time {
		guess--
	}
	if times[guess] <= time && (guess == last || time < times[guess+1]) {
		return guess
	}
	return sort.Search(len(times), func(i int) bool { return times[i] > time }) - 1
}

// pointsOf returns the points of a run. If it has a share of a segment they are appended
// to a buffer, moved so that the first whole point is the origin. Far from the origin
// an interpolated point would lose digits.
func (x *Index) pointsOf(r run, buffer *[]float64) []float64 {
	dim := x.layout.Dim
	whole := x.pointsFrom(r.first, r.last)
	if r.before == 0 && r.after == 0 {
		return whole
	}
	start := len(*buffer)
	points := slices.Grow(*buffer, len(whole)+2*dim)
	origin := whole[:dim]
	if r.before > 0 {
		for j, value := range x.pointsFrom(r.first-1, r.first-1) {
			points = append(points, r.before*(value-origin[j]))
		}
	}
	for point := range slices.Chunk(whole, dim) {
		for j, value := range point {
			points = append(points, value-origin[j])
		}
	}
	if r.after > 0 {
		last := whole[len(whole)-dim:]
		for j, value := range x.pointsFrom(r.last+1, r.last+1) {
			points = append(points, (last[j]-origin[j])+r.after*(value-last[j]))
		}
	}
	*buffer = points
	return points[start:]
}
