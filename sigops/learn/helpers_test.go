package learn

import (
	"context"
	"math"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

var oneBatch sigops.BatchOptions

func trackOf(dim int, values ...float64) Track {
	return Track{Path: testkit.Must(sigops.PathFromFlat(dim, values))}
}

func walks(seed uint64, count, points, dim int) []Track {
	random := testkit.Rand(seed)
	tracks := make([]Track, count)
	for i := range tracks {
		tracks[i] = trackOf(dim, testkit.Walk(random, points, dim)...)
	}
	return tracks
}

// fractional returns paths of fractional Brownian motion. No two seeds share a path.
func fractional(seed uint64, count, points int, hurst float64) []Track {
	tracks := make([]Track, count)
	for i := range tracks {
		tracks[i].Path = testkit.Must(datasets.FractionalBrownian(points, 1, hurst, seed<<20+uint64(i)))
	}
	return tracks
}

// turns returns noisy circles that start anywhere, and go left and right in turn.
// Only the area, which is at level 2, tells them apart.
func turns(seed uint64, count int) (tracks []Track, labels []string) {
	const points, noise = 13, 0.1
	random := testkit.Rand(seed)
	for i := range count {
		start, sense := 2*math.Pi*random.Float64(), float64(1-2*(i%2))
		var values []float64
		for point := range points {
			y, x := math.Sincos(start + sense*2*math.Pi*float64(point)/(points-1))
			values = append(values, x+noise*random.NormFloat64(), y+noise*random.NormFloat64())
		}
		path := testkit.Must(trackOf(2, values...).Path.WithChannels("x", "y"))
		tracks, labels = append(tracks, Track{Path: path}), append(labels, []string{"left", "right"}[i%2])
	}
	return tracks, labels
}

// area is that between a plane path and its chord, by the shoelace formula.
func area(path sigops.Path) float64 {
	x, y := path.Channel(0), path.Channel(1)
	sum := 0.0
	for i := range x {
		next := (i + 1) % len(x)
		sum += x[i]*y[next] - x[next]*y[i]
	}
	return sum / 2
}

func areaLabels(tracks []Track) (labels []string) {
	for _, track := range tracks {
		labels = append(labels, strconv.FormatFloat(area(track.Path), 'g', -1, 64))
	}
	return labels
}

// plain fixes the recipe, so that a test trains quickly.
func plain(method Method) Options {
	return Options{Steps: []string{"none"}, Depth: 2, Windows: Dyadic(1), Channels: Together, Method: method}
}

func trained(tracks []Track, labels []string, options Options) Model {
	return testkit.Must(Train(context.Background(), tracks, labels, options))
}

func predicted(model Model, tracks []Track) *mat.Dense {
	return testkit.Must(model.Predict(context.Background(), tracks, oneBatch))
}

func accuracy(model Model, tracks []Track, labels []string) float64 {
	outputs, right := predicted(model, tracks), 0
	for i, label := range labels {
		if model.Classes[floats.MaxIdx(outputs.RawRowView(i))] == label {
			right++
		}
	}
	return float64(right) / float64(len(labels))
}

func within(t *testing.T, what string, got, low, high float64) {
	t.Helper()
	if !(got >= low && got <= high) {
		t.Errorf("%s is %v, want from %v to %v", what, got, low, high)
	}
}
