package explore

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/internal/rowerr"
	"github.com/sigbook/sigbook/internal/label"
	"github.com/sigbook/sigbook/internal/moments"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops/frames"
)

// mostWorst is how many of the largest residuals are drawn.
const mostWorst = 10

// scoreNumbers fills in the score of a regression on the labelled paths.
func (s *Score) scoreNumbers(test datasets.Dataset, labelled []int) error {
	truth := make([]float64, len(labelled))
	for i, path := range labelled {
		value, isNumber := label.Number(test.Tracks[path].Label)
		if !isNumber {
			return rowerr.At(path, fmt.Errorf("the model predicts numbers, but path %q has the label %q",
				pathName(test, path), test.Tracks[path].Label))
		}
		truth[i] = value
	}
	predicted := pick(s.Prediction.Numbers, labelled)
	s.Residuals = floats.SubTo(make([]float64, len(truth)), truth, predicted)
	count := float64(len(truth))
	s.RMSE = floats.Norm(s.Residuals, 2) / math.Sqrt(count)
	paths := prose.Count(len(truth), "labelled test path")
	if slices.Min(truth) == slices.Max(truth) {
		s.Text = fmt.Sprintf("The root mean squared error is %.4g, on %s.", s.RMSE, paths)
		s.Warnings = []string{"there is no R², which needs labels that vary"}
	} else {
		s.R2 = stat.RSquaredFrom(predicted, truth, nil)
		s.Low, s.High = bootstrapR2(predicted, truth)
		s.Text = fmt.Sprintf("R² %.3f on %s. The 95%% interval is %.3f to %.3f.", s.R2, paths, s.Low, s.High)
	}
	var tableErr, figureErr error
	s.Table, tableErr = frames.FromRows(
		[]string{"paths", "R²", "root mean squared error", "mean absolute error", "mean residual"},
		[]any{len(truth), s.R2, s.RMSE, floats.Norm(s.Residuals, 1) / count, floats.Sum(s.Residuals) / count})
	s.Figure, figureErr = drawResiduals(truth, predicted, s.Residuals)
	return cmp.Or(tableErr, figureErr, s.findWorst(test, labelled))
}

// bootstrapR2 returns the percentile interval. The labels must vary.
func bootstrapR2(predicted, truth []float64) (low, high float64) {
	const resamples, tail = 1000, 0.025
	random := rand.New(rand.NewPCG(0, 0))
	var scores []float64
	for len(scores) < resamples {
		drawn := make([]int, len(truth))
		for i := range drawn {
			drawn[i] = random.IntN(len(truth))
		}
		values := pick(truth, drawn)
		if slices.Min(values) < slices.Max(values) {
			scores = append(scores, stat.RSquaredFrom(pick(predicted, drawn), values, nil))
		}
	}
	return moments.Quantile(scores, tail), moments.Quantile(scores, 1-tail)
}

// findWorst lists the paths from the largest residual down, and draws the first.
func (s *Score) findWorst(test datasets.Dataset, labelled []int) (err error) {
	order := highest(magnitudes(s.Residuals), len(labelled))
	rows := pick(labelled, order)
	predicted := pick(s.Prediction.Numbers, rows)
	sketches := make([]plotting.Sketch, min(mostWorst, len(rows)))
	for i := range sketches {
		note := fmt.Sprintf("%.3g, taken for %.3g", predicted[i]+s.Residuals[order[i]], predicted[i])
		sketches[i] = sketch(test.Tracks[rows[i]], 0, pathName(test, rows[i]), note)
	}
	layout := plotting.SketchOptions{Title: "The largest residuals", YDown: test.YDown}
	layout.Columns = evenColumns(len(sketches), sketchColumns(test))
	s.Mistakes.Figure, err = plotting.Sketches(layout, sketches...)
	test.Tracks = pick(test.Tracks, rows)
	s.Mistakes.Table = dataframe.New(append(identify(test), series.New(predicted, series.Float, "predicted"),
		series.New(pick(s.Residuals, order), series.Float, "residual"))...)
	return err
}
