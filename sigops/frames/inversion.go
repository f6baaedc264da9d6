package frames

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/sigbook/sigbook/internal/overlay"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

// Stages returns a row for each stage of an inversion: its name, segments and
// residual, and whether it led to the result. If original is not the zero Path,
// the column error holds each stage's reconstruction error. Where data was restored,
// the original may be that data, and the stages that have none then have NaN.
func Stages(result invert.Result, original sigops.Path) (dataframe.DataFrame, error) {
	pair, err := overlay.New(result, original)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	stages := result.Stages
	rows := len(result.Stages)
	columns := []series.Series{
		counter("stage", rows, 1),
		textColumn("name", rows, func(i int) string { return stages[i].Name }),
		intColumn("segments", rows, func(i int) int { return segments(stages[i].Path) }),
		floatColumn("residual", rows, func(i int) float64 { return stages[i].Residual }),
	}
	if original.Len() > 0 {
		distances := make([]float64, rows)
		for i, stage := range stages {
			compared, err := pair.Stage(stage)
			if err != nil {
				return dataframe.DataFrame{}, fmt.Errorf("stage %d: %w", i+1, err)
			}
			distances[i] = compared.Distance()
		}
		columns = append(columns, series.New(distances, series.Float, "error"))
	}
	chosen := collect(rows, func(i int) bool { return stages[i].Chosen })
	return join(append(columns, series.New(chosen, series.Bool, "chosen"))...)
}

// Residuals returns the columns level and residual.
func Residuals(result invert.Result) (dataframe.DataFrame, error) {
	if len(result.ResidualByLevel) == 0 {
		return dataframe.DataFrame{}, errors.New("the result has no residuals")
	}
	return join(
		counter("level", len(result.ResidualByLevel), 1),
		series.New(result.ResidualByLevel, series.Float, "residual"),
	)
}

// Results returns a row for each result: its number, method, segments,
// residual, shuffle defect, verdict, why it stopped, its warnings and its
// uncertainty. Given an original for each, it also has the column error. A result
// with no path, as from a bad row of a batch, has NaN for its measures.
func Results(results []invert.Result, originals []sigops.Path) (dataframe.DataFrame, error) {
	pairs, err := overlay.Batch(results, originals)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	rows := len(results)
	measure := func(name string, of func(i int) float64) series.Series {
		return floatColumn(name, rows, func(i int) float64 {
			if results[i].Path.Len() == 0 {
				return math.NaN()
			}
			return of(i)
		})
	}
	columns := []series.Series{
		counter("path", rows, 0),
		textColumn("method", rows, func(i int) string { return string(results[i].Method) }),
		intColumn("segments", rows, func(i int) int { return segments(results[i].Path) }),
		measure("residual", func(i int) float64 { return results[i].Residual }),
	}
	if len(originals) > 0 {
		columns = append(columns, measure("error", func(i int) float64 { return pairs[i].Distance() }))
	}
	return join(append(columns,
		measure("shuffle defect", func(i int) float64 { return results[i].ShuffleDefect }),
		textColumn("verdict", rows, func(i int) string { return string(results[i].Verdict) }),
		textColumn("stop", rows, func(i int) string { return results[i].Stop }),
		textColumn("warnings", rows, func(i int) string { return strings.Join(results[i].Warnings, "; ") }),
		measure("uncertainty", func(i int) float64 { return results[i].Uncertainty }),
	)...)
}

func segments(path sigops.Path) int { return max(path.Len()-1, 0) }
