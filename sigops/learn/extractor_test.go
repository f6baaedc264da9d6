package learn

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/window"
)

// unscaled returns an extractor that leaves the channels x and y, or as many as it has, as they are.
func unscaled(dim int, recipe Recipe) Extractor {
	same := units{[]string{"x", "y"}[:dim], make([]float64, dim), slices.Repeat([]float64{1}, dim), 1}
	return testkit.Must(newExtractor(same, recipe))
}

func featuresOf(t *testing.T, e Extractor, track Track) []float64 {
	return testkit.Must(e.Extract(t.Context(), []Track{track}, oneBatch)).RawRowView(0)
}

func byName(t *testing.T, e Extractor, track Track) map[string]float64 {
	named := map[string]float64{}
	for i, value := range featuresOf(t, e, track) {
		named[e.Columns()[i].String()] = value
	}
	if len(named) != e.width() {
		t.Errorf("two columns share a name: %v", e.Columns())
	}
	return named
}

func TestDyadicFeaturesAreThoseOfPackageWindow(t *testing.T) {
	random := testkit.Rand(1)
	for seed := range uint64(30) {
		track := walks(seed, 1, 2+random.IntN(20), 2)[0]
		// Every other path has uneven times, of which some are equal.
		for i := 0; seed%2 == 1 && i < track.Path.Len(); i++ {
			track.Times = append(track.Times, float64(3*i+random.IntN(4)*min(i/2, 1)))
		}
		index := testkit.Must(window.New(t.Context(), track.Path, 3, window.Options{Times: track.Times}))
		var want []float64
		for _, w := range testkit.Must(index.Dyadic(t.Context(), 4)) {
			want = append(want, w.Signature.Flat()...)
		}
		got := featuresOf(t, unscaled(2, Recipe{Depth: 3, Windows: Dyadic(4)}), track)
		testkit.Near(t, fmt.Sprint("seed ", seed), got, want, 1e-11)
	}
}

func TestEachSlidingWindowIsAugmentedByItself(t *testing.T) {
	track := walks(2, 1, 9, 2)[0]
	for name, step := range map[string]augment.Step{
		"time": augment.Time(), "basepoint": augment.Basepoint(), "Lead-Lag": augment.LeadLag(),
		"lag-lead": augment.LagLead(), "invisibility": augment.InvisibilityReset(), "cumsum": augment.CumulativeSum(),
	} {
		var want []float64
		for _, first := range []int{0, 2, 4} {
			part := testkit.Must(augment.Apply(testkit.Must(track.Path.Slice(first, first+5)), step))
			want = append(want, testkit.Must(sigops.Signature(part, 2)).Flat()...)
		}
		recipe := Recipe{Steps: []string{name}, Depth: 2, Windows: Sliding(0.5, 0.25)}
		testkit.Near(t, name, featuresOf(t, unscaled(2, recipe), track), want, 1e-12)
	}
}

func TestColumnsSayTheWordAndTheWindow(t *testing.T) {
	track := trackOf(2, 1, 0, 3, 1, 2, 5)
	track.Times = []float64{10, 12, 14}
	recipe := Recipe{Steps: []string{"variation, timestamps"}, Depth: 2, Windows: Dyadic(2), Channels: Apart}
	got := byName(t, unscaled(2, recipe), track)
	for name, want := range map[string]float64{
		"(x)[0:1]": 1, "(x)[0:0.5]": 2, "(y)[0.5:1]": 4, "(x_qv)[0:1]": 4 + 1, "(y_qv)[0.5:1]": 16,
		"(t)[0:1]": 4, "(t)[0.5:1]": 2, "(x,t)[0:0.5]": 2,
	} {
		within(t, name, got[name], want-1e-12, want+1e-12)
	}
	_, mixed := got["(x,y)[0:1]"]
	if mixed {
		t.Error("a word mixes channels that are apart")
	}
}

func TestAnAddedChannelTakesNoNameOfTheData(t *testing.T) {
	track := walks(3, 1, 5, 3)[0]
	track.Path = testkit.Must(track.Path.WithChannels("x", "x_qv", "t"))
	for _, way := range []Channels{Together, Apart} {
		recipe := Recipe{Steps: []string{"variation", "time"}, Depth: 1, Channels: way}
		named := byName(t, testkit.Must(NewExtractor([]Track{track}, recipe)), track)
		within(t, "the number of columns", float64(len(named)), 7, 7)
	}
}

