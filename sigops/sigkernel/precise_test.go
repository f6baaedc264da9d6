package sigkernel_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/sigkernel"
)

const preciseBits = 512

func precise(value float64) *big.Float { return new(big.Float).SetPrec(preciseBits).SetFloat64(value) }

// preciseSignature multiplies the exponentials of the steps by Horner's rule, and returns the levels.
func preciseSignature(path sigops.Path, depth int) [][]*big.Float {
	levels := [][]*big.Float{{precise(1)}}
	for level := 1; level <= depth; level++ {
		levels = append(levels, make([]*big.Float, len(levels[level-1])*path.Dim()))
		for word := range levels[level] {
			levels[level][word] = precise(0)
		}
	}
	for point := 1; point < path.Len(); point++ {
		for level := depth; level >= 1; level-- {
			sum := levels[0]
			for inner := 1; inner <= level; inner++ {
				next := make([]*big.Float, len(levels[inner]))
				for letter := range path.Dim() {
					share := precise(path.At(point, letter))
					share.Sub(share, precise(path.At(point-1, letter))).Quo(share, precise(float64(level-inner+1)))
					for prefix, value := range sum {
						word := prefix*path.Dim() + letter
						next[word] = new(big.Float).Mul(value, share)
						next[word].Add(next[word], levels[inner][word])
					}
				}
				sum = next
			}
			levels[level] = sum
		}
	}
	return levels
}

func preciseKernel(x, y sigops.Path, depth int) float64 {
	sum := precise(0)
	others := preciseSignature(y, depth)
	for level, values := range preciseSignature(x, depth) {
		for word, value := range values {
			sum.Add(sum, value.Mul(value, others[level][word]))
		}
	}
	kernel, _ := sum.Float64()
	return kernel
}

// awkwardPath is a walk of that extent. It may be far from the origin, and may retrace
// itself, wholly or but for a short last step.
func awkwardPath(random *rand.Rand, dim int, extent float64) sigops.Path {
	points := testkit.Must(testpath.Random(random, 2+random.IntN(3), dim).Scale(extent)).Flat()
	if random.IntN(2) == 0 {
		for start := len(points) - 2*dim; start >= 0; start -= dim {
			points = append(points, points[start:start+dim]...)
		}
		points[len(points)-1] += float64(random.IntN(2)) * random.NormFloat64() / extent
	}
	offset := float64(random.IntN(2)) * 1e3
	for i := range points {
		points[i] += offset
	}
	return testpath.Of(dim, points...)
}

// nearKernel allows an error relative to the kernel or to 1.
func nearKernel(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*max(1, math.Abs(want))) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// Zeros in more channels change no kernel, but signatures are then too large to be used.
func padded(path sigops.Path) sigops.Path {
	const dim = 1100
	points := make([]float64, path.Len()*dim)
	for i := range path.Len() {
		copy(points[i*dim:], path.Point(i))
	}
	return testpath.Of(dim, points...)
}

func TestTruncatedKernelsAgainstPreciseSignatures(t *testing.T) {
	random := testkit.Rand(11)
	for trial := range 120 {
		dim := 1 + trial%3
		depth := 1 + random.IntN([]int{1: 30, 2: 8, 3: 5}[dim])
		x := awkwardPath(random, dim, math.Pow(10, 3*random.Float64()-0.5))
		y := awkwardPath(random, dim, math.Pow(10, 3*random.Float64()-0.5))
		want := preciseKernel(x, y, depth)
		options := sigkernel.Options{Depth: depth}
		nearKernel(t, fmt.Sprint(trial, " by signatures"), value(t, x, y, options), want, 1e-8)
		nearKernel(t, fmt.Sprint(trial, " by levels"), value(t, padded(x), padded(y), options), want, 1e-8)
	}
}

// On a line the signature is that of the chord, so a great depth is within reach.
func TestUntruncatedKernelsOnALineAgainstPreciseSignatures(t *testing.T) {
	random := testkit.Rand(12)
	chord := func(path sigops.Path) sigops.Path { return testpath.Of(1, path.At(0, 0), path.At(path.Len()-1, 0)) }
	for trial := range 60 {
		x := awkwardPath(random, 1, math.Pow(10, 1.5*random.Float64()-0.5))
		y := awkwardPath(random, 1, math.Pow(10, 1.5*random.Float64()-0.5))
		want := preciseKernel(chord(x), chord(y), 70)
		for _, tolerance := range []float64{0, 1e-6} {
			got := value(t, x, y, sigkernel.Options{Tolerance: tolerance})
			nearKernel(t, fmt.Sprint(trial, tolerance), got, want, max(tolerance, 1e-8))
		}
	}
}

func TestUntruncatedKernelsInThePlaneAgainstPreciseSignatures(t *testing.T) {
	random := testkit.Rand(13)
	for trial := range 6 {
		x, y := awkwardPath(random, 2, 0.6), testpath.Random(random, 3, 2)
		nearKernel(t, fmt.Sprint(trial), value(t, x, y, sigkernel.Options{}), preciseKernel(x, y, 12), 1e-12)
	}
}
