package explore

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/learn"
)

// byMove learns from each path's move alone, with next to no penalty.
var byMove = learn.Options{
	Steps: []string{"none"}, Depth: 1, Windows: learn.Dyadic(1), Channels: learn.Together,
	Method: learn.Ridge, Penalty: 1e-9,
}

// lines returns straight paths that move by the given numbers, each with its label.
func lines(moves []float64, labels ...string) datasets.Dataset { return points(moves, labels...).Data }

func modelOf(data datasets.Dataset, options learn.Options) learn.Model {
	return testkit.Must(Train(context.Background(), data, options))
}

func scoreOf(model learn.Model, test datasets.Dataset) Score {
	return testkit.Must(Evaluate(context.Background(), model, test, sigops.BatchOptions{}))
}

func signModel() learn.Model {
	return modelOf(lines([]float64{1, -1, 2, -2, 3, -3}, "up", "down"), byMove)
}

func warns(t *testing.T, warnings []string, phrases ...string) {
	t.Helper()
	if !slices.EqualFunc(warnings, phrases, strings.Contains) {
		t.Errorf("got the warnings %q, want %q", warnings, phrases)
	}
}

func TestAScoreCountsWhatTheModelGotRight(t *testing.T) {
	test := lines([]float64{0.3, 0.2, -0.1, 0.1, -0.2}, "up", "up", "up", "down", "down")
	score := scoreOf(signModel(), test)
	// Of the six pairs of an up and a down, five are in order. The interval is scipy's for 3 of 5.
	testkit.Near(t, "the accuracy, the AUC and the interval",
		[]float64{score.Accuracy, score.AUC, score.Low, score.High},
		[]float64{0.6, 5.0 / 6, 0.2307242813, 0.8823792258}, 1e-9)
	if !slices.Equal(score.Mistakes.Table.Col("id").Records(), []string{"2", "3"}) || !math.IsNaN(score.R2) {
		t.Errorf("got R² %v, and the mistakes %v", score.R2, score.Mistakes.Table)
	}
	testkit.Near(t, "taken for up", score.Confusion.Col("up").Float(), []float64{1, 2}, 0)
	warns(t, score.Warnings)
}

func TestAScoreOfNumbersHasTheirResiduals(t *testing.T) {
	model := modelOf(lines([]float64{1, 2, 3, 4, 5}, "1.5", "2.5", "3.5", "4.5", "5.5"), byMove)
	score := scoreOf(model, lines([]float64{0.5, 1.5, 4.5, 7}, "0", "2", "7", ""))
	testkit.Near(t, "the residuals", score.Residuals, []float64{-1, 0, 2}, 1e-8)
	testkit.Near(t, "R² and RMSE", []float64{score.R2, score.RMSE}, []float64{1 - 5.0/26, math.Sqrt(5.0 / 3)}, 1e-8)
	if !math.IsNaN(score.Accuracy) || score.Low > score.R2 || score.High < score.R2 {
		t.Errorf("got the accuracy %v, and the interval from %v to %v", score.Accuracy, score.Low, score.High)
	}
	warns(t, score.Warnings, "leaves out 1 path with no label")
	warns(t, scoreOf(model, lines([]float64{1, 2}, "3")).Warnings, "no R²")
	_, err := Evaluate(t.Context(), model, lines([]float64{1, 2}, "3", "tall"), sigops.BatchOptions{})
	testkit.Refused(t, err, `path "1" has the label "tall"`)
}

func TestALabelUnseenInTrainingCountsAsAMistake(t *testing.T) {
	score := scoreOf(signModel(), lines([]float64{2, -2, 0.01, 1}, "up", "down", "level", "up"))
	testkit.Near(t, "the accuracy and the AUC", []float64{score.Accuracy, score.AUC}, []float64{0.75, 1}, 1e-15)
	warns(t, score.Warnings, "lacked 1 label of these paths (level)")
}

func TestATestSetOfOneClassHasAnAccuracyAndNoAUC(t *testing.T) {
	score := scoreOf(signModel(), lines([]float64{2, -2}, "up"))
	if score.Accuracy != 0.5 || !math.IsNaN(score.AUC) {
		t.Errorf("got %v and %v", score.Accuracy, score.AUC)
	}
	warns(t, score.Warnings, "no AUC")
}

func renamed(data datasets.Dataset, channels []int, names ...string) datasets.Dataset {
	data.Channels = names
	data.Tracks = slices.Clone(data.Tracks)
	for i, track := range data.Tracks {
		data.Tracks[i].Path = testkit.Must(pathOfChannels(track.Path, channels, names))
	}
	return data
}

