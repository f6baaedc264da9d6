package restore

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// edit returns data with the same ends that differs by one random edit: two steps swapped,
// a step moved, or a point moved to another step. Local minima differ by such edits.
func edit(data polyline.Line, random *rand.Rand) polyline.Line {
	// Increment 0 leads to the first point, and stays.
	steps := data.Segments() - 1
	if steps < 2 {
		return data
	}
	k := 1 + random.IntN(steps-1)
	switch random.IntN(3) {
	case 0:
		return data.Replace(k, k+2, data.Increment(k+1), data.Increment(k))
	case 1:
		without := data.Replace(k, k+1)
		to := 1 + random.IntN(steps)
		return without.Replace(to, to, data.Increment(k))
	default:
		return withDetour(withoutPoint(data, k), random)
	}
}

// withoutPoint returns the data without an inner point.
func withoutPoint(data polyline.Line, point int) polyline.Line {
	joined := data.Increment(point)
	floats.Add(joined, data.Increment(point+1))
	return data.Replace(point, point+2, joined)
}

// withDetour returns the data with one more point, within a random step and about
// as far from its middle as a step is long.
func withDetour(data polyline.Line, random *rand.Rand) polyline.Line {
	steps := data.Segments() - 1
	k := 1 + random.IntN(steps)
	there := data.Increment(k)
	back := slices.Clone(there)
	for c := range there {
		typical := floats.Norm(data.Channel(c)[1:], 1) / float64(steps)
		there[c] = there[c]/2 + typical*random.NormFloat64()
		back[c] -= there[c]
	}
	return data.Replace(k, k+1, there, back)
}
