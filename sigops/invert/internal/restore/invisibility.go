package restore

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/balance"
)

// BeforeInvisibility returns the signature of a path from that of its invisibility reset,
// and the path's first point. It reports false if the signature is too shallow, or its last
// channel does not fall by 1.
//
// That channel v moves once, after the path, so S(w v) = −S_path(w) for each word w in the
// others. The deepest level has no such words. It comes from undoing the return to the
// origin, which cancels digits, and so is left out if the origin is distant.
func BeforeInvisibility(sig sigops.Tensor) (before sigops.Tensor, start []float64, ok bool) {
	dim := sig.Dim() - 1
	if sig.Depth() < 2 || math.Abs(sig.Level(1)[dim]+1) > fallTolerance {
		return sigops.Tensor{}, nil, false
	}
	start = floats.ScaleTo(make([]float64, dim), -1, sig.Level(1)[:dim])
	fall := sig.Level(1)[dim]
	var flat []float64
	indices := []int{0} // of the words without v, in their level
	for m := 1; m < sig.Depth(); m++ {
		level := sig.Level(m + 1)
		var longer []int
		for _, index := range indices {
			for letter := range dim {
				word := index*sig.Dim() + letter
				longer = append(longer, word)
				flat = append(flat, level[word*sig.Dim()+dim]/fall)
			}
		}
		indices = longer
	}
	before, err := sigops.FromFlat(dim, flat)
	if err != nil {
		return sigops.Tensor{}, nil, false
	}
	deepest, err := withoutReturn(sig, floats.AddTo(make([]float64, dim), start, before.Level(1)))
	// The level under the deepest is known both ways, and so shows what the cancellation cost.
	if err == nil && agreeByChannel(before, deepest) {
		before, err = sigops.FromFlat(dim, append(flat, deepest.Level(sig.Depth())...))
		return before, start, err == nil
	}
	return before, start, true
}

// withoutReturn returns the signature of all channels but the last, going on from the origin to a point.
func withoutReturn(sig sigops.Tensor, end []float64) (sigops.Tensor, error) {
	dim := len(end)
	keep := mat.NewDense(dim, sig.Dim(), nil)
	for c := range dim {
		keep.Set(c, c, 1)
	}
	returned, err := sig.Transform(keep)
	if err != nil {
		return sigops.Tensor{}, err
	}
	segment, err := sigops.NewPath([][]float64{make([]float64, dim), end})
	if err != nil {
		return sigops.Tensor{}, err
	}
	onwards, err := sigops.Signature(segment, sig.Depth())
	if err != nil {
		return sigops.Tensor{}, err
	}
	return returned.Mul(onwards)
}

// agreeByChannel reports whether a deeper signature has the levels of another to nearly
// every digit, once that is balanced so that a narrow channel counts as much as a wide one.
func agreeByChannel(sig, deeper sigops.Tensor) bool {
	shallow, err := deeper.Truncate(sig.Depth())
	if err != nil || sig.LengthEstimate() == 0 {
		return false
	}
	balanced, err := balance.New(sig, 0)
	if err != nil {
		return false
	}
	if shallow, err = shallow.Transform(balanced.Into); err != nil {
		return false
	}
	residual, err := sigops.Residual(balanced.Tensor, shallow)
	return err == nil && residual < cancellationTolerance
}
