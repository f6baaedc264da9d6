package invert

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/misread"
	"github.com/sigbook/sigbook/sigops/lie"
)

// What it takes to prefer another reading of a log-signature. Lengths are in balanced
// channels. The values are empirical.
const (
	// A path that matches and is under simpleLength leaves no room for a simpler one. One
	// over tangledLength is grounds to try readings that are less likely than another basis.
	simpleLength, tangledLength = 2, 4.5
	// A reading is dropped unfitted if the least length that it allows is over longerBound
	// times the input's.
	longerBound = 1.05
	// It is searched if its rough fit costs under promisingCost of the input's.
	// Smaller levels always cost less, so for rescaled ones the share is scaledCost.
	// Up to polylineCost of the input's, it is searched if a polyline fits.
	promisingCost, scaledCost, polylineCost = 0.6, 0.15, 1.5
	// Its path is far simpler if it is under simplerLength times as long. An exact polyline
	// may be up to polylineLength times as long.
	simplerLength, polylineLength = 0.7, 1.3
	// A rough fit that costs under decisiveCost of the input's makes up for weaker evidence.
	decisiveCost = 0.2
	// Two readings are the same if they differ by under sameReading. The values carry errors
	// of up to recoveredNoise, having been through the exponential and back.
	sameReading, recoveredNoise = 1e-9, 1e-11
	// The bases agree below leastBasisDepth.
	leastBasisDepth = 3
)

// A rival is another reading of a log-signature's values.
type rival struct {
	sig sigops.Tensor
	// bases are those that give this reading. If there are none, scaling does.
	bases   []lie.Basis
	scaling misread.Scaling
}

// A finding is a rival that explains the values better than the input's own reading.
type finding struct {
	rival
	// segments is the count of an exact polyline, or 0.
	segments int
	// cost is that of the rival's rough fit.
	cost float64
}

// simplerReading names the reading of a log-signature that has a far simpler path, or returns "".
func (d *diagnosis) simplerReading() string {
	basis := d.options.Basis
	if basis == "" || basis == lie.Expanded || d.sig.Depth() < leastBasisDepth || d.meter.Stopped() {
		return ""
	}
	length := d.lengthOf(d.result.Path)
	matched := d.result.Verdict == Matched
	// A wrong reading seldom leaves a channel that never turns back.
	isSeries := timeLike(d.result.Path) >= 0
	if matched && (length < simpleLength || isSeries && d.result.Reason == Converged) {
		return ""
	}
	log, err := lie.FromSignature(d.sig, basis)
	if err != nil {
		return ""
	}
	cause := d.bestOf(d.otherBases(log))
	if cause == "" && (!matched || length > tangledLength && !isSeries) {
		return d.bestOf(otherScalings(log))
	}
	return cause
}

// bestOf describes the rival that has an exact polyline, or else the simplest path, or returns "".
func (d *diagnosis) bestOf(rivals []rival) string {
	best, least := "", math.Inf(1)
	for _, r := range rivals {
		f, ok := d.examine(r)
		if ok && f.segments > 0 {
			return d.describe(f)
		}
		if ok && f.cost < least {
			best, least = d.describe(f), f.cost
		}
	}
	return best
}

// otherBases returns the readings in the other bases that differ from the input's. At small
// depths two bases can agree, and are then one reading.
func (d *diagnosis) otherBases(log lie.LogSignature) []rival {
	rivals := []rival{{sig: d.sig}}
	for _, basis := range []lie.Basis{lie.Words, lie.Lyndon, lie.Hall} {
		if basis == log.Basis() {
			continue
		}
		sig, err := misread.Exponential(log.Dim(), basis, log.Flat())
		if err != nil {
			continue
		}
		same := slices.IndexFunc(rivals, func(r rival) bool {
			byLevel, err := sigops.ResidualByLevel(r.sig, sig)
			return err == nil && floats.Norm(byLevel, 2) < sameReading
		})
		if same < 0 {
			rivals = append(rivals, rival{sig: sig, bases: []lie.Basis{basis}})
		} else {
			rivals[same].bases = append(rivals[same].bases, basis)
		}
	}
	return rivals[1:]
}

