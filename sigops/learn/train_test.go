package learn

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

func TestWithNoOptionsTrainFindsWhatTellsClassesApart(t *testing.T) {
	t.Parallel()
	sample := func(seed uint64, each int) ([]Track, []string) {
		tracks := slices.Concat(fractional(seed, each, 40, 0.3), fractional(seed+1, each, 40, 0.6))
		return tracks, slices.Concat(slices.Repeat([]string{"rough"}, each), slices.Repeat([]string{"smooth"}, each))
	}
	tracks, labels := sample(1, 15)
	var shares []int
	progress := func(done, total int) { shares = append(shares, 100*done/total) }
	model := trained(tracks, labels, Options{Progress: progress})
	tracks, labels = sample(3, 100)
	within(t, "the accuracy", accuracy(model, tracks, labels), 0.98, 1)
	within(t, "the score", model.Score, 0.9, 1)
	if !model.Nested || model.Scored != 30 || len(model.Trials) < 20 || model.Warnings != nil {
		t.Errorf("got %d trials, %d paths scored, and the warnings %q", len(model.Trials), model.Scored, model.Warnings)
	}
	if len(shares) < 20 || !slices.IsSorted(shares) || shares[len(shares)-1] != 100 {
		t.Errorf("the progress is %v", shares)
	}
}

func TestAnAreaIsLinearInTheSignature(t *testing.T) {
	tracks, fresh := walks(1, 60, 10, 2), walks(2, 50, 10, 2)
	var want []float64
	for _, track := range fresh {
		want = append(want, area(track.Path))
	}
	model := trained(tracks, areaLabels(tracks), plain(""))
	if model.Classes != nil || model.Trials[0].Method != Ridge {
		t.Errorf("got the classes %q, and first %+v", model.Classes, model.Trials[0])
	}
	within(t, "R²", stat.RSquaredFrom(mat.Col(nil, 0, predicted(model, fresh)), want, nil), 1-1e-9, 1)
	within(t, "the score", model.Score, 1-1e-6, 1)
}

func TestTheScoreOfOneCandidateIsThatOfItsFolds(t *testing.T) {
	tracks := walks(3, 40, 8, 2)
	labels := areaLabels(tracks)
	options := plain(Ridge)
	options.Penalty = 30
	model := trained(tracks, labels, options)
	x := testkit.Must(testkit.Must(NewExtractor(tracks, Recipe{Depth: 2})).Extract(t.Context(), tracks, oneBatch))
	var got, want []float64
	for path, fold := range model.Folds {
		others := slices.DeleteFunc(upTo(40), func(i int) bool { return model.Folds[i] == fold })
		known := mat.NewDense(len(others), 6, nil)
		known.Apply(func(i, j int, _ float64) float64 { return x.At(others[i], j) }, known)
		ridge := testkit.Must(Fit(t.Context(), known, pick(labels, others), FitOptions{Penalty: 30}))
		got, want = append(got, testkit.Must(ridge.Predict(x)).At(path, 0)), append(want, area(tracks[path].Path))
	}
	testkit.Near(t, "R²", []float64{model.Score}, []float64{stat.RSquaredFrom(got, want, nil)}, 1e-12)
}

// The best candidate's own score is well above chance here, so the check can fail.
func TestWithShuffledLabelsTheScoreIsAtChance(t *testing.T) {
	t.Parallel()
	const shuffles, paths = 12, 40
	tracks, _ := turns(1, paths)
	var nested, best float64
	for seed := range uint64(shuffles) {
		model := trained(tracks, randomClasses(seed, paths, 2), Options{Depth: 2, Method: Ridge})
		nested += model.Score / shuffles
		best += model.Trials[0].Score / shuffles
	}
	within(t, "the mean score", nested, 0.44, 0.55)
	within(t, "the mean of the best candidate's", best, 0.58, 1)
}

