package simplex

import (
	"context"
	"math"
	"slices"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/parallel"
)

const (
	// wholeTarget is the error of a panel on the whole curve. It is far under the tolerance,
	// because the sums of a rough path at small n are what is left after heavy cancellation.
	wholeTarget = 1e-12
	// longestWholePanel is the most that a panel spans, as a share x of a block. Two separators
	// on one panel are put in order by terms of up to (x·e^(1+x))^2n, which must stay under 1.
	longestWholePanel = 0.25
	// sweptNodes bounds the nodes of all separators together, when there are no links.
	sweptNodes = 1 << 24
)

// wholeGrid makes the grid in which every separator has the same nodes, on all of the curve.
func (p *problem) wholeGrid(ctx context.Context, linked bool) (*Grid, error) {
	l, err := p.survey(ctx)
	if err != nil {
		return nil, err
	}
	// With the best ∏|Δ| at 1, the integrand is within float64 as it stands.
	factor := math.Exp(l.best() / float64(p.pieces))
	p.curve.shrink(factor)
	length := slices.Min(l.lengths) / factor

	mostNodes := sweptNodes / p.pieces
	if linked && p.pieces > 2 {
		mostNodes = p.coarseNodes()
	}
	stage, limited := p.coverWhole(length, 0, mostNodes)
	if limited {
		stage, _ = p.coverWhole(length, p.curve.length()*2*coarseOrder/float64(mostNodes), math.MaxInt)
	}
	stages := p.endStages()
	for j := 1; j < p.pieces; j++ {
		stages[j] = stage
	}
	g := p.newGrid(stages)
	g.Limited = limited
	if !linked {
		return g, ctx.Err()
	}
	pairs := float64(max(p.pieces-2, 0)) * float64(stage.Len()) * float64(stage.Len()) / 2
	if err := limit.Check(pairs, "the grid for %d pieces", p.pieces); err != nil {
		return nil, err
	}
	g.Links = make([]Links, p.pieces)
	err = parallel.Each(ctx, p.pieces, 0, nil, func(j int) error {
		g.Links[j] = p.linkAll(stages[j], stages[j+1])
		return ctx.Err()
	})
	return g, err
}

// coverWhole puts rules on all of the curve, for blocks of a given length. Panels are not
// split below leastSpan. It gives up, and says so, once it has more than mostNodes.
func (p *problem) coverWhole(length, leastSpan float64, mostNodes int) (stage *Stage, tooMany bool) {
	stage = &Stage{dim: p.curve.dim()}
	pending := []panel{p.curve.whole()}
	for len(pending) > 0 && stage.Len() <= mostNodes {
		next := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		series := p.curve.project(next)
		d := worstCase(next, p.power+1, length)
		// A block within one panel is taken to be straight.
		d.floor = next.bulge / next.span() * math.Pow(next.extent()/length, p.power)
		order, found := d.order(&series, wholeTarget)
		found = found && next.extent() <= longestWholePanel*length
		if next.span() <= leastSpan {
			order = coarseOrder
		} else if !found && next.divisible() {
			early, late := p.curve.split(next, 0.5)
			pending = append(pending, late, early)
			continue
		}
		stage.add(&series, order, min(d.estimate(&series, order), 1))
	}
	return stage, stage.Len() > mostNodes
}

// linkAll links every pair of nodes that are in order, or on one panel.
func (p *problem) linkAll(early, late *Stage) Links {
	var links Links
	add := func(a, b int, share float64) {
		length := distance(early.Point(a), late.Point(b))
		if length > 0 {
			links.add(a, b, share*math.Pow(length, p.power))
		}
	}
	if early != late {
		for b := range late.Len() {
			for a := range early.Len() {
				add(a, b, 1)
			}
		}
		return links
	}
	first := 0
	for _, order := range late.Orders {
		for b := range order {
			for a := range first {
				add(a, first+b, 1)
			}
			for a, shares := range Shares(order) {
				add(first+a, first+b, shares[b])
			}
		}
		first += order
	}
	return links
}
