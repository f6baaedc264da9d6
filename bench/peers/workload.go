package main

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
)

// A shape is the size of some work. A depth of zero is none.
type shape struct{ paths, points, dim, depth int }

func (s shape) String() string {
	text := fmt.Sprintf("%d, %d, %d", s.paths, s.points, s.dim)
	if s.depth == 0 {
		return text
	}
	return fmt.Sprintf("%s, %d", text, s.depth)
}

// multiplyAdds counts what Horner's rule needs: level m takes one for each word
// of length up to m, at each step.
func (s shape) multiplyAdds() float64 {
	perStep := 0.0
	for level := 1; level <= s.depth; level++ {
		perStep += math.Pow(float64(s.dim), float64(level)) * float64(s.depth-level+1)
	}
	return perStep * float64(s.paths*(s.points-1))
}

// A workload is seeded Gaussian walks of one shape, whose extent is about 1.
type workload struct {
	shape
	walks []sigops.Path
}

func newWorkload(s shape) (workload, error) { return newWalks(s, false) }

// newWalks holds the first channel still if resting is set.
func newWalks(s shape, resting bool) (workload, error) {
	random := rand.New(rand.NewPCG(1, 2))
	w := workload{shape: s}
	values := make([]float64, s.points*s.dim)
	for range s.paths {
		for i := s.dim; i < len(values); i++ {
			values[i] = values[i-s.dim] + random.NormFloat64()/math.Sqrt(float64(s.points))
			if resting && i%s.dim == 0 {
				values[i] = values[i-s.dim]
			}
		}
		path, err := sigops.PathFromFlat(s.dim, values)
		if err != nil {
			return workload{}, err
		}
		w.walks = append(w.walks, path)
	}
	return w, nil
}

// scaled returns the walks with every value times a factor.
func (w workload) scaled(factor float64) (workload, error) {
	scaled := workload{shape: w.shape}
	for _, walk := range w.walks {
		values := walk.Flat()
		floats.Scale(factor, values)
		path, err := sigops.PathFromFlat(w.dim, values)
		if err != nil {
			return workload{}, err
		}
		scaled.walks = append(scaled.walks, path)
	}
	return scaled, nil
}
