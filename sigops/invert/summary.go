package invert

import "fmt"

// doubtfulUncertainty is the uncertainty past which a plot shows the path to be wrong.
const doubtfulUncertainty = 0.05

// Doubtful reports whether the uncertainty is over 0.05, so that the original
// may look different from this path even if their signatures match.
func (r Result) Doubtful() bool { return r.Uncertainty > doubtfulUncertainty }

// Summary says in one plain sentence whether to trust the result.
func (r Result) Summary() string {
	if r.Doubtful() {
		return fmt.Sprintf("Do not trust this path: the original may differ from it by %.0f%% of its size.",
			100*r.Uncertainty)
	}
	return fmt.Sprintf("Trust this path: the original is within about %.2g%% of its size.", 100*r.Uncertainty)
}
