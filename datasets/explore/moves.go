package explore

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/moments"
	"github.com/sigbook/sigbook/internal/timeline"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/learn"
)

// A sketched series shows up to mostChanged of its channels, if they change by at least leastChange of the most.
const mostChanged, leastChange = 3, 0.2

// A row of moves is one track, changed in several ways.
type moveRow struct {
	track datasets.Track
	moves []learn.Move
	// sketches has the title and highlight of each move.
	sketches []plotting.Sketch
}

// verdict words a model's prediction in a few letters.
func verdict(model learn.Model, prediction []float64) string {
	if model.Classes == nil {
		return fmt.Sprintf("predicts %.3g", prediction[0])
	}
	class := floats.MaxIdx(prediction)
	return fmt.Sprintf("%s, %.0f%%", model.Classes[class], 100*prediction[class])
}

// drawMoves draws each move with the model's prediction. Of a series, it shows the channels that change most.
func drawMoves(model learn.Model, data datasets.Dataset, title string, rows []moveRow) (Drawing, error) {
	var drawing Drawing
	var all []drawn
	var shown []int // the channels of any series
	changed := make([][]int, len(rows))
	for i, row := range rows {
		if !isPlane(data) {
			changed[i] = row.changedChannels(timeChannel(data))
		}
		shown = append(shown, changed[i]...)
	}
	shown = slices.Compact(slices.Sorted(slices.Values(shown)))
	var sketches []plotting.Sketch
	for i, row := range rows {
		for j, move := range row.moves {
			s := row.sketches[j]
			s.Path, s.Note, s.Strokes = move.Path, verdict(model, move.Prediction), row.track.Strokes
			if !isPlane(data) {
				var err error
				if s.Path, err = asSeries(data, row.track, move.Path, shown); err != nil {
					return Drawing{}, err
				}
			}
			for _, channel := range changed[i] {
				s.Channels = append(s.Channels, slices.Index(shown, channel))
			}
			sketches = append(sketches, s)
			drawing.Paths = append(drawing.Paths, move.Path)
			all = append(all, drawn{limited: move.Limited})
		}
	}
	if !isPlane(data) && slices.ContainsFunc(changed, func(c []int) bool { return len(c) < valueChannels(data) }) {
		title += "\nonly the channels that change most"
	}
	drawing.Warnings = limitWarnings(all)
	layout := plotting.SketchOptions{Title: title, SameRanges: true, YDown: data.YDown}
	layout.Columns = evenColumns(len(rows[0].moves), sketchColumns(data))
	var err error
	drawing.Figure, err = plotting.Sketches(layout, sketches...)
	return drawing, err
}

// valueChannels counts the channels other than time.
func valueChannels(data datasets.Dataset) int {
	return len(channelNames(data)) - choose(timeChannel(data) < 0, 0, 1)
}

// changedChannels lists those other than time that differ most between the first move and the last,
// for their own size.
func (r moveRow) changedChannels(time int) []int {
	first, last := r.moves[0].Path, r.moves[len(r.moves)-1].Path
	changes := make([]float64, first.Dim())
	for channel := range changes {
		_, size := moments.MeanAndDeviation(slices.Concat(first.Channel(channel), last.Channel(channel)))
		if channel == time {
			changes[channel] = math.Inf(-1)
		} else if size > 0 {
			changes[channel] = floats.Distance(first.Channel(channel), last.Channel(channel), 2) / size
		}
	}
	least := leastChange * floats.Max(changes)
	return slices.DeleteFunc(highest(changes, mostChanged), func(channel int) bool { return changes[channel] < least })
}

// asSeries returns some channels of a changed path, and the time of the track that it came from.
func asSeries(data datasets.Dataset, track datasets.Track, path sigops.Path, channels []int) (sigops.Path, error) {
	times := timeline.Shares(track.Times, track.Path.Len())
	if timeChannel(data) >= 0 {
		times = track.Path.Channel(timeChannel(data))
	}
	var flat []float64
	for i, time := range times {
		flat = append(append(flat, pick(path.Point(i), channels)...), time)
	}
	series, err := sigops.PathFromFlat(len(channels)+1, flat)
	if err != nil {
		return sigops.Path{}, err
	}
	names := pick(channelNames(data), channels)
	// A path of one channel that is called t still needs a time beside it.
	return series.WithChannels(append(names, choose(slices.Contains(names, "t"), "time", "t"))...)
}

// pointAt returns where a track is at a share of its duration, as the number of a point and a fraction.
func pointAt(track datasets.Track, share float64) float64 {
	times := timeline.Shares(track.Times, track.Path.Len())
	next := sort.SearchFloat64s(times, share)
	if next == 0 || next == len(times) {
		return float64(max(next-1, 0))
	}
	return float64(next) - (times[next]-share)/(times[next]-times[next-1])
}
