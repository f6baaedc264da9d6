package invert

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// fullUncertainty says that nothing is known: the original may lie a whole diagonal away.
const fullUncertainty = 1.0

// spreadAmong measures a path against rivals that explain a signature as well as it does.
// They must have its channels, but may have other points, and may start elsewhere.
//
// The uncertainty is about the root mean square of sigops.ReconstructionError(path, rival),
// and at most fullUncertainty. The spread has the root mean square gap to the rivals at
// each point of the path, in its units. With no rivals both are zero. A rival takes
// under a millisecond, however many points it has.
func spreadAmong(path sigops.Path, rivals ...sigops.Path) (uncertainty float64, spread []float64) {
	spread = make([]float64, path.Len())
	line := polyline.Of(path)
	widest := 0.0
	share := 1 / math.Sqrt(float64(len(rivals)))
	for _, rival := range rivals {
		gaps := line.Gaps(polyline.Of(rival))
		widest = math.Hypot(widest, share*floats.Max(gaps))
		for i := range spread {
			spread[i] = math.Hypot(spread[i], share*gaps[i])
		}
	}
	return shareOfSize(widest, path), spread
}

// shareOfSize turns a distance from a path into an uncertainty.
func shareOfSize(distance float64, path sigops.Path) float64 {
	switch {
	case distance == 0:
		return 0
	case distance < fullUncertainty*path.Diagonal():
		return distance / path.Diagonal()
	}
	return fullUncertainty
}
