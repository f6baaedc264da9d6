package sigkernel

import (
	"context"
	"math"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// The squares on one antidiagonal do not depend on each other, so vector kernels
// can cross them together. For that, write the series along an edge by its
// derivatives, P_m = m!·a(m,0) and Q_n = n!·a(0,n), and let e_j = c^j/j!. The
// rule for a(m,n) becomes
//
//	P_m ← Σ_{j<m} e_j·P_{m−j} + e_m·Σ_n Q_n·m!/(m+n)!
//
// and the same with P and Q exchanged. The second sum is a matrix product, and
// the rest is Horner's rule in c, for every m and every square at once.

const (
	// stripRows is how many rows are swept together, which bounds the memory.
	stripRows = 64
	// narrowestStrip is the fewest columns that repay the calls to vector kernels.
	narrowestStrip = 16
	// mostStripTerms keeps the factorials well within float64.
	mostStripTerms = 48
)

// A crossing holds the work space to cross up to stripRows squares at once.
type crossing struct {
	terms, powers int
	// weights holds m!/(m+n)!, for m below powers.
	weights vector.Matrix
	// The buffers have a row for each term, with each square's P and then each
	// square's Q. before and after are the edges, c repeats the squares' values in
	// that layout, shares is c/j for one step of Horner's rule, and zeros stays zero.
	before, after, c, shares, zeros []float64
}

func newCrossing(terms, powers, squares int) *crossing {
	weights := make([]float64, 0, powers*terms)
	for m := range powers {
		weight := 1.0
		for n := range terms {
			weights = append(weights, weight)
			weight /= float64(m + n + 1)
		}
	}
	x := &crossing{terms: terms, powers: powers, weights: vector.Dense(powers, terms, weights)}
	for _, buffer := range []*[]float64{&x.before, &x.after, &x.c, &x.shares, &x.zeros} {
		*buffer = make([]float64, 2*terms*squares)
	}
	return x
}

// cross takes the edges of some squares, a row for each term, to the opposite edges.
func (x *crossing) cross(p, q vector.Matrix, c []float64) {
	squares := len(c)
	width := 2 * len(c)
	before, after := x.before[:x.terms*width], x.after[:x.terms*width]
	for m := range x.terms {
		copy(before[m*width:], p.Data[m*p.Stride:][:squares])
		copy(before[m*width+squares:], q.Data[m*q.Stride:][:squares])
	}
	// Repeat c by doubling.
	filled := copy(x.c, c)
	for filled < len(before) {
		filled += copy(x.c[filled:len(before)], x.c[:filled])
	}

	// The sums over the other edge, as two matrix products.
	clear(after[:x.powers*width])
	vector.AddProduct(vector.Matrix{Data: after, Rows: x.powers, Cols: squares, Stride: width}, x.weights, q)
	vector.AddProduct(vector.Matrix{Data: after[squares:], Rows: x.powers, Cols: squares, Stride: width}, x.weights, p)
	// Horner's rule in c, from the highest power down.
	copy(after[x.powers*width:], before[width:])
	for j := x.powers - 1; j >= 1; j-- {
		sums := after[j*width:]
		vector.Outer(x.shares, x.zeros, reciprocals[j:j+1], x.c[:len(sums)])
		vector.MulAdd(sums, sums, x.shares, before[width:])
	}

	for m := range x.terms {
		copy(p.Data[m*p.Stride:], after[m*width:][:squares])
		copy(q.Data[m*q.Stride:], after[m*width+squares:][:squares])
	}
}

// sweepStrips solves for the untruncated kernel with series of that many terms,
// and that many powers of each c.
func sweepStrips(ctx context.Context, g *grid, terms, powers int, progress sigops.Progress) (s solution, err error) {
	height := min(stripRows, g.rows)
	x := newCrossing(terms, powers, height)
	strip := make([]float64, height*g.columns) // c for each square, by rows
	c := make([]float64, height)               // c along one antidiagonal
	// q runs from the last column to the first, as an antidiagonal meets them.
	p := make([]float64, terms*height)
	q := make([]float64, terms*g.columns)
	for j := range g.columns {
		q[j] = 1
	}
	for first := 0; first < g.rows; first += height {
		rows := min(height, g.rows-first)
		clear(p)
		for i := range rows {
			p[i] = 1
			copy(strip[i*g.columns:], g.row(first+i))
		}
		for diagonal := range rows + g.columns - 1 {
			if err := ctx.Err(); err != nil {
				return s, err
			}
			top := max(0, diagonal-g.columns+1)
			count := min(rows-1, diagonal) - top + 1
			for i := range count {
				c[i] = strip[(top+i)*g.columns+diagonal-top-i]
				size := math.Abs(p[top+i])
				if size > s.peak {
					s.peak = size
				}
			}
			alongX := vector.Matrix{Data: p[top:], Rows: terms, Cols: count, Stride: height}
			alongY := vector.Matrix{Data: q[g.columns-1-diagonal+top:], Rows: terms, Cols: count, Stride: g.columns}
			x.cross(alongX, alongY, c[:count])
		}
		// The kernel at the end of the strip's last row is Σ P_m/m!.
		s.kernel = 0
		for m := terms - 1; m >= 0; m-- {
			s.kernel = s.kernel/float64(m+1) + p[m*height+rows-1]
		}
		if !finite(s.kernel) {
			return s, errOverflow
		}
		if progress != nil {
			progress(first+rows, g.rows)
		}
	}
	return s, nil
}