func TestAModelFindsItsChannelsByName(t *testing.T) {
	source := walks(1, 12, 3, "a", "b")
	train := renamed(source, []int{0, 1}, "east", "north")
	model := modelOf(train, byMove)
	predict := func(data datasets.Dataset) (Prediction, error) {
		return Predict(t.Context(), model, data, sigops.BatchOptions{})
	}
	want := testkit.Must(predict(train)).Probabilities.RawMatrix().Data
	for name, c := range map[string]struct {
		data     datasets.Dataset
		warnings []string
	}{
		"swapped":  {data: renamed(source, []int{1, 0}, "North", "East")},
		"no names": {data: renamed(source, []int{0, 1}, "x1", "x2")},
		"one more": {renamed(source, []int{2, 0, 1}, "height", "east", "north"), []string{"(height)"}},
	} {
		got := testkit.Must(predict(c.data))
		testkit.Near(t, name, got.Probabilities.RawMatrix().Data, want, 0)
		warns(t, got.Warnings, c.warnings...)
	}
	for phrase, data := range map[string]datasets.Dataset{
		"2 channels (open, close)": renamed(source, []int{0, 1}, "open", "close"),
		"1 channel (east)":         renamed(source, []int{0}, "east"),
		"3 channels (x1, x2, x3)":  source,
	} {
		testkit.Refused(t, testkit.Err(predict(data)), phrase, "the training set has 2 (east, north)")
	}
}

func TestWindowsThatOverlapGetAWarning(t *testing.T) {
	series := dataset([]sigops.Path{pathOf(1, testkit.Walk(testkit.Rand(2), 200, 1)...)})
	cut := func(step int) datasets.Dataset {
		windows := testkit.Must(series.Windows(11, step))
		for i := range windows.Tracks {
			windows.Tracks[i].Label = fmt.Sprint(i % 2)
		}
		return windows
	}
	warns(t, modelOf(cut(4), byMove).Warnings, "TimeOrder: true, Gap: 2}")
	warns(t, modelOf(cut(10), byMove).Warnings)
	ordered := byMove
	ordered.TimeOrder, ordered.Gap = true, 2
	warns(t, modelOf(cut(4), ordered).Warnings)
	warns(t, testkit.Must(MMDTest(t.Context(), cut(4), cut(10), learn.MMDOptions{})).Warnings, "overlap")
}

