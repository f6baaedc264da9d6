package restore

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// Data is a series or a drawing. Its first increment leads from the origin to its
// first point. If the steps include timestamps, they are its last channel.
type Data struct {
	polyline.Line
	// Strokes holds the first point of each stroke but the first.
	Strokes []int
}

// dataOf returns the data that has a path's points.
func dataOf(path sigops.Path, strokes []int) Data {
	line := polyline.Of(path)
	if path.Len() == 1 {
		return Data{line.Replace(0, 1, path.Point(0)), strokes}
	}
	return Data{line.Replace(0, 0, path.Point(0)), strokes}
}

// Len returns the number of points.
func (d Data) Len() int { return d.Segments() }

// Equal reports whether other data has the same points.
func (d Data) Equal(other Data) bool { return slices.Equal(d.Increments, other.Increments) }

// Points returns the data as a path.
func (d Data) Points() (sigops.Path, error) {
	path, err := d.Path()
	if err != nil {
		return sigops.Path{}, err
	}
	return sigops.PathFromFlat(d.Dim, path.Flat()[d.Dim:])
}

// A spacing cuts a line into n segments: polyline.Line's Divide, Resample or Subdivide.
type spacing func(line polyline.Line, n int) polyline.Line

// regrid returns the data at another number of points, as one stroke with the same ends.
func (d Data) regrid(points int, space spacing) Data {
	steps := d.Replace(0, 1)
	switch {
	case points == d.Len():
		return Data{Line: d.Line}
	case points == 1:
		return Data{Line: d.Divide(1)}
	case d.Len() == 1:
		steps = polyline.New(d.Dim, 1)
	}
	return Data{Line: space(steps, points-1).Replace(0, 0, d.Increment(0))}
}

// WithPoints returns the same strokes in that many points, or one stroke if there are too
// few for that. A stroke that gains points keeps those that it has.
func (d Data) WithPoints(points int) Data {
	strokes := d.split()
	if points < len(strokes) {
		return d.regrid(points, polyline.Line.Resample)
	}
	shares := make([]int, len(strokes))
	lengths := make([]float64, len(strokes))
	given := 0
	for k, stroke := range strokes {
		shares[k] = 1
		if points >= d.Len() {
			shares[k] = stroke.Len()
		}
		lengths[k] = stroke.Replace(0, 1).Length()
		given += shares[k]
	}
	for ; given < points; given++ {
		// The next point goes to the stroke whose points are furthest apart.
		next := 0
		for k := range strokes {
			if lengths[k]*float64(shares[next]-1) > lengths[next]*float64(shares[k]-1) || lengths[next] == 0 {
				next = k
			}
		}
		shares[next]++
	}
	result := Data{Line: polyline.New(d.Dim, 0)}
	for k, stroke := range strokes {
		space := polyline.Line.Resample
		if shares[k] > stroke.Len() {
			space = polyline.Line.Subdivide
		}
		result = result.followedBy(stroke.regrid(shares[k], space))
	}
	return result
}

// split returns each stroke. Its first increment leads from the end of the one before.
func (d Data) split() []Data {
	bounds := slices.Concat([]int{0}, d.Strokes, []int{d.Len()})
	var strokes []Data
	for k := 1; k < len(bounds); k++ {
		strokes = append(strokes, Data{Line: d.Replace(bounds[k], d.Len()).Replace(0, bounds[k-1])})
	}
	return strokes
}

// followedBy returns the data with one more stroke.
func (d Data) followedBy(stroke Data) Data {
	increments := make([][]float64, stroke.Len())
	for k := range increments {
		increments[k] = stroke.Increment(k)
	}
	strokes := slices.Clone(d.Strokes)
	if d.Len() > 0 {
		strokes = append(strokes, d.Len())
	}
	return Data{d.Replace(d.Len(), d.Len(), increments...), strokes}
}

// Constant returns data that stays at a point.
func (r Recipe) Constant(point []float64, points int) Data {
	data := Data{Line: polyline.New(r.width(), points)}
	for c, value := range point {
		data.Channel(c)[0] = value
	}
	return data
}

// Own returns the values that the user had: the data's own channels, before any sums.
func (r Recipe) Own(data Data) (sigops.Path, error) {
	own := polyline.Line{Dim: r.Dim, Increments: slices.Clone(data.Increments[:r.Dim*data.Len()])}
	for range r.sums {
		for c := range r.Dim {
			values := own.Channel(c)
			for k := len(values) - 1; k > 0; k-- {
				values[k] -= values[k-1]
			}
		}
	}
	return Data{Line: own}.Points()
}

// Summed returns the Data for values that a user has. Timestamps, if the recipe has them,
// are the last channel of the path, or else run evenly over the Span.
func (r Recipe) Summed(path sigops.Path) Data {
	data := dataOf(path, nil)
	for range r.sums {
		for c := range r.Dim {
			values := data.Channel(c)
			for k := 1; k < len(values); k++ {
				values[k] += values[k-1]
			}
		}
	}
	if data.Dim < r.width() {
		times := slices.Repeat([]float64{r.Span / float64(max(data.Len()-1, 1))}, data.Len())
		times[0] = 0
		data.Line = polyline.Line{Dim: r.width(), Increments: append(data.Increments, times...)}
	}
	return data
}

// Times returns the time that a step gave each of the data's points, or nil if none did.
func (r Recipe) Times(data Data) []float64 {
	if r.width() > r.Dim {
		times := slices.Clone(data.Channel(r.Dim))
		floats.CumSum(times, times)
		return times
	}
	time := r.TimeChannel()
	if time < 0 {
		return nil
	}
	// Other steps may have added points first. Numbering the data's own shows where they went.
	numbered := Data{polyline.New(r.Dim, data.Len()), data.Strokes}
	floats.AddConst(1, numbered.Channel(0))
	times := evenTimes(data.Len(), r.Span)
	path, err := r.Apply(numbered)
	for i := path.Len() - 1; i >= 0 && err == nil && !r.Has(stepname.Cumsum); i-- {
		number := int(path.At(i, r.channel(0)))
		if number > 0 {
			times[number-1] = path.At(i, time)
		}
	}
	return times
}