// Each writer has one label, which the paths show only by being that writer's.
func TestGroupedFoldsAreNotFooledByRelatedPaths(t *testing.T) {
	var tracks []Track
	var labels, writers []string
	for writer, track := range walks(4, 40, 6, 2) {
		tracks = append(tracks, track, track, track)
		labels = append(labels, slices.Repeat([]string{strconv.Itoa(writer % 2)}, 3)...)
		writers = append(writers, slices.Repeat([]string{strconv.Itoa(writer)}, 3)...)
	}
	options := plain("")
	within(t, "the score of random folds", trained(tracks, labels, options).Score, 0.85, 1)
	options.Groups = writers
	within(t, "the score of grouped folds", trained(tracks, labels, options).Score, 0.25, 0.7)
}

func TestTheOptionsFixTheirParts(t *testing.T) {
	tracks, labels := turns(2, 24)
	options := Options{
		Steps: []string{"Time"}, Windows: Sliding(0.5, 0.5), Method: Logistic, Voters: 1, TimeOrder: true,
	}
	model := trained(tracks, labels, options)
	depths := map[int]bool{}
	for place, trial := range model.Trials {
		depths[trial.Recipe.Depth] = true
		fixed := slices.Equal(trial.Recipe.Steps, []string{"time"}) && trial.Recipe.Windows == options.Windows
		if !fixed || trial.Method != Logistic || trial.Votes != (place == 0) {
			t.Errorf("trial %d is %+v", place, trial)
		}
	}
	if len(depths) < 3 || model.Folds[0] != notHeldOut || !slices.IsSorted(model.Folds) {
		t.Errorf("got the depths %v and the folds %v", depths, model.Folds)
	}
}

func TestAModelFollowsItsSeedAndNotTheWorkers(t *testing.T) {
	tracks, labels := turns(3, 20)
	options := Options{Steps: []string{"time"}, Depth: 2, Windows: Dyadic(2), Workers: 1}
	want := trained(tracks, labels, options)
	options.Workers = 5
	if !reflect.DeepEqual(trained(tracks, labels, options), want) {
		t.Error("the model depends on the workers")
	}
	options.Seed = 1
	if reflect.DeepEqual(trained(tracks, labels, options).Trials, want.Trials) {
		t.Error("the seed changes nothing")
	}
}

func TestTheSearchPlansWithinItsLimitsWhateverTheChannels(t *testing.T) {
	for _, dim := range []int{1, 24, 300} {
		tracks := walks(5, 60, 30, dim)
		y, _, _ := newTargets(randomClasses(1, 60, 3), "", "")
		whole := testkit.Must(newTraining(tracks, y, Options{}, defaultFolds))
		s := testkit.Must(newSearch(whole, fullBudget))
		for _, start := range starts {
			_, p := s.affordable(start)
			if !p.complete || p.work > fullBudget.eachRecipe || p.recipe.columnCount(dim) > mostColumns {
				t.Errorf("%d channels: %v takes %g", dim, p.recipe, p.work)
			}
		}
	}
}

func TestASampleThatLacksManyClassesSaysSo(t *testing.T) {
	for classes, want := range map[int]int{10: 0, 3000: 1} {
		y, _, _ := newTargets(randomClasses(1, 6000, classes), "", "")
		whole := testkit.Must(newTraining(walks(1, 6000, 2, 1), y, Options{}, defaultFolds))
		warnings := testkit.Must(newSearch(whole, fullBudget)).sampleWarnings()
		if len(warnings) != want {
			t.Errorf("%d classes: got %q", classes, warnings)
		}
	}
}

func TestAClassOfOnePathIsLearnedWithAWarning(t *testing.T) {
	tracks, labels := turns(4, 20)
	tracks, labels = append(tracks, trackOf(2, -3, -3, 3, 3)), append(labels, "line")
	for _, method := range []Method{"", Trees, Ridge, Logistic, Lasso} {
		model := trained(tracks, labels, plain(method))
		within(t, "the accuracy", accuracy(model, tracks, labels), 1, 1)
		within(t, "the score", model.Score, 0.85, 20.0/21)
		if !strings.Contains(fmt.Sprint(model.Warnings), "only one path has") {
			t.Errorf("%s warns %q", method, model.Warnings)
		}
	}
}