func TestWindowFeaturesServeTheOtherReports(t *testing.T) {
	train, test := walks(3, 20, 2, "a", "b"), walks(4, 10, 2, "a", "b")
	recipe := learn.Recipe{Steps: []string{"time"}, Depth: 2, Windows: learn.Dyadic(2)}
	of := func(data, scaledBy datasets.Dataset) Features {
		return testkit.Must(WindowFeatures(t.Context(), data, scaledBy, recipe, sigops.BatchOptions{}))
	}
	features := of(train, train)
	if len(features.Words) != 36 || !slices.Contains(constantWords(features), "(t,t)[0.5:1]") {
		t.Errorf("got the words %v", features.Words)
	}
	_, errs := everyReport(t.Context(), train, features)
	for name, err := range errs {
		if name == "decay" {
			testkit.Refused(t, err, "a row is not one signature")
		} else if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	testkit.Must(Classify(t.Context(), features, of(test, train), ClassifyOptions{}))
	_, err := Classify(t.Context(), features, of(test, test), ClassifyOptions{})
	testkit.Refused(t, err, "scaled differently")
	testkit.Refused(t, testkit.Err(features.SignatureTable()), "a row is not one signature")
}

func TestAnomaliesAreListedFromTheFurthest(t *testing.T) {
	reference, data := walks(5, 60, 2, "calm"), walks(6, 10, 2, "calm")
	data.Tracks[7] = datasets.Track{ID: "jump", Label: "wild", Path: pathOf(2, 0, 0, 30, -20, 0, 1)}
	got := testkit.Must(Conformance(t.Context(), reference, data, learn.ConformanceOptions{}))
	if got.Table.Col("id").Records()[0] != "jump" || !got.Flagged[7] || got.AUC != 1 {
		t.Errorf("got the AUC %v, and %v", got.AUC, got.Table)
	}
}

// learningReports runs each study of a model, and those that need none.
func learningReports(t *testing.T, data datasets.Dataset) map[string]Report {
	options := learn.Options{Steps: []string{"time"}, Depth: 2, Windows: learn.Dyadic(2), Channels: learn.Together}
	model := modelOf(data, options)
	score := scoreOf(model, data)
	explanation := testkit.Must(Explain(t.Context(), model, data, sigops.BatchOptions{}))
	towards := data.Tracks[0].Label
	morphing := testkit.Must(Morph(t.Context(), model, data.Tracks[1], towards, data, MorphOptions{Steps: 2}))
	anomalies := testkit.Must(Conformance(t.Context(), data, data, learn.ConformanceOptions{}))
	return map[string]Report{
		"trials": testkit.Must(Trials(model)), "score": score.Report, "roc": score.ROC, "mistakes": score.Mistakes,
		"prediction": score.Prediction.Report, "explanation": explanation.Report,
		"variations": explanation.Drawing.Report, "morphing": morphing.Report,
		"anomalies": anomalies.Report, "furthest": anomalies.Furthest,
		"shift": testkit.Must(MMDTest(t.Context(), data, data, learn.MMDOptions{})).Report,
	}
}

func TestEveryReportOfLearningIsDrawnAndKeepsMarkupAsText(t *testing.T) {
	const markup = "<b>x</b>"
	for _, channels := range [][]string{{markup}, {"t"}, {markup, "y"}, {markup, "t"}, {markup, "b", "time", "d"}} {
		for _, labels := range [][]string{{markup, "plain"}, {"0.1", "0.7", "2", "-1", "0.3", "5"}} {
			data := renamed(walks(7, 10, 4, labels...), []int{0, 1, 2, 3}[:len(channels)], channels...)
			data.Tracks[0].ID = markup
			data.Tracks[2].Path = testkit.Must(data.Tracks[2].Path.Slice(0, 1))
			data.Tracks[3].Times = []float64{0, 0, 1, 5, 5, 9}
			for name, report := range learningReports(t, data) {
				var written string
				if report.Table.Ncol() > 0 {
					written = testkit.Must(frames.HTML(report.Table, frames.Format{}))
				}
				if len(report.Figure.Panels) > 0 {
					written += string(testkit.Must(report.Figure.Encode("svg")))
				}
				if strings.Contains(written, markup) || strings.Contains(written+report.Text, "NaN") {
					t.Errorf("%s of %q with the labels %q has markup or NaN", name, channels, labels)
				}
			}
		}
	}
}

func TestReportsOfPathsThatAreAllAlike(t *testing.T) {
	same := lines(slices.Repeat([]float64{1}, 30), "a", "b")
	anomalies := testkit.Must(Conformance(t.Context(), same, same, learn.ConformanceOptions{}))
	shift := testkit.Must(MMDTest(t.Context(), same, same, learn.MMDOptions{}))
	testkit.Must(anomalies.Figure.Encode("svg"))
	testkit.Must(shift.Figure.Encode("svg"))
	if slices.Contains(anomalies.Flagged, true) || shift.PValue != 1 {
		t.Errorf("got the flags %v and the p-value %v", anomalies.Flagged, shift.PValue)
	}
	testkit.Refused(t, testkit.Err(Train(t.Context(), same, learn.Options{})), "every feature is the same")
}

func TestLearningNamesThePathAtFault(t *testing.T) {
	var batch sigops.BatchOptions
	var empty datasets.Dataset
	good, unlabelled := lines([]float64{1, 2, 3}, "a", "b"), lines([]float64{1, 2, 3})
	huge := lines([]float64{1, 1.7e308}, "a")
	deep := modelOf(good, learn.Options{Depth: 3, Method: learn.Ridge})
	for phrase, err := range map[string]error{
		`path "1"`:           testkit.Err(Train(t.Context(), lines([]float64{1, 2, 3}, "a", "", "b"), byMove)),
		"label":              testkit.Err(Train(t.Context(), unlabelled, byMove)),
		"use Conformance":    testkit.Err(Train(t.Context(), lines([]float64{1, 2}, "a"), byMove)),
		"use Predict":        testkit.Err(Evaluate(t.Context(), deep, unlabelled, batch)),
		`path "1": a window`: testkit.Err(Evaluate(t.Context(), deep, huge, batch)),
		"no paths":           testkit.Err(Evaluate(t.Context(), deep, empty, batch)),
		"model is empty":     testkit.Err(Explain(t.Context(), learn.Model{}, good, batch)),
		"the reference set":  testkit.Err(Conformance(t.Context(), empty, good, learn.ConformanceOptions{})),
		"the second sample":  testkit.Err(MMDTest(t.Context(), good, walks(8, 3, 2), learn.MMDOptions{})),
	} {
		testkit.Refused(t, err, phrase)
	}
}
