package adjoint

import (
	"context"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

const lanes = vector.Lanes

// checkpointSpacing is about √points, which takes the least memory.
func checkpointSpacing(points int) int { return int(math.Sqrt(float64(points))) + 1 }

// These constants decide which gradients go in the lanes. They change no result.
const (
	// mostInLanes is the most values that eight gradients may hold side by side.
	mostInLanes = 1 << 21
	// Up to tinyTensor coefficients, one gradient is quicker in a lane than along its short
	// rows. Up to smallTensor two are, and past it fewestLarge.
	tinyTensor, smallTensor, fewestLarge = 400, 1500, 5
)

// suitsLanes reports whether that many gradients, of up to that many points, are quicker
// side by side, and have room there.
func suitsLanes(shape algebra.Shape, points, count int) bool {
	fewest := fewestLarge
	if shape.Size() <= tinyTensor {
		fewest = 1
	} else if shape.Size() <= smallTensor {
		fewest = 2
	}
	const headroom = 4 // for the arguments and the results of all the lanes
	values := lanes * gradientValues(shape, points)
	return vector.Active() != vector.Plain && count >= fewest && values <= mostInLanes && limit.Fits(headroom*values)
}

// laneMemory holds the work space of zipped sweeps, which are small and come in great numbers.
var laneMemory = sync.Pool{New: func() any { return new([]float64) }}

// signatureGradients returns the flat gradient of each job, or nothing useful if ctx ends
// first. The first is the longest, and there are several only if they suit the lanes.
func signatureGradients(ctx context.Context, jobs []Job) (gradients [lanes][]float64) {
	shape, steps := jobs[0].Shape, jobs[0].points()-1
	dim := shape.Dim
	var points, weights, slopes [lanes][]float64
	for lane := range lanes {
		// Spare lanes repeat the last job, which keeps the zipping in whole vectors.
		job := jobs[min(lane, len(jobs)-1)]
		points[lane], weights[lane] = job.Points, job.Weights
		if lane < len(jobs) {
			gradients[lane] = make([]float64, len(job.Points))
			slopes[lane] = gradients[lane][dim:]
		}
	}

	if len(jobs) > 1 || suitsLanes(shape, steps+1, 1) {
		memory := laneMemory.Get().(*[]float64)
		defer laneMemory.Put(memory)
		s := newSweep(shape, steps, lanes, memory)
		// A path that has ended takes steps of zero, which change nothing.
		vector.ZipDifferences(s.moves, &points, dim)
		vector.Zip(s.weights[lanes:], &weights)
		s.run(ctx)
		vector.Unzip(&slopes, s.moves)
	} else {
		s := newSweep(shape, steps, 1, new([]float64))
		s.moves = floats.SubTo(slopes[0], points[0][dim:], points[0][:steps*dim])
		copy(s.weights[1:], weights[0])
		s.run(ctx)
	}

	// A point ends one step, and starts the next.
	for lane, gradient := range gradients {
		for i, slope := range slopes[lane] {
			gradient[i] -= slope
		}
	}
	return gradients
}

// run replaces each move by the gradient in it.
//
// With Q_k the signature from point k on, Q_k = exp(z_k) ⊗ Q_{k+1} for the step
// z_k. The weights are carried along the path, and need each Q_{k+1} in turn.
// Dividing by exp(z_k) would give it, but would lose the digits of a late, small
// Q to an early, large one. So a first pass keeps one Q in about √n as a
// checkpoint, and those between are computed again when they are needed.
func (s *sweep) run(ctx context.Context) {
	size, spacing := len(s.partial), checkpointSpacing(s.steps+1)
	after := func(k int) []float64 { return s.suffixes[k%spacing*size:][:size] }
	checkpoint := func(k int) []float64 { return s.checkpoints[k/spacing*size:][:size] }
	if s.steps == 0 {
		return
	}

	// The checkpoint of a block is the signature of all the blocks after it.
	s.setIdentity(checkpoint(s.steps - 1))
	for first := (s.steps - 1) / spacing * spacing; first > 0 && ctx.Err() == nil; first -= spacing {
		suffix, earlier := checkpoint(first), checkpoint(first-1)
		for k := min(first+spacing, s.steps) - 1; k >= first; k-- {
			s.prepend(earlier, suffix, k)
			suffix = earlier
		}
	}
	for first := 0; first < s.steps && ctx.Err() == nil; first += spacing {
		last := min(first+spacing, s.steps) - 1
		copy(after(last), checkpoint(first))
		for k := last; k > first; k-- {
			s.prepend(after(k-1), after(k), k)
		}
		for k := first; k <= last; k++ {
			s.carry(after(k), k)
		}
	}
}