func TestTinyTrainingSetsGiveAModel(t *testing.T) {
	t.Parallel()
	for _, labels := range [][]string{{"a", "b", "a"}, {"a", "b", "a", "b"}, {"0.5", "1.5", "4.25"}} {
		tracks := walks(6, len(labels), 3, 1)
		model := trained(tracks, labels, Options{})
		if algebra.FirstNonFinite(append(predicted(model, tracks).RawMatrix().Data, model.Score)) >= 0 {
			t.Errorf("%q give the score %v", labels, model.Score)
		}
	}
}

func TestAConstantChannelDoesNoHarm(t *testing.T) {
	withConstant := func(seed uint64) ([]Track, []string) {
		tracks, labels := turns(seed, 20)
		for i, track := range tracks {
			var wider mat.Dense
			wider.Augment(track.Path, mat.NewDense(13, 1, slices.Repeat([]float64{0.1}, 13)))
			tracks[i] = trackOf(3, wider.RawMatrix().Data...)
		}
		return tracks, labels
	}
	tracks, labels := withConstant(5)
	model := trained(tracks, labels, Options{Depth: 2, Windows: Dyadic(1)})
	tracks, labels = withConstant(6)
	within(t, "the accuracy", accuracy(model, tracks, labels), 1, 1)
}

func TestTrainRefusesBadInput(t *testing.T) {
	tracks, labels := turns(7, 4)
	with := func(labels ...string) error { return testkit.Err(Train(t.Context(), tracks, labels, Options{})) }
	_, sameNumber := Train(t.Context(), tracks[:2], []string{"1", "1.0"}, Options{Target: Numbers})
	by := func(options Options) error { return testkit.Err(Train(t.Context(), tracks, labels, options)) }
	of := func(tracks ...Track) error { return testkit.Err(Train(t.Context(), tracks, labels, Options{})) }
	model := trained(tracks, labels, plain(Ridge))
	for phrase, err := range map[string]error{
		`every path has the label "a"`: with("a", "a", "a", "a"),
		"a label of its own":           with("a", "b", "c", "d"),
		"it has no label":              with("a", "", "b", "a"),
		`"NA" is not a number`:         with("0.1", "NA", "0.7", "0.35"),
		"every label is the number 1":  sameNumber,
		"4 paths, but 1 labels":        with("a"),
		"no paths":                     testkit.Err(Train(t.Context(), nil, nil, Options{})),
		"every feature is the same":    of(tracks[0], tracks[0], tracks[0], tracks[0]),
		"it has 1 channel":             of(tracks[0], tracks[1], trackOf(1, 0, 1), tracks[3]),
		"is for classes":               by(Options{Target: Numbers, Method: Logistic}),
		"needs a Method":               by(Options{Penalty: 1}),
		"trees have no penalty":        by(Options{Method: Trees, Penalty: 1}),
		"at least 2, not 1":            by(Options{Folds: 1}),
		"9 folds need as many paths":   by(Options{Folds: 9}),
		"need as many groups":          by(Options{Groups: []string{"a", "a", "a", "a"}}),
		"Groups has 1 name":            by(Options{Groups: []string{"a"}}),
		"not both":                     by(Options{Groups: labels, TimeOrder: true}),
		"a Gap is for":                 by(Options{Gap: 1}),
		"and the gap":                  by(Options{Gap: 3, TimeOrder: true}),
		"depth must be at least 1":     by(Options{Depth: -1}),
		"limit":                        by(Options{Depth: 40, Channels: Together}),
		"it has 3 channels":            testkit.Err(model.Predict(t.Context(), walks(1, 1, 4, 3), oneBatch)),
		"model is empty":               testkit.Err(Model{}.Predict(t.Context(), tracks, oneBatch)),
	} {
		testkit.Refused(t, err, phrase)
	}
}

func TestTrainStopsWithItsContext(t *testing.T) {
	tracks, labels := turns(8, 12)
	for _, stopAt := range []int{1, 45, 81} {
		ctx, cancel := context.WithCancel(t.Context())
		options := Options{Depth: 2, Method: Ridge, Progress: func(done, _ int) {
			if done >= stopAt {
				cancel()
			}
		}}
		if _, err := Train(ctx, tracks, labels, options); !errors.Is(err, context.Canceled) {
			t.Errorf("at %d%%: got %v", stopAt, err)
		}
		cancel()
	}
}
