package chart

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

func TestLyndonWordsNumberAsWittSays(t *testing.T) {
	for _, c := range []struct{ dim, depth, want int }{{1, 5, 1}, {2, 8, 71}, {3, 4, 32}, {12, 3, 650}} {
		got := len(New(c.dim, c.depth).Words)
		if got != c.want {
			t.Errorf("dimension %d, depth %d: got %d words, want %d", c.dim, c.depth, got, c.want)
		}
	}
}

// byChen multiplies the exponentials of the steps in the whole tensor algebra.
func byChen(c *Chart, steps []float64) []float64 {
	n := len(steps) / c.Dim
	tensor := c.Identity()
	step := make([]float64, c.Dim)
	for k := range n {
		for letter := range step {
			step[letter] = steps[letter*n+k]
		}
		c.MulExp(tensor, step, c.Scratch())
	}
	return c.Coordinates(tensor)
}

func TestValuesAndJacobianAgreeWithChensProduct(t *testing.T) {
	// These words begin and end no others, or come twice.
	odd := Of(3, 4, [][]int{{2, 0, 2, 1}, {1}, {0, 0, 1}, {1}})
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []*Chart{
		New(1, 3), New(2, 1), New(2, 7), New(3, 4), New(5, 3), Full(1, 4), Full(2, 5), Full(3, 3), odd,
	} {
		evaluator := c.Evaluator()
		for _, n := range []int{9, 1, 2, 16, 35} {
			steps := make([]float64, c.Dim*n)
			for i := range steps {
				steps[i] = random.NormFloat64() / max(2, math.Sqrt(float64(n)))
			}
			values := make([]float64, len(c.Words))
			jacobian := slices.Repeat([]float64{math.Pi}, len(c.Words)*len(steps))
			weights := c.Factorials()
			evaluator.Values(values, steps)
			evaluator.Jacobian(jacobian, steps, weights)
			for w, want := range byChen(c, steps) {
				if math.Abs(values[w]-want) > 1e-13 {
					t.Fatalf("%d segments, word %v: got %v, want %v", n, c.Words[w], values[w], want)
				}
			}
			for i := range steps {
				const h = 1e-5
				above, below := slices.Clone(steps), slices.Clone(steps)
				above[i], below[i] = steps[i]+h, steps[i]-h
				above, below = byChen(c, above), byChen(c, below)
				for w := range c.Words {
					got := jacobian[w*len(steps)+i] / weights[w]
					want := (above[w] - below[w]) / (2 * h)
					if math.Abs(got-want) > 1e-8 {
						t.Fatalf("%d segments, word %v, entry %d: got the slope %v, want %v",
							n, c.Words[w], i, got, want)
					}
				}
			}
		}
	}
}

func TestAnEvaluatorGivesTheSameWhateverItWasAskedBefore(t *testing.T) {
	c := New(2, 4)
	ask := func(e *Evaluator, steps []float64) []float64 {
		answers := make([]float64, len(c.Words)*(1+len(steps)))
		e.Jacobian(answers[len(c.Words):], steps, nil)
		e.Values(answers[:len(c.Words)], steps)
		return answers
	}
	used := c.Evaluator()
	steps := []float64{1, 2, -1, 0.5, 3, 1}
	for _, change := range []float64{0, 0, 1, 0} {
		steps[4] += change // in place, as a caller may
		testkit.Near(t, "the answers", ask(used, steps), ask(c.Evaluator(), steps), 0)
	}
}
