package invert

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/timeline"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
	"github.com/sigbook/sigbook/sigops/invert/internal/posterior"
	"github.com/sigbook/sigbook/sigops/invert/internal/search"
)

// docs/uncertainty.md describes the estimate. Judge a change to these values by
// bench/inversion with -uncertainty.
const (
	// The linear model may take workShare of the search's multiply-adds, and workPerValue for
	// each value of the signature. That is raised to leastWork, and cut to mostWork.
	workShare, workPerValue = 0.05, 200
	leastWork, mostWork     = 2e4, 1e9
	// The original is about lastStageGain times as far as the search's last stage moved the path.
	lastStageGain = 1.7
	// A search that was cut short has yet to find some detail, so its estimate is unfinishedGain times more.
	unfinishedGain = 2
)

// An assessment says how to estimate the uncertainty of one result.
type assessment struct {
	// work is in multiply-adds. With more, more levels are read, and the estimate overstates less.
	work float64
	// open and missed multiply those parts of a posterior.Estimate.
	open, missed float64
	// time is Options.Time.
	time int
}

// sourceAssessment is for FromSource. A source shows far more levels than its result is judged
// by, so it leaves nothing open, and its pieces miss those levels by little but their chords.
var sourceAssessment = assessment{open: 0, missed: 0.5}

// estimateUncertainty fills in the Uncertainty and the Spread of a free-form result.
func (t *target) estimateUncertainty(ctx context.Context, meter *fit.Meter, options Options, result *Result) error {
	a := assessment{work: workShare * meter.Spent(), open: 1, missed: 1, time: options.Time}
	if result.Reason.cutShort() {
		a.open, a.missed = unfinishedGain, unfinishedGain
	}
	result.Uncertainty, result.Spread = t.uncertainty(*result, a)
	return ctx.Err()
}

// cutShort reports whether a limit ended the search.
func (r Reason) cutShort() bool { return r == WorkLimit || r == TimeLimit }

// uncertainty returns the Uncertainty and the Spread of a judged result.
func (t *target) uncertainty(result Result, a assessment) (float64, []float64) {
	path := result.Path
	if t.motionless || t.sig.Dim() == 1 || t.sig.Depth() == 1 || path.Diagonal() == 0 {
		return t.unknown(path)
	}
	if t.confirms(result) {
		return spreadOver(path, slices.Repeat([]float64{t.polylineError(result)}, path.Len()))
	}
	estimate, ok := t.linearEstimate(path, a)
	if !ok {
		return t.unknown(path)
	}
	floats.Scale(a.open, estimate.Open)
	floats.Scale(a.missed, estimate.Missed)
	return spreadOver(path, estimate.Open, estimate.Missed, t.offSpan(path), lastMove(result.Stages))
}

// unknown is the answer where the signature says nothing of the path between its ends.
func (t *target) unknown(path sigops.Path) (float64, []float64) {
	size := max(path.Diagonal(), t.sig.LengthEstimate())
	return fullUncertainty, slices.Repeat([]float64{fullUncertainty * size}, path.Len())
}

// spreadOver adds up independent errors into an uncertainty and a spread. Each part is
// empty, or has a share of the path's size for each of its points.
func spreadOver(path sigops.Path, parts ...[]float64) (uncertainty float64, spread []float64) {
	spread = make([]float64, path.Len())
	for _, part := range parts {
		for i, share := range part {
			spread[i] = math.Hypot(spread[i], share)
		}
	}
	for i, share := range spread {
		if !(share < fullUncertainty) {
			spread[i] = fullUncertainty
		}
	}
	uncertainty = floats.Max(spread)
	floats.Scale(path.Diagonal(), spread)
	return uncertainty, spread
}

// linearEstimate is in shares of the path's size. It fails if no level that shows shape can be read.
func (t *target) linearEstimate(path sigops.Path, a assessment) (estimate posterior.Estimate, ok bool) {
	balanced := t.balanced.Tensor
	if balanced.Dim() == 1 {
		// The original keeps to one line, unless two levels are all that say so.
		return estimate, balanced.Depth() >= confirmingDepth && t.noise < loosestMatch
	}
	work := a.work + workPerValue * math.Pow(float64(t.sig.Dim()), float64(t.sig.Depth()))
	depth := posterior.Depth(balanced, min(max(work, leastWork), mostWork))
	image, err := path.Transform(t.balanced.Into)
	if depth < 2 || err != nil {
		return estimate, false
	}
	var back mat.Dense
	back.Scale(1/path.Diagonal(), t.balanced.Back)
	fitted := posterior.Fit{
		Signature: balanced, Noise: t.noise, Line: polyline.Of(image), Back: &back, IsSeries: t.isSeries(path, a.time),
	}
	return fitted.Estimate(depth), true
}

// isSeries reports whether a path rises in a channel that the options, its name or its span
// mark as time. One that merely seems not to turn back may hide a retraced stroke.
func (t *target) isSeries(path sigops.Path, time int) bool {
	names := t.sig.Channels()
	for c, span := range t.sig.Level(1) {
		named := c < len(names) && timeline.IsName(names[c])
		marked := c+1 == time || named || math.Abs(span-1) < unitSpanTolerance
		if marked && slices.IsSorted(path.Channel(c)) {
			return true
		}
	}
	return false
}

// offSpan returns how far a path strays where the signature shows that the original does
// not: out of its plane, say, or anywhere from its chord if it is straight.
func (t *target) offSpan(path sigops.Path) []float64 {
	var rival sigops.Path
	var err error
	switch t.balanced.Dim() {
	case t.sig.Dim():
		return nil
	case 1:
		rival, err = polyline.Line{Dim: t.sig.Dim(), Increments: t.sig.Level(1)}.Path()
	default:
		var projection mat.Dense
		projection.Mul(t.balanced.Back, t.balanced.Into)
		rival, err = path.Transform(&projection)
	}
	if err != nil {
		return slices.Repeat([]float64{fullUncertainty}, path.Len())
	}
	return gapShares(path, rival, 1)
}

// lastMove says where the search's last stage still moved the path. There it had not
// settled, most often because it lacks a nearly retraced stroke.
func lastMove(stages []Stage) []float64 {
	way := slices.DeleteFunc(slices.Clone(stages), func(stage Stage) bool {
		return !stage.Chosen || stage.Name == search.Subdivide
	})
	// The move away from the start says nothing of the fit.
	if len(way) <= 2 {
		return nil
	}
	return gapShares(stages[len(stages)-1].Path, way[len(way)-2].Path, lastStageGain)
}

// gapShares returns a multiple of the gap to a rival at each point, as a share of the path's size.
func gapShares(path, rival sigops.Path, gain float64) []float64 {
	_, gaps := spreadAmong(path, rival)
	floats.Scale(gain/path.Diagonal(), gaps)
	return gaps
}
