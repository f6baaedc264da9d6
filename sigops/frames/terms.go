package frames

import (
	"errors"
	"math"
	"slices"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/wordname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/lie"
)

// terms are the words or brackets of a signature or log-signature. They are counted
// before they are spelled, as their names can take more memory than the frame's numbers.
type terms struct {
	count int
	// nameValues is the float64s' worth of memory that the names take.
	nameValues float64
	names      func() []string
}

func wordsOf(tensor sigops.Tensor) (terms, error) {
	dim, depth, channels := tensor.Dim(), tensor.Depth(), tensor.Channels()
	if depth == 0 {
		return terms{}, errors.New("the tensor is empty")
	}
	count, err := sigops.Size(dim, depth)
	if err != nil {
		return terms{}, err
	}
	bytes := wordname.Word.Bytes(dim, depth, channels, everyWord(dim))
	names := func() []string {
		return slices.AppendSeq(make([]string, 0, count), wordname.All("", dim, depth, channels))
	}
	return terms{count, limit.Strings(float64(count), bytes), names}, nil
}

func everyWord(dim int) func(level int) float64 {
	return func(level int) float64 { return math.Pow(float64(dim), float64(level)) }
}

func basisOf(log lie.LogSignature) (terms, error) {
	dim, depth := log.Dim(), log.Depth()
	if depth == 0 {
		return terms{}, errors.New("the log-signature is empty")
	}
	count, err := lie.Size(dim, depth, log.Basis())
	if err != nil {
		return terms{}, err
	}
	width := func(level int) float64 { return algebra.LyndonWidth(dim, level) }
	if log.Basis() == lie.Expanded {
		width = everyWord(dim)
	}
	punctuation := wordname.Bracket
	if isOfWords(log.Basis()) {
		punctuation = wordname.Word
	}
	// A frame takes more than Labels does, so Labels does not refuse once a frame has been checked.
	bytes := punctuation.Bytes(dim, depth, log.Channels(), width)
	return terms{count, limit.Strings(float64(count), bytes), log.Labels}, nil
}

func isOfWords(basis lie.Basis) bool { return basis == lie.Words || basis == lie.Expanded }
