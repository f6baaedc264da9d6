package columns

import (
	"math"
	"slices"
)

// A partition is an excerpt's rows as a grouping divides them into paths.
// A step joins two successive rows of a path, and goes by the index of the later.
type partition struct {
	grouping
	*excerpt
	path     []int32 // of each row, numbered as they first appear, or -1 if the row has no id
	previous []int32 // the row that each row's step starts from, or -1
	steps    []int32

	paths   int
	runs    int // of consecutive rows in one path
	singles int // paths of one row
	stubs   int // paths of one row or two
	blanks  int // rows with no id

	trends map[*series]trend
}

// partition divides the excerpt by a grouping.
func (e *excerpt) partition(g grouping) *partition {
	found := newGroups()
	key := g.keys()
	path := make([]int32, len(e.rows))
	for i, row := range e.rows {
		path[i] = -1
		text := key(row)
		if text != "" {
			path[i] = int32(found.count(text))
		}
	}
	return e.link(g, path, len(found.sizes))
}

// link finds the steps of rows whose paths are known.
func (e *excerpt) link(g grouping, path []int32, paths int) *partition {
	p := &partition{
		grouping: g, excerpt: e, path: path, paths: paths,
		previous: slices.Repeat([]int32{-1}, len(path)), trends: map[*series]trend{},
	}
	sizes := make([]int, paths)
	current := int32(-1)
	for _, i := range e.order {
		if path[i] < 0 {
			p.blanks++
			continue
		}
		if path[i] != current {
			current = path[i]
			p.runs++
		}
		sizes[current]++
	}
	p.findSteps()
	for _, size := range sizes {
		if size == 1 {
			p.singles++
		}
		if size <= 2 {
			p.stubs++
		}
	}
	return p
}

// findSteps joins each row to the last of its path, unless rows of the path may be missing between them.
func (p *partition) findSteps() {
	const leastRun = 50 // rows: an id that comes back after such runs is hardly interleaved
	longRuns := p.runs*leastRun <= len(p.path)
	latest := slices.Repeat([]int{-1}, p.paths)
	for _, i := range p.order {
		path := p.path[i]
		if path < 0 {
			continue
		}
		from := latest[path]
		latest[path] = i
		if from < 0 {
			continue
		}
		comesBack := longRuns && !p.sorted && p.path[i-1] != path && p.unbroken(i-1, i)
		if comesBack || p.unbroken(from, i) {
			p.previous[i] = int32(from)
			p.steps = append(p.steps, int32(i))
		}
	}
}

// join returns the partition by the columns of both.
func (p *partition) join(other *partition) *partition {
	numbers := map[[2]int32]int32{}
	path := make([]int32, len(p.path))
	for i := range path {
		pair := [2]int32{p.path[i], other.path[i]}
		number, seen := numbers[pair]
		switch {
		case min(pair[0], pair[1]) < 0:
			number = -1
		case !seen:
			number = int32(len(numbers))
			numbers[pair] = number
		}
		path[i] = number
	}
	columns := slices.Concat(p.columns, other.columns)
	slices.Sort(columns)
	return p.link(grouping{columns: slices.Compact(columns)}, path, len(numbers))
}

// same reports whether two partitions have the same paths.
func (p *partition) same(other *partition) bool {
	return p.paths == other.paths && slices.Equal(p.path, other.path)
}

// refines reports whether each of the paths lies within one of the other's.
func (p *partition) refines(other *partition) bool {
	within := slices.Repeat([]int32{-1}, p.paths)
	for i, path := range p.path {
		if path < 0 || other.path[i] < 0 {
			continue
		}
		if within[path] >= 0 && within[path] != other.path[i] {
			return false
		}
		within[path] = other.path[i]
	}
	return true
}

// contiguous reports whether each path is one run of rows.
func (p *partition) contiguous() bool { return p.runs == p.paths }

// stubby reports whether a fair share of the paths have no more than one step, in which anything rises or falls.
func (p *partition) stubby() bool {
	const pathsPerStub = 5
	return p.stubs*pathsPerStub > p.paths
}