func TestChannelsAreScaledByTheTrainingSet(t *testing.T) {
	// The first channel has mean 10 and deviation 2. The second is constant.
	train := []Track{trackOf(2, 8, 7, 12, 7), trackOf(2, 12, 7, 8, 7)}
	e := testkit.Must(NewExtractor(train, Recipe{Steps: []string{"basepoint"}, Depth: 1}))
	testkit.Near(t, "the end", featuresOf(t, e, trackOf(2, 0, 0, 16, 9)), []float64{3, 2}, 1e-14)
}

func TestFeaturesDoNotDependOnUnits(t *testing.T) {
	tracks := walks(4, 6, 12, 2)
	recipe := Recipe{Steps: []string{"variation", "time", "basepoint"}, Depth: 3, Windows: Dyadic(2)}
	extract := func(tracks []Track) []float64 {
		e := testkit.Must(NewExtractor(tracks, recipe))
		return testkit.Must(e.Extract(t.Context(), tracks, oneBatch)).RawMatrix().Data
	}
	var converted []Track
	for _, track := range tracks {
		values := mat.DenseCopyOf(track.Path)
		factors := []float64{1e150, 1e-150}
		values.Apply(func(_, j int, value float64) float64 { return (value + 50) * factors[j] }, values)
		converted = append(converted, trackOf(2, values.RawMatrix().Data...))
	}
	testkit.Near(t, "the features", extract(converted), extract(tracks), 1e-11)
}

func TestTheMoveOfAClosedCurveIsExactlyZero(t *testing.T) {
	got := featuresOf(t, unscaled(1, Recipe{Depth: 2}), trackOf(1, 0.1, 0.7, 1e3/7, -0.3, 0.1))
	if !slices.Equal(got, []float64{0, 0}) {
		t.Errorf("got %v", got)
	}
}

func TestAPathOfOnePointHasFeatures(t *testing.T) {
	e := unscaled(1, Recipe{Steps: []string{"basepoint"}, Depth: 1, Windows: Dyadic(2)})
	testkit.Near(t, "the features", featuresOf(t, e, trackOf(1, 4)), []float64{4, 4, 4}, 0)
}

func TestExtractorsRefuseBadInput(t *testing.T) {
	tracks := walks(5, 3, 4, 2)
	build := func(recipe Recipe) error { return testkit.Err(NewExtractor(tracks, recipe)) }
	extract := func(bad Track) error {
		err := testkit.Err(unscaled(2, Recipe{Depth: 3}).Extract(t.Context(), []Track{tracks[0], bad}, oneBatch))
		row, isRow := errors.AsType[*sigops.RowError](err)
		if !isRow || row.Index != 1 {
			t.Errorf("%v does not blame track 1", err)
		}
		return err
	}
	for phrase, err := range map[string]error{
		"needs a Depth":            build(Recipe{}),
		`did you mean "basepoint"`: build(Recipe{Depth: 1, Steps: []string{"basepiont"}}),
		"apply LiftPen":            build(Recipe{Depth: 1, Steps: []string{"pen-lift"}}),
		"must come before":         build(Recipe{Depth: 1, Steps: []string{"basepoint", "timestamps"}}),
		"dyadic levels":            build(Recipe{Depth: 1, Windows: Dyadic(0)}),
		"shares of the path":       build(Recipe{Depth: 1, Windows: Sliding(20, 5)}),
		"not NaN":                  build(Recipe{Depth: 1, Windows: Sliding(math.NaN(), 0.5)}),
		"the most is 4095":         build(Recipe{Depth: 1, Windows: Sliding(0.5, 1e-9)}),
		"limit":                    build(Recipe{Depth: 60}),
		"has no paths":             testkit.Err(NewExtractor(nil, Recipe{Depth: 1})),
		"extractor is empty":       testkit.Err(Extractor{}.Extract(t.Context(), tracks, oneBatch)),
		"no points":                extract(Track{}),
		"it has 3 channels":        extract(walks(5, 1, 4, 3)[0]),
		"time":                     extract(Track{tracks[0].Path, []float64{0, 2, 1, 3}}),
		"too large":                extract(trackOf(2, 0, 0, 1e200, 1e200)),
	} {
		testkit.Refused(t, err, phrase)
	}
}
