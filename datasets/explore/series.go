package explore

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/internal/rowerr"
	"github.com/sigbook/sigbook/internal/timeline"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

// invertSeries inverts each blend one channel at a time, since the words of one
// channel and time determine it, and the words of all together grow too fast.
func invertSeries(ctx context.Context, data datasets.Dataset, blends []blend, options DrawOptions) ([]drawn, error) {
	const samples = 101 // points of each result, evenly spaced in time
	names := channelNames(data)
	time := timeChannel(data)
	var channels []int
	for channel := range names {
		if channel != time {
			channels = append(channels, channel)
		}
	}
	times := floats.Span(make([]float64, samples), 0, 1)
	dim := len(channels) + 1
	report := options.Progress
	all := make([]drawn, len(blends))
	points := make([][]float64, len(blends))
	for i := range points {
		points[i] = make([]float64, samples*dim)
	}
	for j, channel := range channels {
		paths, err := againstTime(data, channel)
		if err != nil {
			return nil, err
		}
		if report != nil {
			options.Progress = func(done, total int) { report(j*total+done, len(channels)*total) }
		}
		parts, err := invertBlends(ctx, paths, blends, invert.Series, options)
		if err != nil {
			return nil, err
		}
		for i, part := range parts {
			all[i].residual = max(all[i].residual, part.residual)
			all[i].defect = max(all[i].defect, part.defect)
			var line interp.PiecewiseLinear
			if err := line.Fit(part.path.Channel(1), part.path.Channel(0)); err != nil {
				return nil, err
			}
			for k, t := range times {
				points[i][k*dim+j] = line.Predict(t)
				points[i][k*dim+dim-1] = t
			}
		}
	}
	for i := range all {
		path, err := sigops.PathFromFlat(dim, points[i])
		if err != nil {
			return nil, err
		}
		if all[i].path, err = path.WithChannels(append(pick(names, channels), "t")...); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// timeChannel returns the channel that is time, if there is one beside others, or -1.
func timeChannel(data datasets.Dataset) int { return timeline.Channel(channelNames(data)) }

// againstTime returns one channel of each track, with time from 0 to 1 beside it.
func againstTime(data datasets.Dataset, channel int) ([]sigops.Path, error) {
	time := timeChannel(data)
	paths := make([]sigops.Path, len(data.Tracks))
	for i, track := range data.Tracks {
		times := track.Times
		if time >= 0 {
			times = track.Path.Channel(time)
		}
		var err error
		if paths[i], err = withUnitTime(track.Path.Channel(channel), times); err != nil {
			return nil, rowerr.Named(i, fmt.Sprintf("path %q", track.ID), err)
		}
	}
	return paths, nil
}

// withUnitTime pairs values with their times, scaled to run from 0 to 1. Times
// that are nil, or all the same, are taken to be evenly spaced.
func withUnitTime(values, times []float64) (sigops.Path, error) {
	if times != nil {
		if err := timeline.Check(times, len(values)); err != nil {
			return sigops.Path{}, err
		}
	}
	if len(values) == 1 {
		values = append(values, values[0])
		times = nil
	}
	var flat []float64
	for k, share := range timeline.Shares(times, len(values)) {
		flat = append(flat, values[k], share)
	}
	path, err := sigops.PathFromFlat(2, flat)
	if err != nil {
		return sigops.Path{}, err
	}
	return path.WithChannels("x", "t")
}
