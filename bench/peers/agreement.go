package main

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

var errDisagrees = errors.New("the values disagree")

// An agreement says how near some values are to those that they are checked against.
type agreement struct {
	difference float64 // relative
	float32    bool    // whether the values were computed in float32
	note       string  // why a large difference is no fault of ours
}

// within returns an error if the difference is more than is allowed.
func (a agreement) within(allowed float64) error {
	if a.difference <= allowed {
		return nil
	}
	return fmt.Errorf("%w: they differ %s, and %.0e is allowed", errDisagrees, offBy(a.difference), allowed)
}

// offBy words a relative difference. One of 1 or more leaves no digit in common,
// and its size then says nothing.
func offBy(difference float64) string {
	if difference >= 1 {
		return "in every digit"
	}
	return fmt.Sprintf("by %.0e", difference)
}

// largestDifference compares each of our parts with the next values of theirs,
// relative to the part's norm. It is infinite if the lengths differ or a value is NaN.
func largestDifference(ours [][]float64, theirs []float64) float64 {
	return largestDifferenceBeside(ours, ours, theirs)
}

// largestDifferenceBeside is largestDifference, relative to the norm of each part's scale.
func largestDifferenceBeside(scales, ours [][]float64, theirs []float64) float64 {
	largest := 0.0
	for i, part := range ours {
		if len(theirs) < len(part) {
			return math.Inf(1)
		}
		distance := floats.Distance(part, theirs[:len(part)], 2)
		if math.IsNaN(distance) {
			return math.Inf(1)
		}
		if distance > 0 {
			largest = max(largest, distance/floats.Norm(scales[i], 2))
		}
		theirs = theirs[len(part):]
	}
	if len(theirs) > 0 {
		return math.Inf(1)
	}
	return largest
}
