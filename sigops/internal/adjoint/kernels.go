package adjoint

// A call tells a kernel where the slices of a zipped sweep begin.
type call struct {
	depth                       int
	starts                      *int
	move, suffix, dst           *float64
	weights, partial            *float64
	shares, slopes, reciprocals *float64
}

// A kernelPair holds the methods of a zipped sweep for one dimension, each as a single
// kernel with the same bits. In few dimensions the rows are short, and the calls that the
// methods make would take most of the time. The kernels check no bounds.
type kernelPair struct{ prepend, carry func(*call) }

// useKernels gives a zipped sweep the kernels for its shape, if there are any.
func (s *sweep) useKernels() {
	kernels := activeKernels()
	if s.shape.Dim >= len(kernels) || s.shape.Depth < 2 {
		return
	}
	s.kernels = kernels[s.shape.Dim]
	s.call = call{
		depth:       s.shape.Depth,
		starts:      &s.starts[0],
		weights:     &s.weights[0],
		partial:     &s.partial[0],
		shares:      &s.shares[0],
		slopes:      &s.slopes[0],
		reciprocals: &s.reciprocals[0],
	}
}
