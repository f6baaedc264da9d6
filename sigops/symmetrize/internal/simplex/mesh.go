package simplex

import (
	"context"
	"math"
)

const (
	// widestPanel is the most that one panel spans, in units of |Δ|/√(2n), which is the
	// width of a block's peak. A rule of maxOrder is then accurate to about 1e-13.
	widestPanel = 8
	// longestPanel is the most that it spans as a share of |Δ|. Two separators on one
	// panel are not kept in order, which errs by this to the power 2n.
	longestPanel = 0.25
	// loosestError bounds the error of a panel far under the peak, times k. Errors
	// multiply along a chain, so a larger one could lift such a chain to the top.
	loosestError = 1e-2
	// coarseOrder is the order on the panels of a grid that cannot afford its target.
	coarseOrder = 3
	// bendingDrop is how far under a panel's best a chain counts for the curvature.
	bendingDrop = 9
	// samplesPerStage is how many places are tried to estimate the links of a block.
	samplesPerStage = 32
)

// A mesher covers the stretches of one separator with rules.
type mesher struct {
	*location
	ctx        context.Context
	stage      *Stage
	early      *sites  // of the separator before, with the values before it
	late       *sites  // of the separator after, with the values after it
	blockScale float64 // the length of the shorter block beside it
	target     float64
	// leastSpan is the span under which no panel is split. If it is not 0, the grid is coarse.
	leastSpan float64
	found     []int // work space
}

// An edge is an end of a panel, with the best values on both sides of it.
type edge struct {
	time          float64
	point         []float64
	before, after float64
}

// mesh returns the nodes of a stage, for a target error. With mostNodes above 0 it
// gives about that many, whatever their error.
func (l *location) mesh(ctx context.Context, stage int, target float64, mostNodes int) *Stage {
	m := mesher{location: l, ctx: ctx, stage: &Stage{dim: l.curve.dim()}, target: target}
	m.early, m.late = l.before[stage-1], l.after[stage+1]
	m.blockScale = l.scale(stage)
	stretches := l.curve.stretches(l.panels[stage])
	if mostNodes > 0 {
		for _, p := range stretches {
			m.leastSpan += p.span() * 2 * coarseOrder / float64(mostNodes)
		}
	}
	for _, p := range stretches {
		m.cover(p, m.edgeAt(p.from, p.start), m.edgeAt(p.to, p.end))
	}
	return m.stage
}

func (m *mesher) edgeAt(time float64, point []float64) edge {
	e := edge{time: time, point: point}
	e.before, _ = m.early.best(time, point)
	e.after, _ = m.late.best(time, point)
	return e
}

// cover gives a panel a rule, or splits it and covers the parts.
func (m *mesher) cover(p panel, start, end edge) {
	if m.ctx.Err() != nil {
		return
	}
	longest := m.blockScale * min(widestPanel/math.Sqrt(m.power), longestPanel)
	parts := math.Ceil(p.extent() / longest)
	final := !p.divisible() || p.span() <= m.leastSpan
	if (parts <= 1 || final) && m.settle(p, start, end, final) {
		return
	}
	parts = max(parts, 2)
	early, late := m.curve.split(p, math.Floor(parts/2)/parts)
	middle := m.edgeAt(early.to, early.end)
	m.cover(early, start, middle)
	m.cover(late, middle, end)
}

// settle drops a panel or gives it a rule, and reports whether it could. A final panel
// gets a rule even if that misses the target.
func (m *mesher) settle(p panel, start, end edge, final bool) bool {
	extent := p.extent() / m.blockScale
	top := max(start.before+start.after, end.before+end.after)
	// Between its ends the envelope may rise by the curvature of two blocks, and by the bulge.
	rise := m.power * (extent*extent/4 + 2*p.bulge/m.blockScale)
	drop := max(m.power*(m.best()-top)-rise, 0)
	if drop > m.cutoff+m.slack/2 {
		return true
	}
	// A panel under the peak counts for less, and so may err by more.
	target := max(min(m.target*math.Exp(drop/2), loosestError/float64(m.pieces)), m.target)
	series := m.curve.project(p)
	d := worstCase(p, m.power, m.blockScale)
	order := coarseOrder
	if p.span() > m.leastSpan {
		// The slopes take long to find, and are not needed if the vertices alone are too rough.
		d.slopes[0] = 0
		if !final && d.estimate(&series, maxOrder) > target {
			return false
		}
		m.rate(&d, start, end, top, target)
		var found bool
		order, found = d.order(&series, target)
		if !found && !final {
			return false
		}
	}
	unordered := math.Pow(min(extent, 1), m.power)
	m.stage.add(&series, order, min(d.estimate(&series, order)+unordered, 1))
	return true
}

