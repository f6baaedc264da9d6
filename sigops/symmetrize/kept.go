package symmetrize

import "github.com/sigbook/sigbook/sigops/symmetrize/internal/simplex"

// An integral is what earlier releases kept inside a used source. Nothing computes with it,
// but a kept value opens only if its types are still declared as they were.
//
//nolint:unused // see above
type integral struct {
	simplex.Chain
	shape  Shape
	totals [][]float64
}
