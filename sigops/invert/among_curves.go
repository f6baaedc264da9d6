package invert

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/restore"
)

// amongCurves applies the examples and the samples to a free-form result. To package restore,
// such a path is data that took no step, or only timestamps if one of its channels is time.
func (v inversion) amongCurves(result Result) (Result, error) {
	r, err := v.withoutSteps(result.Path)
	if err != nil {
		return Result{}, err
	}
	if v.motionless {
		data := r.recipe.Constant(r.start, 1)
		err = r.addSamples(&result, slices.Repeat([]restore.Data{data}, v.options.Samples))
		return withoutData(result), err
	}
	s, err := r.newSearch()
	if err != nil {
		return Result{}, err
	}
	var like restore.Outcome
	suits := false
	if len(v.options.Examples) > 0 {
		points := s.ExamplePoints()
		if v.options.Segments > 0 {
			points = v.options.Segments + 1
		}
		if like, suits, err = r.like(s, &result, points, nil); err != nil {
			return Result{}, err
		}
	}
	switch {
	case suits:
		if result, err = r.curveLikeExamples(s, result, like); err != nil {
			return Result{}, err
		}
		err = r.drawSamples(&result, s, like)
	case v.options.Samples > 0:
		err = r.drawFreely(&result, s)
	}
	return withoutData(result), err
}

// withoutSteps returns a restoration whose data is the free-form path itself.
func (v inversion) withoutSteps(path sigops.Path) (*restoration, error) {
	v.options.Steps = nil
	var steps []string
	timeAt := 0
	if !v.motionless && v.sig.Dim() > 1 {
		time, err := v.findTime(v.options.Time)
		if err == nil && time.known {
			steps, timeAt = []string{stepname.Timestamps}, time.channel+1
		}
	}
	recipe, err := restore.NewRecipe(steps, v.sig, timeAt)
	if err != nil {
		return nil, err
	}
	return &restoration{
		inversion: v, whole: recipe, fitted: v.target, recipe: recipe, start: recipe.DataPoint(path.Point(0)),
	}, nil
}

// drawFreely adds samples to a free-form result.
func (r *restoration) drawFreely(result *Result, s *restore.Search) error {
	data, err := r.recipe.ReadOff(result.Path, false, r.start)
	if err != nil {
		return err
	}
	points := 0
	if r.options.Segments > 0 {
		points = r.options.Segments + 1
	}
	if fixes(*result) {
		return r.addSamples(result, slices.Repeat([]restore.Data{data}, r.options.Samples))
	}
	outcome, err := s.Loosen(data, points)
	if err != nil {
		return err
	}
	return r.drawSamples(result, s, outcome)
}

// curveLikeExamples returns the result for an outcome, in place of one that was found without examples.
func (r *restoration) curveLikeExamples(s *restore.Search, without Result, like restore.Outcome) (Result, error) {
	result, err := r.resultOf(s, like)
	if err != nil {
		return Result{}, err
	}
	gap, err := sigops.ReconstructionError(without.Path, result.Path)
	if err == nil && without.Reason == Converged && gap <= fixedUncertainty {
		// The examples only agree with the signature's own curve, which has the finer detail.
		return without, nil
	}
	result.Method = without.Method
	result.Stages = append(notChosen(without.Stages), result.Stages...)
	if r.recipe.TimeChannel() >= 0 {
		// Unless data is restored, time counts towards the size of a path.
		result.Uncertainty = min(result.Uncertainty, shareOfSize(drawMargin*floats.Max(result.Spread), result.Path))
	}
	return result, nil
}

// withoutData returns a result that was not asked to restore anything.
func withoutData(result Result) Result {
	result.Data = Data{}
	for i := range result.Stages {
		result.Stages[i].Data = Data{}
	}
	for i := range result.Samples {
		result.Samples[i].Data = Data{}
	}
	return result
}
