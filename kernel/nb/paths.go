package nb

import (
	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops"
)

// Curve returns the path of a formula, with a function of t for each channel.
// The values of t are those of NumPy's linspace(from, to, points).
//
//	circle := nb.Curve(0, 2*math.Pi, 200, math.Cos, math.Sin)
//	wave := nb.Curve(0, 10, 200, func(t float64) float64 { return t }, math.Sin)
func Curve(from, to float64, points int, channels ...func(t float64) float64) sigops.Path {
	return must(datasets.Curve(from, to, points, channels...))
}

// Slice returns part of a path, the points that path[from:to] would be in Python.
// Both ends must lie from 0 to path.Len().
//
//	firstHalf := nb.Slice(path, 0, path.Len()/2)
func Slice(path sigops.Path, from, to int) sigops.Path { return must(path.Slice(from, to)) }

// Track returns the track with that id, or the first with that label, in any
// letter case. An exact match wins. Where a name is both an id and a label, ask
// for "id:8" or "label:8".
//
//	eight := nb.Track(datasets.PenDigits(), "label:8").Path
func Track(data datasets.Dataset, name string) datasets.Track { return must(data.Find(name)) }
