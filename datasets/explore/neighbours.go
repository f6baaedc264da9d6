package explore

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/moments"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops"
)

// Neighbours reports the path with the given id, then the count paths nearest to
// it by their standardised features. If no path has exactly that id, it is
// looked up as by [datasets.Dataset.Find], so a label serves, in any letter case.
func Neighbours(features Features, id string, count int) (Report, error) {
	standard, _, err := features.standardised()
	if err = cmp.Or(err, checkCount("neighbours", count)); err != nil {
		return Report{}, err
	}
	if slices.ContainsFunc(features.Data.Tracks, func(track datasets.Track) bool { return track.ID == id }) {
		id = "id:" + id // an id may be a label too
	}
	found, err := features.Data.Find(id)
	if err != nil {
		return Report{}, err
	}
	row := slices.IndexFunc(features.Data.Tracks, func(track datasets.Track) bool { return track.ID == found.ID })
	closeness := make([]float64, len(features.Data.Tracks))
	for other := range closeness {
		closeness[other] = -floats.Distance(standard.RawRowView(row), standard.RawRowView(other), 2)
	}
	closeness[row] = 1 // ahead of any copy of itself
	rows := highest(closeness, min(count, len(closeness))+1)
	closeness[row] = 0
	title := "Path " + found.ID + " and its nearest neighbours"
	return distanceReport(features.Data, title, rows, magnitudes(pick(closeness, rows)))
}

// Outliers reports the count paths that lie furthest from the rest, by the mean
// distance to their five nearest neighbours in standardised features.
func Outliers(ctx context.Context, features Features, count int, options sigops.BatchOptions) (Report, error) {
	const neighbours = 5
	standard, _, err := features.standardised()
	if err = cmp.Or(err, checkCount("outliers", count)); err != nil {
		return Report{}, err
	}
	all, err := nearestToEach(ctx, standard, standard, neighbours, options)
	if err != nil {
		return Report{}, err
	}
	distances := make([]float64, len(all))
	for row, around := range all {
		for _, near := range around {
			distances[row] += near.distance / float64(len(around))
		}
	}
	rows := highest(distances, count)
	report, err := distanceReport(features.Data, "Outliers", rows, pick(distances, rows))
	report.Text = fmt.Sprintf("The distance is the mean to the nearest %s, and its median over all paths is %.3g.",
		prose.Count(len(all[0]), "neighbour"), moments.Median(distances))
	return report, err
}

func distanceReport(data datasets.Dataset, title string, rows []int, distances []float64) (Report, error) {
	notes := make([]string, len(rows))
	for i, distance := range distances {
		notes[i] = fmt.Sprintf("distance %.3g", distance)
	}
	figure, err := drawTracks(data, title, rows, notes)
	data.Tracks = pick(data.Tracks, rows)
	columns := append(identify(data), series.New(distances, series.Float, "distance"))
	return Report{Table: dataframe.New(columns...), Figure: figure}, err
}

// drawTracks sketches the first of the rows, each in the colour of its class.
func drawTracks(data datasets.Dataset, title string, rows []int, notes []string) (plotting.Figure, error) {
	const most = 30 // sketches in one figure
	if len(rows) > most {
		title = fmt.Sprintf("%s\nthe first %d of %d", title, most, len(rows))
		rows = rows[:most]
	}
	colours := positions(classesOf(data.Labels()))
	sketches := make([]plotting.Sketch, len(rows))
	for i, track := range pick(data.Tracks, rows) {
		name := track.ID
		if track.Label != "" && track.Label != track.ID {
			name += " (" + track.Label + ")"
		}
		sketches[i] = sketch(track, colours[track.Label], name, notes[i])
	}
	columns := evenColumns(len(rows), sketchColumns(data))
	options := plotting.SketchOptions{Title: title, Columns: columns, YDown: data.YDown}
	return plotting.Sketches(options, sketches...)
}
