// Package timeline holds the rules for time: which channel of a path is time, and
// which times its points may have.
package timeline

import (
	"fmt"
	"math"
)

// Check refuses times unless there is one for each point, all finite, and none
// before the one that it follows.
func Check(times []float64, points int) error {
	if len(times) != points {
		return fmt.Errorf("%d times were given for %d points", len(times), points)
	}
	for i, time := range times {
		if math.IsNaN(time) || math.IsInf(time, 0) {
			return fmt.Errorf("the time of point %d is %v", i, time)
		}
		if i > 0 && time < times[i-1] {
			return fmt.Errorf("the times must not decrease, but point %d is at %v and point %d at %v",
				i-1, times[i-1], i, time)
		}
	}
	return nil
}

// Shares returns the time of each point, scaled to run from 0 to 1. The times must
// pass [Check]. If they are nil, or all the same, the points are evenly spaced.
func Shares(times []float64, points int) []float64 {
	shares := make([]float64, points)
	last := points - 1
	for i := 1; i <= last; i++ {
		shares[i] = float64(i) / float64(last)
		if times != nil && times[0] < times[last] {
			shares[i] = (times[i] - times[0]) / (times[last] - times[0])
		}
	}
	return shares
}
