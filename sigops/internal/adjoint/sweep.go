package adjoint

import (
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// A sweep multiplies by exp(z) on the left. By Horner's rule level m of
// exp(z) ⊗ Q is h_m, where h_0 = 1 and h_i = Q_i + z ⊗ h_{i−1}/(m−i+1).
//
// It takes one path, or eight with all their values zipped. The top level of Q has
// no effect on the gradient, so only the weights have one.
type sweep struct {
	shape  algebra.Shape
	steps  int
	width  int   // 1 or 8
	starts []int // of each level in a tensor
	// outer and contract are those of package vector for the width. Both widths give the same bits.
	outer    func(dst, base, a, b []float64)
	contract func(byRow, byCol, matrix, left, right []float64)

	moves                 []float64 // z for each step
	weights               []float64
	checkpoints, suffixes []float64
	// partial holds the h_i as the levels of a tensor, and adjoint their gradients.
	partial, adjoint []float64
	// shares holds z/1, z/2 and so on, and slopes the gradients in them.
	shares, slopes []float64
	reciprocals    []float64

	kernels kernelPair
	call    call
}

// newSweep lays a sweep out in some memory. The moves of one path are left to the caller.
func newSweep(shape algebra.Shape, steps, width int, memory *[]float64) *sweep {
	s := &sweep{shape: shape, steps: steps, width: width, outer: vector.Outer, contract: vector.Contract}
	moves := 0
	if width == lanes {
		s.outer, s.contract = vector.ZippedOuter, vector.ZippedContract
		moves = steps * shape.Dim
	}
	size, spacing := shape.Offset(shape.Depth), checkpointSpacing(steps+1)
	regions := [...]struct {
		slice  *[]float64
		values int
	}{
		{&s.moves, moves}, {&s.weights, shape.Size()},
		{&s.checkpoints, (steps/spacing + 1) * size}, {&s.suffixes, spacing * size},
		{&s.partial, size}, {&s.adjoint, size},
		{&s.shares, shape.Depth * shape.Dim}, {&s.slopes, shape.Depth * shape.Dim}, {&s.reciprocals, shape.Depth},
	}
	total := 0
	for _, region := range regions {
		total += region.values * width
	}
	free := vector.Resize(memory, total)
	for _, region := range regions {
		*region.slice, free = free[:region.values*width], free[region.values*width:]
	}
	s.starts = make([]int, shape.Depth+2)
	for level := range s.starts {
		s.starts[level] = shape.Offset(level) * width
	}
	for i := range s.reciprocals {
		s.reciprocals[i] = 1 / float64(i/width+1)
	}
	s.setIdentity(s.partial)
	if width == lanes {
		s.useKernels()
	}
	return s
}

func (s *sweep) setIdentity(tensor []float64) {
	clear(tensor)
	copy(tensor, s.reciprocals[:s.width])
}

func (s *sweep) level(tensor []float64, level int) []float64 {
	return tensor[s.starts[level]:s.starts[level+1]]
}

// vectorAt returns the i-th of some vectors that have a value for each channel.
func (s *sweep) vectorAt(vectors []float64, i int) []float64 {
	size := s.shape.Dim * s.width
	return vectors[i*size:][:size]
}

func (s *sweep) share(divisor int) []float64 { return s.vectorAt(s.shares, divisor-1) }

func (s *sweep) setStep(k int) {
	clear(s.shares)
	s.outer(s.shares, s.shares, s.reciprocals, s.vectorAt(s.moves, k))
}

// fillPartial computes h_1 to h_{level−1}.
func (s *sweep) fillPartial(suffix []float64, level int) {
	for i := 1; i < level; i++ {
		s.outer(s.level(s.partial, i), s.level(suffix, i), s.share(level-i+1), s.level(s.partial, i-1))
	}
}

// prepend sets dst, which may be suffix, to step k followed by suffix.
func (s *sweep) prepend(dst, suffix []float64, k int) {
	copy(dst, suffix[:s.width])
	if s.kernels.prepend != nil {
		s.call.move, s.call.suffix, s.call.dst = &s.vectorAt(s.moves, k)[0], &suffix[0], &dst[0]
		s.kernels.prepend(&s.call)
		return
	}
	s.setStep(k)
	for level := s.shape.Depth - 1; level >= 1; level-- {
		s.fillPartial(suffix, level)
		s.outer(s.level(dst, level), s.level(suffix, level), s.share(1), s.level(s.partial, level-1))
	}
}

// carry turns the weights from the gradient in exp(z_k) ⊗ suffix into that in suffix,
// and replaces z_k by the gradient in it.
func (s *sweep) carry(suffix []float64, k int) {
	if s.kernels.carry != nil {
		s.call.move, s.call.suffix = &s.vectorAt(s.moves, k)[0], &suffix[0]
		s.kernels.carry(&s.call)
		return
	}
	s.setStep(k)
	clear(s.slopes)
	// A level changes only those below it, so going up reads each before it changes.
	for level := 1; level <= s.shape.Depth; level++ {
		s.fillPartial(suffix, level)
		adjoint := s.adjoint[:s.starts[level]]
		clear(adjoint)
		above := s.level(s.weights, level)
		for i := level; i >= 1; i-- {
			divisor := level - i + 1
			below := s.level(adjoint, i-1)
			s.contract(s.vectorAt(s.slopes, divisor-1), below, above, s.share(divisor), s.level(s.partial, i-1))
			above = below
		}
		vector.Axpy(s.weights[s.width:], 1, adjoint[s.width:])
	}
	slope := s.vectorAt(s.moves, k)
	clear(slope)
	for i := range s.shape.Depth {
		s.outer(slope, slope, s.reciprocals[i*s.width:][:s.width], s.vectorAt(s.slopes, i))
	}
}
