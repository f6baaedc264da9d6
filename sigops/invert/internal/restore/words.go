package restore

import (
	"math"
	"slices"

	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/chart"
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
)

// problemFor returns the problem to fit that many unknowns by. It has all the words if
// they are few, and otherwise enough to fix the unknowns.
func (s *Search) problemFor(unknowns int) *fit.Problem {
	budget := minWords
	for budget < wordsPerUnknown*unknowns && budget < maxWords {
		budget *= 2
	}
	if s.problems[budget] == nil {
		s.problems[budget] = s.problemOf(s.words(budget))
	}
	return s.problems[budget]
}

func (s *Search) problemOf(words [][]int) *fit.Problem {
	words = slices.DeleteFunc(words, s.swamped)
	return fit.NewProblem(chart.Of(s.scaled.Dim(), s.scaled.Depth(), words).Evaluator(), s.scaled, s.meter)
}

// noisyProblem returns the problem of every word, if they are few. Noise makes each
// of them news, and sigops.Residual counts them all.
func (s *Search) noisyProblem(unknowns int) *fit.Problem {
	if algebra.NewShape(s.scaled.Dim(), s.scaled.Depth()).Size() > maxWords {
		return s.problemFor(unknowns)
	}
	return s.problemOf(chart.Full(s.scaled.Dim(), s.scaled.Depth()).Words)
}

// originalsProblem returns the problem of the channels that are not copies, or nil if they
// have too few words to fix the unknowns. It is far cheaper than that of all the channels.
func (s *Search) originalsProblem(unknowns int) *fit.Problem {
	originals := s.originals()
	if len(originals) == s.scaled.Dim() {
		return nil
	}
	words := lyndonWords(originals, s.scaled.Depth(), max(minWords, wordsPerUnknown*unknowns))
	if len(words) <= unknowns+minSpare {
		return nil
	}
	return s.problemOf(words)
}

// words returns about that many Lyndon words.
//
// Where there are copies that lead or lag, the originals alone draw the path from before
// that step. Their words reach deepest for their number, so they have a share of their own.
func (s *Search) words(budget int) [][]int {
	words := lyndonWords(s.alphabet(), s.scaled.Depth(), budget)
	shallow := len(words[len(words)-1])
	for _, word := range lyndonWords(s.originals(), s.scaled.Depth(), budget) {
		if len(word) > shallow {
			words = append(words, word)
		}
	}
	return append(words, s.moments(len(words[len(words)-1]))...)
}

// moments returns the words tᵏx of more than that many letters. They are few, and give each
// channel's outline in time where whole levels would be too many.
func (s *Search) moments(shallow int) [][]int {
	time := s.recipe.TimeChannel()
	var words [][]int
	for k := shallow; k < s.scaled.Depth() && time >= 0; k++ {
		for _, channel := range s.recipe.DataChannels() {
			words = append(words, append(slices.Repeat([]int{time}, k), channel))
		}
	}
	return words
}

// alphabet returns the channels with time first, so that every Lyndon word that has time begins with it.
func (s *Search) alphabet() []int {
	letters := count(s.scaled.Dim())
	time := s.recipe.TimeChannel()
	if time < 0 {
		return letters
	}
	return slices.Insert(slices.Delete(letters, time, time+1), 0, time)
}

// originals returns the alphabet without the copies.
func (s *Search) originals() []int {
	roles := s.recipe.roles()
	return slices.DeleteFunc(s.alphabet(), func(c int) bool { return roles[c].copied })
}

// swamped reports whether the jump to a distant start leaves too few digits in a word.
// A word that begins with time does not see the jump.
func (s *Search) swamped(word []int) bool {
	if !s.jumps() || len(word) == 1 || word[0] == s.recipe.TimeChannel() {
		return false
	}
	size := 1.0
	for _, letter := range word {
		size *= max(1, math.Abs(s.scaled.Level(1)[letter]))
	}
	return size > swampedSize
}

// lyndonWords returns those in the letters, in that order, up to the deepest level that
// keeps their number within the budget. It returns two levels in any case.
func lyndonWords(letters []int, depth, budget int) [][]int {
	// A level of m letters has nearly dᵐ/m Lyndon words.
	levels, total := 0, 0.0
	for levels < depth {
		total += math.Pow(float64(len(letters)), float64(levels+1)) / float64(levels+1)
		if levels >= 2 && total > float64(budget) {
			break
		}
		levels++
	}
	var words [][]int
	for _, word := range chart.New(len(letters), levels).Words {
		spelt := make([]int, len(word))
		for i, letter := range word {
			spelt[i] = letters[letter]
		}
		words = append(words, spelt)
	}
	return words
}
