package search

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// A cornerSearch looks among polylines of few segments. They have fewer unknowns
// than there are words, and so need no penalty.
type cornerSearch struct {
	*Search
	problem *fit.Problem
}

func (s *Search) newCornerSearch(problem *fit.Problem, near polyline.Line) cornerSearch {
	own := problem.Plain()
	own.Fixed = 0
	if own.Words() <= whitenedWords {
		own.Whiten(near, 0, max(cornerFloor, cornerNoise*s.noise), cornerCeiling, cornerSpread, s.random)
	}
	return cornerSearch{s, own}
}

// exactPolyline returns a polyline near a curve that matches the whole signature
// with fewer unknowns than there are Lyndon words, or nil.
func (s *Search) exactPolyline(problem *fit.Problem, curve *Node) *Node {
	return s.exactPolylineGrowing(problem, curve, maxGrownSegments)
}

// exactPolylineGrowing is exactPolyline, which builds up polylines of at most mostGrown segments.
func (s *Search) exactPolylineGrowing(problem *fit.Problem, curve *Node, mostGrown int) *Node {
	c := s.newCornerSearch(problem, curve.Line)
	lines, lost := outlines(curve.Line)
	most := min((problem.Words()-1)/curve.Dim, max(int(maxCornerShare*float64(curve.Segments())), 1))
	for _, count := range likelyCounts(lost, most) {
		if !s.within(MaxWork) {
			break
		}
		if line, ok := c.verify(c.solve(lines[count], exactOnly).Line); ok {
			return curve.then("find the corners", line)
		}
	}
	// The curve may have rounded off the corners too much, so build up from its chord.
	grown := fit.Fit{Line: lines[1]}
	for count := 2; count <= min(most, mostGrown) && s.within(optionalWork); count++ {
		grown = closest(c.solve(lines[count], exactOnly), c.insertVertex(grown.Line, growTries))
		if line, ok := c.verify(grown.Line); ok {
			return curve.then("find the corners", line)
		}
	}
	return nil
}

// outlines simplifies a line by the method of Visvalingam and Whyatt. lines[n] has n
// segments, and lost[n] is the area of all the triangles that were cut off to get it.
func outlines(line polyline.Line) (lines []polyline.Line, lost []float64) {
	lines = make([]polyline.Line, line.Segments()+1)
	lost = make([]float64, len(lines))
	lines[line.Segments()] = line
	for n := line.Segments(); n > 1; n-- {
		lines[n-1], lost[n-1] = lines[n].Simplify()
		lost[n-1] += lost[n]
	}
	return lines, lost
}

// likelyCounts returns the numbers of segments, up to most, at which the lost area
// falls most sharply, each followed by that with some to spare.
func likelyCounts(lost []float64, most int) (likely []int) {
	var counts []int
	for count := 2; count <= most; count++ {
		counts = append(counts, count)
	}
	fall := func(count int) float64 { return lost[count] / (lost[count-1] + polyline.Tiny) }
	slices.SortStableFunc(counts, func(a, b int) int { return cmp.Compare(fall(a), fall(b)) })
	for _, best := range counts[:min(len(counts), triedCounts)] {
		for _, count := range []int{best, min(best+spareSegments, most)} {
			if !slices.Contains(likely, count) {
				likely = append(likely, count)
			}
		}
	}
	return likely
}

func (c cornerSearch) solve(line polyline.Line, settings fit.Settings) fit.Fit {
	return c.problem.Solve(line, fit.Penalty{}, settings)
}

func closest(fits ...fit.Fit) fit.Fit {
	return slices.MinFunc(fits, func(a, b fit.Fit) int { return cmp.Compare(a.Misfit, b.Misfit) })
}

// insertVertex returns the best of some tries at bending a random segment. The new
// vertex is near the segment's start, middle or end.
func (c cornerSearch) insertVertex(line polyline.Line, tries int) fit.Fit {
	places := []float64{0, 0.5, 1}
	var screened []fit.Fit
	for range tries {
		k := c.random.IntN(line.Segments())
		first := c.randomVector(line, minKink, maxKink)
		floats.AddScaled(first, places[c.random.IntN(len(places))], line.Increment(k))
		second := floats.SubTo(make([]float64, line.Dim), line.Increment(k), first)
		screened = append(screened, c.solve(line.Replace(k, k+1, first, second), screening))
	}
	return c.solve(closest(screened...).Line, exactOnly)
}

// tolerance is the plain misfit that noise and rounding account for. A longer line
// has more that cancels, and so more rounding.
func (c cornerSearch) tolerance(line polyline.Line) float64 {
	return noiseMultiple*c.noise + exactMisfit*math.Pow(max(line.Length(), 1), float64(c.problem.Depth())/2)
}

func (c cornerSearch) exact(line polyline.Line) bool {
	return c.problem.Plain().Misfit(line) < c.tolerance(line)
}

// verify prunes a line, and reports whether it is the answer: it is exact, it fits
// far worse with a segment less, and the levels that were not fitted match too.
func (c cornerSearch) verify(line polyline.Line) (pruned polyline.Line, ok bool) {
	if !c.exact(line) {
		return line, false
	}
	pruned, simplerMisfit := c.prune(line)
	elbow := simplerMisfit >= elbowRatio*c.problem.Misfit(pruned)
	allowed := min(deeperRounding*c.tolerance(pruned), max(goodResidual, cornerNoise*c.noise))
	return pruned, elbow && (c.problem.Depth() == c.sig.Depth() || c.residual(pruned) <= allowed)
}

// prune drops vertices from an exact line while it stays exact. It also returns
// the misfit with one vertex less.
func (c cornerSearch) prune(line polyline.Line) (pruned polyline.Line, simplerMisfit float64) {
	for line.Segments() > 1 {
		simpler := c.removeVertex(line)
		if !c.exact(simpler.Line) {
			return c.solve(line, precise).Line, simpler.Misfit
		}
		line = simpler.Line
	}
	return line, math.Inf(1)
}

func (c cornerSearch) removeVertex(line polyline.Line) fit.Fit {
	simpler, _ := line.Simplify()
	return c.solve(simpler, exactOnly)
}
