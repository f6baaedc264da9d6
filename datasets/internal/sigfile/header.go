package sigfile

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/wordname"
	"github.com/sigbook/sigbook/sigops/lie"
)

// terms names each value: a word or a bracket.
func (s Shape) terms() ([]string, error) {
	size, err := s.Size()
	if err != nil {
		return nil, err
	}
	// The expanded basis has a signature's words.
	log, err := lie.New(s.Dim, s.Depth, cmp.Or(s.Basis, lie.Expanded), make([]float64, size))
	if err == nil {
		log, err = log.WithChannels(s.Channels...)
	}
	if err != nil {
		return nil, err
	}
	return limit.Catch(log.Labels)
}

// Header names each value as S(1,2) or lyndon:[1,2]. A bare (1) would be −1 to a
// spreadsheet. Where the terms do not show the depth, it follows the basis: hall@3:1.
//
// Words are spelled as they are asked for. Only a basis, which is far smaller, is held whole.
func (s Shape) Header() (iter.Seq[string], error) {
	prefix := s.prefix()
	if s.hasEveryWord() {
		return wordname.All(prefix, s.Dim, s.Depth, s.Channels), nil
	}
	names, err := s.terms()
	for i := range names {
		names[i] = prefix + names[i]
	}
	return slices.Values(names), err
}

// HeaderBytes returns the length of the names of Header together, for a shape that has a Size.
func (s Shape) HeaderBytes() float64 {
	punctuation := wordname.Word
	if s.Basis == lie.Lyndon || s.Basis == lie.Hall {
		punctuation = wordname.Bracket
	}
	size, _ := s.Size()
	return float64(size)*float64(len(s.prefix())) + punctuation.Bytes(s.Dim, s.Depth, s.Channels, s.width)
}

// width counts the values of a level.
func (s Shape) width(level int) float64 {
	if s.hasEveryWord() {
		return math.Pow(float64(s.Dim), float64(level))
	}
	upTo, _ := lie.Size(s.Dim, level, s.Basis)
	below, _ := lie.Size(s.Dim, level-1, s.Basis) // 0 at depth 0
	return float64(upTo - below)
}

func (s Shape) hasEveryWord() bool { return s.Basis == "" || s.Basis == lie.Expanded }

func (s Shape) prefix() string {
	switch {
	case s.Basis == "":
		return "S"
	case s.Dim == 1 && s.Basis != lie.Expanded:
		return fmt.Sprintf("%s@%d:", s.Basis, s.Depth)
	}
	return string(s.Basis) + ":"
}
