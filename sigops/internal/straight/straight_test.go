package straight

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/testkit"
)

// Sum is the definition: the multinomial term that has the letter q exactly letters[q] times.
func Sum(x []float64, letters []int) float64 {
	term, length := 1.0, 0
	for q, count := range letters {
		for i := range count {
			length++
			term *= x[q] * float64(length) / float64(i+1)
		}
	}
	return term
}

// termByTerm adds up Sum over every ℓ of a block in three channels.
func termByTerm(x []float64, size int) (total float64, marginal, signs, means []float64) {
	marginal = make([]float64, size+1)
	signs = make([]float64, 3)
	means = make([]float64, 3)
	for a := 0; a <= size; a++ {
		for b := 0; a+b <= size; b++ {
			letters := []int{2 * a, 2 * b, 2 * (size - a - b)}
			term := Sum(x, letters)
			total += term
			marginal[b] += term
			for q := range letters {
				means[q] += term * float64(letters[q])
				letters[q]++
				signs[q] += Sum(x, letters)
				letters[q]--
			}
		}
	}
	floats.Scale(1/floats.Sum(means), means)
	return total, marginal, signs, means
}

func TestSignAveragesMatchSumsOverCounts(t *testing.T) {
	for _, x := range [][]float64{{0.5, -0.3, 0.2}, {-0.99, 0.009, 0.001}, {0, -1, 0}, {0.25, 0, 0.75}} {
		for _, size := range []int{1, 2, seriesUpTo, seriesUpTo + 1, 90} {
			total, marginal, signs, means := termByTerm(x, size)
			block := NewBlock(3, size)
			mixture := NewMixture(size, 1)
			gotSigns := make([]float64, 3)
			block.AddMarginal(mixture, x, 1, 1)
			block.AddSigns(gotSigns, x, 1)
			testkit.Near(t, "total", []float64{block.Total(x)}, []float64{total}, 1e-11)
			testkit.Near(t, "marginal", mixture.Band(false).Dense(size), marginal, 1e-11)
			testkit.Near(t, "signs", gotSigns, signs, 1e-11)

			direction, ratios := Line(means, size)
			for q := range x {
				if x[q] < 0 {
					direction[q], ratios[q] = -direction[q], -ratios[q]
				}
				ratios[q] *= total
			}
			testkit.Near(t, "the line's direction", direction, x, 1e-11)
			testkit.Near(t, "the line's sign ratios", ratios, signs, 1e-10)
		}
	}
}

// The sums with two odd counts are what the sign vectors that agree add to the even ones.
func TestAlikeAddsTheSumsWithTwoOddCounts(t *testing.T) {
	const size = 12
	for _, x := range [][]float64{{0.5, -0.3, 0.2}, {-0.97, -0.02, 0.01}, {0.25, 0, 0.75}} {
		odd := 0.0
		for a := range size {
			for b := range size - a {
				odd += Sum(x, []int{2*a + 1, 2*b + 1, 2 * (size - 1 - a - b)})
			}
		}
		total, _, _, _ := termByTerm(x, size)
		got := NewBlock(3, size).Alike(x, 0, 1)
		testkit.Near(t, "the share", []float64{1 + got}, []float64{1 + (1+odd/total)/2}, 1e-12)
	}
}

func TestAWindowKeepsOnlyItsCounts(t *testing.T) {
	const size = 150
	x := []float64{0.5, -0.3, 0.2}
	for _, window := range [][2]int{{0, size}, {0, 44}, {45, 47}, {130, size}} {
		want := make([]float64, 4) // the signs, and then the total
		for b := window[0]; b <= window[1]; b++ {
			for a := 0; a+b <= size; a++ {
				letters := []int{2 * a, 2 * b, 2 * (size - a - b)}
				want[3] += Sum(x, letters)
				for q := range letters {
					letters[q]++
					want[q] += Sum(x, letters)
					letters[q]--
				}
			}
		}
		got := make([]float64, 4)
		got[3] = NewBlock(3, size).Within(x, 1, window[0], window[1], got[:3], 1)
		if !floats.EqualApprox(got, want, 1e-13) {
			t.Errorf("the window %v gives %v, want %v", window, got, want)
		}
	}
}

func TestAMixtureIsTheSumOfItsLines(t *testing.T) {
	random := testkit.Rand(1)
	for _, size := range []int{1, 12, 400, 20_000} {
		for _, from := range []float64{0, 0.3, 0.98} {
			mixture, block := NewMixture(size, 1), NewBlock(2, size)
			want := make([]float64, size+1)
			for range 200 {
				share, weight := from+0.02*math.Pow(random.Float64(), 3), random.NormFloat64()
				x := []float64{share, 1 - share}
				block.AddMarginal(mixture, x, 0, weight)
				single := NewMixture(size, 1)
				block.AddMarginal(single, x, 0, weight)
				floats.Add(want, single.Band(false).Dense(size))
			}
			mixture.condense() // as when it runs out of room
			testkit.Near(t, "the mixture", mixture.Band(false).Dense(size), want, 1e-9)
		}
	}
}

func TestAThinnedBandKeepsTheMassAndTheMean(t *testing.T) {
	const size, share = 100_000_000, 0.1
	mixture := NewMixture(size, 1)
	NewBlock(2, size).AddMarginal(mixture, []float64{share, 1 - share}, 0, 1)
	band := mixture.Band(true)
	mean := 0.0
	for i, value := range band.Values {
		mean += value * band.Place(float64(i)) / size
	}
	testkit.Near(t, "the mass and the mean", []float64{floats.Sum(band.Values), mean}, []float64{0.5, share / 2}, 1e-12)
	if len(band.Values) > 1000 {
		t.Errorf("the band has %d values", len(band.Values))
	}
}
