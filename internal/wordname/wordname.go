// Package wordname spells the words of a signature one at a time, and says how long
// their names are without spelling them.
package wordname

import (
	"iter"
	"strconv"
)

// All yields the words of 1 to depth letters in the order of a flat signature, as
// sigops.Word.Label prints them, each after a prefix. With no channels, letters are numbers.
func All(prefix string, dim, depth int, channels []string) iter.Seq[string] {
	return func(yield func(string) bool) {
		// extend yields each word that adds that many letters to the start of a name.
		var extend func(start []byte, letters int) bool
		extend = func(start []byte, letters int) bool {
			for channel := range dim {
				name := appendLetter(start, channel, channels)
				if letters == 1 && !yield(string(append(name, ')'))) {
					return false
				}
				if letters > 1 && !extend(append(name, ','), letters-1) {
					return false
				}
			}
			return true
		}
		const usualBytes = 256 // a longer name only costs an allocation
		start := append(make([]byte, 0, usualBytes), prefix+"("...)
		for level := 1; level <= depth; level++ {
			if !extend(start, level) {
				return
			}
		}
	}
}

func appendLetter(name []byte, channel int, channels []string) []byte {
	if channels != nil {
		return append(name, channels[channel]...)
	}
	return strconv.AppendInt(name, int64(channel+1), 10)
}

// A Punctuation counts the bytes of a name that are not its letters.
type Punctuation struct{ perLetter, more float64 }

// A word such as (1,2) has a comma or parenthesis after each letter, and one more. A
// bracket such as [1,[1,2]] has two brackets and a comma for each letter but the first.
var (
	Word    = Punctuation{1, 1}
	Bracket = Punctuation{3, -3}
)

// Bytes returns the length of the names of levels 1 to depth together, where width
// counts those of a level. In every basis, each letter is as frequent as any other.
func (p Punctuation) Bytes(dim, depth int, channels []string, width func(level int) float64) float64 {
	perLetter := meanLetter(dim, channels) + p.perLetter
	bytes := 0.0
	for level := 1; level <= depth; level++ {
		bytes += width(level) * (float64(level)*perLetter + p.more)
	}
	return bytes
}

func meanLetter(dim int, channels []string) float64 {
	bytes := 0
	if channels == nil {
		// The numbers from each power of ten on have one more digit.
		for power := 1; power <= dim; power *= 10 {
			bytes += dim - power + 1
		}
	}
	for _, name := range channels {
		bytes += len(name)
	}
	return float64(bytes) / float64(dim)
}
