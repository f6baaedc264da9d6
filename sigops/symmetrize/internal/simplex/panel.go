package simplex

import "math"

// narrowestPanel is the share of its time under which a panel's span is not split,
// since float64 could hardly tell the times of its nodes apart.
const narrowestPanel = 1e-13

// A panel is a stretch of the curve.
type panel struct {
	from, to    float64   // its times
	start, end  []float64 // its points
	first, last int       // its segments
	bulge       float64   // the furthest that the curve strays from the chord
}

func (c *curve) whole() panel {
	last := len(c.points) - 1
	return c.withBulge(panel{to: c.length(), start: c.points[0], end: c.points[last], last: last - 1})
}

func (c *curve) withBulge(p panel) panel {
	p.bulge = 0
	for i := p.first + 1; i <= p.last; i++ {
		p.bulge = max(p.bulge, offChord(c.points[i], p.start, p.end, (c.times[i]-p.from)/p.span()))
	}
	return p
}

// offChord returns the distance from a point to the one at that share of a chord.
func offChord(point, start, end []float64, share float64) float64 {
	gap := 0.0
	for q, value := range point {
		gap += math.Abs(value - start[q] - share*(end[q]-start[q]))
	}
	return gap
}

func (p panel) span() float64 { return p.to - p.from }

// straight reports whether the panel lies within one segment.
func (p panel) straight() bool { return p.first == p.last }

// extent bounds the distance between any two of the panel's points.
func (p panel) extent() float64 { return min(distance(p.start, p.end)+2*p.bulge, p.span()) }

func (p panel) divisible() bool { return !p.straight() || p.span() > narrowestPanel*p.to }

// split cuts a panel at about that share of its span, and at a vertex if it has
// one, since that is where the integrand has kinks.
func (c *curve) split(p panel, share float64) (early, late panel) {
	early, late = p, p
	early.to = p.from + share*p.span()
	if p.straight() {
		early.end = c.at(early.to)
	} else {
		vertex := min(max(c.segmentAt(early.to), p.first+1), p.last)
		early.to, early.end = c.times[vertex], c.points[vertex]
		early.last, late.first = vertex-1, vertex
	}
	late.from, late.start = early.to, early.end
	return c.withBulge(early), c.withBulge(late)
}

// cover splits p into panels no longer than span.
func (c *curve) cover(p panel, span float64) []panel {
	if p.span() <= span {
		return []panel{p}
	}
	early, late := c.split(p, 0.5)
	return append(c.cover(early, span), c.cover(late, span)...)
}

// stretches joins the panels that touch.
func (c *curve) stretches(panels []panel) []panel {
	var joined []panel
	for _, p := range panels {
		n := len(joined)
		if n == 0 || joined[n-1].to != p.from {
			joined = append(joined, p)
			continue
		}
		joined[n-1].to, joined[n-1].end, joined[n-1].last = p.to, p.end, p.last
	}
	for i, p := range joined {
		joined[i] = c.withBulge(p)
	}
	return joined
}
