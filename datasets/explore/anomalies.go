package explore

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/label"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops/learn"
)

// Anomalies say how far each path is from a reference set. The report lists the paths from the
// furthest down, and draws their scores beside those of the reference set.
type Anomalies struct {
	Report
	// Scores holds each path's Mahalanobis distance to the nearest reference path, and PValues
	// the chance that a path like the reference set's is as far.
	Scores, PValues []float64
	// Flagged says whether each score is above the Threshold.
	Flagged   []bool
	Threshold float64
	// AUC says how well the scores pick out the paths whose class the reference set lacks.
	// It is NaN unless there are labelled paths of both kinds.
	AUC float64
	// Furthest draws the paths with the highest scores.
	Furthest Report
}

// mostFurthest is how many paths are drawn.
const mostFurthest = 10

// Conformance flags the paths that are unlike a reference set of ordinary ones, as [learn.Conformance] does.
// Labels play no part in that.
func Conformance(
	ctx context.Context, reference, data datasets.Dataset, options learn.ConformanceOptions,
) (Anomalies, error) {
	known, err := tracksOf(reference)
	if err != nil {
		return Anomalies{}, fmt.Errorf("the reference set: %w", err)
	}
	aligned, err := align(data, channelNames(reference), "the reference set")
	if err != nil {
		return Anomalies{}, err
	}
	found, err := learn.Conformance(ctx, known, aligned.tracks, options)
	if err != nil {
		return Anomalies{}, named(err, data)
	}
	a := Anomalies{Scores: found.Scores, PValues: found.PValues, Flagged: found.Flagged, Threshold: found.Threshold}
	a.Warnings = slices.Concat(aligned.warnings, found.Warnings)
	flagged := len(slices.DeleteFunc(slices.Clone(a.Flagged), func(flag bool) bool { return !flag }))
	a.Text = fmt.Sprintf("Flagged: %d of %s, or %s. The threshold of %.3g would flag about %s of paths like "+
		"the %d of the reference set. The features are of %v.", flagged, prose.Count(len(a.Scores), "path"),
		percent(float64(flagged)/float64(len(a.Scores))), a.Threshold, percent(found.FalseAlarms), len(known),
		found.Recipe)
	a.scoreByLabels(reference, data)
	a.Figure, err = drawHistograms(
		plotting.LineOptions{Title: "Conformance to the reference set", X: "score", Y: "share of paths", LogX: true},
		"threshold", a.Threshold,
		plotting.Series{Name: "reference, held out", X: found.Calibration},
		plotting.Series{Name: "scored", X: a.Scores})
	return a, cmp.Or(err, a.list(reference, aligned.data, found.Nearest))
}

// scoreByLabels fills in the AUC, if the labels say which paths are anomalies.
func (a *Anomalies) scoreByLabels(reference, data datasets.Dataset) {
	a.AUC = math.NaN()
	if !hasLabels(reference) || label.Guess(reference.Labels()).Measured {
		return
	}
	ordinary := positions(classesOf(reference.Labels()))
	var scores []float64
	var foreign []bool
	for i, track := range data.Tracks {
		_, isOrdinary := ordinary[track.Label]
		if track.Label != "" {
			scores, foreign = append(scores, a.Scores[i]), append(foreign, !isOrdinary)
		}
	}
	curve, err := learn.ROC(scores, foreign)
	if err == nil {
		a.AUC = curve.AUC
		a.Text += fmt.Sprintf(" For labels that the reference set lacks, the AUC is %.3f.", a.AUC)
	}
}

// list fills in the table, and draws its first paths.
func (a *Anomalies) list(reference, data datasets.Dataset, nearest []int) (err error) {
	rows := highest(a.Scores, len(a.Scores))
	neighbours, notes := make([]string, len(rows)), make([]string, len(rows))
	for i, row := range rows {
		neighbours[i] = pathName(reference, nearest[row])
		notes[i] = fmt.Sprintf("score %.4g", a.Scores[row])
	}
	a.Furthest.Figure, err = drawTracks(data, "The furthest paths", rows[:min(mostFurthest, len(rows))], notes)
	data.Tracks = pick(data.Tracks, rows)
	a.Table = dataframe.New(append(identify(data),
		series.New(pick(a.Scores, rows), series.Float, "score"),
		series.New(pick(a.PValues, rows), series.Float, "p-value"),
		series.New(pick(a.Flagged, rows), series.Bool, "flagged"),
		series.New(neighbours, series.String, "nearest reference"))...)
	return cmp.Or(a.Table.Err, err)
}
