package restore

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
)

// channelScales returns a unit for each channel, in which the path has about unit length
// and is about as wide in one channel as in another. It also says which channels move.
func (s *Search) channelScales() (scales []float64, moves []bool) {
	roles := s.recipe.roles()
	for _, role := range roles {
		// A copy shares the scale of its original.
		original := s.recipe.channel(role.source)
		scale := floats.Norm(s.balanced.Back.RawRowView(original), 2)
		if s.jumps() && s.noise < HighNoise {
			// Balancing takes the jump for a part of the data.
			width := widthAfterJump(s.sig, s.recipe.TimeChannel(), original)
			if width > 0 {
				scale = scalePerWidth * width
			}
		}
		moves = append(moves, scale > 0)
		if scale == 0 {
			scale = 1
		}
		scales = append(scales, scale)
	}
	return scales, moves
}

// jumps reports whether a basepoint makes the path jump to the data before any time has passed.
func (s *Search) jumps() bool {
	basepoint := slices.Index(s.recipe.Steps, stepname.Basepoint)
	return basepoint > 0 && Recipe{Steps: s.recipe.Steps[:basepoint]}.Has(stepname.Time, stepname.Timestamps)
}

// widthAfterJump returns how far a channel strays from its last value once time runs,
// from S(t xᵏ) = ∫ (x_end − x)ᵏ/k! dt. It is zero if the signature cannot tell.
func widthAfterJump(sig sigops.Tensor, time, channel int) float64 {
	span := math.Abs(sig.Level(1)[time])
	width := 0.0
	for k := 1; k < min(sig.Depth(), widthMoments+1) && span > 0; k++ {
		word := append(sigops.Word{time + 1}, slices.Repeat(sigops.Word{channel + 1}, k)...)
		moment, err := sig.Coefficient(word)
		if err == nil {
			width = max(width, math.Pow(math.Gamma(float64(k+1))*math.Abs(moment)/span, 1/float64(k)))
		}
	}
	return width
}
