package simplex

import (
	"math"
	"slices"
)

// leafSites is the most sites in a cluster that is not divided.
const leafSites = 6

// sites are places of one separator in the order of time, each with the logarithm
// of the best ∏|Δ| over the blocks on one side of it. They answer for a place of
// the next separator on the other side, through a tree of clusters.
type sites struct {
	times  []float64
	points [][]float64
	values []float64
	// lengths are the |Δ| of the nearest block on the chain that gives each value.
	lengths []float64
	// joined[i] says that the separator may also stand between sites i and i+1.
	// If it is nil, there are no such stretches.
	joined []bool
	// bonuses, if not nil, are added to the values for what the curve may gain beside each site.
	bonuses []float64
	// late says that the values are for the blocks after the sites.
	late     bool
	clusters []cluster
}

// A cluster is the sites from first to last, with bounds in terms of its chord.
// Neighbours share a site, so that every stretch lies within a leaf.
type cluster struct {
	first, last int
	// The line from start to end lies on or over all the values.
	start, end float64
	bulge      float64
	children   [2]int // both 0 for a leaf
}

// withValues returns the sites with those values, ready to be searched.
func (s sites) withValues(values []float64, late bool) *sites {
	s.values = values
	s.late = late
	s.clusters = nil
	s.addCluster(0, len(s.times)-1)
	return &s
}

func (s *sites) addCluster(first, last int) int {
	c := cluster{first: first, last: last, start: s.values[first], end: s.values[last]}
	if math.IsInf(c.start+c.end, -1) {
		c.start = slices.Max(s.values[first : last+1])
		c.end = c.start
	}
	excess := 0.0
	for i := first + 1; i < last; i++ {
		share := (s.times[i] - s.times[first]) / (s.times[last] - s.times[first])
		c.bulge = max(c.bulge, offChord(s.points[i], s.points[first], s.points[last], share))
		over := s.values[i] - c.start - share*(c.end-c.start)
		if over > excess { // which the NaN from a cluster with no finite value is not
			excess = over
		}
	}
	c.start += excess
	c.end += excess

	index := len(s.clusters)
	s.clusters = append(s.clusters, c)
	if last-first >= leafSites {
		middle := (first + last) / 2
		children := [2]int{s.addCluster(first, middle), s.addCluster(middle, last)}
		s.clusters[index].children = children
	}
	return index
}

// innerPeak maximises value + log(length) as both run linearly from their first to
// their second number. It reports false if the maximum is at an end.
func innerPeak(value0, value1, length0, length1 float64) (peak, length float64, found bool) {
	rise, stretch := value1-value0, length1-length0
	if !(rise*length0+stretch > 0 && rise*length1+stretch < 0) {
		return 0, 0, false
	}
	length = -stretch / rise
	return value0 + rise*(length-length0)/stretch + logOf(length), length, true
}

// reaches reports whether a block can join site i to a place at that time.
func (s *sites) reaches(i int, time float64) bool {
	if s.late {
		return s.times[i] > time
	}
	return s.times[i] < time
}

// bound is at least value + log|Δ| everywhere in a cluster, because |Δ| is convex
// along its chord.
func (s *sites) bound(c *cluster, time float64, point []float64) float64 {
	if !s.reaches(c.first, time) && !s.reaches(c.last, time) {
		return math.Inf(-1)
	}
	length0 := distance(s.points[c.first], point) + c.bulge
	length1 := distance(s.points[c.last], point) + c.bulge
	peak, _, found := innerPeak(c.start, c.end, length0, length1)
	switch {
	case found:
		return peak
	case (c.end-c.start)*length0+length1-length0 > 0:
		return c.end + logOf(length1)
	}
	return c.start + logOf(length0)
}

// best returns the greatest value + log|Δ| for a place, and its |Δ|. It is a step
// of Viterbi's algorithm, by branch and bound.
//
// Between joined sites the values are interpolated. Without that, each of the k
// steps would lose a little, and the total would hide the peak.
func (s *sites) best(time float64, point []float64) (value, length float64) {
	search := bestSearch{sites: s, time: time, point: point, value: math.Inf(-1)}
	search.descend(&s.clusters[0])
	return search.value, search.length
}

type bestSearch struct {
	*sites
	time          float64
	point         []float64
	value, length float64
}

func (b *bestSearch) descend(c *cluster) {
	if c.children[0] == 0 {
		b.scan(c)
		return
	}
	likely, other := &b.clusters[c.children[0]], &b.clusters[c.children[1]]
	high, low := b.bound(likely, b.time, b.point), b.bound(other, b.time, b.point)
	if low > high {
		likely, other, high, low = other, likely, low, high
	}
	if high > b.value {
		b.descend(likely)
	}
	if low > b.value {
		b.descend(other)
	}
}

func (b *bestSearch) scan(c *cluster) {
	previous := -1.0 // the |Δ| of the site before, if a stretch runs on from it
	for i := c.first; i <= c.last; i++ {
		if !b.reaches(i, b.time) {
			previous = -1
			continue
		}
		length := distance(b.points[i], b.point)
		b.consider(b.values[i]+logOf(length), length)
		if previous >= 0 {
			peak, between, found := innerPeak(b.values[i-1], b.values[i], previous, length)
			if found {
				b.consider(peak, between)
			}
		}
		previous = -1
		if b.joined != nil && b.joined[i] {
			previous = length
		}
	}
}

func (b *bestSearch) consider(value, length float64) {
	if value > b.value {
		b.value, b.length = value, length
	}
}

// above appends to found, in order, the sites whose value + log|Δ| for a place may
// reach the floor. It includes a few of their neighbours.
func (s *sites) above(found []int, time float64, point []float64, floor float64) []int {
	return s.collect(found, &s.clusters[0], time, point, floor)
}

func (s *sites) collect(found []int, c *cluster, time float64, point []float64, floor float64) []int {
	if !(s.bound(c, time, point) > floor) {
		return found
	}
	if c.children[0] != 0 {
		found = s.collect(found, &s.clusters[c.children[0]], time, point, floor)
		return s.collect(found, &s.clusters[c.children[1]], time, point, floor)
	}
	for i := c.first; i <= c.last; i++ {
		shared := len(found) > 0 && found[len(found)-1] == i
		if !shared && s.reaches(i, time) {
			found = append(found, i)
		}
	}
	return found
}

// endsOf returns the ends of panels as sites, with no values yet. Each has the greater
// bonus of the panels beside it.
func endsOf(panels []panel, bonus func(panel) float64) sites {
	var s sites
	add := func(time float64, point []float64) {
		s.times = append(s.times, time)
		s.points = append(s.points, point)
		s.joined = append(s.joined, false)
		s.bonuses = append(s.bonuses, 0)
	}
	for i, p := range panels {
		if i == 0 || panels[i-1].to != p.from {
			add(p.from, p.start)
		}
		start := len(s.times) - 1
		add(p.to, p.end)
		s.joined[start] = true
		s.bonuses[start], s.bonuses[start+1] = max(s.bonuses[start], bonus(p)), bonus(p)
	}
	return s
}

// siteAt returns a single site.
func siteAt(time float64, point []float64) sites {
	return sites{times: []float64{time}, points: [][]float64{point}, bonuses: []float64{0}}
}
