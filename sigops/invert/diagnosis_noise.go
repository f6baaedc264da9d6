package invert

import (
	"fmt"
	"math"
	"slices"

	"github.com/sigbook/sigbook/internal/timeline"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
	"github.com/sigbook/sigbook/sigops/invert/internal/search"
	"github.com/sigbook/sigbook/sigops/lie"
)

// What it takes to blame noise for a path that matches. Lengths are in balanced channels.
// The values are empirical.
const (
	// The path is compared with the fit that allows for slightNoise. The one that allows for
	// usualNoise shows which channel is time.
	slightNoise, usualNoise = 0.003, 0.01
	// It must be noisyGrowth times as long as that fit, and more by growthPerResidual times
	// the fit's residual, up to certainGrowth. A path that is really rough has no smooth fit that comes near.
	noisyGrowth, growthPerResidual, certainGrowth = 1.25, 6, 2.5
	// timeGrowth is enough if the path turns back in a channel that the smooth fit shows to be time.
	timeGrowth = 1.15
	// That fit is made only if the rough fit is roughGrowth times shorter, with a misfit under roughMisfit.
	roughGrowth, roughMisfit = 1.5, 0.04
	// Up to shallowValues numbers, noise does not make a path much longer.
	shallowValues = 8
	// Increments are equal if they differ by under this share, which allows for float32.
	equalIncrements = 1e-6
	// The size to suggest is sought by more fits, for a tensor of up to mostTrialValues. It is
	// the least at which the path has not yet grown by trialGrowth.
	mostTrialValues, trialGrowth = 1100, 1.15
	// A channel is like time if under timeBacktrack of its movement is backwards. Noise may
	// have moved a rise of 1 by noisySpan.
	timeBacktrack, noisySpan = 0.03, 0.05
	// A fit to a noisy signature is smoother with smootherFactor times its defect, up to mostUsefulNoise.
	smootherFactor, mostUsefulNoise = 3, 0.03
)

// trialNoises are the sizes that may be suggested.
var trialNoises = []float64{mostUsefulNoise, usualNoise, 0.001}

// noiseAdvice is for a signature whose noise shows in its shuffle defect.
func (d *diagnosis) noiseAdvice() string {
	advice := "noise would do that"
	if d.sig.Depth() < meanDepth {
		advice += ", as would taking a mean"
	}
	if !d.options.Method.searches() {
		return advice + ", and only the methods auto and refine allow for it"
	}
	advice += ", and the fit has allowed for it"
	smoother := min(smootherFactor*d.noise, mostUsefulNoise)
	if smoother > d.noise && d.options.Noise < d.noise {
		advice += fmt.Sprintf("; for a smoother path, set the Noise option to %.1g", smoother)
	}
	return advice + d.timeAdvice(d.result.Path)
}

// hiddenNoise says if a log-signature looks noisy, or returns "". Its errors leave no shuffle
// defect. They show only in that a path must wander to match them.
func (d *diagnosis) hiddenNoise() string {
	// A signature may be the exponential of a log-signature too, but needs stronger grounds.
	suspect := d.options.Basis != "" || d.result.Reason == Overfitted
	if !suspect || d.noise > search.HighNoise || d.options.Segments > 0 || d.meter.Stopped() {
		return ""
	}
	evidence := "no simple path matches"
	if d.result.Verdict == Matched {
		evidence = "only a tangled path matches, while a far shorter one nearly does"
		if !d.hasSmoothRival() {
			return ""
		}
	} else if d.result.Reason == WorkLimit || d.options.Restore && hasEqualIncrements(d.sig) {
		// The search is the likelier to be at fault.
		return ""
	}
	subject := "so the log-signature may be noisy"
	if d.options.Basis == "" {
		subject = "so the path may be tangled, or the input made from a noisy log-signature"
	}
	noise, smooth := d.noiseToTry()
	return fmt.Sprintf("%s, %s: to allow for noise, set the Noise option to %g%s",
		evidence, subject, noise, d.timeAdvice(smooth))
}

