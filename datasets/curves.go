package datasets

import (
	"math"

	"github.com/sigbook/sigbook/sigops"
)

// maxCurvePoints keeps a mistyped count from exhausting memory.
const maxCurvePoints = 10_000_000

// axisNames name the channels of a curve that has up to three.
var axisNames = []string{"x", "y", "z"}

// Semicircle returns (cos πt, sin πt) at evenly spaced t in [0,1]. Like the
// other curves it cannot fail: the number of points is held between 2 and ten
// million.
func Semicircle(points int) sigops.Path {
	return curve(points, func(t float64) []float64 {
		return []float64{math.Cos(math.Pi * t), math.Sin(math.Pi * t)}
	})
}

// Circle returns (cos 2πt, sin 2πt) at evenly spaced t in [0,1].
func Circle(points int) sigops.Path {
	return curve(points, func(t float64) []float64 {
		return []float64{math.Cos(2 * math.Pi * t), math.Sin(2 * math.Pi * t)}
	})
}

// Sine returns (2t, ½ sin 2πt) at evenly spaced t in [0,1].
func Sine(points int) sigops.Path {
	return curve(points, func(t float64) []float64 {
		return []float64{2 * t, math.Sin(2*math.Pi*t) / 2}
	})
}

// Eight returns (sin 2πt, ½ sin 4πt) at evenly spaced t in [0,1].
func Eight(points int) sigops.Path {
	return curve(points, func(t float64) []float64 {
		return []float64{math.Sin(2 * math.Pi * t), math.Sin(4*math.Pi*t) / 2}
	})
}

// Spiral returns (0.2 + 0.8t)(cos 3πt, sin 3πt) at evenly spaced t in [0,1].
func Spiral(points int) sigops.Path {
	return curve(points, func(t float64) []float64 {
		radius := 0.2 + 0.8*t
		return []float64{radius * math.Cos(3*math.Pi*t), radius * math.Sin(3*math.Pi*t)}
	})
}

// Helix returns (cos 2πt, sin 2πt, 2t) at evenly spaced t in [0,1].
func Helix(points int) sigops.Path {
	return curve(points, func(t float64) []float64 {
		return []float64{math.Cos(2 * math.Pi * t), math.Sin(2 * math.Pi * t), 2 * t}
	})
}

// Curves returns the five plane curves, each with its name as ID and label.
func Curves(points int) Dataset {
	data := Dataset{Name: "curves", Channels: []string{"x", "y"}}
	add := func(name string, path sigops.Path) {
		data.Tracks = append(data.Tracks, Track{ID: name, Label: name, Path: path})
	}
	add("semicircle", Semicircle(points))
	add("circle", Circle(points))
	add("sine", Sine(points))
	add("eight", Eight(points))
	add("spiral", Spiral(points))
	return data
}

func curve(points int, at func(t float64) []float64) sigops.Path {
	rows := make([][]float64, min(max(points, 2), maxCurvePoints))
	for i := range rows {
		rows[i] = at(float64(i) / float64(len(rows)-1))
	}
	// Neither call can fail: the points are finite, and two or three wide.
	path, _ := sigops.NewPath(rows)
	path, _ = path.WithChannels(axisNames[:path.Dim()]...)
	return path
}
