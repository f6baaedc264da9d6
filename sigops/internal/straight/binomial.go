package straight

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// faintTerm is the share of a binomial's largest term under which terms are left out.
	faintTerm = 1e-15
	// No term over that lies further from the mean than so many standard deviations, plus
	// so many counts for the long tail of a rare letter.
	reachInDeviations = 9
	reachInCounts     = 30
)

// A binomial is the terms C(2n, 2m)·p^2m·(1−p)^(2n−2m) that are not negligible.
type binomial []float64

// deviation returns the standard deviation of m when p is to 1−p as own is to rest.
func deviation(size int, own, rest float64) float64 {
	return math.Sqrt(float64(size)*max(own*rest, 0)/2) / (own + rest)
}

// reach bounds the m that are not negligible.
func reach(size int, own, rest float64) (low, high int) {
	mean := float64(size) * own / (own + rest)
	width := reachInDeviations*deviation(size, own, rest) + reachInCounts
	return int(max(mean-width, 0)), int(min(mean+width, float64(size)))
}

// fill computes the terms outwards from the largest, and returns the first m. They are scaled
// by their known sum, since factorials of a large n would lose too many digits.
func (b *binomial) fill(size int, own, rest float64) (first int) {
	low, high := reach(size, own, rest)
	mode := int(math.Round(float64(size) * own / (own + rest)))
	terms := append((*b)[:0], 1)
	terms = extend(terms, size, size-mode, size-low, rest/own)
	slices.Reverse(terms)
	first = mode - len(terms) + 1
	terms = extend(terms, size, mode, high, own/rest)
	sum := (1 + Power((own-rest)/(own+rest), 2*size)) / 2
	floats.Scale(sum/floats.Sum(terms), terms)
	*b = terms
	return first
}

// extend appends the terms after m = from, whose own is 1, up to m = to at most.
func extend(terms []float64, size, from, to int, odds float64) []float64 {
	term := 1.0
	for m := from; m < to && term > faintTerm; m++ {
		left, right := float64(2*m), float64(2*(size-m))
		term *= odds * odds * right * (right - 1) / ((left + 1) * (left + 2))
		terms = append(terms, term)
	}
	return terms
}