// hasSmoothRival reports whether a path that matches is far longer than one that nearly does.
func (d *diagnosis) hasSmoothRival() bool {
	// Data on a grid may be rough by nature, and noise would have turned a time channel back.
	if d.options.Restore || timeLike(d.result.Path) >= 0 || hasEqualIncrements(d.sig) {
		return false
	}
	values, err := lie.Size(d.sig.Dim(), d.sig.Depth(), lie.Words)
	if err != nil || values <= shallowValues {
		return false
	}
	length := d.lengthOf(d.result.Path)
	if length < simpleLength || d.result.Reason == Converged && length < tangledLength {
		return false
	}
	if slices.ContainsFunc(d.sig.Level(1), isNoisySpan) && d.turnsTimeBack(length) {
		return true
	}
	rough := d.ownRating()
	if length < roughGrowth*rough.Length || rough.Misfit > roughMisfit {
		return false
	}
	smooth, ok := d.smoothFit(slightNoise)
	if !ok {
		return false
	}
	residual, err := d.balancedResidual(smooth)
	growth := min(noisyGrowth+growthPerResidual*residual, certainGrowth)
	return err == nil && length > growth*d.lengthOf(smooth)
}

// turnsTimeBack reports whether a shorter path nearly matches, in which a channel rises by
// about 1 as added time does. The result, of the given length, has no such channel.
func (d *diagnosis) turnsTimeBack(length float64) bool {
	smooth, ok := d.smoothFit(usualNoise)
	if !ok {
		return false
	}
	time := timeLike(smooth)
	return time >= 0 && isNoisySpan(d.sig.Level(1)[time]) && length > timeGrowth*d.lengthOf(smooth)
}

// hasEqualIncrements reports whether two channels move by the same amount, as a lead and its
// lag do. Noise would have parted them.
func hasEqualIncrements(sig sigops.Tensor) bool {
	increments := slices.DeleteFunc(sig.Level(1), func(increment float64) bool { return increment == 0 })
	count := len(increments)
	slices.Sort(increments)
	return len(slices.CompactFunc(increments, func(a, b float64) bool {
		return math.Abs(a-b) < equalIncrements*math.Abs(a)
	})) < count
}

func isNoisySpan(increment float64) bool { return math.Abs(increment-1) < noisySpan }

func (d *diagnosis) smoothFit(noise float64) (sigops.Path, bool) {
	_, result, ok := d.retry(d.sig, Options{Method: Auto, Noise: noise})
	return result.Path, ok
}

// noiseToTry returns a size for the Noise option, and a smooth path. The size is at the corner
// of the L-curve (Hansen): with any less, the path grows in order to follow the errors.
func (d *diagnosis) noiseToTry() (float64, sigops.Path) {
	noise, path := usualNoise, d.result.Path
	if len(d.sig.Flat()) > mostTrialValues {
		return noise, path
	}
	for i, trial := range trialNoises {
		tighter, ok := d.smoothFit(trial)
		if !ok || i > 0 && d.lengthOf(tighter) > trialGrowth*d.lengthOf(path) {
			break
		}
		noise, path = trial, tighter
	}
	return noise, path
}

// timeAdvice returns a clause on the Time option, if a smooth fit has a channel like time
// that the search would not know for it.
func (d *diagnosis) timeAdvice(smooth sigops.Path) string {
	channel := timeLike(smooth)
	if channel < 0 || d.options.Time > 0 || !d.options.Method.searches() || d.options.Restore {
		return ""
	}
	for _, name := range d.sig.Channels() {
		if timeline.IsName(name) {
			return ""
		}
	}
	return fmt.Sprintf("; if channel %d is time, set the Time option to %d", channel+1, channel+1)
}

// timeLike returns the channel, from 0, that rises and hardly turns back, or −1. Among several
// it prefers the one whose rise is nearest to 1.
func timeLike(path sigops.Path) int {
	if path.Dim() < 2 {
		return -1
	}
	line := polyline.Of(path)
	best, nearest := -1, math.Inf(1)
	for c := range line.Dim {
		rise, fall := 0.0, 0.0
		for _, move := range line.Channel(c) {
			rise += max(move, 0)
			fall += max(-move, 0)
		}
		if fall < timeBacktrack*rise && math.Abs(rise-fall-1) < nearest {
			best, nearest = c, math.Abs(rise-fall-1)
		}
	}
	return best
}
