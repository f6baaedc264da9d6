// Package chain answers questions about the symmetrized sums of a path, on the grid that
// package simplex makes for it.
//
// The integral of Proposition 2.2 of Lyons and Xu is a chain
//
//	K · γ̇ · K · γ̇ ⋯ K,
//
// where K is a block's sum for the increment between two separators. Passes forwards and
// backwards answer every question about one block, as in a hidden Markov model. A block is
// crossed by its links (linked.go) or, at small n, by a sweep along the curve (swept.go).
package chain

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/sparse"
	"github.com/sigbook/sigbook/sigops/internal/straight"
	"github.com/sigbook/sigbook/sigops/symmetrize/internal/simplex"
)

// smallestRescaled is the least magnitude by which a message is divided. The reciprocal of
// a much smaller one would overflow.
const smallestRescaled = 1e-300

// A Chain is the integral for one path, k and n. It never changes.
type Chain struct {
	grid               *simplex.Grid
	dim, pieces, block int
	// blocks[j] crosses block j.
	blocks []crossing
}

// A crossing carries values over one block, from the nodes at one end to those at the other.
type crossing interface {
	// total applies the sum over every ℓ.
	total(values []float64, backwards bool) []float64
	// branch applies each class to each vector. Vector i under class c is number c·count + i.
	// If the context ends, the result is incomplete.
	branch(ctx context.Context, in bundle, classes []straight.Class, backwards bool) bundle
	// sums adds up the block between the given values at its two ends. If the context ends,
	// they are incomplete.
	sums(ctx context.Context, before, after []float64, thinned bool) blockSums
	// work is about the number of products that it takes to carry one vector under one class.
	work() float64
}

type blockSums struct {
	marginals []sparse.Band
	signs     []float64
	// doubt estimates an error in the marginals, beyond that of the grid.
	doubt float64
}

// New builds the chain for k pieces and blocks of 2n letters.
func New(ctx context.Context, path sigops.Path, pieces, block int) (*Chain, error) {
	c := &Chain{dim: path.Dim(), pieces: pieces, block: block, blocks: make([]crossing, pieces)}
	request := simplex.Request{Pieces: pieces, Block: block, Tolerance: c.tolerance(), CanSweep: canSweep(c.dim, block)}
	var err error
	c.grid, err = simplex.New(ctx, path, request)
	if err != nil {
		return nil, err
	}
	var moments *momentPlan
	if c.grid.Links == nil {
		moments = newMomentPlan(c.dim, block)
	}
	err = parallel.Each(ctx, pieces, 0, nil, func(j int) error {
		if moments == nil {
			c.blocks[j] = newLinked(ctx, c.grid, j, c.dim, block)
		} else {
			c.blocks[j] = &swept{plan: moments, early: c.grid.Stages[j], late: c.grid.Stages[j+1]}
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	return c, nil
}

// level is that of the sums without an extra letter.
func (c *Chain) level() int { return c.pieces*(2*c.block+1) - 1 }

// logScale restores what was taken out of the links and of the path.
func (c *Chain) logScale() float64 {
	return c.grid.LogScale + float64(c.level())*math.Log(c.grid.Unit)
}

// A message is the integral over all blocks on one side of a stage, for each of the stage's
// nodes. It leaves out that stage's own separator.
type message struct {
	values   []float64
	logScale float64
}

// passes hold the messages from the start and from the end, for each stage, and the weights
// that the separators give to the nodes.
type passes struct {
	weights           [][]float64
	forward, backward []message
}

// weigh gives each node of each separator a weight, from its share of the curve's increment.
func (c *Chain) weigh(weight func(separator int, increment []float64) float64) [][]float64 {
	weights := make([][]float64, c.pieces+1)
	weights[0], weights[c.pieces] = []float64{1}, []float64{1}
	for j := 1; j < c.pieces; j++ {
		stage := c.grid.Stages[j]
		weights[j] = make([]float64, stage.Len())
		for i := range weights[j] {
			weights[j][i] = weight(j-1, stage.Weight(i))
		}
	}
	return weights
}

// passWith runs the passes with the given forms as separators.
func (c *Chain) passWith(ctx context.Context, forms [][]float64) (passes, error) {
	return c.pass(ctx, c.weigh(func(j int, increment []float64) float64 { return floats.Dot(increment, forms[j]) }))
}

// pass is the forward–backward algorithm, with each message rescaled to a peak of 1.
func (c *Chain) pass(ctx context.Context, weights [][]float64) (passes, error) {
	k := c.pieces
	p := passes{weights: weights, forward: make([]message, k+1), backward: make([]message, k+1)}
	p.forward[0] = message{values: []float64{1}}
	p.backward[k] = message{values: []float64{1}}
	err := parallel.Each(ctx, 2, 0, nil, func(side int) error {
		for j := 0; j < k && ctx.Err() == nil; j++ {
			if side == 0 {
				values := c.blocks[j].total(p.before(j), false)
				p.forward[j+1] = message{values, p.forward[j].logScale + rescale(values)}
			} else {
				values := c.blocks[k-j-1].total(p.after(k-j-1), true)
				p.backward[k-j-1] = message{values, p.backward[k-j].logScale + rescale(values)}
			}
		}
		return ctx.Err()
	})
	return p, err
}

// before returns everything before block j, at the nodes of its start.
func (p passes) before(j int) []float64 { return times(p.forward[j].values, p.weights[j]) }

// after returns everything after block j, at the nodes of its end.
func (p passes) after(j int) []float64 { return times(p.backward[j+1].values, p.weights[j+1]) }

// around returns the product of both messages at a stage, and the logarithm of its scale.
func (p passes) around(stage int) (values []float64, logScale float64) {
	forward, backward := p.forward[stage], p.backward[stage]
	return times(forward.values, backward.values), forward.logScale + backward.logScale
}

// logTotal returns the logarithm of the magnitude of the whole integral.
func (p passes) logTotal() float64 {
	return p.backward[0].logScale + math.Log(math.Abs(p.backward[0].values[0]))
}

func times(a, b []float64) []float64 { return floats.MulTo(make([]float64, len(a)), a, b) }

// rescale divides values by their largest magnitude, and returns its logarithm.
func rescale(values []float64) float64 {
	largest := floats.Norm(values, math.Inf(1))
	if largest <= smallestRescaled {
		return 0
	}
	floats.Scale(1/largest, values)
	return math.Log(largest)
}
