package horner

import "github.com/sigbook/sigbook/sigops/internal/vector"

// A block of runs has at most stepsPerChannel steps for each channel, and at most
// longestRunBlock. With many channels it has about runBlockValues increments in
// each lane, but at least shortestRunBlock steps. These were found by timing: the
// terms of the lower levels then stay in the first-level cache.
const (
	stepsPerChannel  = 20
	longestRunBlock  = 56
	shortestRunBlock = 8
	runBlockValues   = 256
)

// noRows stands for results that are not wanted, or for nothing to prefetch.
var noRows [lanes][]float64

// byRuns sets each dst to the signature of the run of points in its lane. An
// unused lane has neither. The next runs are only prefetched.
func (t *tree) byRuns(dsts, runs, next *[lanes][]float64) {
	// The lanes share one tree, so it is pruned only if that suits every run.
	var uses [lanes]bool
	pruned := true
	fewest := fewestIdentityValues(t.shape)
	for lane, run := range runs {
		uses[lane] = len(run) >= fewest && usesIdentities(t.shape, run)
		pruned = pruned && (uses[lane] || run == nil)
	}
	t.walkRuns(dsts, runs, next, pruned)
	vector.Unzip(dsts, t.coefficients(0, t.shape.Depth))
	for lane := range runs {
		if uses[lane] && !pruned {
			t.applyIdentities(dsts[lane])
		}
	}
}

// appendRuns multiplies each dst by the signature of the run in its lane, if it has one.
func (t *tree) appendRuns(dsts, runs *[lanes][]float64) {
	var later [lanes][]float64
	size := t.shape.Size()
	vector.Resize(&t.later, lanes*size)
	for lane := range later {
		later[lane] = t.later[lane*size:][:size]
	}
	t.byRuns(&later, runs, &noRows)
	for lane, run := range runs {
		if run == nil {
			continue
		}
		if methodFor(t.shape, len(run)/t.shape.Dim-1) == exponential {
			setExponential(t.shape, later[lane], run) // as for that span alone
		}
		t.shape.Append(dsts[lane], later[lane])
	}
}

// walkRuns leaves the signature of each run in its lane of the coefficients.
func (t *tree) walkRuns(dsts, runs, next *[lanes][]float64, pruned bool) {
	dim := t.shape.Dim
	steps := 0
	for _, run := range runs {
		steps = max(steps, len(run)/dim-1)
	}
	longest := min(stepsPerChannel*dim, longestRunBlock, max(shortestRunBlock, runBlockValues/dim))
	block := evenBlock(steps, longest)
	t.arrange(0, perLane, block, block)
	t.pruned = pruned
	coefficients := t.coefficients(0, t.shape.Depth)
	clear(coefficients)
	rest := *runs
	for done := 0; done < steps; done += block {
		t.call.steps = min(block, steps-done)
		// A run that has ended takes steps of zero, which change nothing.
		vector.ZipDifferences(t.memory[t.increments:][:t.call.steps*dim*lanes], &rest, dim)
		for lane, run := range rest {
			rest[lane] = run[min(block*dim, len(run)):]
		}
		t.prefetch.reset()
		if done+block < steps {
			t.prefetch.add(&rest, block*dim)
		} else {
			t.prefetch.add(next, block*dim)
			t.prefetch.add(dsts, t.shape.Size())
		}
		t.walk(t.increments, t.terms[0])
	}
	for lane := range lanes {
		coefficients[lane] = 1
	}
	if pruned {
		identities(t.shape).RunZipped(t.memory) // the circuit's extra slots overwrite the terms
	}
}

// evenBlock returns the size of the fewest equal blocks, of at most that many
// steps, that cover the steps.
func evenBlock(steps, most int) int {
	blocks := max(1, ceilDiv(steps, most))
	return max(1, ceilDiv(steps, blocks))
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// byEighths sets dst to the signature of the points, with an eighth of them in each lane.
func (t *tree) byEighths(dst, points []float64) {
	dim, depth := t.shape.Dim, t.shape.Depth
	steps := len(points)/dim - 1
	var runs [lanes][]float64
	for lane := range lanes {
		runs[lane] = points[steps*lane/lanes*dim : (steps*(lane+1)/lanes+1)*dim]
	}
	t.walkRuns(&noRows, &runs, &noRows, usesIdentities(t.shape, points))
	// Each round multiplies every lane by the one that lies apart lanes after it, so
	// that the first ends with the whole product. A lane that has no such partner
	// gets a meaningless value, which the first lane never needs.
	for apart := 1; apart < lanes; apart *= 2 {
		later := func(level int) []float64 { return t.memory[t.words[level]+apart : t.words[level+1]+apart] }
		for level := depth; level >= 1; level-- {
			for left := range level {
				sum := t.coefficients(level, level)
				vector.AddZippedOuter(sum, t.coefficients(left, left), later(level-left))
			}
		}
	}
	vector.Unzip(&[lanes][]float64{dst}, t.coefficients(0, depth))
}