// rate finds the slopes and the curvature on a panel, from the chains that pass it within
// the target of its best value, top. The best chain alone would not do: a steep one that
// a corner holds still can hide under it.
func (m *mesher) rate(d *difficulty, start, end edge, top, target float64) {
	floor := top + math.Log(target)/m.power
	d.curvature += m.rateSide(d, m.early, [2]edge{start, end}, [2]float64{start.after, end.after}, top, floor)
	d.curvature += m.rateSide(d, m.late, [2]edge{start, end}, [2]float64{start.before, end.before}, top, floor)
}

// rateSide tries each site of one neighbour, with the best values beyond the edges. It
// returns the curvature of that block.
func (m *mesher) rateSide(
	d *difficulty, neighbour *sites, edges [2]edge, beyond [2]float64, top, floor float64,
) (curvature float64) {
	for near, e := range edges {
		m.found = neighbour.above(m.found[:0], e.time, e.point, floor-beyond[near])
		for _, i := range m.found {
			point := neighbour.points[i]
			length := distance(point, e.point)
			under := m.power * (top - neighbour.values[i] - logOf(length) - beyond[near])
			// A chain that is cut off within the panel has no slope, and lies at the rim of what is kept.
			if !(under < deepestDrop) || math.IsInf(beyond[1-near], -1) {
				continue
			}
			plain, turned, turnDrop := m.falls(point, e.point, edges[1-near].point, length, deepestDrop-under)
			fallBeyond := m.power * (beyond[near] - beyond[1-near])
			d.addSlope(under, plain+fallBeyond)
			d.addSlope(under+turnDrop, turned+fallBeyond)
			if under < bendingDrop {
				curvature = max(curvature, m.curvature(point, edges))
			}
		}
	}
	return curvature
}

// falls returns how far the logarithms of a block's terms (s·Δ)^2n fall as one of its ends
// goes from here to there. plain is for the signs s that Δ has here. Near an axis, terms with
// other signs count too, and are steeper: turned is for the steepest of those that start
// less than deepest under the plain one, and turnDrop is the least by which they do.
func (m *mesher) falls(fixed, here, there []float64, length, deepest float64) (plain, turned, turnDrop float64) {
	var change, turnedChange float64 // in s·Δ
	turnDrop = math.Inf(1)
	for q, origin := range fixed {
		part := here[q] - origin
		growth := math.Copysign(1, part) * (there[q] - here[q])
		change += growth
		drop := 2 * m.power * math.Abs(part) / length
		if growth > 0 && drop < deepest {
			growth = -growth
			turnDrop = min(turnDrop, drop)
		}
		turnedChange += growth
	}
	// A term that shrinks to nothing gives t^2n, which is no harder than e^2nt.
	fall := func(change float64) float64 { return -m.power * math.Log(max(1+change/length, 1/math.E)) }
	return fall(change), fall(turnedChange), turnDrop
}

// curvature is that of the logarithm of a block's largest term, as one of its ends crosses
// the panel. It is the Fisher information of the counts: a channel with a small share of
// the block changes its count quickly, even where |Δ| does not change at all.
func (m *mesher) curvature(fixed []float64, edges [2]edge) float64 {
	start, end := edges[0].point, edges[1].point
	length := (distance(fixed, start) + distance(fixed, end)) / 2
	information := 0.0
	for q, origin := range fixed {
		move := end[q] - start[q]
		part := (math.Abs(start[q]-origin) + math.Abs(end[q]-origin)) / 2
		information += move * move / max(part, length/m.power)
	}
	return m.power * information / length
}

// countLinks estimates how many pairs of places lie on a chain within the cutoff.
// before[j] and after[j] are the places of stage j, with their values.
func (l *location) countLinks(before, after []*sites) float64 {
	count := 0.0
	var found []int
	for j, late := range after[1:] {
		step := max(len(late.times)/samplesPerStage, 1)
		for i := step / 2; i < len(late.times); i += step {
			found = before[j].above(found[:0], late.times[i], late.points[i], l.floor()-late.values[i])
			count += float64(step * len(found))
		}
	}
	return count
}

// floor is the least value of a chain that is kept.
func (l *location) floor() float64 { return l.best() - (l.cutoff+l.slack/2)/l.power }
