package adjoint

import (
	"slices"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

func TestKernelsGiveTheBitsOfTheirTwins(t *testing.T) {
	random := testkit.Rand(1)
	for set := range vector.EachSet {
		for size := range 7 * 4 {
			shape := algebra.NewShape(1+size/4, 1+size%4)
			steps := 1 + size%5
			moves := testkit.Walk(random, steps*lanes, shape.Dim)
			weights := testkit.Walk(random, shape.Size(), lanes)
			var slopes [2][]float64
			for i := range slopes {
				s := newSweep(shape, steps, lanes, new([]float64))
				if i == 1 {
					s.kernels = kernelPair{}
				}
				copy(s.moves, moves)
				copy(s.weights, weights)
				s.run(t.Context())
				slopes[i] = s.moves
			}
			if !slices.Equal(slopes[0], slopes[1]) {
				t.Errorf("%v, dimension %d, depth %d: the kernels give other slopes", set, shape.Dim, shape.Depth)
			}
		}
	}
}
