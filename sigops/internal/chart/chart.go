// Package chart gives coordinates on the signatures of paths, with their exact
// derivatives for a polyline.
//
// The shuffle identities make every coefficient of a signature a polynomial in
// those of the Lyndon words, so these alone fix it: 71 numbers in place of 510
// for a plane path at depth 8. To compute them takes only the words that begin
// a Lyndon word, and to differentiate them also those that end one.
//
// A polyline is given by its steps, channel by channel: with n segments,
// steps[c*n+k] is the move of channel c along segment k. Every inner loop then
// runs along the path.
package chart

import (
	"slices"
	"sync"

	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// A Chart is a set of words, usually the Lyndon words up to some depth. It is
// never changed, so goroutines may share it.
type Chart struct {
	algebra.Shape
	// Words have letters from 0.
	Words [][]int

	// Each is recorded when it is first needed.
	values   func() *valuePlan
	jacobian func() *jacobianPlan
}

// New returns the chart of the Lyndon words, shortest first.
func New(dim, depth int) *Chart { return Of(dim, depth, lyndonWords(dim, depth)) }

// Full returns the chart of every word, in the order of a flat signature.
func Full(dim, depth int) *Chart {
	words := [][]int{nil}
	for i := 0; len(words[i]) < depth; i++ {
		for letter := range dim {
			words = append(words, append(slices.Clip(words[i]), letter))
		}
	}
	return Of(dim, depth, words[1:])
}

// Of returns the chart of the given words, none of which may be empty.
func Of(dim, depth int, words [][]int) *Chart {
	c := &Chart{Shape: algebra.NewShape(dim, depth), Words: words}
	c.values = sync.OnceValue(c.planValues)
	c.jacobian = sync.OnceValue(c.planJacobian)
	return c
}

// lyndonWords lists the Lyndon words, shortest first, by Duval's algorithm (1988).
func lyndonWords(dim, depth int) [][]int {
	var words [][]int
	for word := []int{0}; len(word) > 0; {
		words = append(words, slices.Clone(word))
		for period := len(word); len(word) < depth; {
			word = append(word, word[len(word)-period])
		}
		for len(word) > 0 && word[len(word)-1] == dim-1 {
			word = word[:len(word)-1]
		}
		if len(word) > 0 {
			word[len(word)-1]++
		}
	}
	slices.SortStableFunc(words, func(a, b []int) int { return len(a) - len(b) })
	return words
}

// Factorials returns m! for each word of length m, which brings all levels to one scale.
func (c *Chart) Factorials() []float64 {
	factorials := make([]float64, len(c.Words))
	for w, word := range c.Words {
		factorials[w] = 1
		for i := range word {
			factorials[w] *= float64(i + 1)
		}
	}
	return factorials
}

// Coordinates picks the coefficients of the chart's words out of a whole tensor.
func (c *Chart) Coordinates(tensor []float64) []float64 {
	coordinates := make([]float64, len(c.Words))
	for w, word := range c.Words {
		index := 0
		for _, letter := range word {
			index = index*c.Dim + letter
		}
		coordinates[w] = tensor[c.Offset(len(word))+index]
	}
	return coordinates
}