func otherScalings(log lie.LogSignature) []rival {
	var rivals []rival
	for _, scaling := range misread.FactorialScalings(log.Depth()) {
		scaled, err := log.ScaleLevels(scaling.Undo...)
		if err != nil {
			continue
		}
		sig, err := scaled.Signature()
		if err == nil {
			rivals = append(rivals, rival{sig: sig, scaling: scaling})
		}
	}
	return rivals
}

// examine tests a rival in ever dearer ways, and reports whether it passed them all.
func (d *diagnosis) examine(r rival) (finding, bool) {
	balanced, err := r.sig.Truncate(d.balanced.Depth())
	if err == nil {
		balanced, err = balanced.Transform(d.balanced.Into)
	}
	if err != nil || balanced.LengthEstimate() > longerBound {
		return finding{}, false
	}
	rating := d.rate(balanced)
	costRatio := rating.Cost / d.ownRating().Cost
	promising := costRatio < promisingCost
	if len(r.bases) == 0 {
		promising = costRatio < scaledCost
	}
	if !promising && !(costRatio < polylineCost && rating.HasPolyline()) {
		return finding{}, false
	}
	t, result, ok := d.retryReading(r.sig)
	if !ok {
		return finding{}, false
	}
	f := finding{rival: r, cost: rating.Cost}
	// Each reading's balanced channels favour its own path, so the ratio is taken in both.
	ratio := math.Sqrt(d.lengthOf(result.Path) / d.lengthOf(d.result.Path) *
		t.lengthOf(result.Path) / t.lengthOf(d.result.Path))
	switch {
	case len(r.bases) == 0 && t.lengthOf(result.Path) > tangledLength:
		return f, false
	case result.Reason == ExactPolyline && (d.result.Verdict == Unmatched || ratio < polylineLength):
		f.segments = result.Path.Len() - 1
		return f, true
	case len(r.bases) == 0:
		// Smaller levels make for a shorter path in any case, so only spare numbers can confirm it.
		return f, result.Reason == Converged
	case d.result.Verdict == Matched:
		gainsTime := timeLike(result.Path) >= 0 && timeLike(d.result.Path) < 0 && result.Reason == Converged
		favoured := ratio < 1 && (costRatio < decisiveCost || gainsTime)
		return f, result.Verdict == Matched && (ratio < simplerLength || favoured)
	case result.Verdict == Matched:
		return f, t.lengthOf(result.Path) < tangledLength || costRatio < decisiveCost
	}
	return f, costRatio < decisiveCost
}

// retryReading inverts a rival as the input was inverted, but draws no samples.
func (d *diagnosis) retryReading(sig sigops.Tensor) (*target, Result, bool) {
	sig, err := sig.WithChannels(d.sig.Channels()...)
	if err == nil {
		sig, err = sig.WithSteps(d.sig.Steps()...)
	}
	if err != nil {
		return nil, Result{}, false
	}
	options := d.options
	options.Progress = nil
	options.Samples = 0
	options.Examples = nil
	options.Noise = max(options.Noise, recoveredNoise)
	return d.retry(sig, options)
}

func (d *diagnosis) describe(f finding) string {
	gain := "a far simpler path"
	if f.segments > 0 {
		gain = "an exact path of " + prose.Count(f.segments, "segment")
	}
	if f.segments > 0 && d.options.Restore {
		gain = "data that matches exactly"
	}
	if len(f.bases) == 0 {
		return fmt.Sprintf("%s; that gives %s", f.scaling.Advice(d.sig.Dim(), d.options.Basis), gain)
	}
	names := strings.ReplaceAll(strings.Trim(fmt.Sprint(f.bases), "[]"), " ", " or ")
	return fmt.Sprintf("the values may not be in the %s basis: %s gives %s; %s",
		d.options.Basis, names, gain, misread.ReadAs(f.bases[0]))
}