// stepsNotIn lists the steps that the other partition cuts.
func (p *partition) stepsNotIn(other *partition) []int32 {
	return slices.DeleteFunc(slices.Clone(p.steps), func(i int32) bool {
		from := p.previous[i]
		return from == other.previous[i] || other.path[i] < 0 || other.path[from] < 0
	})
}

// change returns how much a series changes in a step.
func (p *partition) change(s *series, step int32) float64 {
	return s.values[step] - s.values[p.previous[step]]
}

// A trend counts how a series changes in some steps.
type trend struct {
	steps, rises, falls int
	units               int     // rises by 1
	travel              float64 // the sum of the changes' sizes
}

// trend returns a series' trend over all the steps.
func (p *partition) trend(s *series) trend {
	found, known := p.trends[s]
	if !known {
		found = p.trendIn(s, p.steps)
		p.trends[s] = found
	}
	return found
}

func (p *partition) trendIn(s *series, steps []int32) trend {
	var t trend
	for _, step := range steps {
		change := p.change(s, step)
		switch {
		case math.IsNaN(change):
			continue
		case change > 0:
			t.rises++
		case change < 0:
			t.falls++
		}
		if change == 1 {
			t.units++
		}
		t.steps++
		t.travel += math.Abs(change)
	}
	return t
}

func (t trend) ties() int { return t.steps - t.rises - t.falls }

// reversals counts the steps against the prevailing direction.
func (t trend) reversals() int { return min(t.rises, t.falls) }

// share returns a count as a share of the steps.
func (t trend) share(count int) float64 { return float64(count) / float64(max(t.steps, 1)) }

// strict reports whether every step goes the same way.
func (t trend) strict() bool { return t.steps > 0 && max(t.rises, t.falls) == t.steps }

// constant reports whether there are steps, and nothing changes in them.
func (t trend) constant() bool { return t.steps > 0 && t.ties() == t.steps }

// rising reports whether a series never falls, and seldom repeats.
func (t trend) rising() bool { return t.rises > 0 && t.falls == 0 && t.share(t.ties()) <= glitchShare }

// coarse reports whether a series stands still more often than it moves, as a date does beside a time of day.
func (t trend) coarse() bool { return 2*t.ties() > t.steps }

// counts reports whether a series mostly goes up by 1. It may skip, wrap or restart.
func (t trend) counts() bool { return t.share(t.units) >= mostShare }

const (
	// glitchShare is the share of steps in which a real clock may repeat or go back.
	glitchShare = 0.05
	// mostShare is the share of steps that must follow a pattern.
	mostShare = 0.8
	// Steps are even if they lie within evenTolerance of their median, which allows for months.
	evenTolerance = 0.11
	// mostMeasured is how many steps are enough for a quantile or a mean.
	mostMeasured = 2000
)

// measure gives the size of an even selection of the steps, smallest first, without NaN.
func measure(steps []int32, size func(step int32) float64) []float64 {
	var sizes []float64
	count := min(len(steps), mostMeasured)
	for i := range count {
		// The offset varies, so that the selection does not keep step with interleaved paths.
		first, next := i*len(steps)/count, (i+1)*len(steps)/count
		sizes = append(sizes, size(steps[first+i%(next-first)]))
	}
	sizes = slices.DeleteFunc(sizes, math.IsNaN)
	slices.Sort(sizes)
	return sizes
}

// sizes gives how far a series moves in the steps, smallest first.
func (p *partition) sizes(s *series, steps []int32) []float64 {
	return measure(steps, func(step int32) float64 { return math.Abs(p.change(s, step)) })
}

// quantile returns the value at that share of some sorted values, or 0 if there are none.
func quantile(sorted []float64, share float64) float64 {
	if len(sorted) == 0 {
		return 0
	}
	return sorted[min(int(share*float64(len(sorted))), len(sorted)-1)]
}

func median(sorted []float64) float64 { return quantile(sorted, 0.5) }

// even reports whether most of a series' steps are of one size.
func (p *partition) even(s *series) bool {
	const leastShare = 0.7 // working days have a weekend after every four steps, and holidays
	sizes := p.sizes(s, p.steps)
	usual := median(sizes)
	near := 0
	for _, size := range sizes {
		if math.Abs(size-usual) <= evenTolerance*usual {
			near++
		}
	}
	return usual > 0 && float64(near) >= leastShare*float64(len(sizes))
}
