package learn

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/learn/internal/linear"
)

func toProbabilities(scores []float64, sharpness float64) {
	floats.Scale(sharpness, scores)
	linear.Softmax(scores)
}

// calibrate returns the factor that makes the best logits of some scores: the inverse temperature of
// temperature scaling. Platt's smoothed targets keep it finite where every prediction is right.
func calibrate(scores [][]float64, classes []int) float64 {
	// The factors that are tried, over the usual range of a row of scores.
	const least, most, tries = 0.1, 100, 24
	// mostSurprise bounds −log(probability), so that one wild score does not set the factor for all.
	const mostSurprise = 15
	ranges := make([]float64, len(scores))
	for i, row := range scores {
		ranges[i] = floats.Max(row) - floats.Min(row)
	}
	slices.Sort(ranges)
	usual := ranges[len(ranges)/2]
	if !(usual > rounding) {
		return 1
	}
	doubt := 1 / float64(len(scores)+2)
	factors := floats.LogSpan(make([]float64, tries), least/usual, most/usual)
	losses := make([]float64, tries)
	row := make([]float64, len(scores[0]))
	for try, factor := range factors {
		for i, class := range classes {
			copy(row, scores[i])
			floats.Scale(factor, row)
			logSum := linear.Softmax(row)
			for k, score := range scores[i] {
				target := doubt / float64(len(row))
				if k == class {
					target += 1 - doubt
				}
				losses[try] += target * min(logSum-factor*score, mostSurprise)
			}
		}
	}
	return factors[floats.MinIdx(losses)]
}
