// Package misread finds what a list of numbers really is, when it was taken for
// something else. It reads them in the other usual ways, and looks for a reading that
// obeys the shuffle identities. Those are many equations, so chance does not satisfy them.
//
// It fits no path, and its findings are sentences for the user: a cause, and then a remedy.
package misread

import (
	"fmt"
	"math"
	"slices"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/shuffle"
	"github.com/sigbook/sigbook/sigops/lie"
)

const (
	// A reading is exact if its defect is under exactDefect, which allows for float32.
	// That of float64 leaves under roundingDefect.
	exactDefect, roundingDefect = 1e-6, 1e-13
	// A noisy reading counts if it has leastGain times less defect than the input, and the
	// input's is over grossDefect. A smaller defect may be the noise alone.
	leastGain, grossDefect = 10, 0.1
	// Up to mostSingleChannelDepth values are tried as the signature of one channel.
	mostSingleChannelDepth = 30
)

// An Input is a flat list of numbers, and how it was read.
type Input struct {
	Values []float64
	Dim    int
	// Basis is that of a log-signature, or empty for a signature.
	Basis lie.Basis
	// Defect is the shuffle defect of that reading.
	Defect float64
}

// A reading is another way to take the values.
type reading struct {
	sig sigops.Tensor
	// advice says what the values are if the reading is right, and what to do.
	advice string
}

// Explain says what the values are, if a reading of them is a signature, or returns "".
func Explain(in Input) string {
	readings := in.otherDimensions()
	plain, err := sigops.FromFlat(in.Dim, in.Values)
	if err == nil && plain.Depth() > 1 {
		readings = append(in.sameDimension(plain), readings...)
	}
	advice := ""
	least := exactDefect
	if in.Defect > grossDefect {
		least = in.Defect / leastGain
	}
	for _, r := range readings {
		// In a basis any values are a log-signature, and mostly zeros could be a closed path's signature too.
		if in.Defect < exactDefect && !moves(r.sig) {
			continue
		}
		defect := shuffle.Defect(r.sig)
		if defect < exactDefect {
			return r.advice
		}
		if defect < least {
			advice, least = r.advice, defect
		}
	}
	return advice
}

func moves(sig sigops.Tensor) bool {
	return slices.ContainsFunc(sig.Level(1), func(value float64) bool { return value != 0 })
}

// sameDimension returns the readings that keep the channels, the likeliest first. One
// that overflows is left out.
func (in Input) sameDimension(plain sigops.Tensor) []reading {
	if in.Basis != "" {
		return []reading{{plain, fmt.Sprintf("the values are a signature of depth %d, not a log-signature: "+
			"read them with no basis (sigops.FromFlat, or no --log)", plain.Depth())}}
	}
	var readings []reading
	add := func(advice string, sig sigops.Tensor, err error) {
		if err == nil {
			readings = append(readings, reading{sig, advice})
		}
	}
	for _, scaling := range FactorialScalings(plain.Depth()) {
		sig, err := plain.ScaleLevels(scaling.Undo...)
		add(scaling.Advice(in.Dim, ""), sig, err)
	}
	sig, err := levelsDescending(plain)
	add("the levels are stored from the deepest down: put level 1 first", sig, err)
	sig, err = afterScalar(in.Dim, in.Values)
	add(fmt.Sprintf("the first value is the scalar 1 of the empty word: drop it, and keep whole levels, "+
		"which here are the next %d values", len(sig.Flat())), sig, err)
	sig, err = asExpandedLog(plain)
	add("the values are a log-signature with a coefficient for every word: "+ReadAs(lie.Expanded), sig, err)
	return readings
}

// otherDimensions returns the signatures of two levels or more that have as many values.
func (in Input) otherDimensions() []reading {
	var readings []reading
	for dim := 1; dim*dim < len(in.Values); dim++ {
		if dim == in.Dim || (dim == 1 && len(in.Values) > mostSingleChannelDepth) {
			continue
		}
		sig, err := sigops.FromFlat(dim, in.Values)
		if err != nil || sig.Depth() < 2 {
			continue
		}
		advice := fmt.Sprintf("the values are a signature of dimension %d at depth %d: "+
			"read them with the dimension %d, not %d", dim, sig.Depth(), dim, in.Dim)
		if in.Basis != "" {
			advice += ", and with no basis"
		}
		readings = append(readings, reading{sig, advice})
	}
	return readings
}

// Exponential reads values as a log-signature, and returns its signature.
func Exponential(dim int, basis lie.Basis, values []float64) (sigops.Tensor, error) {
	log, err := lie.FromFlat(dim, basis, values)
	if err != nil {
		return sigops.Tensor{}, err
	}
	return log.Signature()
}

// ReadAs says how to read values as a log-signature in a basis.
func ReadAs(basis lie.Basis) string {
	return fmt.Sprintf("read them in the %s basis (lie.FromFlat, or --log %s)", basis, basis)
}

// asExpandedLog returns a tensor that is a signature if the values of sig are a logarithm.
// Level 1 is left out unless the rest is rounding: it is free in a logarithm, and where it
// dominates it would make any values pass.
func asExpandedLog(sig sigops.Tensor) (sigops.Tensor, error) {
	values := sig.Flat()
	whole, err := Exponential(sig.Dim(), lie.Expanded, values)
	if err != nil || shuffle.Defect(whole) < roundingDefect {
		return whole, err
	}
	clear(values[:sig.Dim()])
	return Exponential(sig.Dim(), lie.Expanded, values)
}

// levelsDescending takes the values of sig to begin with the deepest level.
func levelsDescending(sig sigops.Tensor) (sigops.Tensor, error) {
	rest := sig.Flat()
	var flat []float64
	for width := sig.Dim(); len(rest) > 0; width *= sig.Dim() {
		flat = append(flat, rest[len(rest)-width:]...)
		rest = rest[:len(rest)-width]
	}
	return sigops.FromFlat(sig.Dim(), flat)
}

// afterScalar takes the first value for the scalar, and keeps the whole levels that follow.
// The length hides a scalar in one dimension, or if the list was cut to a signature's length.
func afterScalar(dim int, values []float64) (sigops.Tensor, error) {
	size, depth := 1, 0
	for width := dim; size+width <= len(values); width *= dim {
		size += width
		depth++
	}
	if math.Abs(values[0]-1) > exactDefect || depth < 2 {
		return sigops.Tensor{}, fmt.Errorf("%d values do not begin with a scalar and two levels", len(values))
	}
	return sigops.NewTensor(dim, depth, values[:size])
}
