package chain

import (
	"fmt"
	"slices"

	"github.com/sigbook/sigbook/sigops/internal/straight"
)

// mostMoments bounds the monomials that a sweep carries. Past it, links cost less.
const mostMoments = 2000

// canSweep reports whether the monomials of degree up to 2n+1 in d channels are few enough.
func canSweep(dim, block int) bool {
	count := 1.0
	for q := 1; q <= dim; q++ {
		count *= float64(2*block+1+q) / float64(q)
	}
	return count <= mostMoments
}

// A momentPlan says how to carry the moments Σ a·(x − y)^c along the curve, where a are the
// values at the points y that have been passed, x is the present point, and c runs over
// the monomials of degree up to 2n+1. The first moment is Σ a.
type momentPlan struct {
	block int
	// numbers give the place of each monomial, by its exponents as text.
	numbers map[string]int
	// shifts[q] are the steps of Horner's rule that move x along channel q.
	shifts [][]hornerStep
	// even are the classes of a block.
	even []straight.Class
}

// A hornerStep adds the move times one moment to another.
type hornerStep struct{ from, to int32 }

func newMomentPlan(dim, block int) *momentPlan {
	plan := &momentPlan{block: block, numbers: map[string]int{}, shifts: make([][]hornerStep, dim)}
	var monomials [][]int
	for degree := range 2*block + 2 {
		monomials = append(monomials, allCounts(dim, degree)...)
	}
	for number, exponents := range monomials {
		plan.numbers[fmt.Sprint(exponents)] = number
	}
	for q := range plan.shifts {
		for round := 1; round <= 2*block+1; round++ {
			for number, exponents := range slices.Backward(monomials) {
				if exponents[q] >= round {
					lower := plan.number(withMore(exponents, q, -1))
					plan.shifts[q] = append(plan.shifts[q], hornerStep{from: int32(lower), to: int32(number)})
				}
			}
		}
	}
	plan.even = classesOf(allCounts(dim, block), -1)
	return plan
}

func (p *momentPlan) number(exponents []int) int { return p.numbers[fmt.Sprint(exponents)] }

// shift adds to − from to the x − y of every moment.
func (p *momentPlan) shift(moments, from, to []float64) {
	for q, steps := range p.shifts {
		move := to[q] - from[q]
		for _, step := range steps {
			moments[step.to] += move * moments[step.from]
		}
	}
}

// withMore returns the counts with one of them changed.
func withMore(counts []int, q, more int) []int {
	changed := slices.Clone(counts)
	changed[q] += more
	return changed
}

// classesOf returns the class of each ℓ, with the letter extra once more unless that is −1.
func classesOf(counts [][]int, extra int) []straight.Class {
	classes := make([]straight.Class, len(counts))
	for i, pairs := range counts {
		letters := make([]int, len(pairs))
		for q, count := range pairs {
			letters[q] = 2 * count
		}
		if extra >= 0 {
			letters[extra]++
		}
		classes[i] = straight.NewClass(letters)
	}
	return classes
}

// allCounts lists the ways to write total as a sum of dim whole numbers, in ascending order.
func allCounts(dim, total int) [][]int {
	return countsWithin(make([]int, dim), slices.Repeat([]int{total}, dim), total)
}

// countsWithin is allCounts for numbers that each lie between their least and most.
func countsWithin(least, most []int, total int) [][]int {
	var all [][]int
	counts := make([]int, len(least))
	var fill func(q, left int)
	fill = func(q, left int) {
		if q < len(counts)-1 {
			for counts[q] = least[q]; counts[q] <= min(most[q], left); counts[q]++ {
				fill(q+1, left-counts[q])
			}
		} else if least[q] <= left && left <= most[q] {
			counts[q] = left
			all = append(all, slices.Clone(counts))
		}
	}
	fill(0, total)
	return all
}
