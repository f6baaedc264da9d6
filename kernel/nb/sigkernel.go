package nb

import (
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/sigkernel"
)

// Gram returns the signature kernel between each two of the paths. If only some pairs are
// refused, it warns, and has NaN for those.
func Gram(paths []sigops.Path, options ...sigkernel.Options) *mat.SymDense {
	chosen := optional(options)
	defer addBar(&chosen.Progress, "Gram matrix")()
	gram, err := sigkernel.Gram(Context(), paths, chosen)
	if gram == nil || err == nil {
		return must(gram, err)
	}
	warn([]string{"The Gram matrix has NaN for each pair that was refused. The first is " + err.Error() + "."})
	return gram
}

// MMD compares two samples of paths by the signature kernel, as sigkernel.MMD does.
func MMD(xs, ys []sigops.Path, options ...sigkernel.Options) float64 {
	chosen := optional(options)
	defer addBar(&chosen.Progress, "MMD")()
	return must(sigkernel.MMD(Context(), xs, ys, chosen))
}
