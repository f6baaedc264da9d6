// Package handover holds functions that the module's packages share, but do not export.
// Most of them spare a copy, by trusting the caller never to change what they share.
//
// A leaf cannot name their types. So the owner sets each variable as it starts, and a
// user asserts the type.
package handover

// Package sigops sets these.
var (
	// Path is a func(dim int, values []float64, channels, steps []string) (sigops.Path, error).
	// It checks the values as PathFromFlat does, but trusts the names and the steps.
	Path any
	// PathParts is a func(sigops.Path) (values []float64, channels, steps []string).
	PathParts any
	// SetTensor is a func(t *sigops.Tensor, shape *algebra.Shape, values []float64, channels []string).
	// It fills in a zero tensor, and checks nothing.
	SetTensor any
	// FlatSignatures is that function, with a []float64 after the context. The results are
	// put there if it has room for them and their scalars.
	FlatSignatures any
)

// Package datasets sets these.
var (
	// Tabulate is the method Dataset.Tabulate, with two more arguments: the most workers,
	// and the []float64 for FlatSignatures.
	Tabulate any
	// AimBuffer is a func(*datasets.SignatureBuffer, file string). It promises that an
	// empty buffer will be saved once, to that file, which its rows may then go straight into.
	AimBuffer any
)
