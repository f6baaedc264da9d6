package explore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/frames"
)

// A Classification is a label for each test path, and how many were right. Its
// report gives the accuracy for each class and draws the confusion matrix, or,
// if the test paths have no labels, lists the predictions.
type Classification struct {
	Report
	// Predicted holds the label given to each test path.
	Predicted []string
	// Accuracy is the share of the labelled test paths that got their own
	// label, or NaN if none has a label.
	Accuracy float64
	// Confusion counts the test paths, with a row for each true label and a
	// column for each predicted one.
	Confusion dataframe.DataFrame
	// Mistakes lists and draws the test paths that got another label than their own.
	Mistakes Report
}

// ClassifyOptions control the classifier.
type ClassifyOptions struct {
	// Neighbours is how many training paths vote. The default is 1. Of labels
	// that tie, the one with the nearest voter wins.
	Neighbours int
	// Workers is the most goroutines to use. Zero means GOMAXPROCS.
	Workers int
	// Progress, if not nil, is told how many test paths are done.
	Progress sigops.Progress
}

// Classify gives each test path the label of its nearest training path. Both
// sets of features must be made the same way, and both are standardised by the
// means and deviations of the training set alone.
func Classify(ctx context.Context, train, test Features, options ClassifyOptions) (Classification, error) {
	voters := cmp.Or(options.Neighbours, 1)
	known, scaler, err := train.standardised()
	if err = cmp.Or(err, checkLabelled(train.Data)); err != nil {
		return Classification{}, fmt.Errorf("the training set: %w", err)
	}
	if err := test.check(); err != nil {
		return Classification{}, fmt.Errorf("the test set: %w", err)
	}
	sameName := func(a, b Word) bool { return a.Name == b.Name }
	if train.Basis != test.Basis || !slices.EqualFunc(train.Words, test.Words, sameName) {
		return Classification{}, fmt.Errorf("the training set has %d words up to %s and the test set %d up to %s: "+
			"make both with the same channels, depth, steps and basis",
			len(train.Words), train.lastWord().Name, len(test.Words), test.lastWord().Name)
	}
	if !reflect.DeepEqual(train.Extractor, test.Extractor) {
		return Classification{}, errors.New("the features of the two sets are scaled differently: " +
			"scale the windows of the test set by the training set")
	}
	if voters < 1 || voters > len(train.Data.Tracks) {
		return Classification{}, fmt.Errorf("the number of neighbours must be from 1 to the %d training paths, not %d",
			len(train.Data.Tracks), voters)
	}
	batch := sigops.BatchOptions{Workers: options.Workers, Progress: options.Progress}
	all, err := nearestToEach(ctx, known, scaler.apply(test.Values), voters, batch)
	if err != nil {
		return Classification{}, err
	}
	c := Classification{Accuracy: math.NaN()}
	for _, around := range all {
		c.Predicted = append(c.Predicted, vote(train.Data, around))
	}
	if !hasLabels(test.Data) {
		c.Text = "The test paths have no labels to check the predictions against."
		c.Table = predictions(test.Data, c.Predicted)
		return c, nil
	}
	if err := cmp.Or(c.score(test.Data), c.findMistakes(test.Data)); err != nil {
		return Classification{}, err
	}
	c.Text += fmt.Sprintf(", by the nearest %d of %s.", voters, prose.Count(len(train.Data.Tracks), "training path"))
	return c, nil
}

func vote(train datasets.Dataset, around []neighbour) (winner string) {
	votes := map[string]int{}
	for _, near := range around {
		votes[train.Tracks[near.row].Label]++
	}
	for _, near := range around {
		label := train.Tracks[near.row].Label
		if votes[label] > votes[winner] {
			winner = label
		}
	}
	return winner
}

func predictions(data datasets.Dataset, predicted []string) dataframe.DataFrame {
	return dataframe.New(append(identify(data), series.New(predicted, series.String, "predicted"))...)
}

// score fills in the accuracy, the confusion matrix and the report.
func (c *Classification) score(test datasets.Dataset) (err error) {
	labels := append(test.Labels(), c.Predicted...)
	classes := classesOf(slices.DeleteFunc(labels, func(label string) bool { return label == "" }))
	position := positions(classes)
	names := classNames(classes)
	size := len(classes)
	const valuesPerCount = 6 // its memory in the matrix, the dataframe and the figure
	err = limit.Check(valuesPerCount*float64(size)*float64(size), "a confusion matrix of %d classes", size)
	if err != nil {
		return err
	}
	counts := mat.NewDense(size, size, nil)
	for i, track := range test.Tracks {
		if track.Label != "" {
			counts.RawRowView(position[track.Label])[position[c.Predicted[i]]]++
		}
	}
	right, labelled := mat.Trace(counts), mat.Sum(counts)
	c.Accuracy = right / labelled
	c.Text = fmt.Sprintf("Accuracy %s: %.0f of %.0f labelled test paths are right",
		percent(c.Accuracy), right, labelled)

	var rows [][]any
	columns := []series.Series{series.New(names, series.String, "true label")}
	for i, name := range names {
		columns = append(columns, series.New(mat.Col(nil, i, counts), series.Int, name))
		paths := floats.Sum(counts.RawRowView(i))
		if paths > 0 {
			rows = append(rows, []any{name, int(paths), int(counts.At(i, i)), counts.At(i, i) / paths})
		}
	}
	c.Confusion = dataframe.New(columns...)
	if c.Table, err = frames.FromRows([]string{"label", "paths", "right", "accuracy"}, rows...); err != nil {
		return err
	}
	c.Figure, err = plotting.HeatMap(counts, plotting.HeatOptions{
		Title: "Confusion matrix\naccuracy " + percent(c.Accuracy),
		X:     "predicted label", Y: "true label", Rows: names, Columns: names,
	})
	return err
}

func (c *Classification) findMistakes(test datasets.Dataset) (err error) {
	var rows []int
	var notes []string
	for i, track := range test.Tracks {
		if track.Label != "" && track.Label != c.Predicted[i] {
			rows = append(rows, i)
			notes = append(notes, "taken for "+c.Predicted[i])
		}
	}
	c.Mistakes.Text = prose.Count(len(rows), "mistake") + "."
	if len(rows) == 0 {
		return nil
	}
	c.Mistakes.Figure, err = drawTracks(test, "Mistakes", rows, notes)
	test.Tracks = pick(test.Tracks, rows)
	c.Mistakes.Table = predictions(test, pick(c.Predicted, rows))
	return err
}
