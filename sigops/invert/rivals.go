package invert

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
	"github.com/sigbook/sigbook/sigops/invert/internal/restore"
)

// The original's largest gap from a result is seldom more than drawMargin times the
// root mean square of the draws' largest gaps.
const drawMargin = 1.6

// rivals are data that explain a signature about as well as a result's does.
type rivals struct {
	data          restore.Data
	draws, minima []restore.Data
	// gaps returns how far another path lies from each point of one.
	gaps func(path, other sigops.Path) []float64
}

// gapsOnGrid compares each point with the other's point of the same number.
func gapsOnGrid(path, other sigops.Path) []float64 {
	gaps := make([]float64, path.Len())
	for i := range gaps {
		gaps[i] = floats.Distance(path.Point(i), other.Point(i), 2)
	}
	return gaps
}

// gapsAlongCurve compares two curves whose points may slide along them.
func gapsAlongCurve(path, other sigops.Path) []float64 {
	gaps := polyline.Of(path).Gaps(polyline.Of(other))[:path.Len()]
	// Those gaps are between curves that start together.
	offset := floats.Distance(path.Point(0), other.Point(0), 2)
	for i := range gaps {
		gaps[i] = max(gaps[i], offset)
	}
	return gaps
}

// spread returns how far the rivals lie from the data, at worst and at each point, when
// each is made into a path. It is the root mean square over the draws and over the minima.
func (v rivals) spread(asPath func(restore.Data) (sigops.Path, error)) (widest float64, spread []float64, err error) {
	path, err := asPath(v.data)
	if err != nil {
		return 0, nil, err
	}
	spread = make([]float64, path.Len())
	add := func(group []restore.Data, margin float64) {
		share := margin / math.Sqrt(float64(len(group)))
		for _, rival := range group {
			gaps := slices.Repeat([]float64{path.Diagonal()}, path.Len()) // for a rival that overflows
			other, err := asPath(rival)
			if err == nil {
				gaps = v.gaps(path, other)
			}
			widest = math.Hypot(widest, share*floats.Max(gaps))
			for i, gap := range gaps {
				spread[i] = math.Hypot(spread[i], share*gap)
			}
		}
	}
	add(v.draws, drawMargin)
	add(v.minima, 1)
	return widest, spread, nil
}
