package invert

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/misread"
	"github.com/sigbook/sigbook/sigops/invert/internal/screen"
	"github.com/sigbook/sigbook/sigops/invert/internal/shuffle"
	"github.com/sigbook/sigbook/sigops/lie"
)

const (
	// logDefect is the least shuffle defect of a log-signature that was read as a signature.
	logDefect = 0.4
	// From meanDepth up, the defects of a mean can be told from those of noise.
	meanDepth = 4
)

// A diagnosis looks for the reason why a result fits badly, or only with a tangled path.
//
// Input that misses the shuffle identities is read in other ways until it obeys them, which
// needs no fit. A log-signature obeys them however it is read, so there the evidence is that
// another reading, or an allowance for noise, gives a far simpler path. Those searches run only
// where the result and a rough fit give grounds for them.
type diagnosis struct {
	inversion
	result *Result
	// own is the rough fit of the input as it was read, once one was needed.
	own *screen.Rating
}

// diagnose adds a warning that names the cause, if the input is not what it was taken for.
func (t *target) diagnose(ctx context.Context, meter *fit.Meter, options Options, result *Result) error {
	d := diagnosis{inversion: inversion{t, ctx, meter, options, new(libraries)}, result: result}
	warning := d.warning()
	if warning != "" {
		result.Warnings = append(result.Warnings, warning)
	}
	return ctx.Err()
}

func (d *diagnosis) warning() string {
	if d.isDefective() {
		return d.defectWarning(d.causeOfDefect())
	}
	if d.options.Basis != "" {
		cause := d.misreading(d.options.Basis)
		if cause != "" {
			return cause
		}
	}
	if d.motionless || !d.options.Method.searches() || d.result.Reason == ExactPolyline || d.balanced.Dim() < 2 {
		return ""
	}
	cause := d.simplerReading()
	if cause != "" {
		return cause
	}
	return d.hiddenNoise()
}

func (t *target) isDefective() bool { return t.defect > loosestMatch }

// defectWarning says that the input is no signature, and why, if the cause is known.
func (t *target) defectWarning(cause string) string {
	return fmt.Sprintf("the input misses the shuffle identities by %.2g, so no path has it as its signature; %s",
		t.defect, cmp.Or(cause, "it may be noisy, or a mean"))
}

func (d *diagnosis) causeOfDefect() string {
	cause := d.misreading(d.options.Basis)
	if cause != "" {
		return cause
	}
	// At depth 2, a closed path that encloses no area leaves only rounding errors too.
	if d.motionless || d.sig.Depth() == 2 && weighedNorm(d.sig, 1) < roundingLevel && d.defect > logDefect {
		return "it may be nothing but rounding errors, as are left of a path that retraces itself"
	}
	cause = misread.LevelFactors(d.balanced.Tensor)
	if cause != "" {
		return cause
	}
	if shuffle.IsMean(d.sig) {
		return "it looks like a mean of signatures, and the result is a smooth path that comes near it" +
			d.timeAdvice(d.result.Path)
	}
	if d.defect > logDefect {
		return d.causeOfGrossDefect()
	}
	return d.noiseAdvice()
}

// causeOfGrossDefect is for input that is far from any signature, in every reading that can be tested.
func (d *diagnosis) causeOfGrossDefect() string {
	const otherwise = "it may be very noisy, a mean, or features that were standardised one by one"
	values := d.values(d.options.Basis)
	shapes := misread.LogShapes(len(values), d.sig.Dim())
	if len(shapes) == 0 {
		// A reader takes a first value of 1 for the scalar, where the length allows. Time often rises by 1.
		values = append([]float64{1}, values...)
		_, err := lie.FromFlat(d.sig.Dim(), lie.Words, values)
		if err != nil || d.options.Basis != "" {
			return otherwise
		}
		shapes = misread.LogShapes(len(values), d.sig.Dim())
	}
	return fmt.Sprintf("its length, %d, also fits a log-signature %s: if the values are one, "+
		"read them in their basis (lie.FromFlat, or --log lyndon, words or hall); if not, %s",
		len(values), strings.Join(shapes, ", or "), otherwise)
}

// values returns the numbers that the user gave, or nil if the basis cannot give them back.
func (t *target) values(basis lie.Basis) []float64 {
	if basis == "" {
		return t.sig.Flat()
	}
	log, err := lie.FromSignature(t.sig, basis)
	if err != nil {
		return nil
	}
	return log.Flat()
}

// misreading says what the values are, if they are a signature when read in another way.
func (t *target) misreading(basis lie.Basis) string {
	return misread.Explain(misread.Input{Values: t.values(basis), Dim: t.sig.Dim(), Basis: basis, Defect: t.defect})
}

// retry inverts a signature in place of the input. It reports false if that fails, or if time is up.
func (d *diagnosis) retry(sig sigops.Tensor, options Options) (*target, Result, bool) {
	meter := d.meter
	if d.options.Budget == 0 {
		// The search's limits on work must not count what the first search spent.
		meter = fit.NewMeter(d.ctx, 0)
	}
	if meter.Stopped() {
		return nil, Result{}, false
	}
	t, err := newTarget(sig, options.Noise)
	if err != nil {
		return nil, Result{}, false
	}
	var result Result
	if options.Restore {
		result, err = inversion{t, d.ctx, meter, options, d.libraries}.restore()
	} else {
		result, err = t.reconstruct(d.ctx, meter, options)
	}
	return t, result, err == nil && !t.motionless && !meter.Stopped()
}

// rate makes a rough fit of a signature, in the input's balanced channels.
func (d *diagnosis) rate(balanced sigops.Tensor) screen.Rating {
	var starts []sigops.Path
	found, err := d.result.Path.Transform(d.balanced.Into)
	if err == nil {
		starts = append(starts, found)
	}
	inserted, err := insertion(balanced)
	if err == nil {
		starts = append(starts, inserted)
	}
	return screen.Rate(balanced, fit.NewMeter(d.ctx, 0), starts...)
}

func (d *diagnosis) ownRating() screen.Rating {
	if d.own == nil {
		rating := d.rate(d.balanced.Tensor)
		d.own = &rating
	}
	return *d.own
}

// lengthOf returns the length of a path in the balanced channels, where a straight line that
// fits has the length 1. It is 0 for a path that overflows.
func (t *target) lengthOf(path sigops.Path) float64 {
	image, err := path.Transform(t.balanced.Into)
	if err != nil {
		return 0
	}
	return image.Length()
}
