package invert

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/restore"
	"github.com/sigbook/sigbook/sigops/invert/internal/search"
)

var restoreReasons = map[restore.Ending]Reason{
	restore.Exact:           ExactPolyline,
	restore.Underdetermined: Underdetermined,
	restore.NoiseLimit:      NoiseLimit,
	restore.BestFit:         BestFit,
	restore.WorkLimit:       WorkLimit,
}

// A restoration is an inversion through the steps. The doc of package restore describes the method.
type restoration struct {
	inversion
	// whole is the recipe of all the steps.
	whole restore.Recipe
	// fitted is the target and the recipe without a last invisibility reset, which is undone exactly.
	fitted *target
	recipe restore.Recipe
	// start is the first point of the restore.Data, or nil. startKnown says that the signature gave it.
	start      []float64
	startKnown bool
}

func (v inversion) restore() (Result, error) {
	r, err := v.newRestoration()
	if err != nil {
		return Result{}, err
	}
	var result Result
	switch {
	case r.fitted.motionless:
		result, err = r.constant()
	case r.recipe.Gridded() || r.timestampsAlone():
		result, err = r.series()
	default:
		result, err = r.curve()
	}
	result.Method = v.options.Method
	result.Warnings = append(result.Warnings, r.warnings()...)
	return result, err
}

func (v inversion) newRestoration() (*restoration, error) {
	r := &restoration{inversion: v, fitted: v.target}
	steps := v.options.Steps
	var first []float64
	if len(steps) > 0 && steps[len(steps)-1] == stepname.Invisibility {
		before, start, ok := restore.BeforeInvisibility(v.sig)
		if ok {
			var err error
			if r.fitted, err = newTarget(before, v.options.Noise); err != nil {
				return nil, err
			}
			steps, first = steps[:len(steps)-1], start
		}
	}
	var err error
	if r.recipe, err = restore.NewRecipe(steps, r.fitted.sig, v.options.Time); err != nil {
		return nil, err
	}
	r.whole = r.recipe
	r.start = r.recipe.FirstPoint(v.options.Start)
	if first != nil {
		r.whole = r.recipe.Then(stepname.Invisibility)
	}
	if first != nil && !r.recipe.Has(stepname.Basepoint) {
		r.start, r.startKnown = r.recipe.DataPoint(first), true
	}
	return r, nil
}

// timestampsAlone reports whether the data is one series with its own times.
func (r *restoration) timestampsAlone() bool {
	return r.recipe.Has(stepname.Timestamps) && !r.recipe.Has(stepname.PenLift)
}

func (r *restoration) newSearch() (*restore.Search, error) {
	t := r.fitted
	in := restore.Input{
		Sig: t.sig, Balanced: t.balanced, Noise: t.noise, Recipe: r.recipe, Start: r.start, StartKnown: r.startKnown,
	}
	err := limit.Check(restore.Memory(in, r.options.Points),
		"the search for data in %d channels at depth %d", t.sig.Dim(), t.sig.Depth())
	if err != nil {
		return nil, err
	}
	return restore.New(in, r.meter)
}

// constant is the answer to a signature that shows no movement.
func (r *restoration) constant() (Result, error) {
	data := r.recipe.Constant(r.start, max(r.options.Points, 1))
	result := stopped(NoMovement)
	if err := r.finish(&result, []restore.Stage{{Name: "a single point", Data: data}}); err != nil {
		return Result{}, err
	}
	result.Uncertainty, result.Spread = r.fitted.unknown(result.Path)
	result.Data.Spread = slices.Repeat(result.Spread[:1], data.Len())
	return result, r.addSamples(&result, slices.Repeat([]restore.Data{data}, r.options.Samples))
}

// series fits data on a grid of points.
func (r *restoration) series() (Result, error) {
	s, err := r.newSearch()
	if err != nil {
		return Result{}, err
	}
	watch(r.meter, search.MaxWork, r.options.Progress)
	var guess restore.Data
	if r.options.Guess.Len() > 0 {
		guess = r.recipe.Summed(r.options.Guess)
	}
	outcome, err := s.Series(r.options.Points, guess)
	if err != nil {
		return Result{}, err
	}
	if outcome.Guessed && !r.recipe.Gridded() {
		// Nothing ties such a series to its points, and the free search finds uneven ones.
		return r.curve()
	}
	result, err := r.resultOf(s, outcome)
	if err != nil {
		return Result{}, err
	}
	if len(r.options.Examples) > 0 {
		if result, outcome, err = r.likeExamples(s, result, outcome); err != nil {
			return Result{}, err
		}
	}
	if outcome.Guessed {
		result.Warnings = append(result.Warnings, fmt.Sprintf(
			"the number of points was not found, so %d were fitted: give the Points option if you know it",
			outcome.Data().Len()))
	}
	if outcome.StrokeLimit && result.Verdict == Unmatched {
		result.Warnings = append(result.Warnings, fmt.Sprintf(
			"at most %d strokes are sought after these steps, and none that fit were found: the drawing may have more",
			restore.MaxStrokes))
	}
	if outcome.Ending == restore.BestFit && result.Verdict == Unmatched && !r.isDefective() && r.options.Noise == 0 {
		result.Warnings = append(result.Warnings, fmt.Sprintf(
			"no data of length %d was found with this signature after %s: "+
				"the input may be noisy, or have other steps or another number of points",
			outcome.Data().Len(), strings.Join(r.options.Steps, ",")))
	}
	return result, r.drawSamples(&result, s, outcome)
}

// resultOf returns an outcome as a result, with its uncertainty.
func (r *restoration) resultOf(s *restore.Search, outcome restore.Outcome) (Result, error) {
	outcome = s.Sharpen(outcome)
	result := stopped(restoreReasons[outcome.Ending])
	if r.meter.Late() {
		result = stopped(TimeLimit)
	}
	if err := r.finish(&result, outcome.Stages()); err != nil {
		return Result{}, err
	}
	matches := result.Reason == ExactPolyline || result.Reason == Underdetermined
	if matches && result.Residual > loosestMatch && !r.isDefective() {
		// It matches the words that were fitted, but there were too many to fit them all.
		result.Reason, result.Stop = WorkLimit, sentences[WorkLimit]
	}
	return result, r.measure(&result, s, outcome)
}

// warnings returns those that come of the options and the steps alone.
func (r *restoration) warnings() []string {
	var warnings []string
	if len(r.options.Start) > 0 && r.whole.Has(stepname.Basepoint, stepname.Invisibility) {
		warnings = append(warnings, "the Start option is ignored: after these steps the signature holds the start")
	}
	if len(r.options.Steps) == 0 && slices.ContainsFunc(r.sig.Channels(), addedByStep) {
		warnings = append(warnings, "the channels look augmented, but the signature remembers no steps, "+
			"so the data is the whole path: give the Steps option")
	}
	return warnings
}

// addedByStep reports whether a channel has a name that only a step is likely to give.
func addedByStep(name string) bool {
	return strings.HasSuffix(name, "_lag") || strings.HasSuffix(name, "_lead") || name == "visible" || name == "pen"
}

// augmented returns the path that the steps make of data, with the signature's channel names.
func (r *restoration) augmented(data restore.Data) (sigops.Path, error) {
	path, err := r.whole.Apply(data)
	if err != nil {
		return sigops.Path{}, fmt.Errorf("the reconstruction: %w", err)
	}
	if path, err = path.WithChannels(r.sig.Channels()...); err != nil {
		return sigops.Path{}, err
	}
	return path.WithSteps(r.options.Steps...)
}
