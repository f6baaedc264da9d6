package explore

import (
	"slices"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/lie"
)

// shares has two series of a channel called price, with ids that are not in order.
func shares() datasets.Dataset {
	series := func(values ...float64) sigops.Path {
		return testkit.Must(testkit.Must(sigops.PathFromFlat(1, values)).WithChannels("price"))
	}
	return datasets.Dataset{Name: "shares", Channels: []string{"price"}, Tracks: []datasets.Track{
		{ID: "2", Label: "tech", Path: series(1, 3, 2, 4, 3.5), Times: []float64{0, 1, 4, 5, 10}},
		{ID: "0", Label: "food", Path: series(2, 1, 1.5, 0, 1), Times: []float64{0, 3, 4, 8, 10}},
	}}
}

func sameTracks(t *testing.T, got, want datasets.Dataset) {
	t.Helper()
	if got.String() != want.String() || got.YDown != want.YDown {
		t.Fatalf("got %v, want %v", got, want)
	}
	for i, track := range got.Tracks {
		original := want.Tracks[i]
		if track.ID != original.ID || track.Label != original.Label || !slices.Equal(track.Strokes, original.Strokes) {
			t.Errorf("got the track %+v, want %+v", track, original)
		}
		testkit.Near(t, track.ID, track.Path.Flat(), original.Path.Flat(), 1e-6)
	}
}

func TestFeaturesRestoreToTheirDataset(t *testing.T) {
	data := shares()
	for _, basis := range []lie.Basis{"", lie.Hall} {
		options := FeatureOptions{Steps: []augment.Step{augment.Time(), augment.Basepoint()}, Basis: basis}
		features := testkit.Must(NewFeatures(t.Context(), data, 6, options))
		back := testkit.Must(Restore(t.Context(), features, invert.Options{}))
		sameTracks(t, back.Data, data)
		table := testkit.Must(back.Table(data.Paths()...))
		want := []string{"id", "label", "points", "uncertainty", "error", "residual", "verdict"}
		if !slices.Equal(table.Names(), want) || table.Col("error").Max() > 1e-6 {
			t.Errorf("got the table %v", table)
		}
	}
}

func TestStrokesComeBackApart(t *testing.T) {
	plus := testkit.Must(sigops.PathFromFlat(2, []float64{0, 0, 2, 0, 1, 1, 1, -1}))
	data := datasets.FromPaths(testkit.Must(plus.WithChannels("x", "y")))
	data.Tracks[0].Strokes, data.YDown = []int{0, 2}, true
	features := testkit.Must(NewFeatures(t.Context(), testkit.Must(LiftPen(data)), 5, FeatureOptions{}))
	sameTracks(t, testkit.Must(Restore(t.Context(), features, invert.Options{})).Data, data)
}

func TestUnevenPointsComeBackWithTheirTimes(t *testing.T) {
	data := shares()
	data.Tracks = data.Tracks[:1]
	times := []float64{0, 0.1, 0.4, 0.5, 1}
	options := FeatureOptions{Steps: []augment.Step{augment.TimeAt(times)}}
	features := testkit.Must(NewFeatures(t.Context(), data, 7, options))
	back := testkit.Must(Restore(t.Context(), features, invert.Options{Start: []float64{1}}))
	sameTracks(t, back.Data, data)
	testkit.Near(t, "times", back.Data.Tracks[0].Times, times, 1e-6)
}

func TestABadRowIsNotedAndSamplesAreNamedAfterTheirRows(t *testing.T) {
	options := FeatureOptions{Steps: []augment.Step{augment.Time()}}
	table := testkit.Must(testkit.Must(NewFeatures(t.Context(), shares(), 2, options)).SignatureTable())
	table.Rows[0] = nil
	back := testkit.Must(Restore(t.Context(), table, invert.Options{Points: 5, Samples: 2}))
	var ids []string
	for _, track := range slices.Concat(back.Data.Tracks, back.Samples.Tracks) {
		ids = append(ids, track.ID+" "+track.Label)
	}
	if !slices.Equal(ids, []string{"0 food", "0/0 food", "0/1 food"}) || len(back.Results) != 1 {
		t.Errorf("got %q and %d results", ids, len(back.Results))
	}
	if len(back.Data.Notes) != 1 || !strings.Contains(back.Data.Notes[0], `left out path "2"`) {
		t.Errorf("got the notes %q", back.Data.Notes)
	}
}

func TestWhatCannotBeRestoredIsRefused(t *testing.T) {
	table := testkit.Must(shares().Signatures(2))
	short, empty := table, table
	short.IDs = short.IDs[:1]
	empty.Rows = [][]float64{nil, nil}
	var none invert.Options
	testkit.Refused(t, testkit.Err(Restore(t.Context(), Features{}, none)), "features are empty")
	testkit.Refused(t, testkit.Err(Restore(t.Context(), datasets.SignatureTable{}, none)), "no signatures")
	testkit.Refused(t, testkit.Err(Restore(t.Context(), short, none)), "2 rows, but 1 ids")
	testkit.Refused(t, testkit.Err(Restore(t.Context(), empty, none)), "no row could be inverted")
	testkit.Refused(t, testkit.Err(Restore(t.Context(), table, invert.Options{Steps: []string{"lead-lag"}})),
		"no data has 1 channels after lead-lag")
}
