package invert

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/sparse"
)

const (
	// separatorGain is the share by which another letter must strengthen the total
	// to replace a separator. Less could be the error of the path source.
	separatorGain = 1e-6
	// strengthTie is the share within which two magnitudes count as equal.
	strengthTie = 1e-7
	// searchRounds is how many questions first choose the letters. Each question costs as
	// much as k does, so with more separators than this they are chosen in batches.
	searchRounds = 8
	// ascentRounds bounds the questions that then improve the word.
	ascentRounds = 64
)

// batch is how many separators are changed for one question.
func (p *procedure) batch() int { return max((p.shape.Pieces-2)/searchRounds+1, 1) }

// strongSeparators finds a word w* whose total Σ S(w,ℓ) does not cancel, by
// coordinate ascent on the total's magnitude.
//
// The total is linear in each separator. So each starts as a mixture of the
// letters, and in turn becomes its strongest letter.
func (p *procedure) strongSeparators(ctx context.Context) (sigops.Word, error) {
	// The golden ratio makes the proportions all differ, so that a symmetry of the
	// path cannot cancel the mixture.
	mixture := make([]float64, p.shape.Dim)
	for q := range mixture {
		mixture[q] = math.Exp(-math.Mod(float64(q)*math.Phi, 1))
	}
	word := make(sigops.Word, p.shape.Pieces-1)
	forms := slices.Repeat([][]float64{mixture}, len(word))
	for first := 0; first < len(word); first += p.batch() {
		responses, err := p.sums.Responses(ctx, forms)
		if err != nil {
			return nil, err
		}
		p.report(first/p.batch() + 1)
		end := min(first+p.batch(), len(word))
		for j := first; j < end; j++ {
			word[j] = strongest(responses.Totals[j]) + 1
		}
		copy(forms[first:], sparse.Forms(word[first:end], p.shape.Dim))
	}
	return p.strengthen(ctx, p.sums, word)
}

// strengthen changes letters of a word for as long as that helps. One change always does.
// A batch of them may not, and is then undone and halved.
func (p *procedure) strengthen(ctx context.Context, source sparse.Source, word sigops.Word) (sigops.Word, error) {
	if len(word) == 0 {
		return word, nil
	}
	batch := p.batch()
	var best sigops.Word
	var known sparse.Responses
	for range ascentRounds {
		responses, err := source.Responses(ctx, sparse.Forms(word, p.shape.Dim))
		if err != nil {
			return nil, err
		}
		if best == nil || batch == 1 || logStrength(word, responses) > logStrength(best, known) {
			best, known = word, responses
		} else {
			batch /= 2
		}
		weak := weakSeparators(best, known)
		if weak == nil {
			return best, nil
		}
		word = slices.Clone(best)
		for _, j := range weak[:min(batch, len(weak))] {
			word[j] = strongest(known.Totals[j]) + 1
		}
	}
	p.warnf("the search for the separators reached its limit of %d rounds, so stronger ones may exist", ascentRounds)
	return best, nil
}

// logStrength returns the logarithm of the magnitude of a word's total, given its responses.
func logStrength(word sigops.Word, responses sparse.Responses) float64 {
	return responses.LogScale + math.Log(math.Abs(responses.Totals[0][word[0]-1]))
}

// weakSeparators returns the places at which another letter would gain more than rounding,
// the greatest gain first.
func weakSeparators(word sigops.Word, responses sparse.Responses) []int {
	gain := func(j int) float64 {
		totals := responses.Totals[j]
		return floats.Norm(totals, math.Inf(1)) - (1+separatorGain)*math.Abs(totals[word[j]-1])
	}
	var weak []int
	for j := range word {
		if gain(j) > 0 {
			weak = append(weak, j)
		}
	}
	slices.SortStableFunc(weak, func(a, b int) int { return cmp.Compare(gain(b), gain(a)) })
	return weak
}

// strongest returns the index of the largest magnitude. Ties to within rounding
// go to the first, so that scaling a path does not change the choice.
func strongest(values []float64) int {
	top := floats.Norm(values, math.Inf(1))
	tiesWithTop := func(value float64) bool { return math.Abs(value) >= (1-strengthTie)*top }
	return max(slices.IndexFunc(values, tiesWithTop), 0)
}
