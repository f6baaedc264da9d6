package simplex

import (
	"context"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/parallel"
)

const (
	// panelsPerPiece is the least number of panels for each piece in the first mesh.
	panelsPerPiece = 4
	// finalSlack is the doubt in a drop at which the search ends.
	finalSlack = 8
	// waitingLoss is how many times less than the worst a panel must lose, not to be split with it.
	waitingLoss = 32
	// shortestRival is the least share of its length on the best chain that a block is taken to
	// have on another. A chain with a shorter one gains by cutting a longer one in two instead.
	shortestRival = 0.25
	// searchPanels bounds the panels of all separators together, though each may have
	// leastSearchPanels. Only rough curves of very many points reach it.
	searchPanels      = 1 << 20
	leastSearchPanels = 2048
)

// A location says where each separator can stand, and what the envelope is there.
// Its values are logarithms of ∏|Δ|, which times 2n give drops.
type location struct {
	*problem
	// panels[j] are the places of stage j. The two ends of the curve have none.
	panels [][]panel
	// before[j] and after[j] are the ends of those panels, with the best value over
	// the blocks on that side.
	before, after []*sites
	// lengths are the least |Δ| that each block has on the chains that matter.
	lengths []float64
	// slack is the doubt in a drop, from looking only at the ends of panels.
	slack float64
	// curtailed says that places were dropped for lack of room, while still in doubt.
	curtailed bool
}

// best is the value of the best chain of all.
func (l *location) best() float64 { return l.after[0].values[0] }

// scale is the length of the shorter block beside a stage.
func (l *location) scale(stage int) float64 { return min(l.lengths[stage-1], l.lengths[stage]) }

// locate drops and splits panels until the drops of those that are left are known.
func (p *problem) locate(ctx context.Context) (*location, error) {
	l, err := p.survey(ctx)
	if err != nil {
		return nil, err
	}
	for {
		// Unlike the survey's, these values allow for the bulges, and so are upper bounds.
		if err := l.viterbi(ctx, l.bonus); err != nil {
			return nil, err
		}
		cutoff := l.cutoff + l.shortfall()
		worst := 0.0
		l.slack = 0
		for j := 1; j < l.pieces; j++ {
			l.prune(j, cutoff)
			loss := l.greatest(j, l.loss)
			l.slack += loss
			worst = max(worst, loss)
		}
		// Panels that lose little wait, since those that lose more may yet have them dropped.
		if l.slack <= finalSlack || !l.refine(max(finalSlack/float64(l.pieces), worst/waitingLoss)) {
			return l, nil
		}
	}
}

// survey finds the envelope on the first mesh that has a chain of some length.
func (p *problem) survey(ctx context.Context) (*location, error) {
	l := &location{problem: p, panels: make([][]panel, p.pieces+1)}
	even := p.evenChain()
	for span := p.curve.length() / float64(panelsPerPiece*p.pieces); ; span /= 2 {
		coarse := p.curve.cover(p.curve.whole(), span)
		for j := 1; j < p.pieces; j++ {
			l.panels[j] = p.withinReach(coarse, j, even-p.cutoff/p.power)
		}
		err := l.viterbi(ctx, func(int, panel) float64 { return 0 })
		if err != nil || !math.IsInf(l.best(), -1) {
			return l, err
		}
	}
}

// evenChain returns the value of the chain that has its separators at the times j/k.
func (p *problem) evenChain() float64 {
	value := 0.0
	step := p.curve.length() / float64(p.pieces)
	for j := range p.pieces {
		value += math.Log(distance(p.curve.at(float64(j)*step), p.curve.at(float64(j+1)*step)))
	}
	return value
}

// withinReach returns the panels on which separator j may lie on a chain that reaches
// the floor. No block is longer than the curve between its ends, and their product is
// greatest when they are equal, as in the paper's Lemma 3.2.
func (p *problem) withinReach(panels []panel, j int, floor float64) []panel {
	const rounding = 1e-9 // in a sum of k logarithms
	early, late := float64(j), float64(p.pieces-j)
	length := p.curve.length()
	even := length * early / (early + late)
	reaches := func(time float64) bool {
		return early*math.Log(time/early)+late*math.Log((length-time)/late) >= floor-rounding
	}
	first := sort.Search(len(panels), func(i int) bool { return panels[i].to >= even || reaches(panels[i].to) })
	past := sort.Search(len(panels), func(i int) bool { return panels[i].from > even && !reaches(panels[i].from) })
	return panels[first:past]
}

// viterbi finds the best value on either side of the ends of every panel.
func (l *location) viterbi(ctx context.Context, bonus func(stage int, p panel) float64) error {
	k := l.pieces
	whole := l.curve.points
	ends := make([]sites, k+1)
	ends[0] = siteAt(0, whole[0])
	ends[k] = siteAt(l.curve.length(), whole[len(whole)-1])
	for j := 1; j < k; j++ {
		ends[j] = endsOf(l.panels[j], func(p panel) float64 { return bonus(j, p) })
	}
	l.before, l.after = make([]*sites, k+1), make([]*sites, k+1)
	l.before[0] = ends[0].withValues([]float64{0}, false)
	l.after[k] = ends[k].withValues([]float64{0}, true)
	err := parallel.Each(ctx, 2, 0, nil, func(side int) error {
		for j := 1; j <= k && ctx.Err() == nil; j++ {
			if side == 0 {
				l.before[j] = l.before[j-1].carryTo(ends[j])
			} else {
				l.after[k-j] = l.after[k-j+1].carryTo(ends[k-j])
			}
		}
		return ctx.Err()
	})
	if err != nil {
		return err
	}
	l.lengths = make([]float64, k)
	for j := range l.lengths {
		l.lengths[j] = l.leastLength(j)
	}
	return nil
}

