package learn

import (
	"slices"
	"strconv"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

func randomClasses(seed uint64, count, classes int) (labels []string) {
	random := testkit.Rand(seed)
	for i := range count {
		labels = append(labels, "class "+strconv.Itoa(i%classes))
	}
	random.Shuffle(count, func(i, j int) { labels[i], labels[j] = labels[j], labels[i] })
	return labels
}

func foldsOf(labels []string, options Options) folds {
	y, _, err := newTargets(labels, "", "")
	return testkit.Must(newFolds(testkit.Must(y, err), options, defaultFolds))
}

func TestFoldsAreStratifiedAndSeeded(t *testing.T) {
	for seed := range uint64(20) {
		labels := randomClasses(seed, 23+7*int(seed), 2+int(seed%5))
		f := foldsOf(labels, Options{Seed: seed})
		counts := map[string][]int{"all": make([]int, f.count)}
		for path, fold := range f.of {
			if counts[labels[path]] == nil {
				counts[labels[path]] = make([]int, f.count)
			}
			counts[labels[path]][fold]++
			counts["all"][fold]++
		}
		for class, byFold := range counts {
			if slices.Max(byFold)-slices.Min(byFold) > 1 {
				t.Errorf("seed %d: the folds have %v of %s", seed, byFold, class)
			}
		}
		same, other := foldsOf(labels, Options{Seed: seed}), foldsOf(labels, Options{Seed: seed + 1})
		if !slices.Equal(same.of, f.of) || slices.Equal(other.of, f.of) {
			t.Errorf("the folds do not follow the seed %d", seed)
		}
	}
}

func TestEachFoldHasEveryRangeOfNumbers(t *testing.T) {
	var values []float64
	for i := range 20 {
		values = append(values, 0.5+float64(i))
	}
	for neighbours := range slices.Chunk(foldsOf(spelled(values), Options{Folds: 4}).of, 4) {
		if !slices.Equal(slices.Sorted(slices.Values(neighbours)), upTo(4)) {
			t.Errorf("four neighbouring numbers are in the folds %v", neighbours)
		}
	}
}

func TestNoGroupIsOnBothSidesOfAFold(t *testing.T) {
	for seed := range uint64(10) {
		groups := randomClasses(seed+100, 60, 3+int(seed))
		splits := foldsOf(randomClasses(seed, 60, 3), Options{Groups: groups}).splits(upTo(60))
		heldOut := 0
		for _, s := range splits {
			heldOut += len(s.test)
			for _, group := range pick(groups, s.test) {
				if slices.Contains(pick(groups, s.train), group) {
					t.Fatalf("seed %d: %s is on both sides", seed, group)
				}
			}
		}
		if heldOut != 60 || len(splits) != min(3+int(seed), defaultFolds) {
			t.Errorf("seed %d: %d folds hold out %d paths", seed, len(splits), heldOut)
		}
	}
}

// The expected splits are those of the example in the documentation of scikit-learn's TimeSeriesSplit.
func TestFoldsInTimeOrderLearnFromThePastAlone(t *testing.T) {
	got := foldsOf(randomClasses(1, 12, 2), Options{TimeOrder: true, Folds: 3, Gap: 2}).splits(upTo(12))
	want := []split{{upTo(4), []int{6, 7}}, {upTo(6), []int{8, 9}}, {upTo(8), []int{10, 11}}}
	same := func(a, b split) bool { return slices.Equal(a.train, b.train) && slices.Equal(a.test, b.test) }
	if !slices.EqualFunc(got, want, same) {
		t.Errorf("got %v", got)
	}
}
