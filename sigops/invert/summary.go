package invert

import (
	"fmt"
	"strconv"
)

const (
	// doubtfulUncertainty is the uncertainty past which a plot shows the path to be wrong.
	doubtfulUncertainty = 0.05
	// Up to exactUncertainty a result that matches is called exact.
	exactUncertainty = 1e-6
)

// Doubtful reports whether the uncertainty is over 0.05, so that the original
// may look different from this path even if their signatures match.
func (r Result) Doubtful() bool { return r.Uncertainty > doubtfulUncertainty }

// Summary says in one plain sentence whether to trust the result, and why.
// If data was restored, it speaks of that.
func (r Result) Summary() string {
	subject := r.subject()
	switch {
	case r.Path.Len() == 0:
		return "There is no path: the signature was not inverted."
	case !r.estimated():
		return fmt.Sprintf("It is not known how far to trust %s: invert the signature again for an estimate.", subject)
	case r.Doubtful():
		return r.doubt(subject)
	case r.Verdict == Matched && r.Uncertainty <= exactUncertainty:
		return fmt.Sprintf("Trust %s: the match is exact, and the signature has numbers to spare that confirm it.",
			subject)
	}
	within := "to within about " + percent(r.Uncertainty) + " of its size"
	switch {
	case r.noisy():
		return fmt.Sprintf("Trust the outline of %s: the input is noisy, but fixes the original %s.", subject, within)
	case r.Verdict != Matched:
		return fmt.Sprintf("Trust the outline of %s: it misses the signature's detail, but gives the original %s.",
			subject, within)
	}
	return fmt.Sprintf("Trust %s: the signature matches, and fixes the original %s.", subject, within)
}

// doubt is the summary of a doubtful result.
func (r Result) doubt(subject string) string {
	var cause string
	switch {
	case r.Reason == NoMovement:
		return fmt.Sprintf("Do not trust %s unless the original never moved: "+
			"a path that retraces itself has the same signature.", subject)
	case r.Reason == IncrementOnly || r.Path.Dim() == 1 || len(r.ResidualByLevel) == 1:
		return fmt.Sprintf("Do not trust %s between the ends: the signature holds nothing but the increment.", subject)
	case r.Reason.cutShort():
		cause = "the search was cut short"
	case r.ShuffleDefect > logDefect:
		cause = "the input is the signature of no path"
	case r.noisy():
		cause = "the input is noisy"
	case r.Verdict != Matched:
		cause = "the signature does not match"
	default:
		cause = "the signature matches, but many paths fit it as well"
	}
	if r.Uncertainty >= fullUncertainty {
		return fmt.Sprintf("Do not trust %s: %s, and the original may look quite different.", subject, cause)
	}
	return fmt.Sprintf("Do not trust %s: %s, and the original may differ by about %s of its size.",
		subject, cause, percent(r.Uncertainty))
}

func (r Result) subject() string {
	switch {
	case len(r.Data.Strokes) > 0:
		return "this drawing"
	case r.Data.Path.Len() > 0:
		return "this series"
	}
	return "this path"
}

// estimated is false for a result that an older release kept, whose Uncertainty reads as zero.
func (r Result) estimated() bool {
	return r.Uncertainty > 0 || (r.Uncertainty == 0 && len(r.Spread)+len(r.Data.Spread) > 0)
}

// noisy reports whether the input's errors are what kept the path from matching.
func (r Result) noisy() bool {
	return r.ShuffleDefect > loosestMatch || (r.Reason == NoiseLimit && r.Verdict != Matched)
}

// percent writes a share to two figures, with no exponent.
func percent(share float64) string {
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.2g", 100*max(share, exactUncertainty)), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64) + "%"
}
