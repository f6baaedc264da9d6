package sigops

import (
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// A Word is a sequence of letters, each the number of a channel counted from
// 1. Word{1, 2} stands for the integral of the first channel against the second.
type Word []int

// String prints the word as (1,2,2).
func (w Word) String() string { return w.Label(nil) }

// Label prints the word with channel names, as (x,y,y). A letter that has no
// name prints as its number.
func (w Word) Label(channels []string) string {
	letters := make([]string, len(w))
	for i, letter := range w {
		if letter >= 1 && letter <= len(channels) {
			letters[i] = channels[letter-1]
		} else {
			letters[i] = strconv.Itoa(letter)
		}
	}
	return "(" + strings.Join(letters, ",") + ")"
}

// Words returns the words of length 1 to depth in the order of a flat signature.
// They share one block of memory, so keeping one keeps all.
func Words(dim, depth int) ([]Word, error) {
	shape, err := newShape(dim, depth)
	if err != nil {
		return nil, err
	}
	err = limit.CheckDepth(depth, func(depth int) error {
		values := limit.SliceHeader*countWords(dim, depth) + float64(countLetters(shape, depth))
		return limit.Check(values, "a list of the words of dimension %d and depth %d", dim, depth)
	})
	if err != nil {
		return nil, err
	}
	words := make([]Word, 0, shape.Size()-1)
	letters := make(Word, countLetters(shape, depth))
	for level := 1; level <= depth; level++ {
		for index := range shape.Width(level) {
			words = append(words, spell(letters[:level:level], dim, index))
			letters = letters[level:]
		}
	}
	return words, nil
}

// countLetters counts the letters in the words up to a depth.
func countLetters(shape algebra.Shape, depth int) int {
	letters := 0
	for level := 1; level <= depth; level++ {
		letters += level * shape.Width(level)
	}
	return letters
}

// spell sets word to the one of its length at an index within its level, and returns it.
func spell(word Word, dim, index int) Word {
	for i := len(word) - 1; i >= 0; i-- {
		word[i] = index%dim + 1
		index /= dim
	}
	return word
}
