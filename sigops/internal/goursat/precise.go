package goursat

import (
	"context"
	"math"
	"math/big"
)

const (
	// spareBits is how many bits of a precise solution are left after all cancellation.
	spareBits = 96
	// preciseWork is the most coefficients times their words of 64 bits that a precise
	// solution may take. That is about half a second.
	preciseWork = 1 << 22
)

// A precise solution follows the rule for a(m,n) in big.Float. The untruncated kernel has
// one layer of series, and the truncated kernel has one for each level.
type precise struct {
	bits      uint
	truncated bool
	sizes     []int         // the length of each layer's series
	table     [][]big.Float // a(m,n) for the current layer
	shares    []big.Float   // 1/n
}

// solvePrecisely returns the kernel of a grid to the last bit, if that is affordable. Lifted
// points are known only to rounding, so more bits would not help them.
func solvePrecisely(ctx context.Context, g *grid, depth int) (kernel float64, affordable bool) {
	if g.bandwidth > 0 {
		return 0, false
	}
	p, affordable := planPrecise(g, depth)
	if !affordable {
		return 0, false
	}
	rows := make([][][]big.Float, g.rows())
	for i := range rows {
		rows[i] = p.boundary()
	}
	column := p.boundary()
	for j := 0; j < g.columns() && ctx.Err() == nil; j++ {
		column = p.boundary()
		for i, row := range rows {
			p.cross(row, column, p.product(g, i, j))
		}
	}
	sum := p.number()
	for _, series := range column {
		for n := range series {
			sum.Add(sum, &series[n])
		}
	}
	kernel, _ = sum.Float64()
	return kernel, true
}

// planPrecise chooses the bits and the terms. It assumes the worst, that no c cancels another.
func planPrecise(g *grid, depth int) (p precise, affordable bool) {
	lengths := g.x.length() * g.y.length()
	lostBits := 2 * math.Sqrt(lengths) * math.Log2E // the majorant is below exp(2√a)
	if depth > 0 {
		lostBits = min(lostBits, float64(depth)*math.Log2(2+lengths))
		p.truncated = true
		for level := range depth + 1 {
			p.sizes = append(p.sizes, level+1)
		}
	} else {
		p.sizes = []int{preciseTerms(g, lostBits+spareBits)}
	}
	coefficients := 0.0
	for _, size := range p.sizes {
		coefficients += float64(size*size + g.x.dim)
	}
	words := math.Ceil((lostBits + spareBits) / 64)
	if !(float64(g.rows())*float64(g.columns())*coefficients*words <= preciseWork) {
		return p, false
	}
	p.bits = 64 * uint(words)
	longest := p.sizes[len(p.sizes)-1]
	p.shares = p.numbers(longest)
	for n := range longest {
		p.table = append(p.table, p.numbers(longest))
		p.shares[n].Quo(big.NewFloat(1), big.NewFloat(float64(max(n, 1))))
	}
	return p, true
}

// preciseTerms returns a length of series that leaves out less than 2^−bits, or one that
// is not affordable.
func preciseTerms(g *grid, bits float64) int {
	logRange := math.Log2(max(g.x.longestStep()*g.y.diameter(), g.y.longestStep()*g.x.diameter()))
	terms := 1
	for logTerm := logRange; !(logTerm <= -bits) && terms*terms <= preciseWork; {
		terms++
		logTerm += logRange - 2*math.Log2(float64(terms))
	}
	return terms
}

func (p precise) number() *big.Float { return new(big.Float).SetPrec(p.bits) }

func (p precise) numbers(count int) []big.Float {
	numbers := make([]big.Float, count)
	for i := range numbers {
		numbers[i].SetPrec(p.bits)
	}
	return numbers
}

// boundary returns an edge along which k is 1.
func (p precise) boundary() [][]big.Float {
	edge := make([][]big.Float, len(p.sizes))
	for layer, size := range p.sizes {
		edge[layer] = p.numbers(size)
	}
	edge[0][0].SetInt64(1)
	return edge
}

// product returns c for a square, from the points, since the steps have been rounded.
func (p precise) product(g *grid, row, column int) *big.Float {
	step := func(path *Path, i, channel int) *big.Float {
		return p.number().Sub(big.NewFloat(g.point(path, i+1)[channel]), big.NewFloat(g.point(path, i)[channel]))
	}
	c := p.number()
	for channel := range g.x.dim {
		c.Add(c, p.number().Mul(step(g.x, row, channel), step(g.y, column, channel)))
	}
	return c
}

// cross turns the edges by which a square is entered into the opposite ones.
func (p precise) cross(row, column [][]big.Float, c *big.Float) {
	for layer, size := range p.sizes {
		// A level comes from the one before, which going down leaves in place until it is used.
		if p.truncated {
			for m := size - 1; m >= 1; m-- {
				p.fillLine(m, size, &row[layer][m], c)
			}
		}
		for n := range size {
			p.table[0][n].Set(&column[layer][n])
		}
		for m := 1; m < size; m++ {
			if !p.truncated {
				p.fillLine(m, size, &row[layer][m], c)
			}
			column[layer][0].Add(&column[layer][0], &p.table[m][0])
			for n := 1; n < size; n++ {
				row[layer][m].Add(&row[layer][m], &p.table[m][n])
				column[layer][n].Add(&column[layer][n], &p.table[m][n])
			}
		}
	}
}

// fillLine sets a(m,·) from its first value and the line above.
func (p precise) fillLine(m, size int, first, c *big.Float) {
	line, above := p.table[m], p.table[m-1]
	line[0].Set(first)
	factor := p.number().Mul(c, &p.shares[m])
	scaled := p.number()
	for n := 1; n < size; n++ {
		line[n].Mul(scaled.Mul(factor, &above[n-1]), &p.shares[n])
	}
}
