package display

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/sigops/invert"
)

// endings say why an inversion stopped, to a reader who does not know how it works.
// Result.Stop cannot change, as programs compare it.
var endings = map[invert.Reason]string{
	invert.ClosedForm:      "It comes from a formula, with no search.",
	invert.NoMovement:      "The input shows no movement, as for a point or a path that exactly retraces itself.",
	invert.IncrementOnly:   "The input holds nothing but the move from start to end.",
	invert.ExactPolyline:   "Straight segments fit it exactly.",
	invert.Converged:       "Fitting more closely no longer changes the path.",
	invert.Underdetermined: "The input has too few numbers to fix one path, so others match as well.",
	invert.NoiseLimit:      "The input is noisy, and a closer fit would only follow the noise.",
	invert.Stalled:         "The search could not reach the input's finest detail.",
	invert.Overfitted:      "Every closer fit that was found is a scribble, which the refine method would return.",
	invert.SegmentLimit:    "No path of that many segments was found to fit better.",
	invert.BestFit:         "No data was found that matches after its steps, and this comes nearest.",
	invert.WorkLimit:       "The search reached its limit on work, and this is the best that it had found.",
	invert.TimeLimit:       "The time budget ran out, and this is the best that the search had found.",
}

// account says how well a result fits, and why the search ended there.
func account(result invert.Result) string {
	fit := "does not match"
	if result.Verdict == invert.Matched {
		fit = "matches"
	}
	sentences := []string{
		fmt.Sprintf("Its signature %s the input: they differ by %.2g (the residual).", fit, result.Residual),
	}
	ending, known := endings[result.Reason]
	switch {
	case known:
		sentences = append(sentences, ending)
	case result.Stop != "":
		sentences = append(sentences, capitalised(result.Stop))
	}
	if result.Data.Path.Len() > 0 {
		sentences = append(sentences, restoredSentence(result.Data))
	}
	if len(result.Samples) > 0 {
		sentences = append(sentences, fmt.Sprintf("The field Samples holds %s.",
			prose.Count(len(result.Samples), "other path")))
	}
	return strings.Join(sentences, " ")
}

func restoredSentence(data invert.Data) string {
	what := prose.Count(data.Path.Len(), "point")
	if data.Path.Channels() != nil {
		what += " of " + strings.Join(data.Path.Channels(), ", ")
	}
	if len(data.Strokes) > 0 {
		what += ", in " + prose.Count(len(data.Strokes), "stroke")
	}
	return "The field Data holds your data: " + what + "."
}

// batchSummary says how many of the results to trust, and how many match, and how many were cut short.
func batchSummary(results []invert.Result) string {
	trusted, matched, limited := 0, 0, 0
	for _, result := range results {
		if result.Path.Len() > 0 && !result.Doubtful() {
			trusted++
		}
		if result.Verdict == invert.Matched {
			matched++
		}
		if cutShort(result) {
			limited++
		}
	}
	paths := prose.Count(len(results), "path")
	trust := fmt.Sprintf("Trust %d of the %s: the others may differ visibly from their originals.", trusted, paths)
	switch {
	case len(results) == 1 && results[0].Path.Len() > 0:
		trust = results[0].Summary()
	case trusted == len(results):
		trust = fmt.Sprintf("Trust all %s.", paths)
	case trusted == 0:
		trust = "Do not trust these paths: each may differ visibly from its original."
	}
	summary := fmt.Sprintf("%s %d of %d matched the input.", trust, matched, len(results))
	if limited > 0 {
		summary += fmt.Sprintf(" For %d, the search reached its limit on work or time.", limited)
	}
	return summary
}

func cutShort(result invert.Result) bool {
	return result.Reason == invert.WorkLimit || result.Reason == invert.TimeLimit
}

// Doubts returns a warning if any of the results is not to be trusted, or was cut short.
// A cell that shows those results has given it.
func Doubts(results ...invert.Result) []string {
	doubtful := slices.ContainsFunc(results, invert.Result.Doubtful)
	switch {
	case !doubtful && !slices.ContainsFunc(results, cutShort):
		return nil
	case len(results) > 1:
		return []string{batchSummary(results)}
	case doubtful:
		return []string{results[0].Summary()}
	}
	return []string{endings[results[0].Reason]}
}
