package learn

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/testkit"
)

func TestTheMisfitsGradientMatchesFiniteDifferences(t *testing.T) {
	random := testkit.Rand(1)
	track := walks(1, 1, 6, 2)[0]
	track.Times = []float64{0, 1, 4, 4.5, 7, 9}
	for _, steps := range []string{
		"none", "variation,timestamps,basepoint", "lead-lag,time", "lag-lead,variation", "invisibility,cumsum",
	} {
		for _, way := range []Channels{Together, Apart} {
			e := unscaled(2, Recipe{Steps: []string{steps}, Depth: 2, Windows: Dyadic(2), Channels: way})
			terms := []term{{e, testkit.Walk(random, e.width(), 1), slices.Repeat([]float64{0.5}, e.width())}}
			m := newMatcher(track, []Track{track}, e.units)
			m.roughness = []float64{0.3, 0.8}
			innovations := testkit.Walk(random, 6, 2)
			got := make([]float64, len(innovations))
			misfit := func(at []float64) float64 {
				return testkit.Must(m.misfit(t.Context(), got, m.points(at), terms))
			}
			want := fd.Gradient(nil, misfit, innovations, &fd.Settings{Formula: fd.Central})
			misfit(innovations)
			m.toInnovations(got)
			testkit.Near(t, steps, got, want, 1e-7)
		}
	}
}

func TestAModelOfTurnsReliesOnTheArea(t *testing.T) {
	tracks, labels := turns(1, 40)
	for _, method := range []Method{Trees, Ridge, Logistic, Lasso} {
		var ofArea, total float64
		for _, feature := range trained(tracks, labels, plain(method)).Importance() {
			total += feature.Share
			if feature.String() == "(x,y)[0:1]" || feature.String() == "(y,x)[0:1]" {
				ofArea += feature.Share
			}
		}
		within(t, string(method)+": the share of the area", ofArea, 0.85, 1+1e-12)
		within(t, "the total", total, 1-1e-12, 1+1e-12)
	}
}

func TestMorphTurnsALoopTheOtherWay(t *testing.T) {
	tracks, labels := turns(2, 40)
	model := trained(tracks, labels, plain(Logistic))
	moves, goal, err := model.Morph(t.Context(), tracks[0], "right", 4, tracks, oneBatch)
	if err != nil || len(moves) != 5 || labels[goal] != "right" {
		t.Fatalf("got %d moves towards path %d, and %v", len(moves), goal, err)
	}
	testkit.Near(t, "the first move", moves[0].Path.Flat(), tracks[0].Path.Flat(), 0)
	var got []float64
	for _, move := range moves {
		got = append(got, area(move.Path))
		testkit.Near(t, "a prediction", move.Prediction, predicted(model, []Track{{Path: move.Path}}).RawRowView(0), 0)
	}
	even := floats.Span(make([]float64, 5), area(tracks[0].Path), area(tracks[goal].Path))
	testkit.Near(t, "the areas", got, even, 0.05)
	within(t, "the last chance of right", moves[4].Prediction[1], 0.9, 1)
	within(t, "the last residual", moves[4].Residual, 0, 0.05)
}

func TestMorphReachesANumber(t *testing.T) {
	tracks := walks(3, 200, 10, 2)
	model := trained(tracks, areaLabels(tracks), plain(Ridge))
	moves, _, err := model.Morph(t.Context(), tracks[0], "0.25", 2, tracks, oneBatch)
	within(t, "the last area", area(testkit.Must(moves, err)[2].Path), 0.2, 0.3)
}

func TestVaryMovesOneFeatureToItsQuantiles(t *testing.T) {
	tracks := walks(4, 41, 9, 2)
	options := plain(Ridge)
	options.Windows = Dyadic(2)
	model := trained(tracks, areaLabels(tracks), options)
	column := Column{Word: "(x2)", Level: 1, From: 0.5, To: 1}
	v := testkit.Must(model.Vary(t.Context(), column, []float64{0, 0.5, 1}, tracks, oneBatch))
	rise := func(track Track) float64 { return track.Path.At(8, 1) - track.Path.At(4, 1) }
	var rises, got []float64
	for _, track := range tracks {
		rises = append(rises, rise(track))
	}
	slices.Sort(rises)
	for _, move := range v.Moves {
		got = append(got, rise(Track{Path: move.Path}))
		testkit.Near(t, "the other channel", move.Path.Channel(0), tracks[v.Example].Path.Channel(0), 1e-12)
	}
	testkit.Near(t, "the rises", got, []float64{rises[0], rises[20], rises[40]}, 0.02)
}

func TestMovesRefuseBadInput(t *testing.T) {
	tracks, labels := turns(5, 12)
	classes, numbers := trained(tracks, labels, plain(Ridge)), trained(tracks, areaLabels(tracks), plain(Ridge))
	morph := func(m Model, track Track, towards string, steps int, examples []Track) error {
		_, _, err := m.Morph(t.Context(), track, towards, steps, examples, oneBatch)
		return err
	}
	vary := func(column Column, quantile float64) error {
		return testkit.Err(classes.Vary(t.Context(), column, []float64{quantile}, tracks, oneBatch))
	}
	for phrase, err := range map[string]error{
		`did you mean "right"`:        morph(classes, tracks[0], "rihgt", 2, tracks),
		"its classes are left, right": morph(classes, tracks[0], "backwards", 2, tracks),
		`"left" is not one`:           morph(numbers, tracks[0], "left", 2, tracks),
		"nothing to move towards":     morph(classes, tracks[0], "right", 2, tracks[:1]),
		"from 1 to 100, not 0":        morph(classes, tracks[0], "right", 0, tracks),
		"the path to move":            morph(classes, Track{}, "right", 2, tracks),
		"no paths":                    morph(classes, tracks[0], "right", 2, nil),
		"model is empty":              morph(Model{}, tracks[0], "right", 2, tracks),
		"has no feature (z)":          vary(Column{Word: "(z)"}, 0.5),
		"from 0 to 1, not NaN":        vary(classes.Importance()[0].Column, math.NaN()),
	} {
		testkit.Refused(t, err, phrase)
	}
}
