package explore

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/learn"
)

// Trials reports the candidates that a model was chosen from, the best first, and the score to expect of it.
func Trials(model learn.Model) (Report, error) {
	if len(model.Trials) == 0 {
		return Report{}, errNoModel
	}
	var rows [][]any
	for _, trial := range model.Trials {
		recipe := trial.Recipe
		rows = append(rows, []any{
			choose(trial.Votes, "yes", ""), string(trial.Method), cmp.Or(strings.Join(recipe.Steps, ", "), "none"),
			recipe.Depth, recipe.Windows.String(), string(recipe.Channels), trial.Features, trial.Penalty,
			trial.Score, trial.Loss, choose(trial.Limited, "no", "yes"),
		})
	}
	table, tableErr := frames.FromRows([]string{
		"votes", "method", "steps", "depth", "windows", "channels", "features", "penalty",
		scoreName(model), "loss", "converged",
	}, rows...)
	figure, err := drawTrials(model)
	report := Report{Text: describeModel(model), Table: table, Figure: figure, Warnings: model.Warnings}
	return report, cmp.Or(tableErr, err)
}

func scoreName(model learn.Model) string { return choose(model.Classes == nil, "R²", "accuracy") }

func describeModel(model learn.Model) string {
	text := fmt.Sprintf("A model of numbers, from %s. Expect an R² of %.3f",
		prose.Count(len(model.Folds), "path"), model.Score)
	if model.Classes != nil {
		text = fmt.Sprintf("A model of %d classes, from %s. Expect an accuracy of %s",
			len(model.Classes), prose.Count(len(model.Folds), "path"), percent(model.Score))
	}
	text += fmt.Sprintf(", by %scross-validation", choose(model.Nested, "nested ", ""))
	if model.Scored < len(model.Folds) {
		text += fmt.Sprintf(" on %d of them", model.Scored)
	}
	best := model.Trials[0]
	voters := len(slices.DeleteFunc(slices.Clone(model.Trials), func(t learn.Trial) bool { return !t.Votes }))
	switch {
	case len(model.Trials) == 1:
		text += fmt.Sprintf(". It is %s, at %v.", best.Method, best.Recipe)
	case voters == 1:
		text += fmt.Sprintf(". It is the best of %d candidates: %s, at %v.",
			len(model.Trials), best.Method, best.Recipe)
	default:
		text += fmt.Sprintf(". It averages the best %d of %d candidates. The first is %s, at %v.",
			voters, len(model.Trials), best.Method, best.Recipe)
	}
	if model.Compared < len(model.Folds) {
		text += fmt.Sprintf(" The folds took a sample of %d paths, so the model, which learned from all, "+
			"may well do better.", model.Compared)
	}
	if model.Limited {
		text += " Larger candidates were left out, to bound the time and the memory."
	}
	return text
}

// drawTrials sets each trial's score against its number of features.
func drawTrials(model learn.Model) (plotting.Figure, error) {
	const lowestDrawn = -1 // a wild R² would flatten the rest
	var clouds []plotting.Series
	for _, method := range []learn.Method{learn.Trees, learn.Ridge, learn.Logistic, learn.Lasso} {
		cloud := plotting.Series{Name: string(method)}
		for _, trial := range model.Trials {
			if trial.Method == method {
				cloud.X = append(cloud.X, float64(trial.Features))
				cloud.Y = append(cloud.Y, choose(trial.Score < lowestDrawn, math.NaN(), trial.Score))
			}
		}
		if cloud.X != nil {
			clouds = append(clouds, cloud)
		}
	}
	if len(model.Trials) == 1 || model.Trials[0].Score < lowestDrawn {
		return plotting.Figure{}, nil
	}
	figure, err := plotting.Lines(plotting.LineOptions{
		Title: "The candidates", X: "features", Y: scoreName(model) + " on held-out paths", LogX: true, Scatter: true,
	}, clouds...)
	figure.Height = chartHeight
	return figure, err
}
