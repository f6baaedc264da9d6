package cli

import (
	"fmt"
	"slices"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/overlay"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

// write writes the paths that were found: bare and numbered, unless the flags ask for more.
func (b invertedBatch) write(console *Console, out string) error {
	var tracks []datasets.Track
	var rows, samples []int
	for row := range b.results {
		for k, answer := range b.answers(row) {
			track, err := b.track(row, answer)
			if err != nil {
				return fmt.Errorf("path %s: %w", b.name(row), err)
			}
			tracks = append(tracks, track)
			rows = append(rows, row)
			if b.options.Samples > 0 {
				samples = append(samples, k)
			}
		}
	}
	if isArray(out) {
		b.noteArray(console, tracks)
		if err := padTracks(console, tracks); err != nil {
			return err
		}
	}
	if !b.options.Restore && samples == nil {
		return console.writePaths(out, datasets.Dataset{Tracks: tracks}.Paths(), rows)
	}
	return console.writeTracks(out, tracks, samples)
}

// answers returns the paths to write for a row: its samples, or else the result itself.
func (b invertedBatch) answers(row int) []invert.Sample {
	result := b.results[row]
	switch {
	case b.failures[row] != nil:
		return nil
	case len(result.Samples) > 0:
		return result.Samples
	}
	return []invert.Sample{{Path: result.Path, Data: result.Data}}
}

func (b invertedBatch) track(row int, answer invert.Sample) (track datasets.Track, err error) {
	track.ID = b.id(row)
	if !b.options.Restore {
		track.Path, err = answer.Path.WithChannels()
		return track, err
	}
	if b.table.Labels != nil {
		track.Label = b.table.Labels[row]
	}
	track.Path, track.Strokes = answer.Data.Path, answer.Data.Strokes
	dim, err := stepname.DataDim(b.table.Dim, b.table.Steps)
	if err == nil {
		track.Path, track.Times, err = overlay.SplitTime(track.Path, dim)
	}
	return track, err
}

// noteArray says what a table's header would have said.
func (b invertedBatch) noteArray(console *Console, tracks []datasets.Track) {
	if b.options.Restore && !b.numbered() || tracks[0].Label != "" {
		console.note(arrayNamesNote)
	}
	if b.options.Samples > 0 {
		console.note("the array has the samples of one signature together, and then those of the next")
	}
	switch {
	case tracks[0].Times != nil && tracks[0].Strokes != nil:
		console.note("the array's last two columns are the time and the stroke's number")
	case tracks[0].Times != nil:
		console.note("the array's last column is the time")
	case tracks[0].Strokes != nil:
		console.note("the array's last column is the stroke's number")
	}
}

// padTracks gives the tracks one length, which an array needs. Repeating a point changes no signature.
func padTracks(console *Console, tracks []datasets.Track) error {
	longest := 0
	for _, track := range tracks {
		longest = max(longest, track.Path.Len())
	}
	values := float64(len(tracks)) * float64(longest) * float64(tracks[0].Path.Dim())
	if err := limit.Check(values, "an array of %d paths of %d points", len(tracks), longest); err != nil {
		return err
	}
	padded := 0
	for i, track := range tracks {
		if track.Path.Len() == longest {
			continue
		}
		padded++
		var err error
		if tracks[i], err = repeatLastPoint(track, longest-track.Path.Len()); err != nil {
			return err
		}
	}
	if padded > 0 {
		console.note(fmt.Sprintf("an array needs paths of one length, so short paths repeat their last point: "+
			"%s filled up to %d points; .csv and .parquet keep each length", prose.Count(padded, "path"), longest))
	}
	return nil
}

func repeatLastPoint(track datasets.Track, copies int) (datasets.Track, error) {
	last := track.Path.Len() - 1
	if track.Times != nil {
		track.Times = slices.Concat(track.Times, slices.Repeat(track.Times[last:], copies))
	}
	values := slices.Concat(track.Path.Flat(), slices.Repeat(track.Path.Point(last), copies))
	var err error
	track.Path, err = sigops.PathFromFlat(track.Path.Dim(), values)
	return track, err
}
