package nb

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/datasets/explore"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/lie"
)

// Perturb returns a signature, log-signature or feature table with Gaussian noise on each
// value, of deviation share times the value's size. Steps and names are kept, and so
// are the columns of a table that do not vary. The same seed gives the same noise.
//
// Perturb log-signatures where you can: any values are the log-signature of some path,
// but a noisy signature is that of none.
//
//	fresh := nb.Restore(nb.Perturb(features, 0.1, 1))
func Perturb[S sigops.Tensor | lie.LogSignature | explore.Features](value S, share float64, seed uint64) S {
	if !(share >= 0) || math.IsInf(share, 1) {
		check(fmt.Errorf("the noise must be a finite share, 0 or more, such as 0.1 for 10%%, not %v", share))
	}
	random := rand.New(rand.NewPCG(seed, 0))
	perturb := func(values []float64) []float64 {
		for i := range values {
			values[i] *= 1 + share*random.NormFloat64()
		}
		return values
	}
	switch value := any(&value).(type) {
	case *sigops.Tensor:
		*value = must(value.WithFlat(perturb(value.Flat())))
	case *lie.LogSignature:
		*value = must(value.WithFlat(perturb(value.Flat())))
	case *explore.Features:
		must(value.SignatureTable()) // which refuses features whose parts do not fit
		value.Values = mat.DenseCopyOf(value.Values)
		for column, word := range value.Words {
			if !word.Constant {
				value.Values.SetCol(column, perturb(mat.Col(nil, column, value.Values)))
			}
		}
	}
	return value
}
