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
	// Under shapeDepth a signature fixes no shape: every S-shaped curve passes for its chord.
	shapeDepth = 3
	// The linear model may take workShare of the search's multiply-adds, and workPerValue for
	// each value of the signature. That is raised to leastWork, and cut to mostWork.
	workShare, workPerValue = 0.05, 200
	leastWork, mostWork     = 2e4, 1e9
	// A source takes so long that its model may take sourceWork. Its pieces are near to chords
	// of the original, for which the linear model's step needs only sourceGain of its usual margin.
	sourceWork, sourceGain = 5e6, 0.5
	// The original is about lastStageGain times as far as the search's last stage moved the path.
	lastStageGain = 1.8
	// A search that was cut short has yet to find some detail, so its estimate is unfinishedGain times more.
	unfinishedGain = 2
	// coordinateRounding is the relative spacing of float64 values.
	coordinateRounding = 0x1p-52
)

// An assessment is the estimate of one result's uncertainty. Its methods return
// parts of that: each is empty, or has a share of the path's size for each point.
type assessment struct {
	*target
	result *Result
	// work is in multiply-adds. With more, more levels are read, and the estimate overstates less.
	work  float64
	gains posterior.Gains
	// time is Options.Time.
	time int

	// line is the result's path, and size its diagonal.
	line polyline.Line
	size float64
}

// fullUncertainty says that nothing is known: the original may lie a whole diagonal away.
const fullUncertainty = 1.0

const unestimatedWarning = "the uncertainty is given as 1 because estimating it in so many channels " +
	"would pass its limit on work: the path may be nearer than that"

// estimateUncertainty fills in the Uncertainty and the Spread of a free-form result.
func (t *target) estimateUncertainty(ctx context.Context, meter *fit.Meter, options Options, result *Result) error {
	gain := 1.0
	if result.Reason.cutShort() {
		gain = unfinishedGain
	}
	gains := posterior.Gains{Open: gain, Missed: gain}
	a := assessment{target: t, result: result, work: workShare * meter.Spent(), gains: gains, time: options.Time}
	a.fillIn()
	return ctx.Err()
}

// estimateSourceUncertainty is estimateUncertainty for FromSource. A source shows far
// more levels than its result is judged by, so it leaves nothing open.
func (t *target) estimateSourceUncertainty(result *Result) {
	a := assessment{target: t, result: result, work: sourceWork, gains: posterior.Gains{Missed: sourceGain}}
	a.fillIn()
}

// cutShort reports whether a limit ended the search.
func (r Reason) cutShort() bool { return r == WorkLimit || r == TimeLimit }

// unknown is the answer where the signature says too little of the path between its ends.
func (t *target) unknown(path sigops.Path) (uncertainty float64, spread []float64) {
	size := max(path.Diagonal(), t.sig.LengthEstimate())
	return fullUncertainty, slices.Repeat([]float64{fullUncertainty * size}, path.Len())
}

// fillIn adds up the parts, as independent errors.
func (a *assessment) fillIn() {
	a.line, a.size = polyline.Of(a.result.Path), a.result.Path.Diagonal()
	if a.motionless || a.size == 0 || a.sig.Dim() == 1 || a.sig.Depth() < shapeDepth {
		a.result.Uncertainty, a.result.Spread = a.unknown(a.result.Path)
		return
	}
	// A start far from the origin leaves the points few digits for the path itself.
	rounding := coordinateRounding * floats.Norm(a.result.Path.Point(0), 2) / a.size
	spread := a.everywhere(rounding * rounding)
	for _, part := range a.parts() {
		for i, share := range part {
			spread[i] += share * share
		}
	}
	for i, square := range spread {
		spread[i] = math.Sqrt(square)
		if !(spread[i] < fullUncertainty) {
			spread[i] = fullUncertainty
		}
	}
	a.result.Uncertainty = floats.Max(spread)
	floats.Scale(a.size, spread)
	a.result.Spread = spread
}

func (a *assessment) parts() [][]float64 {
	if a.confirmed() {
		return [][]float64{a.everywhere(vertexGain * max(a.noise, a.result.Residual, vertexRounding))}
	}
	return [][]float64{a.linearModel(), a.offSpan(), a.lastMove()}
}

func (a *assessment) everywhere(share float64) []float64 {
	return slices.Repeat([]float64{share}, a.result.Path.Len())
}

// linearModel is the estimate of package posterior.
func (a *assessment) linearModel() []float64 {
	balanced := a.balanced.Tensor
	if balanced.Dim() == 1 {
		// The original keeps to one line, as far as the noise lets that be seen.
		return a.everywhere(vertexGain * max(a.noise, vertexRounding))
	}
	work := a.work + workPerValue*math.Pow(float64(a.sig.Dim()), float64(a.sig.Depth()))
	depth := posterior.Depth(balanced, min(max(work, leastWork), mostWork))
	if depth < shapeDepth {
		a.result.Warnings = append(a.result.Warnings, unestimatedWarning)
		return a.everywhere(fullUncertainty)
	}
	var back mat.Dense
	back.Scale(1/a.size, a.balanced.Back)
	fitted := posterior.Fit{
		Signature: balanced,
		Noise:     a.noise,
		Line:      a.line.Transform(a.balanced.Into),
		Back:      &back,
		IsSeries:  a.isSeries(),
	}
	return fitted.Spread(depth, a.gains)
}

// isSeries reports whether the path rises in a channel that the options, its name or its span
// mark as time. One that merely seems not to turn back may hide a retraced stroke.
func (a *assessment) isSeries() bool {
	names := a.sig.Channels()
	for c, span := range a.sig.Level(1) {
		named := c < len(names) && timeline.IsName(names[c])
		marked := c+1 == a.time || named || math.Abs(span-1) < unitSpanTolerance
		if marked && floats.Min(a.line.Channel(c)) >= 0 {
			return true
		}
	}
	return false
}

// offSpan says how far the path strays where the signature shows that the original does
// not: out of its plane, say, or anywhere from its chord if it is straight.
func (a *assessment) offSpan() []float64 {
	switch a.balanced.Dim() {
	case a.sig.Dim():
		return nil
	case 1:
		return a.gapsTo(polyline.Line{Dim: a.sig.Dim(), Increments: a.sig.Level(1)}, 1)
	}
	return a.gapsTo(a.line.Transform(a.balanced.Into).Transform(a.balanced.Back), 1)
}

// lastMove says where the search's last stage still moved the path. There it had not
// settled, most often because it lacks a nearly retraced stroke.
func (a *assessment) lastMove() []float64 {
	var way []sigops.Path
	for _, stage := range a.result.Stages {
		if stage.Chosen && stage.Name != search.Subdivide {
			way = append(way, stage.Path)
		}
	}
	// The move away from the start says nothing of the fit.
	if len(way) <= 2 {
		return nil
	}
	return a.gapsTo(polyline.Of(way[len(way)-2]), lastStageGain)
}

func (a *assessment) gapsTo(rival polyline.Line, gain float64) []float64 {
	gaps := a.line.Gaps(rival)
	floats.Scale(gain/a.size, gaps)
	return gaps
}

// shareOfSize turns a distance from a path into an uncertainty.
func shareOfSize(distance float64, path sigops.Path) float64 {
	switch {
	case distance == 0:
		return 0
	case distance < fullUncertainty*path.Diagonal():
		return distance / path.Diagonal()
	}
	return fullUncertainty
}
