package restore

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
)

// ReadOff returns the data of which a free-form path is about the augmentation. The
// recipe must not be Gridded. If the path is exact, each of its corners is taken as it is.
func (r Recipe) ReadOff(path sigops.Path, exact bool, start []float64) (Data, error) {
	path, err := path.StartAt()
	if err != nil {
		return Data{}, err
	}
	first := 0
	if r.Has(stepname.Basepoint) {
		first = endOfJump(path, exact)
	}
	height := math.Inf(1)
	penChannel := r.channel(pen)
	if penChannel >= 0 && floats.Max(path.Channel(penChannel)) > leastPenHeight {
		height = floats.Max(path.Channel(penChannel))
	}
	var values []float64
	var strokes []int
	wasUp := false
	for i := first; i < path.Len(); i++ {
		isUp := penChannel >= 0 && path.At(i, penChannel) > height/2 && i > first && i < path.Len()-1
		if wasUp && !isUp {
			strokes = append(strokes, len(values)/r.width())
		}
		for c := 0; c < r.width() && !isUp; c++ {
			values = append(values, path.At(i, r.channel(c)))
		}
		wasUp = isUp
	}
	points, err := sigops.PathFromFlat(r.width(), values)
	if err != nil {
		return Data{}, err
	}
	data := dataOf(points, strokes)
	for c := 0; c < len(start) && !r.Has(stepname.Basepoint); c++ {
		data.Channel(c)[0] = start[c]
	}
	return data, nil
}

// endOfJump returns the last point up to which a path from the origin is straight.
func endOfJump(path sigops.Path, exact bool) int {
	end := min(1, path.Len()-1)
	tolerance := jumpTolerance * path.Diagonal()
	for !exact && end+1 < path.Len() && straightTo(path, end+1, tolerance) {
		end++
	}
	return end
}

// straightTo reports whether the points before one lie near the segment from the origin to it.
func straightTo(path sigops.Path, end int, tolerance float64) bool {
	last := path.Point(end)
	square := floats.Dot(last, last)
	for i := 1; i < end && square > 0; i++ {
		point := path.Point(i)
		floats.AddScaled(point, -min(max(floats.Dot(point, last)/square, 0), 1), last)
		if floats.Norm(point, 2) > tolerance {
			return false
		}
	}
	return true
}
