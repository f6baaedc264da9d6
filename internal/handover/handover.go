// Package handover lets the module's other packages share memory with paths and tensors,
// where the exported functions of sigops would copy it. Nobody may change it afterwards.
//
// A leaf cannot name the types of sigops, so that package sets these variables as it
// starts, and a user asserts the function's type.
package handover

var (
	// Path is a func(dim int, values []float64, channels, steps []string) (sigops.Path, error).
	// It checks the values as PathFromFlat does, but trusts the names and the steps.
	Path any
	// PathParts is a func(sigops.Path) (values []float64, channels, steps []string).
	PathParts any
	// Tensor is a func(shape algebra.Shape, values []float64, channels []string) (sigops.Tensor, error).
	// It checks the values as NewTensor does, but trusts their number and the names.
	Tensor any
)
