package explore

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/moments"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops/frames"
)

// Summary counts the paths of each class, with their numbers of points and their
// median ℓ¹ length.
func Summary(data datasets.Dataset) (Report, error) {
	if err := checkData(data); err != nil {
		return Report{}, err
	}
	classes := classesOf(data.Labels())
	var rows [][]any
	for _, class := range classes {
		var points, lengths []float64
		for _, i := range class.members {
			path := data.Tracks[i].Path
			points = append(points, float64(path.Len()))
			lengths = append(lengths, path.Length())
		}
		fewest, most := int(floats.Min(points)), int(floats.Max(points))
		rows = append(rows, []any{
			class.name(), len(points), fewest, moments.Median(points), most, moments.Median(lengths),
		})
	}
	text := fmt.Sprintf("%s: %s in %s (%s)", cmp.Or(data.Name, "The dataset"), prose.Count(len(data.Tracks), "path"),
		prose.Count(len(channelNames(data)), "channel"), strings.Join(channelNames(data), ", "))
	if hasLabels(data) {
		text += ", with " + prose.Count(len(classes), "label")
	}
	columns := []string{"label", "paths", "fewest points", "median points", "most points", "median length"}
	table, err := frames.FromRows(columns, rows...)
	return Report{Text: text + ".", Table: table}, err
}

// Channels gives the range, mean and standard deviation of each channel, over
// every point of the dataset.
func Channels(data datasets.Dataset) (Report, error) {
	if err := checkData(data); err != nil {
		return Report{}, err
	}
	var rows [][]any
	for channel, name := range channelNames(data) {
		var values []float64
		for _, track := range data.Tracks {
			values = append(values, track.Path.Channel(channel)...)
		}
		mean, deviation := moments.MeanAndDeviation(values)
		rows = append(rows, []any{name, floats.Min(values), mean, floats.Max(values), deviation})
	}
	table, err := frames.FromRows([]string{"channel", "least", "mean", "greatest", "deviation"}, rows...)
	return Report{Table: table}, err
}

const (
	// A grid has a column for each of up to mostClasses classes, with up to mostEach paths in it.
	mostClasses, mostEach = 40, 20
	// A grid that is not by class shows as many paths as mixedClasses classes would.
	mixedClasses = 10
	// A row has room for so many shapes in the plane, or so many series, which are wider.
	shapesAcross, seriesAcross = 10, 5
)

// Grid draws the first paths of each class, up to each of them and at most 20, a
// class to a column. A dataset with one class, with more than 40, or with fewer
// than two paths to a class is drawn in its own order, with ten times as many.
func Grid(data datasets.Dataset, each int) (Report, error) {
	if err := cmp.Or(checkData(data), checkCount("paths of each class", each)); err != nil {
		return Report{}, err
	}
	each = min(each, mostEach)
	classes := classesOf(data.Labels())
	columns := sketchColumns(data)
	var sketches []plotting.Sketch
	shown := 0
	if len(classes) == 1 || len(classes) > mostClasses || len(classes) > len(data.Tracks)/2 {
		shown = min(mixedClasses*each, len(data.Tracks))
		for _, track := range data.Tracks[:shown] {
			sketches = append(sketches, sketch(track, 0, track.ID, ""))
			if len(classes) > 1 && track.Label != track.ID {
				sketches[len(sketches)-1].Note = track.Label
			}
		}
	} else {
		columns = evenColumns(len(classes), columns)
		sketches, shown = byClass(data, classes, columns, each)
	}
	title := data.Name
	if shown < len(data.Tracks) {
		title = strings.TrimPrefix(fmt.Sprintf("%s\n%d of the %d paths", title, shown, len(data.Tracks)), "\n")
	}
	options := plotting.SketchOptions{Title: title, Columns: columns, YDown: data.YDown}
	figure, err := plotting.Sketches(options, sketches...)
	return Report{Figure: figure}, err
}

// byClass lays out bands of classes, each class down a column.
func byClass(data datasets.Dataset, classes []class, columns, each int) (sketches []plotting.Sketch, shown int) {
	colours := positions(classes)
	for band := range slices.Chunk(classes, columns) {
		for row := range each {
			panels := make([]plotting.Sketch, columns)
			before := shown
			for i, class := range band {
				if row < len(class.members) {
					panels[i] = sketch(data.Tracks[class.members[row]], colours[class.label], "", "")
					shown++
				}
				if row == 0 {
					panels[i].Title = class.name()
				}
			}
			if shown > before {
				sketches = append(sketches, panels...)
			}
		}
	}
	return sketches, shown
}

func sketch(track datasets.Track, colour int, title, note string) plotting.Sketch {
	return plotting.Sketch{Title: title, Note: note, Path: track.Path, Strokes: track.Strokes, Colour: colour}
}

// sketchColumns is how many of the dataset's paths fit in a row.
func sketchColumns(data datasets.Dataset) int {
	if isPlane(data) {
		return shapesAcross
	}
	return seriesAcross
}

// evenColumns spreads count panels evenly over the fewest rows.
func evenColumns(count, most int) int {
	rows := (count + most - 1) / most
	return (count + rows - 1) / rows
}

// isPlane reports whether the paths are shapes in the plane, and not series in time.
func isPlane(data datasets.Dataset) bool {
	return data.Tracks[0].Path.Dim() == 2 && timeChannel(data) < 0
}

func channelNames(data datasets.Dataset) []string {
	path := data.Tracks[0].Path
	names := path.Channels()
	if names == nil && len(data.Channels) == path.Dim() {
		return data.Channels
	}
	for channel := len(names); channel < path.Dim(); channel++ {
		names = append(names, "x"+strconv.Itoa(channel+1))
	}
	return names
}
