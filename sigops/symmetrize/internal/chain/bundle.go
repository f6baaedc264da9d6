package chain

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops/internal/straight"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// joinedRows is how many vectors of a left half are joined to the right half at once.
const joinedRows = 64

// A bundle is many vectors over the nodes of one stage. Each is the integral over the
// blocks on one side, for one choice of their classes and separators.
type bundle struct {
	nodes, count int
	values       []float64 // node after node
	// codes number the choices as a table does: the start of the word varies most slowly.
	// span is how many choices there are, kept or not.
	codes    []int
	span     int
	logScale float64
}

func newBundle(nodes, count int) bundle {
	return bundle{nodes: nodes, count: count, values: make([]float64, nodes*count)}
}

// at returns the value of every vector at a node.
func (b bundle) at(node int) []float64 { return b.values[node*b.count : (node+1)*b.count] }

func (b bundle) vector(i int) []float64 {
	values := make([]float64, b.nodes)
	for node := range values {
		values[node] = b.at(node)[i]
	}
	return values
}

// addOuter adds factor·choices[c]·values[i] to vector c·len(values) + i, at a node.
func (b bundle) addOuter(node int, factor float64, choices, values []float64) {
	row := b.at(node)
	if len(values) == 1 {
		floats.AddScaled(row, factor*values[0], choices)
		return
	}
	for c, choice := range choices {
		floats.AddScaled(row[c*len(values):(c+1)*len(values)], factor*choice, values)
	}
}

// follow gives a bundle the codes and the scale for one more choice after those of another.
func (b *bundle) follow(known bundle, choices int, backwards bool) {
	b.span = known.span * choices
	b.logScale = known.logScale + rescale(b.values)
	b.codes = make([]int, 0, b.count)
	for choice := range choices {
		for _, code := range known.codes {
			if backwards {
				b.codes = append(b.codes, choice*known.span+code)
			} else {
				b.codes = append(b.codes, code*choices+choice)
			}
		}
	}
}

// only returns the bundle of the chosen vectors.
func (b bundle) only(chosen []int) bundle {
	kept := newBundle(b.nodes, len(chosen))
	kept.span, kept.logScale = b.span, b.logScale
	for place, i := range chosen {
		kept.codes = append(kept.codes, b.codes[i])
		for node := range b.nodes {
			kept.at(node)[place] = b.at(node)[i]
		}
	}
	return kept
}

// A thinning may drop vectors of a bundle that has just crossed a block to a stage.
type thinning func(b bundle, stage int, backwards bool) bundle

// halves integrates from both ends for every choice of separators and of the given classes,
// as far as the middle separator, which goes with the left half.
func (c *Chain) halves(ctx context.Context, classes [][]straight.Class, thin thinning) (left, right bundle, err error) {
	left = bundle{nodes: 1, count: 1, values: []float64{1}, codes: []int{0}, span: 1}
	right = left
	middle := (c.pieces + 1) / 2
	for j := range middle {
		left, err = c.branch(ctx, left, j, classes[j], false)
		if err != nil {
			return bundle{}, bundle{}, err
		}
		left = c.separate(thin(left, j+1, false), j+1, false)
	}
	for j := c.pieces - 1; j >= middle; j-- {
		right, err = c.branch(ctx, c.separate(right, j+1, true), j, classes[j], true)
		if err != nil {
			return bundle{}, bundle{}, err
		}
		right = thin(right, j, true)
	}
	return left, right, nil
}

// branch carries each vector over block j once for each class.
func (c *Chain) branch(ctx context.Context, in bundle, j int, classes []straight.Class, back bool) (bundle, error) {
	nodes := max(c.grid.Stages[j].Len(), c.grid.Stages[j+1].Len())
	size := float64(in.count) * float64(len(classes)) * float64(c.dim) * float64(nodes)
	if err := limit.Check(size, "integrating the table for k = %d with n = %d", c.pieces, c.block); err != nil {
		return bundle{}, err
	}
	out := c.blocks[j].branch(ctx, in, classes, back)
	out.follow(in, len(classes), back)
	return out, ctx.Err()
}

// separate multiplies each vector by each letter as the separator of a stage. The end of the
// path has none.
func (c *Chain) separate(in bundle, stage int, backwards bool) bundle {
	if stage == c.pieces {
		return in
	}
	out := newBundle(in.nodes, in.count*c.dim)
	for node := range in.nodes {
		out.addOuter(node, 1, c.grid.Stages[stage].Weight(node), in.at(node))
	}
	out.follow(in, c.dim, backwards)
	return out
}

// join visits, for each vector of the left half, its integrals with all those of the right.
func join(ctx context.Context, left, right bundle, visit func(i int, integrals []float64)) error {
	room := make([]float64, min(joinedRows, left.count)*right.count)
	for first := 0; first < left.count && ctx.Err() == nil; first += joinedRows {
		rows := min(joinedRows, left.count-first)
		clear(room)
		if left.nodes > 0 {
			part := vector.Matrix{Data: left.values[first:], Rows: left.nodes, Cols: rows, Stride: left.count}
			vector.AddTransposedProduct(vector.Dense(rows, right.count, room), part,
				vector.Dense(right.nodes, right.count, right.values))
		}
		for row := range rows {
			visit(first+row, room[row*right.count:(row+1)*right.count])
		}
	}
	return ctx.Err()
}
