package invert

import (
	"math"
	"slices"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops/invert/internal/restore"
)

// curve restores data whose points the signature does not see, such as a drawing. It reads
// the data off a free-form path, and fits it again if that had to cut a jump or a gap out.
func (r *restoration) curve() (Result, error) {
	free, err := r.freeCurve()
	if err != nil {
		return Result{}, err
	}
	exact := free.Reason == ExactPolyline || free.Reason == IncrementOnly
	data, err := r.recipe.ReadOff(free.Path, exact, r.start)
	if err != nil {
		return Result{}, err
	}
	s, err := r.newSearch()
	if err != nil {
		return Result{}, err
	}
	result := stopped(free.Reason)
	result.Symmetrization = free.Symmetrization
	if r.fitted == r.target {
		result.Stages = free.Stages
	}
	stages := []restore.Stage{{Name: "undo the steps", Data: data}}
	var outcome restore.Outcome
	refitted := r.cuts() || (r.options.Points > 0 && r.options.Points != data.Len())
	if refitted {
		if outcome, err = s.Refit(data, r.options.Points); err != nil {
			return Result{}, err
		}
		stages = outcome.Stages()
	}
	if err := r.finish(&result, stages); err != nil {
		return Result{}, err
	}
	if result.Verdict == Unmatched && free.Verdict == Matched {
		result.Reason, result.Stop = BestFit, sentences[BestFit]
	}
	result.Warnings = append(result.Warnings, slices.DeleteFunc(free.Warnings, func(warning string) bool {
		return slices.Contains(result.Warnings, warning)
	})...)
	data = stages[len(stages)-1].Data
	if err := r.measureCurve(&result, s, free, data); err != nil {
		return Result{}, err
	}
	if r.options.Samples == 0 {
		return result, nil
	}
	return result, r.addCurveSamples(&result, s, data, free)
}

// cuts reports whether the augmented path has parts that are not the data's.
func (r *restoration) cuts() bool { return r.recipe.Has(stepname.Basepoint, stepname.PenLift) }

// freeCurve inverts the signature with no regard to the steps, but for what they tell of time.
func (r *restoration) freeCurve() (Result, error) {
	free := r.inversion
	free.target = r.fitted
	free.options.Start = nil
	if r.cuts() {
		free.options.Samples = 0 // they are drawn through the steps
	}
	if r.options.Points > 1 && !r.cuts() {
		free.options.Segments = r.options.Points - 1
	}
	time := r.recipe.TimeChannel()
	if time >= 0 && r.fitted.balanced.Advances(time) {
		free.options.Time = time + 1
	}
	var err error
	if r.options.Guess.Len() > 0 {
		if free.options.Guess, err = r.recipe.Apply(r.recipe.Summed(r.options.Guess)); err != nil {
			return Result{}, err
		}
	}
	if len(r.options.Examples) > 0 {
		if free.options.Examples, err = r.augmentedExamples(); err != nil {
			return Result{}, err
		}
	}
	return free.freeForm()
}

// measureCurve fills in the uncertainty of data that was read off a free-form result.
func (r *restoration) measureCurve(result *Result, s *restore.Search, free Result, data restore.Data) error {
	fitted, err := r.recipe.Apply(data)
	if err != nil {
		return err
	}
	points, err := r.recipe.Own(data)
	if err != nil {
		return err
	}
	// The free-form path starts at the origin.
	freePath, err := free.Path.StartAt(fitted.Point(0)...)
	if err != nil {
		return err
	}
	moved, _ := spreadAmong(fitted, freePath)
	widest := math.Hypot(free.Uncertainty*freePath.Diagonal(), moved*fitted.Diagonal())
	result.Uncertainty = shareOfSize(widest, points)
	result.Spread = spreadNear(result.Path, freePath, free.Spread)
	own, err := r.recipe.DataChannelsOf(freePath)
	if err != nil {
		return err
	}
	result.Data.Spread = spreadNear(points, own, free.Spread)
	confirmed := free.Reason == ExactPolyline && !free.Doubtful()
	switch {
	case free.Uncertainty == fullUncertainty || (r.recipe.Sums() && !confirmed):
		// Increments depend on where the points lie, which only corners show.
		result.Uncertainty, result.Data.Spread = r.unknown(points)
	case r.recipe.TimeChannel() >= 0 && !confirmed:
		// The size of a series must not count its time, which has units of its own.
		outcome, err := s.Refit(data, data.Len())
		if err != nil {
			return err
		}
		outcome.Ending = max(outcome.Ending, restore.Underdetermined)
		return r.measureSeries(result, s, outcome)
	}
	return nil
}

// addCurveSamples draws samples through the steps, or reads them off the free-form ones.
func (r *restoration) addCurveSamples(result *Result, s *restore.Search, data restore.Data, free Result) error {
	var samples []restore.Data
	for _, sample := range free.Samples {
		drawn, err := r.recipe.ReadOff(sample.Path, false, r.start)
		if err != nil {
			return err
		}
		samples = append(samples, drawn)
	}
	if r.cuts() {
		var err error
		if samples, err = r.drawNear(s, data, *result, r.options.Points); err != nil {
			return err
		}
	}
	return r.addSamples(result, samples)
}
