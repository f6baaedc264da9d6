package invert

import (
	"fmt"
	"slices"

	"github.com/sigbook/sigbook/sigops/invert/internal/restore"
)

// samplePoints is about how many points a sample has, if the options do not say.
const samplePoints = 256

// fixes reports whether the signature leaves no choice of path.
func fixes(result Result) bool { return result.Reason == ExactPolyline && !result.Doubtful() }

// drawSamples adds the samples that the options ask for, about an outcome.
func (r *restoration) drawSamples(result *Result, s *restore.Search, outcome restore.Outcome) error {
	samples, failed := s.Samples(outcome, r.options.Samples, r.options.Seed)
	// Failed draws are all alike, so addSamples reports two or more as repeats.
	if failed == 1 {
		result.Warnings = append(result.Warnings,
			"one sample is only the best fit again, as none of its draws could be made to fit")
	}
	return r.addSamples(result, samples)
}

// addSamples judges samples, and adds them to a result.
func (r *restoration) addSamples(result *Result, samples []restore.Data) error {
	repeats := 0
	for i, data := range samples {
		var judged Result
		var err error
		if judged.Path, err = r.augmented(data); err != nil {
			return err
		}
		if judged.Data, err = r.present(data); err != nil {
			return err
		}
		if err := r.judge(&judged); err != nil {
			return err
		}
		result.Samples = append(result.Samples, Sample{judged.Path, judged.Data, judged.Residual, judged.Verdict})
		if slices.ContainsFunc(samples[:i], data.Equal) {
			repeats++
		}
	}
	warning := ""
	switch {
	case len(samples) < r.options.Samples:
		warning = fmt.Sprintf("the time ran out after %d of the %d samples", len(samples), r.options.Samples)
	case repeats > 0 && fixes(*result):
		warning = "the signature fixes the path, so the samples are all the same"
	case repeats > 0:
		warning = fmt.Sprintf("%d of the samples repeat another, as no more paths were found to fit", repeats)
	}
	if warning != "" && !slices.Contains(result.Warnings, warning) {
		result.Warnings = append(result.Warnings, warning)
	}
	return nil
}
