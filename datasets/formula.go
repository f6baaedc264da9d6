package datasets

import (
	"errors"
	"fmt"
	"math"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops"
)

// Curve returns the path of a formula, with a function of t for each channel.
// The values of t are evenly spaced and include both ends, as those of NumPy's
// linspace(from, to, points). Up to three channels are called x, y and z.
func Curve(from, to float64, points int, channels ...func(t float64) float64) (sigops.Path, error) {
	if err := checkCurve(from, to, points, channels); err != nil {
		return sigops.Path{}, err
	}
	values := make([]float64, 0, points*len(channels))
	for i := range points {
		t := from + (to-from)*(float64(i)/float64(points-1))
		if i == points-1 {
			t = to // rounding must not take t out of a formula's domain
		}
		for j, formula := range channels {
			value := formula(t)
			if !finite(value) {
				return sigops.Path{}, fmt.Errorf("function %d of %d gives %v at t = %v, and a path must be finite",
					j+1, len(channels), value, t)
			}
			values = append(values, value)
		}
	}
	path, err := sigops.PathFromFlat(len(channels), values)
	if err != nil || len(channels) > len(axisNames) {
		return path, err
	}
	return path.WithChannels(axisNames[:len(channels)]...)
}

func checkCurve(from, to float64, points int, channels []func(float64) float64) error {
	switch {
	case points < 2:
		return fmt.Errorf("a curve needs at least 2 points, not %d; the arguments are from, to, points", points)
	case !finite(to - from):
		return fmt.Errorf("t must run over a finite range, not from %v to %v", from, to)
	case len(channels) == 0:
		return errors.New("a curve needs a function of t for each channel, and got none")
	}
	for j, formula := range channels {
		if formula == nil {
			return fmt.Errorf("function %d of %d is nil", j+1, len(channels))
		}
	}
	return limit.Check(float64(points)*float64(len(channels)), "a curve of %d points", points)
}

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }
