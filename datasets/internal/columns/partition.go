package columns

import "slices"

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

// tiedSteps lists the steps in which a series does not change.
func (p *partition) tiedSteps(s *series) []int32 {
	return slices.DeleteFunc(slices.Clone(p.steps), func(step int32) bool { return p.change(s, step) != 0 })
}
