package sparse

import (
	"slices"

	"github.com/sigbook/sigbook/internal/limit"
)

// A Band is the part of a marginal that holds its mass. Values[i] is the sum over the
// Step values of ℓ that begin at First + i·Step. It has at least two values.
type Band struct {
	First, Step int
	Values      []float64
}

// BandOf returns a marginal of n+1 values as a band, which shares their memory.
func BandOf(dense []float64) Band { return Band{Step: 1, Values: dense} }

// ZeroBand returns zeros for every ℓ, in just two values if it is thinned.
func ZeroBand(block int, thinned bool) Band {
	if thinned {
		return Band{Step: (block + 1) / 2, Values: make([]float64, 2)}
	}
	return BandOf(make([]float64, block+1))
}

// Last returns the last ℓ that the band covers.
func (b Band) Last() int { return b.First + len(b.Values)*b.Step - 1 }

// Place returns the ℓ in the middle of value i. Fractions of i lie between values.
func (b Band) Place(i float64) float64 {
	return float64(b.First) + i*float64(b.Step) + float64(b.Step-1)/2
}

// Mirror returns the marginal of n − ℓ, which in the plane is the other letter's.
func (b Band) Mirror(block int) Band {
	values := slices.Clone(b.Values)
	slices.Reverse(values)
	return Band{First: block - b.Last(), Step: b.Step, Values: values}
}

// Dense returns all n+1 values of a band whose Step is 1. Only the band is written, so
// the system need not provide memory for the zeros until someone else writes there.
func (b Band) Dense(block int) []float64 {
	dense := make([]float64, block+1)
	copy(dense[b.First:], b.Values)
	return dense
}

// CheckDense refuses the dense marginals of k blocks in d channels if they would pass the
// memory limit. There must be room for a source's and for a result's.
func CheckDense(dim, pieces, block int) error {
	size := 2 * float64(pieces) * float64(dim) * float64(block+1)
	return limit.Check(size, "holding the marginals for k = %d with n = %d", pieces, block)
}
