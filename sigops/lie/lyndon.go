package lie

import (
	"slices"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// A word is known here by its offset in a tensor. The empty word is at 0, and
// appending the letter a to the word at offset i gives the one at i·dim + a.

func offsetOf(dim int, word sigops.Word) int {
	offset := 0
	for _, letter := range word {
		offset = offset*dim + letter
	}
	return offset
}

func wordAt(dim, offset int) sigops.Word {
	var word sigops.Word
	for ; offset > 0; offset = (offset - 1) / dim {
		word = append(word, (offset-1)%dim+1)
	}
	slices.Reverse(word)
	return word
}

// alphabeticalRanks returns numbers that are in the alphabetical order of the words at
// some offsets: each word's letters, and then zeros up to the depth, as digits in base dim+1.
func alphabeticalRanks(dim, depth int, offsets []int) []int64 {
	ranks := make([]int64, len(offsets))
	base := int64(dim + 1)
	for i, offset := range offsets {
		length, place := 0, int64(1)
		for ; offset > 0; offset = (offset - 1) / dim {
			ranks[i] += place * int64((offset-1)%dim+1)
			place *= base
			length++
		}
		for range depth - length {
			ranks[i] *= base
		}
	}
	return ranks
}

// A prefix of a Lyndon word repeats some Lyndon word, whose length is its
// period. It extends by the letter one period back, which keeps the period, or
// by any later letter, which makes it a Lyndon word (Duval, 1988). The two
// walks below follow that rule, and so meet each level in alphabetical order.

// lyndonOffsets returns the offsets of the Lyndon words, ascending.
func lyndonOffsets(dim, depth int) []int {
	next := levelStarts(dim, depth, Words)
	offsets := make([]int, next[depth+1])
	word := make([]int, depth+1) // word[0] is 0, before every letter
	var visit func(level, period, offset int)
	visit = func(level, period, offset int) {
		repeat := word[level-period]
		for letter := max(repeat, 1); letter <= dim; letter++ {
			word[level] = letter
			if letter > repeat {
				period = level
				offsets[next[level]] = offset*dim + letter
				next[level]++
			}
			if level < depth {
				visit(level+1, period, offset*dim+letter)
			}
		}
	}
	visit(1, 1, 0)
	return offsets
}

// logAtLyndonWords returns the coefficients of log(1 + x) at the Lyndon words,
// where x is a flat signature.
//
// By Horner's rule the logarithm is H₀, where H_p = c_p + H_{p+1}·x and c_p is
// its p-th Taylor coefficient. At a word w that is the sum of H_{p+1}(u)·x(v)
// over w = uv, so only prefixes of Lyndon words are ever needed. They are about
// 1/depth of all words.
func logAtLyndonWords(dim, depth int, x []float64) []float64 {
	walk := logWalk{
		dim: dim, depth: depth, x: x,
		next:     levelStarts(dim, depth, Words),
		word:     make([]int, depth+1),
		suffixes: make([]int, (depth+1)*depth),
		horner:   make([]float64, (depth+1)*depth),
		gathered: make([]float64, depth),
	}
	walk.result = make([]float64, walk.next[depth+1])
	for power := 1; power <= depth; power++ {
		walk.horner[power*depth] = algebra.LogCoefficient(power)
	}
	walk.visit(1, 1)
	return walk.result
}

// A logWalk visits the prefixes of the Lyndon words, depth first.
type logWalk struct {
	dim, depth int
	x, result  []float64
	next       []int     // where each level's next value goes
	word       []int     // the current word, from index 1
	suffixes   []int     // row n: offsets of the suffixes of word[1..n], longest first
	horner     []float64 // row p: H_p at each prefix of the word
	gathered   []float64 // x at each suffix of the word
}

// visit extends the current word, which has that period, by each letter that may
// stand at that level.
func (w *logWalk) visit(level, period int) {
	dim, depth := w.dim, w.depth
	shorter := w.suffixes[(level-1)*depth:][:level]
	suffixes, gathered := w.suffixes[level*depth:][:level], w.gathered[:level]
	repeat := w.word[level-period]
	first := max(repeat, 1)
	if level == depth {
		first = repeat + 1
	}
	for letter := first; letter <= dim; letter++ {
		sum := 0.0
		for k, prefix := range w.horner[depth:][:level] {
			suffixes[k] = shorter[k]*dim + letter
			gathered[k] = w.x[suffixes[k]-1]
			sum += prefix * gathered[k]
		}
		if letter > repeat {
			period = level
			w.result[w.next[level]] = sum
			w.next[level]++
		}
		if level == depth {
			continue
		}
		for power := 1; power <= depth-level; power++ {
			sum = 0
			for k, prefix := range w.horner[(power+1)*depth:][:level] {
				sum += prefix * gathered[k]
			}
			w.horner[power*depth+level] = sum
		}
		w.word[level] = letter
		w.visit(level+1, period)
	}
}
