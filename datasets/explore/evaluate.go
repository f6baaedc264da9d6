package explore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/learn"
)

// A Score says how well a model predicts the labels of some paths. For classes, its report draws the confusion
// matrix and has a row for each class. For numbers, it draws the predictions and the residuals.
// A measure that is not for the model's kind of target is NaN.
type Score struct {
	Report
	// Accuracy is the share of the labelled paths that got their own class.
	Accuracy float64
	// R2 is 1 less the mean squared residual over the variance of the labels.
	R2 float64
	// Low and High bound the accuracy or the R², with 95% confidence. They allow for the
	// luck of the test set, if its paths are independent, and not for that of the training set.
	Low, High float64
	// AUC is the area under the ROC curve of each class against the rest, averaged over the classes.
	AUC float64
	// ROC draws those curves.
	ROC Report
	// Confusion counts the paths, with a row for each true label and a column for each predicted one.
	Confusion dataframe.DataFrame
	// RMSE is the root of the mean squared residual.
	RMSE float64
	// Residuals holds each labelled path's number less its prediction.
	Residuals []float64
	// Mistakes lists and draws the paths that got another class than their own, or that have the largest residuals.
	Mistakes Report
	// Prediction is the model's for each path, labelled or not.
	Prediction Prediction
}

// Evaluate scores a model on labelled paths, which should have had no part in its training.
func Evaluate(
	ctx context.Context, model learn.Model, test datasets.Dataset, options sigops.BatchOptions,
) (Score, error) {
	if err := checkData(test); err != nil {
		return Score{}, err
	}
	if !hasLabels(test) {
		return Score{}, errors.New("the paths have no labels to check the predictions against: " +
			"use Predict, or name the column of labels with the option Label of datasets.Load")
	}
	prediction, err := Predict(ctx, model, test, options)
	if err != nil {
		return Score{}, err
	}
	nan := math.NaN()
	s := Score{Accuracy: nan, R2: nan, Low: nan, High: nan, AUC: nan, RMSE: nan, Prediction: prediction}
	var labelled []int
	for i, track := range test.Tracks {
		if track.Label != "" {
			labelled = append(labelled, i)
		}
	}
	if model.Classes == nil {
		err = s.scoreNumbers(test, labelled)
	} else {
		err = s.scoreClasses(test, labelled, model.Classes)
	}
	if err != nil {
		return Score{}, err
	}
	s.Warnings = slices.Concat(prediction.Warnings, s.Warnings)
	if len(labelled) < len(test.Tracks) {
		s.Warnings = append(s.Warnings, fmt.Sprintf("the score leaves out %s with no label",
			prose.Count(len(test.Tracks)-len(labelled), "path")))
	}
	return s, nil
}

func (s *Score) scoreClasses(test datasets.Dataset, labelled []int, known []string) error {
	c := Classification{Predicted: s.Prediction.Labels}
	if err := cmp.Or(c.score(test), c.findMistakes(test)); err != nil {
		return err
	}
	s.Report, s.Accuracy, s.Confusion, s.Mistakes = c.Report, c.Accuracy, c.Confusion, c.Mistakes
	s.Low, s.High = wilson(s.Accuracy, len(labelled))
	s.Text += fmt.Sprintf(". The 95%% interval is %s to %s.", percent(s.Low), percent(s.High))
	labels := pick(test.Labels(), labelled)
	var unseen []string
	var curves []plotting.Series
	var areas, column []float64
	classes := classesOf(labels)
	for _, class := range classes {
		output := slices.Index(known, class.label)
		column = append(column, math.NaN())
		if output < 0 {
			unseen = append(unseen, class.label)
		}
		if output < 0 || len(classes) == 1 {
			continue
		}
		positive := make([]bool, len(labels))
		for _, member := range class.members {
			positive[member] = true
		}
		curve, err := learn.ROC(pick(mat.Col(nil, output, s.Prediction.Probabilities), labelled), positive)
		if err != nil {
			return err
		}
		curves = append(curves, plotting.Series{Name: class.label, X: curve.FalsePositives, Y: curve.TruePositives})
		areas = append(areas, curve.AUC)
		column[len(column)-1] = curve.AUC
	}
	if unseen != nil {
		s.Warnings = append(s.Warnings, fmt.Sprintf("the training set lacked %s of these paths (%s), "+
			"so all of theirs count as mistakes", prose.Count(len(unseen), "label"), someNames(unseen)))
	}
	if curves == nil {
		s.Warnings = append(s.Warnings,
			"there is no AUC, which needs paths of a class that the model knows, and of another")
		return nil
	}
	s.AUC = stat.Mean(areas, nil)
	s.Text += fmt.Sprintf(" The AUC is %.4f.", s.AUC)
	s.Table = s.Table.Mutate(series.New(column, series.Float, "AUC"))
	if len(known) == 2 && len(classes) == 2 {
		curves = curves[len(curves)-1:] // the other is its mirror image
	}
	var err error
	s.ROC.Figure, err = drawROC(fmt.Sprintf("ROC of each class against the rest\nmean AUC %.4f", s.AUC), curves)
	return cmp.Or(s.Table.Err, err)
}

// normalQuantile has 2.5% of the normal distribution above it.
const normalQuantile = 1.959963984540054

// wilson returns Wilson's 95% interval for a share of some trials. Unlike the normal one, it holds near 100%.
func wilson(share float64, trials int) (low, high float64) {
	n, square := float64(trials), normalQuantile*normalQuantile
	centre := (share + square/(2*n)) / (1 + square/n)
	reach := normalQuantile * math.Sqrt(share*(1-share)/n+square/(4*n*n)) / (1 + square/n)
	return min(max(centre-reach, 0), share), max(min(centre+reach, 1), share)
}
