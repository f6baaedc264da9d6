package algebra

import (
	"fmt"

	"gonum.org/v1/gonum/floats"
)

// ScaleLevels multiplies the values of each level from 1 to depth by its factor.
// It serves signatures and log-signatures alike, and checks the user's factors.
func ScaleLevels(depth int, factors []float64, values func(level int) []float64) error {
	if len(factors) != depth {
		return fmt.Errorf("%d factors were given for %d levels", len(factors), depth)
	}
	for i, factor := range factors {
		if !Finite(factor) {
			return fmt.Errorf("the factor for level %d is %v", i+1, factor)
		}
		floats.Scale(factor, values(i+1))
	}
	return nil
}

// Dilate multiplies level m by factor^m, for m from 1 to depth, and checks the
// user's factor. The levels ascend to the end of values, and start gives the index
// of each. The factor goes in once at a time, since its power may overflow where
// the result does not.
func Dilate(values []float64, depth int, factor float64, start func(level int) int) error {
	if !Finite(factor) {
		return fmt.Errorf("the scale factor is %v", factor)
	}
	for level := 1; level <= depth; level++ {
		floats.Scale(factor, values[start(level):])
	}
	return nil
}

// Weigh multiplies values of level m by m!/length^m. For a path of that length
// this brings every level to a size of at most 1. The factors go in one at a
// time, since their product may overflow where the result does not.
func Weigh(values []float64, m int, length float64) {
	for i := 1; i <= m; i++ {
		floats.Scale(float64(i)/length, values)
	}
}
