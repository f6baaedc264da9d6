package invert

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// scalarTolerance is how far from 1 the scalar of a signature may be.
const scalarTolerance = 1e-6

const oneChannelWarning = "the signature of one channel keeps only its increment: " +
	"add the step time before taking it, to get a series back"

// Invert returns a path whose signature is sig, or as near to it as was found.
// Not finding one is no error: the result's Verdict says whether it matches.
func Invert(ctx context.Context, sig sigops.Tensor, options Options) (Result, error) {
	return invert(ctx, sig, options, new(libraries))
}

// An inversion is one call of Invert.
type inversion struct {
	*target
	ctx       context.Context
	meter     *fit.Meter
	options   Options
	libraries *libraries
}

func invert(ctx context.Context, sig sigops.Tensor, options Options, libraries *libraries) (Result, error) {
	meter := fit.NewMeter(ctx, options.Budget)
	if err := checkInput(ctx, sig, &options); err != nil {
		return Result{}, err
	}
	t, err := newTarget(sig, options.Noise)
	if err != nil {
		return Result{}, err
	}
	v := inversion{t, ctx, meter, options, libraries}
	var result Result
	if options.Restore {
		result, err = v.restore()
	} else {
		result, err = v.freeForm()
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return Result{}, err
	}
	if sig.Dim() == 1 && options.Method.searches() {
		result.Warnings = append(result.Warnings, oneChannelWarning)
	}
	result.Warnings = append(result.Warnings, options.ignored()...)
	if err := t.diagnose(ctx, meter, options, &result); err != nil {
		return Result{}, err
	}
	if options.Progress != nil {
		options.Progress(progressSteps, progressSteps)
	}
	return result, nil
}

// freeForm returns a path of any shape, whatever steps were taken.
func (v inversion) freeForm() (Result, error) {
	result, err := v.reconstruct(v.ctx, v.meter, v.options)
	if err != nil {
		return Result{}, err
	}
	if err := v.estimateUncertainty(v.ctx, v.meter, v.options, &result); err != nil {
		return Result{}, err
	}
	if len(v.options.Examples) == 0 && v.options.Samples == 0 {
		return result, nil
	}
	return v.amongCurves(result)
}

// reconstruct runs the method that the options name, and judges its path.
func (t *target) reconstruct(ctx context.Context, meter *fit.Meter, options Options) (result Result, err error) {
	switch {
	case t.motionless:
		result, err = t.point(options)
	case options.Method.searches():
		result, err = t.refine(ctx, meter, options)
	default:
		result, err = t.closedForm(ctx, options)
	}
	if ctx.Err() != nil {
		return Result{}, ctx.Err()
	}
	if err != nil {
		return Result{}, err
	}
	result.Method = options.Method
	return result, t.complete(ctx, &result, options.Start)
}

func checkInput(ctx context.Context, sig sigops.Tensor, options *Options) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := options.check(); err != nil {
		return err
	}
	scalar, err := sig.Coefficient(nil)
	if err != nil {
		return err
	}
	if math.Abs(scalar-1) > scalarTolerance {
		return fmt.Errorf("a signature has the scalar 1, but this tensor has %v; take Exp of a logarithm first", scalar)
	}
	return options.suit(sig)
}

// point is the answer to the signature of a path that does not move.
func (t *target) point(options Options) (Result, error) {
	path, err := polyline.New(t.sig.Dim(), options.Segments).Path()
	result := stopped(NoMovement)
	result.Stages = []Stage{{Name: "a single point", Path: path, Chosen: true}}
	return result, err
}

func (t *target) closedForm(ctx context.Context, options Options) (Result, error) {
	result := stopped(ClosedForm)
	var path sigops.Path
	var err error
	switch options.Method {
	case Insertion:
		path, err = insertion(t.sig)
	case Axis:
		path, err = t.axis()
	case Monotone:
		path, err = t.monotone()
	case Series:
		var time timeChannel
		if time, err = t.findTime(options.Time); err == nil {
			path, _, err = t.series(time.channel)
		}
	default:
		result.Symmetrization, result.Warnings, err = symmetrizeTensor(ctx, t.sig, options.Symmetrize)
		if err == nil {
			path = result.Symmetrization.Path
		}
	}
	result.Stages = []Stage{{Name: string(options.Method), Path: path, Chosen: true}}
	return result, err
}

// complete takes the last stage for the result, judges it and the others, and
// gives them all their starting point and channel names.
func (t *target) complete(ctx context.Context, result *Result, start []float64) error {
	if err := t.judgeStages(ctx, result); err != nil {
		return err
	}
	for i := range result.Stages {
		stage := &result.Stages[i]
		var err error
		if stage.Path, err = t.place(stage.Path, start); err != nil {
			return err
		}
	}
	result.Path = result.Stages[len(result.Stages)-1].Path
	return nil
}

// judgeStages takes the last stage for the result, and judges it and the others.
func (t *target) judgeStages(ctx context.Context, result *Result) error {
	last := len(result.Stages) - 1
	result.Path = result.Stages[last].Path
	if err := t.judge(result); err != nil {
		return err
	}
	result.Stages[last].Residual = result.Residual
	for i, stage := range result.Stages[:last] {
		byLevel, err := residuals(t.sig, stage.Path)
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return err
		}
		result.Stages[i].Residual = floats.Norm(byLevel, 2)
	}
	return nil
}

// place gives a path its starting point and the signature's channel names.
func (t *target) place(path sigops.Path, start []float64) (sigops.Path, error) {
	path, err := path.StartAt(start...)
	if err != nil {
		return sigops.Path{}, err
	}
	return path.WithChannels(t.sig.Channels()...)
}
