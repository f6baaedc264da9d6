package goursat

import "sync"

// The vector kernels hold the series along an edge by its derivatives, P_m = m!·a(m,0) and
// Q_n = n!·a(0,n). With e_j = c^j/j!, the rule for a(m,n) becomes
//
//	P_m ← Σ_{j<m} e_j·P_{m−j} + e_m·Σ_n Q_n·m!/(m+n)!
//
// and the same with P and Q exchanged.

// mostZippedTerms keeps the factorials well within float64.
const mostZippedTerms = 48

// A crossing is the memory for taking a column of squares from edge to edge, all zipped.
type crossing struct {
	terms int
	// rows holds P for each row. column holds Q, and then the peak of |k| at the corners.
	rows, column []float64
	// weights holds m!/(m+n)!, for each m in turn with n descending.
	weights []float64
	// work holds P_n, Q_n and e_n of the current square, for each n.
	work []float64
}

// workValues is how many zipped values the work space has for each term.
const workValues = 3

// weightTables holds the weights of a crossing, by its number of terms.
var weightTables = func() (tables [mostZippedTerms + 1]func() []float64) {
	for terms := range tables {
		tables[terms] = sync.OnceValue(func() []float64 { return weightsFor(terms) })
	}
	return tables
}()

func weightsFor(terms int) []float64 {
	weights := make([]float64, terms*terms)
	for m := range terms {
		divisor := 1.0
		for n := range terms {
			weights[(m+1)*terms-1-n] = 1 / divisor
			divisor *= float64(m + n + 1)
		}
	}
	return weights
}

// A kernelTable holds the kernels of one instruction set. They take c for one or more
// rows, and check no bounds.
type kernelTable struct {
	// cross takes the squares of a column, from the top, to their opposite edges.
	cross func(x *crossing, c []float64)
	// extend adds each c to the walk of its row, and to that of the column.
	extend func(rows, column, c []float64)
}

// A walk is the partial sums of c. It is held as these zipped values.
const (
	walkSum = iota
	walkLow
	walkHigh
	walkValues
)

var kernelsPlain = kernelTable{cross: crossPlain, extend: extendPlain}

func crossPlain(x *crossing, c []float64) {
	var p, q, e [mostZippedTerms]float64
	for at, product := range c {
		row, column := x.rows[at/lanes*x.terms*lanes+at%lanes:], x.column[at%lanes:]
		peak := &column[x.terms*lanes]
		*peak = max(*peak, column[0], -column[0])
		row[0] = column[0]
		power := 1.0
		for n := range x.terms {
			p[n], q[n], e[n] = row[n*lanes], column[n*lanes], power
			power *= product * reciprocals[n+1]
		}
		for m := range x.terms {
			// The small terms come first, which rounds less.
			nextP, nextQ := 0.0, 0.0
			for i, weight := range x.weights[m*x.terms:][:x.terms] {
				nextP += weight * q[x.terms-1-i]
				nextQ += weight * p[x.terms-1-i]
			}
			nextP *= e[m]
			nextQ *= e[m]
			for j := m - 1; j >= 0; j-- {
				nextP += e[j] * p[m-j]
				nextQ += e[j] * q[m-j]
			}
			row[m*lanes], column[m*lanes] = nextP, nextQ
		}
	}
}

func extendPlain(rows, column, c []float64) {
	for at, product := range c {
		for _, walk := range [...][]float64{rows[at/lanes*walkValues*lanes+at%lanes:], column[at%lanes:]} {
			sum := walk[walkSum*lanes] + product
			walk[walkSum*lanes] = sum
			walk[walkLow*lanes] = min(walk[walkLow*lanes], sum)
			walk[walkHigh*lanes] = max(walk[walkHigh*lanes], sum)
		}
	}
}
