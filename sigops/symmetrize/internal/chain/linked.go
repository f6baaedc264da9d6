package chain

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/internal/sparse"
	"github.com/sigbook/sigbook/sigops/internal/straight"
	"github.com/sigbook/sigbook/sigops/symmetrize/internal/simplex"
)

const (
	// negligibleShare is the share of a block's mass under which a link is skipped.
	negligibleShare = 1e-17
	// runsPerCheck is how many runs a loop takes between looks at its context.
	runsPerCheck = 64
)

// linked crosses a block by its links.
type linked struct {
	grid             *simplex.Grid
	index, dim, size int
	// whole is each link's sum over every ℓ, and values its sum over those that count.
	whole, values []float64
	// window holds the ℓ that count, or is nil for all.
	window *sparse.Window
	// unsure is the share of each link that a slant has left out, or is nil for none. Only
	// a link that is kept whole has exact marginals and signs.
	unsure []float64
}

// newLinked takes over the values of block j's links. If the context ends, it is incomplete.
func newLinked(ctx context.Context, grid *simplex.Grid, j, dim, size int) *linked {
	l := &linked{grid: grid, index: j, dim: dim, size: size, whole: grid.Links[j].Values}
	l.values = l.whole
	block := straight.NewBlock(dim, size)
	direction := make([]float64, dim)
	l.each(ctx, func(link, from, to int) {
		grid.Direction(direction, j, from, to)
		l.whole[link] *= block.Total(direction)
	})
	return l
}

// each visits the links in order, until the context ends.
func (l *linked) each(ctx context.Context, visit func(link, from, to int)) {
	link := 0
	for i, run := range l.grid.Links[l.index].Runs {
		if i%runsPerCheck == 0 && ctx.Err() != nil {
			return
		}
		for from := run.From; from < run.From+run.Count; from++ {
			visit(link, int(from), int(run.To))
			link++
		}
	}
}

func (l *linked) work() float64 { return float64(len(l.values)) }

// target returns the number of nodes that values are carried to.
func (l *linked) target(backwards bool) int {
	if backwards {
		return l.grid.Stages[l.index].Len()
	}
	return l.grid.Stages[l.index+1].Len()
}

func (l *linked) total(values []float64, backwards bool) []float64 {
	out := make([]float64, l.target(backwards))
	links := l.values
	for _, run := range l.grid.Links[l.index].Runs {
		if backwards {
			floats.AddScaled(out[run.From:run.From+run.Count], values[run.To], links[:run.Count])
		} else {
			out[run.To] += floats.Dot(values[run.From:run.From+run.Count], links[:run.Count])
		}
		links = links[run.Count:]
	}
	return out
}

func (l *linked) branch(ctx context.Context, in bundle, classes []straight.Class, backwards bool) bundle {
	out := newBundle(l.target(backwards), in.count*len(classes))
	block := straight.NewBlock(l.dim, l.size)
	direction := make([]float64, l.dim)
	sums := make([]float64, len(classes))
	l.each(ctx, func(link, from, to int) {
		length := l.grid.Direction(direction, l.index, from, to)
		envelope := l.whole[link] / block.Total(direction)
		if lettersOf(classes[0]) > 2*l.size {
			envelope *= length
		}
		block.Sums(sums, direction, classes)
		if backwards {
			from, to = to, from
		}
		out.addOuter(to, envelope, sums, in.at(from))
	})
	return out
}

func lettersOf(class straight.Class) (letters int) {
	for _, count := range class.Letters {
		letters += count
	}
	return letters
}

func (l *linked) sums(ctx context.Context, before, after []float64, thinned bool) blockSums {
	mass := 0.0
	l.each(ctx, func(link, from, to int) { mass += math.Abs(before[from] * l.values[link] * after[to]) })

	result := blockSums{signs: make([]float64, l.dim), marginals: make([]sparse.Band, l.dim)}
	mixtures := l.newMixtures()
	block := straight.NewBlock(l.dim, l.size)
	direction := make([]float64, l.dim)
	l.each(ctx, func(link, from, to int) {
		part := before[from] * l.values[link] * after[to]
		if math.Abs(part) <= negligibleShare*mass {
			return
		}
		length := l.grid.Direction(direction, l.index, from, to)
		weight := before[from] * l.whole[link] * after[to] / block.Total(direction)
		if l.window == nil {
			block.AddSigns(result.signs, direction, weight*length)
		} else {
			block.Within(direction, l.window.Letter, l.window.Least, l.window.Most, result.signs, weight*length)
		}
		if l.unsure != nil {
			result.doubt += math.Abs(part * l.unsure[link])
		}
		inside := l.values[link] / l.whole[link]
		for q, mixture := range mixtures {
			switch {
			case mixture == nil:
			case l.window == nil || q == l.window.Letter:
				block.AddMarginal(mixture, direction, q, weight)
			default:
				// This is exact unless the link straddles the window's edge.
				block.AddMarginal(mixture, direction, q, weight*inside)
				result.doubt += math.Abs(part * (1 - inside))
			}
		}
	})
	for q, mixture := range mixtures {
		if mixture != nil {
			result.marginals[q] = l.confine(mixture.Band(thinned), q)
		}
	}
	mirrored := slices.Index(mixtures, nil)
	if mirrored >= 0 {
		result.marginals[mirrored] = result.marginals[1-mirrored].Mirror(l.size)
	}
	return result
}

// newMixtures returns one for each letter. In the plane one is nil, since its marginal is
// the mirror image of the other's.
func (l *linked) newMixtures() []*straight.Mixture {
	mixtures := make([]*straight.Mixture, l.dim)
	computed := 0
	if l.window != nil {
		computed = l.window.Letter
	}
	for q := range mixtures {
		if l.dim != 2 || q == computed {
			mixtures[q] = straight.NewMixture(l.size, len(l.values))
		}
	}
	return mixtures
}

// confine clears what the marginal of a letter has outside the window.
func (l *linked) confine(band sparse.Band, letter int) sparse.Band {
	if l.window == nil || letter != l.window.Letter {
		return band
	}
	for i := range band.Values {
		place := band.Place(float64(i))
		if place < float64(l.window.Least) || place > float64(l.window.Most) {
			band.Values[i] = 0
		}
	}
	return band
}
