package learn

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
)

const (
	defaultFolds = 5
	// notHeldOut is the fold of a path that is never predicted.
	notHeldOut = -1
)

// The streams of random numbers that one seed gives. The trees take those from 0 up.
const (
	foldStream uint64 = 1<<63 + iota
	sampleStream
	permutationStream // and those after it
)

func seeded(seed, stream uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, stream)) }

// folds say which paths are predicted from which.
type folds struct {
	count int
	// of holds the fold in which each path is held out.
	of []int
	// unit numbers the sets of paths that go together: a group, or else a path alone.
	unit []int
	// Where paths are in the order of time, before holds for each fold the number of paths that may be learned from.
	before []int
}

// newFolds assigns the paths to folds by the options. By default there are as many as usual, or as can be.
func newFolds(y targets, options Options, usual int) (folds, error) {
	paths := len(y.values)
	f := folds{unit: upTo(paths)}
	units, things := paths, "paths"
	switch {
	case options.Gap < 0:
		return folds{}, fmt.Errorf("the gap must be at least 0, not %d", options.Gap)
	case options.Gap > 0 && !options.TimeOrder:
		return folds{}, errors.New("a Gap is for folds in TimeOrder")
	case options.Groups != nil && options.TimeOrder:
		return folds{}, errors.New("folds are either by Groups or in TimeOrder, not both")
	case options.Groups != nil && len(options.Groups) != paths:
		return folds{}, fmt.Errorf("there are %d paths, but Groups has %d names: give one for each path",
			paths, len(options.Groups))
	case options.Groups != nil:
		f.unit, units = numberGroups(options.Groups)
		things = "groups"
	case options.TimeOrder:
		const leastToLearnFrom = 2
		units = max(paths-options.Gap-leastToLearnFrom, 0)
		things = "paths after the first two and the gap"
	}
	if options.Folds < 0 || options.Folds == 1 {
		return folds{}, fmt.Errorf("the number of folds must be at least 2, not %d", options.Folds)
	}
	f.count = cmp.Or(options.Folds, min(max(units, 2), usual))
	if f.count > units {
		return folds{}, fmt.Errorf("%d folds need as many %s, but the number of those is %d", f.count, things, units)
	}
	if options.TimeOrder {
		f.assignRuns(units, options.Gap)
	} else {
		f.assignUnits(strata(y, f.count), units, seeded(options.Seed, foldStream))
	}
	return f, nil
}

func numberGroups(groups []string) (numbers []int, count int) {
	known := map[string]int{}
	for _, group := range groups {
		_, seen := known[group]
		if !seen {
			known[group] = len(known)
		}
		numbers = append(numbers, known[group])
	}
	return numbers, len(known)
}

// assignRuns holds out equal runs at the end, as scikit-learn's TimeSeriesSplit does.
// At most the last spare paths can be.
func (f *folds) assignRuns(spare, gap int) {
	paths := len(f.unit)
	length := min((paths-gap)/(f.count+1), spare/f.count)
	f.of = slices.Repeat([]int{notHeldOut}, paths)
	for fold := range f.count {
		first := paths - (f.count-fold)*length
		f.before = append(f.before, first-gap)
		for i := range length {
			f.of[first+i] = fold
		}
	}
}

// strata gives each path its class, or else a stratum that it shares with the nearest numbers, size in all.
func strata(y targets, size int) []int {
	if y.classes != nil {
		return y.indices()
	}
	order := upTo(len(y.values))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(y.values[a], y.values[b]) })
	strata := make([]int, len(order))
	for rank, path := range order {
		strata[path] = rank / size
	}
	return strata
}

// assignUnits takes the units from the largest down, in random order among equals.
// Each goes to the fold that has least of its strata, and of those to the smallest.
func (f *folds) assignUnits(strata []int, units int, random *rand.Rand) {
	members := make([][]int, units)
	for path, unit := range f.unit {
		members[unit] = append(members[unit], path)
	}
	random.Shuffle(units, func(i, j int) { members[i], members[j] = members[j], members[i] })
	slices.SortStableFunc(members, func(a, b []int) int {
		return cmp.Or(cmp.Compare(len(b), len(a)), cmp.Compare(strata[a[0]], strata[b[0]]))
	})
	type place struct{ fold, stratum int }
	held := map[place]int{}
	sizes := make([]int, f.count)
	f.of = make([]int, len(f.unit))
	choices := upTo(f.count)
	for _, paths := range members {
		overlaps := make([]int, f.count)
		for fold := range overlaps {
			for _, path := range paths {
				overlaps[fold] += held[place{fold, strata[path]}]
			}
		}
		fold := slices.MinFunc(choices, func(a, b int) int {
			return cmp.Or(cmp.Compare(overlaps[a], overlaps[b]), cmp.Compare(sizes[a], sizes[b]))
		})
		sizes[fold] += len(paths)
		for _, path := range paths {
			f.of[path] = fold
			held[place{fold, strata[path]}]++
		}
	}
}

// A split is the paths that a fold learns from and predicts, by their places in a sample.
type split struct{ train, test []int }

// splits returns those of the folds that have paths of a sample on both sides.
func (f folds) splits(sample []int) []split {
	var splits []split
	for fold := range f.count {
		var s split
		for place, path := range sample {
			if f.of[path] == fold {
				s.test = append(s.test, place)
			} else if f.before == nil || path < f.before[fold] {
				s.train = append(s.train, place)
			}
		}
		if len(s.train) > 0 && len(s.test) > 0 {
			splits = append(splits, s)
		}
	}
	return splits
}

// sample returns about size of the paths, in order. Each stratum of each fold keeps its share,
// and the first path of each fold is among them.
func (f folds) sample(y targets, size int, seed uint64) []int {
	paths := len(f.of)
	order := seeded(seed, sampleStream).Perm(paths)
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(f.of[a], f.of[b]), cmp.Compare(y.values[a], y.values[b]))
	})
	var sample []int
	for i, path := range order {
		if i == 0 || f.of[path] != f.of[order[i-1]] || i*size/paths != (i-1)*size/paths {
			sample = append(sample, path)
		}
	}
	slices.Sort(sample)
	return sample
}
