package goursat

// The vector kernels hold the series along an edge by its derivatives, P_m = m!·a(m,0) and
// Q_n = n!·a(0,n). The rule for a(m,n) becomes
//
//	P_m ← c^m·Σ_n Q_n/(m+n)! + Σ_{j<m} P_{m−j}·c^j/j!
//
// and the same with P and Q exchanged. The first sum stops where m+n is the number of terms,
// since the rest is smaller than what the series already leave out.

// mostZippedTerms keeps the derivatives and the factorials well within float64.
const mostZippedTerms = 48

// A crossing is the memory for taking a column of squares from edge to edge, all zipped.
type crossing struct {
	terms int
	// rows holds P for each row. column holds Q, and then the peak of |k| at the corners.
	rows, column []float64
	// work holds P_n, Q_n, c^n and c^n/n! of the current square, for each n, and then zeros for one more.
	work []float64
}

// workValues is how many zipped values the work space has for each term.
const workValues = 4

// inverseFactorials holds 1/n! in every lane. On the heap it is aligned to a cache line.
var inverseFactorials = func() *[mostZippedTerms + 1][lanes]float64 {
	table := new([mostZippedTerms + 1][lanes]float64)
	factorial := 1.0
	for n := range table {
		for lane := range lanes {
			table[n][lane] = 1 / factorial
		}
		factorial *= float64(n + 1)
	}
	return table
}()

// rowsAtOnce is how many sums the kernel that multiplies keeps going, to hide their latency.
const rowsAtOnce = 4

// A kernelTable holds the kernels of one instruction set. They take c for one or more
// rows, and check no bounds.
type kernelTable struct {
	// multiply sets c to the inner product of each row's step with the column's. The number
	// of rows is a multiple of rowsAtOnce.
	multiply func(c, down, across []float64)
	// cross takes the squares of a column, from the top, to their opposite edges.
	cross func(x *crossing, c []float64)
	// unrolled[n], if there is one, does exactly the same for series of n terms.
	unrolled []func(x *crossing, c []float64)
	// extend adds each c to the walk of its row, and to that of the column.
	extend func(rows, column, c []float64)
}

func (k *kernelTable) crossFor(terms int) func(x *crossing, c []float64) {
	if terms < len(k.unrolled) && k.unrolled[terms] != nil {
		return k.unrolled[terms]
	}
	return k.cross
}

// A walk is the partial sums of c. It is held as these zipped values.
const (
	walkSum = iota
	walkLow
	walkHigh
	walkValues
)

var kernelsPlain = kernelTable{multiply: multiplyPlain, cross: crossPlain, extend: extendPlain}

func multiplyPlain(c, down, across []float64) {
	for at := range c {
		row, lane := down[at/lanes*len(across):], at%lanes
		sum := 0.0
		for i := lane; i < len(across); i += lanes {
			sum += row[i] * across[i]
		}
		c[at] = sum
	}
}

func crossPlain(x *crossing, c []float64) {
	var p, q, powers, shares [mostZippedTerms + 1]float64
	for at, product := range c {
		row, column := x.rows[at/lanes*x.terms*lanes+at%lanes:], x.column[at%lanes:]
		peak := &column[x.terms*lanes]
		*peak = max(*peak, column[0], -column[0])
		row[0] = column[0]
		power := 1.0
		for n := range x.terms {
			p[n], q[n] = row[n*lanes], column[n*lanes]
			powers[n], shares[n] = power, power*inverseFactorials[n][0]
			power *= product
		}
		for m := range x.terms {
			// The small terms come first, which rounds less.
			nextP, nextQ := 0.0, 0.0
			for n := x.terms - m; n >= 0; n-- {
				weight := inverseFactorials[m+n][0]
				nextP += weight * q[n]
				nextQ += weight * p[n]
			}
			nextP *= powers[m]
			nextQ *= powers[m]
			for j := m - 1; j >= 0; j-- {
				nextP += shares[j] * p[m-j]
				nextQ += shares[j] * q[m-j]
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
