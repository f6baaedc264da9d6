package simplex

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
)

// A curve is a polyline that starts at the origin and moves at an ℓ¹ speed of 1.
type curve struct {
	points [][]float64
	times  []float64
	unit   float64 // the length on the path of one unit of time
	closed bool    // it ends where it starts, to within rounding
}

// roundingShare is the error in one channel of a point, as a share of the path's
// largest value, that is put down to rounding: about ten units in the last place.
const roundingShare = 2e-15

// newCurve drops repeated points and strokes that are exactly retraced. They
// leave no trace in the signature, but in the integral they give huge terms that
// cancel, and whose rounding would swamp the rest.
func newCurve(path sigops.Path) *curve {
	rounding := roundingShare * float64(path.Dim()) * floats.Norm(path.Flat(), math.Inf(1))
	start := path.Point(0)
	var points [][]float64
	for i := range path.Len() {
		point := path.Point(i)
		floats.Sub(point, start)
		for n := len(points); n >= 2 && collinear(points[n-2], points[n-1], point, rounding); n-- {
			points = points[:n-1]
		}
		if len(points) == 0 || distance(points[len(points)-1], point) > rounding {
			points = append(points, point)
		}
	}

	c := &curve{points: points, times: make([]float64, len(points)), unit: 1}
	c.closed = distance(points[0], points[len(points)-1]) <= rounding
	for i := 1; i < len(points); i++ {
		c.times[i] = c.times[i-1] + distance(points[i-1], points[i])
	}
	return c
}

func (c *curve) dim() int { return len(c.points[0]) }

func (c *curve) length() float64 { return c.times[len(c.times)-1] }

// shrink divides the curve by a factor.
func (c *curve) shrink(factor float64) {
	c.unit *= factor
	for i, point := range c.points {
		c.times[i] /= factor
		for q := range point {
			point[q] /= factor
		}
	}
}

// velocity returns that of a segment in one channel.
func (c *curve) velocity(segment, q int) float64 {
	from, to := c.points[segment], c.points[segment+1]
	return (to[q] - from[q]) / distance(from, to)
}

// turns counts how often a channel turns back.
func (c *curve) turns() int {
	turns := 0
	for q := range c.dim() {
		heading := 0.0
		for i := 1; i < len(c.points); i++ {
			move := c.points[i][q] - c.points[i-1][q]
			if move*heading < 0 {
				turns++
			}
			if move != 0 {
				heading = math.Copysign(1, move)
			}
		}
	}
	return turns
}

// topSpeeds returns the greatest speed of each channel.
func (c *curve) topSpeeds() []float64 {
	speeds := make([]float64, c.dim())
	for segment := range len(c.points) - 1 {
		for q := range speeds {
			speeds[q] = max(speeds[q], math.Abs(c.velocity(segment, q)))
		}
	}
	return speeds
}

// collinear reports whether the segments a→b and b→c lie along one line, whichever
// way they point.
func collinear(a, b, c []float64, tolerance float64) bool {
	long := floats.SubTo(make([]float64, len(a)), b, a)
	short := floats.SubTo(make([]float64, len(a)), c, b)
	if floats.Norm(long, 1) < floats.Norm(short, 1) {
		long, short = short, long
	}
	norm := floats.Norm(long, 2)
	for q := range long {
		long[q] /= norm
	}
	floats.AddScaled(short, -floats.Dot(short, long), long)
	return floats.Norm(short, 1) <= tolerance
}

// distance is the ℓ¹ distance.
func distance(a, b []float64) float64 {
	sum := 0.0
	for q, value := range a {
		sum += math.Abs(value - b[q])
	}
	return sum
}

// logOf is math.Log, and quicker near 1, where the blocks of a smooth curve are. It is
// most of the work. There the series of 2·artanh reaches the precision of float64.
func logOf(length float64) float64 {
	const near = 0.05
	z := (length - 1) / (length + 1)
	if math.Abs(z) > near {
		return math.Log(length)
	}
	square := z * z
	return z * (2 + square*(2.0/3+square*(2.0/5+square*(2.0/7+square*(2.0/9+square*(2.0/11))))))
}

// segmentAt returns the segment that runs on from a time.
func (c *curve) segmentAt(time float64) int {
	next, exact := slices.BinarySearch(c.times, time)
	if !exact {
		next--
	}
	return min(next, len(c.times)-2)
}

// at returns the point reached at a time.
func (c *curve) at(time float64) []float64 {
	i := c.segmentAt(time)
	point := slices.Clone(c.points[i])
	span := c.times[i+1] - c.times[i]
	if span > 0 {
		for q := range point {
			point[q] += (time - c.times[i]) / span * (c.points[i+1][q] - c.points[i][q])
		}
	}
	return point
}
