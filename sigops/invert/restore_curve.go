package invert

import (
	"cmp"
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
	var result Result
	if r.cuts() {
		result, err = r.refitted(free, data)
	} else {
		result, err = r.asRead(free, data)
	}
	result.Symmetrization = free.Symmetrization
	if r.fitted == r.target {
		result.Stages = slices.Concat(free.Stages, result.Stages)
	}
	return result, err
}

// asRead returns the result for data that is the whole of a free-form path.
func (r *restoration) asRead(free Result, data restore.Data) (Result, error) {
	if r.options.Points > 0 {
		data = data.WithPoints(r.options.Points) // a straight line or a point has too few
	}
	result := stopped(free.Reason)
	if err := r.finish(&result, []restore.Stage{{Name: "undo the steps", Data: data}}); err != nil {
		return Result{}, err
	}
	result.Warnings = free.Warnings
	if err := r.measureAsRead(&result, free, data); err != nil {
		return Result{}, err
	}
	samples := make([]restore.Data, len(free.Samples))
	for i, sample := range free.Samples {
		var err error
		if samples[i], err = r.recipe.ReadOff(sample.Path, false, r.start); err != nil {
			return Result{}, err
		}
	}
	return result, r.addSamples(&result, samples)
}

// refitted returns the result for data that was cut out of a free-form path.
func (r *restoration) refitted(free Result, read restore.Data) (Result, error) {
	s, err := r.newSearch()
	if err != nil {
		return Result{}, err
	}
	var outcome restore.Outcome
	if r.examplesShapeFreePath() {
		outcome, err = s.Refit(read, cmp.Or(r.options.Points, read.Len()))
	} else {
		outcome, err = s.Curve(read, r.options.Points)
	}
	if err != nil {
		return Result{}, err
	}
	result, err := r.resultOf(s, outcome)
	if err != nil {
		return Result{}, err
	}
	if free.Reason == WorkLimit && result.Reason == BestFit {
		// The fit began from an unfinished path, so it cannot claim to be the best.
		result.Reason, result.Stop = WorkLimit, sentences[WorkLimit]
	}
	if slices.Contains(free.Warnings, unsuitedWarning) {
		result.Warnings = append(result.Warnings, unsuitedWarning)
	}
	if len(r.options.Examples) > 0 && !r.examplesShapeFreePath() {
		if result, outcome, err = r.likeExamples(s, result, outcome); err != nil {
			return Result{}, err
		}
	}
	return result, r.drawSamples(&result, s, outcome)
}

// cuts reports whether the augmented path has parts that are not the data's.
func (r *restoration) cuts() bool { return r.recipe.Has(stepname.Basepoint, stepname.PenLift) }

// examplesShapeFreePath reports whether there are examples, and they apply before the steps
// are undone. Drawings must, since their strokes share no grid.
func (r *restoration) examplesShapeFreePath() bool {
	return len(r.options.Examples) > 0 && (!r.cuts() || r.recipe.Has(stepname.PenLift))
}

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
	free.options.Examples = nil
	if r.examplesShapeFreePath() {
		if free.options.Examples, err = r.augmentedExamples(); err != nil {
			return Result{}, err
		}
	}
	return free.freeForm()
}
