package invert

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/marginal"
)

// mostListed is the most pieces or separators that a warning spells out.
const mostListed = 16

func (p *procedure) warnf(format string, args ...any) {
	p.warnings = append(p.warnings, fmt.Sprintf(format, args...))
}

// warnOnce adds the warnings that are new.
func (p *procedure) warnOnce(warnings []string) {
	for _, warning := range warnings {
		if !slices.Contains(p.warnings, warning) {
			p.warnings = append(p.warnings, warning)
		}
	}
}

// label writes a word of separators, or the start of a long one.
func (p *procedure) label(word sigops.Word) string {
	if len(word) > mostListed {
		return strings.TrimSuffix(word[:mostListed].Label(p.channels), ")") + ",…)"
	}
	return word.Label(p.channels)
}

// warnOfDoubts adds the reasons to doubt the finished reconstruction.
func (p *procedure) warnOfDoubts() {
	if p.Path.Len() == 1 {
		// A single point is the right answer only to the signature of a point.
		sig, err := p.source.Signature(judgedDepth(p.shape.Dim))
		if err != nil || sig.LengthEstimate() > 0 {
			p.warnf("the symmetrized sums cancel for %v, so the result is a single point; more pieces may help",
				p.shape)
		}
		return
	}
	hasSeveralPeaks := func(shares marginal.Band) bool { return shares.Peaks() > 1 }
	var split, doubtful []int
	for j, piece := range p.Pieces {
		if slices.ContainsFunc(p.blocks[j].marginals, hasSeveralPeaks) {
			split = append(split, j+1)
		}
		if p.blocks[j].line.contestedSign(piece.SignRatios, undecided) >= 0 {
			doubtful = append(doubtful, j+1)
		}
	}
	if split != nil {
		p.warnf("the marginal has several peaks in %s, so the direction there is a compromise; "+
			"k = %d may be too small for this curve", listPieces(split), p.shape.Pieces)
	}
	if doubtful != nil {
		p.warnf("a sign is nearly undecided in %s; k = %d may be too small for this curve",
			listPieces(doubtful), p.shape.Pieces)
	}
}

// listPieces writes "piece 2", "pieces 2, 3 and 5", or for many "20 pieces, from 2 to 40".
func listPieces(numbers []int) string {
	if len(numbers) > mostListed {
		return fmt.Sprintf("%d pieces, from %d to %d", len(numbers), numbers[0], numbers[len(numbers)-1])
	}
	words := make([]string, len(numbers))
	for i, number := range numbers {
		words[i] = strconv.Itoa(number)
	}
	last := len(words) - 1
	if last > 0 {
		return "pieces " + strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return "piece " + words[0]
}