// leastLength returns the least |Δ| of a block on the best chains through the places at its
// two ends. The best chain of all would not do: one that ties with it may have shorter blocks,
// and so a sharper peak, which could hide between two places.
func (l *location) leastLength(block int) float64 {
	starts, ends := l.after[block].lengths, l.before[block+1].lengths
	onBest := starts[l.bestSite(block)]
	return max(min(slices.Min(starts), slices.Min(ends)), shortestRival*onBest)
}

// carryTo gives the places of the next separator their best values.
func (s *sites) carryTo(next sites) *sites {
	values := make([]float64, len(next.times))
	next.lengths = make([]float64, len(next.times))
	for i, time := range next.times {
		values[i], next.lengths[i] = s.best(time, next.points[i])
	}
	if next.bonuses != nil {
		floats.Add(values, next.bonuses)
	}
	return next.withValues(values, s.late)
}

func (l *location) dropAt(stage, site int) float64 {
	before, after := l.before[stage], l.after[stage]
	return l.power * (l.best() - before.values[site] - after.values[site] + before.bonuses[site])
}

func (l *location) bestSite(stage int) int {
	best := 0
	for i := range l.before[stage].times {
		if l.dropAt(stage, i) < l.dropAt(stage, best) {
			best = i
		}
	}
	return best
}

// bonus is the most that a value gains from a panel's bulge, which may lengthen two blocks.
func (l *location) bonus(stage int, p panel) float64 {
	return p.bulge/l.lengths[stage-1] + p.bulge/l.lengths[stage]
}

// chordLoss is what a drop may be off by from interpolating along a panel.
func (l *location) chordLoss(stage int, p panel) float64 {
	chord := distance(p.start, p.end) / l.scale(stage)
	return l.power * l.sag * chord * chord
}

// loss is a panel's part in the slack.
func (l *location) loss(stage int, p panel) float64 {
	return l.chordLoss(stage, p) + l.power*l.bonus(stage, p)
}

func (l *location) greatest(stage int, measure func(stage int, p panel) float64) float64 {
	greatest := 0.0
	for _, p := range l.panels[stage] {
		greatest = max(greatest, measure(stage, p))
	}
	return greatest
}

// shortfall bounds the drop that the true peak may seem to have. The best chain here has had
// its bonuses, and the true one may have lost along the chords.
func (l *location) shortfall() float64 {
	shortfall := 0.0
	for j := 1; j < l.pieces; j++ {
		shortfall += l.power*l.before[j].bonuses[l.bestSite(j)] + l.greatest(j, l.chordLoss)
	}
	return shortfall
}

// sag is the mean loss from interpolating along a chord, over its square. The value
// m blocks after a separator that a corner holds still has the curvature 1/m, and so
// sags by 1/(8m). That is doubled for the two chains, and again for safety.
func sag(held, pieces int) float64 {
	runs := float64(held+1) / float64(pieces)
	return runs * (1 - math.Log(runs)) / 2
}

// prune drops the panels of a stage that cannot matter. If too many are in doubt, it
// keeps those with the least drop.
func (l *location) prune(stage int, cutoff float64) {
	panels := l.panels[stage]
	drops := make([]float64, len(panels))
	site := 0
	for i, p := range panels {
		for l.before[stage].times[site] < p.from {
			site++
		}
		drops[i] = min(l.dropAt(stage, site), l.dropAt(stage, site+1))
	}
	cutoff = max(cutoff, slices.Min(drops))
	room := max(searchPanels/l.pieces, leastSearchPanels) / 2
	if len(panels) > room {
		last := slices.Sorted(slices.Values(drops))[room-1]
		if last < cutoff {
			cutoff = last
			l.curtailed = true
		}
	}
	l.panels[stage] = make([]panel, 0, len(panels)) // the first panels are shared with other stages
	for i, p := range panels {
		if drops[i] <= cutoff {
			l.panels[stage] = append(l.panels[stage], p)
		}
	}
}

// refine splits the panels that lose more than is allowed, and reports whether there were any.
func (l *location) refine(allowed float64) (changed bool) {
	for j := 1; j < l.pieces; j++ {
		refined := make([]panel, 0, 2*len(l.panels[j]))
		for _, p := range l.panels[j] {
			if p.divisible() && l.loss(j, p) > allowed {
				early, late := l.curve.split(p, 0.5)
				refined = append(refined, early, late)
				changed = true
			} else {
				refined = append(refined, p)
			}
		}
		l.panels[j] = refined
	}
	return changed
}
