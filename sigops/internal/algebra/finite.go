package algebra

import (
	"math"

	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// fewestForSum is the fewest values that are quicker to test by their sum than one by one.
const fewestForSum = 16

// FirstNonFinite returns the index of the first NaN or infinity, or −1 if there is none.
func FirstNonFinite(values []float64) int {
	if len(values) >= fewestForSum && SurelyFinite(values) {
		return -1
	}
	for i, value := range values {
		if !Finite(value) {
			return i
		}
	}
	return -1
}

// SurelyFinite is a quick test: if the sum of the squares is finite, so is every value.
// Huge values fail it too.
func SurelyFinite(values []float64) bool { return vector.Dot(values, values) <= math.MaxFloat64 }

// Finite reports whether a value is neither infinite nor NaN, in one comparison.
func Finite(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }
