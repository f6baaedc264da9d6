package simplex

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/parallel"
)

// highestLink bounds the logarithm of a link. Only a coarse grid comes near it.
const highestLink = 200

// Links are the placings of one block that matter.
type Links struct {
	Runs []Run
	// Values are |Δ|^2n, rescaled, run after run.
	Values []float64
}

// A Run joins Count neighbouring nodes, starting at From, to the node To of the next stage.
type Run struct{ From, To, Count int32 }

func (l *Links) add(from, to int, value float64) {
	l.Values = append(l.Values, value)
	if len(l.Runs) > 0 {
		run := &l.Runs[len(l.Runs)-1]
		if int(run.To) == to && int(run.From+run.Count) == from {
			run.Count++
			return
		}
	}
	l.Runs = append(l.Runs, Run{From: int32(from), To: int32(to), Count: 1})
}

// A meshing is the nodes of every stage, with the best values on both sides of each.
type meshing struct {
	stages        []*Stage
	before, after []*sites
	links         float64 // about how many there will be
}

func (l *location) meshAll(ctx context.Context, target float64, mostNodes int) (meshing, error) {
	k := l.pieces
	m := meshing{stages: l.endStages(), before: make([]*sites, k+1), after: make([]*sites, k+1)}
	m.before[0], m.after[0] = l.before[0], l.after[0]
	m.before[k], m.after[k] = l.before[k], l.after[k]
	err := parallel.Each(ctx, k-1, 0, nil, func(i int) error {
		j := i + 1
		m.stages[j] = l.mesh(ctx, j, target, mostNodes)
		if err := ctx.Err(); err != nil {
			return err
		}
		nodes := m.stages[j].sites()
		m.before[j] = l.before[j-1].carryTo(nodes)
		m.after[j] = l.after[j+1].carryTo(nodes)
		return nil
	})
	if err != nil {
		return meshing{}, err
	}
	m.links = l.countLinks(m.before, m.after)
	return m, nil
}

// affordable returns the finest meshing whose links are within the budget, and reports
// whether that is coarser than the target asks.
func (l *location) affordable(ctx context.Context) (m meshing, limited bool, err error) {
	// looser is how much of the target is given up before the grid is made coarse.
	const looser = 1e3
	// A rough curve has at least minOrder nodes for each site, and so can be refused unmeshed.
	if minOrder*minOrder*l.countLinks(l.before, l.after) <= l.budget() {
		for attempt, target := range []float64{l.target, looser * l.target} {
			m, err = l.meshAll(ctx, target, 0)
			if err != nil || m.links <= l.budget() {
				return m, attempt > 0, err
			}
		}
	}
	m, err = l.meshAll(ctx, l.target, l.coarseNodes())
	return m, true, err
}

// peakedGrid makes the grid that has only the places near the envelope's peaks.
func (p *problem) peakedGrid(ctx context.Context) (*Grid, error) {
	l, err := p.locate(ctx)
	if err != nil {
		return nil, err
	}
	m, limited, err := l.affordable(ctx)
	if err != nil {
		return nil, err
	}
	if err := limit.Check(m.links, "the grid for %d pieces", p.pieces); err != nil {
		return nil, err
	}
	g := p.newGrid(m.stages)
	g.Limited = limited || l.curtailed
	g.LogScale = p.power * m.before[p.pieces].values[0]
	// Chains that have two blocks within the first or last panel are never seen.
	g.Dropped = math.Exp(-p.cutoff) + math.Pow(longestPanel, 2*p.power)
	if l.curtailed {
		g.Dropped = 1
	}
	g.Links = make([]Links, p.pieces)
	err = parallel.Each(ctx, p.pieces, 0, nil, func(j int) error {
		g.Links[j] = l.link(ctx, m, j)
		l.addRimErrors(m, j)
		return ctx.Err()
	})
	return g, err
}

// linkRoom is where links are gathered before their number is known. Growing each block's
// own slices would leave several times the grid as garbage.
var linkRoom = sync.Pool{New: func() any { return new(Links) }}

// link lists the links of block j. If the context ends, they are incomplete.
func (l *location) link(ctx context.Context, m meshing, j int) Links {
	links := linkRoom.Get().(*Links)
	defer linkRoom.Put(links)
	links.Runs, links.Values = links.Runs[:0], links.Values[:0]
	var found []int
	early, late := m.before[j], m.before[j+1]
	for b, point := range late.points {
		if ctx.Err() != nil {
			break
		}
		floor := l.floor() - m.after[j+1].values[b]
		found = early.above(found[:0], late.times[b], point, floor)
		for _, a := range found {
			logLength := logOf(distance(early.points[a], point))
			if early.values[a]+logLength > floor {
				// The large values are subtracted first, which is exact.
				logValue := l.power * (early.values[a] - late.values[b] + logLength)
				links.add(a, b, math.Exp(min(logValue, highestLink)))
			}
		}
	}
	return Links{Runs: slices.Clone(links.Runs), Values: slices.Clone(links.Values)}
}

// addRimErrors raises the errors of the nodes that lie so low that they have lost links.
func (l *location) addRimErrors(m meshing, stage int) {
	errors := m.stages[stage].Errors
	for i := range errors {
		height := l.power * (m.before[stage].values[i] + m.after[stage].values[i] - l.floor())
		errors[i] = min(errors[i]+math.Exp(-height), 1)
	}
}
