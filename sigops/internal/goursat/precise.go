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
	// solution may take. That is a few tenths of a second.
	preciseWork = 1 << 22
)

// A precise solution follows the rule for a(m,n) in fixed point. The untruncated kernel has
// one layer of series, and the truncated kernel has one for each level.
type precise struct {
	bits      uint // after the point
	truncated bool
	sizes     []int       // the length of each layer's series
	table     [][]big.Int // a(m,n) for the current layer

	scaled, divisor, remainder big.Int // kept so that the inner loop does not allocate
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
	rows := make([][][]big.Int, g.rows())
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
	var sum big.Int
	for _, series := range column {
		for n := range series {
			sum.Add(&sum, &series[n])
		}
	}
	value := new(big.Float).SetInt(&sum)
	kernel, _ = value.SetMantExp(value, -int(p.bits)).Float64()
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
	coefficients := float64(g.x.dim) // c costs about as much for each channel
	for _, size := range p.sizes {
		coefficients += float64(size * size)
	}
	words := math.Ceil((lostBits + spareBits) / 64)
	if !(float64(g.rows())*float64(g.columns())*coefficients*words <= preciseWork) {
		return p, false
	}
	p.bits = 64 * uint(words)
	longest := p.sizes[len(p.sizes)-1]
	for range longest {
		p.table = append(p.table, make([]big.Int, longest))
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

// boundary returns an edge along which k is 1.
func (p *precise) boundary() [][]big.Int {
	edge := make([][]big.Int, len(p.sizes))
	for layer, size := range p.sizes {
		edge[layer] = make([]big.Int, size)
	}
	edge[0][0].Lsh(big.NewInt(1), p.bits)
	return edge
}

// product returns c for a square. It starts from the points, since the steps have been rounded.
func (p *precise) product(g *grid, row, column int) *big.Int {
	step := func(path *Path, i, channel int) *big.Float {
		end := big.NewFloat(g.point(path, i+1)[channel]).SetPrec(2 * p.bits)
		return end.Sub(end, big.NewFloat(g.point(path, i)[channel]))
	}
	sum := new(big.Float).SetPrec(2 * p.bits)
	for channel := range g.x.dim {
		term := step(g.x, row, channel)
		sum.Add(sum, term.Mul(term, step(g.y, column, channel)))
	}
	c, _ := sum.SetMantExp(sum, int(p.bits)).Int(nil)
	return c
}

// cross turns the edges by which a square is entered into the opposite ones.
func (p *precise) cross(row, column [][]big.Int, c *big.Int) {
	for layer, size := range p.sizes {
		x, y := row[layer], column[layer]
		// A level comes from the one before, which going down leaves in place until it is used.
		if p.truncated {
			for m := size - 1; m >= 1; m-- {
				p.fillLine(m, size, &x[m], c)
			}
		}
		for n := range size {
			p.table[0][n].Set(&y[n])
		}
		for m := 1; m < size; m++ {
			if !p.truncated {
				p.fillLine(m, size, &x[m], c)
			}
			y[0].Add(&y[0], &p.table[m][0])
			for n := 1; n < size; n++ {
				x[m].Add(&x[m], &p.table[m][n])
				y[n].Add(&y[n], &p.table[m][n])
			}
		}
	}
}

// fillLine sets a(m,·) from its first value and the line above.
func (p *precise) fillLine(m, size int, first, c *big.Int) {
	line, above := p.table[m], p.table[m-1]
	line[0].Set(first)
	for n := 1; n < size; n++ {
		p.scaled.Mul(c, &above[n-1])
		p.scaled.Rsh(&p.scaled, p.bits)
		line[n].QuoRem(&p.scaled, p.divisor.SetInt64(int64(m*n)), &p.remainder)
	}
}
