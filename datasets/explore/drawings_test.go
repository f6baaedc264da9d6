package explore

import (
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

func TestMeanOfCopiesAtAnyPaceIsTheCurve(t *testing.T) {
	curves := []sigops.Path{datasets.Semicircle(60), datasets.Sine(60)}
	paths := slices.Clone(curves)
	for _, curve := range curves {
		paths = append(paths, testkit.Must(testkit.Must(curve.Resample(200)).StartAt(3, 4)))
	}
	for i, got := range testkit.Must(MeanPaths(t.Context(), dataset(paths, "a", "b"), DrawOptions{})).Paths {
		distance := testkit.Must(sigops.ReconstructionError(curves[i], got))
		if distance > 0.03 {
			t.Errorf("the mean of class %d is %v from its curve", i, distance)
		}
		testkit.Near(t, "start", got.Point(0), []float64{(curves[i].At(0, 0) + 3) / 2, 2}, 1e-12)
	}
}

// parabolas have the channels a·t² and 5 − t, at uneven times.
func parabolas(coefficients ...float64) (data datasets.Dataset) {
	for _, a := range coefficients {
		var values, times []float64
		for _, root := range floats.Span(make([]float64, 200), 0, 1) {
			t := root * root
			values = append(values, a*t*t, 5-t, 0)
			times = append(times, 1e9+60*t)
		}
		data.Tracks = append(data.Tracks, datasets.Track{Path: pathOf(3, values...), Times: times})
	}
	return data
}

func checkParabola(t *testing.T, path sigops.Path, a float64) {
	t.Helper()
	var want []float64
	for _, time := range path.Channel(3) {
		want = append(want, a*time*time, 5-time, 0, time)
	}
	testkit.Near(t, "series", path.Flat(), want, 2e-3)
}

func TestMeanOfSeriesIsTheMeanAtEachTime(t *testing.T) {
	checkParabola(t, testkit.Must(MeanPaths(t.Context(), parabolas(1, 2, 6), DrawOptions{})).Paths[0], 3)
}

func TestTrendsFollowTheOneThingThatVaries(t *testing.T) {
	features := featuresOf(parabolas(1, 1, 5, 5), 1) // a has mean 3 and deviation 2
	for _, drawing := range []Drawing{
		testkit.Must(PrincipalPaths(t.Context(), features, 3, DrawOptions{})),
		testkit.Must(WordPaths(t.Context(), features, []string{"1"}, DrawOptions{})),
	} {
		if len(drawing.Paths) != 5 {
			t.Fatalf("got %d paths, want one row of 5", len(drawing.Paths))
		}
		for i, shift := range drawing.Table.Col("deviations").Float() {
			checkParabola(t, drawing.Paths[i], 3+2*shift)
		}
	}
}

// A mean digit counts as legible if the classifier reads it as its own digit
// once it is sampled and scaled as the written ones were.
func TestMeanDigitsAreLegible(t *testing.T) {
	digits := datasets.PenDigits()
	var means []sigops.Path
	for _, mean := range testkit.Must(MeanPaths(t.Context(), digits, DrawOptions{})).Paths {
		mean = testkit.Must(mean.Resample(8))
		flat := mean.Flat()
		for channel := range 2 {
			low, high := floats.Min(mean.Channel(channel)), floats.Max(mean.Channel(channel))
			for i := channel; i < len(flat); i += 2 {
				flat[i] = 100 * (flat[i] - low) / (high - low)
			}
		}
		means = append(means, testkit.Must(pathOf(2, flat...).WithChannels("x", "y")))
	}
	test := dataset(means, "0", "1", "2", "3", "4", "5", "6", "7", "8", "9")
	known, unknown := featuresOf(digits, 4), featuresOf(test, 4)
	read := testkit.Must(Classify(t.Context(), known, unknown, ClassifyOptions{Neighbours: 5}))
	t.Log(read.Predicted)
	if read.Accuracy < 0.8 {
		t.Errorf("the ten mean digits read as %q, want at least eight right", read.Predicted)
	}
}

func TestADrawingSaysWhenItsSearchReachedALimit(t *testing.T) {
	options := DrawOptions{Form: Shape, Depth: 3}
	// Level 3 of 32 channels has too many words to fit.
	wide := testkit.Must(MeanPaths(t.Context(), walks(1, 1, 32), options))
	if len(wide.Warnings) != 1 || !strings.Contains(wide.Warnings[0], "limit on work for 1 of 1 path") {
		t.Errorf("got the warnings %q", wide.Warnings)
	}
	plane := testkit.Must(MeanPaths(t.Context(), walks(1, 1, 2), options))
	if plane.Warnings != nil {
		t.Errorf("got the warnings %q", plane.Warnings)
	}
}
