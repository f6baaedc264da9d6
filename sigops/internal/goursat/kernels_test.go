package goursat

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// margin is how many values follow each result, to catch a write past its end.
const margin = 17

func normals(random *rand.Rand, count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	return values
}

// crossed returns the edges after a kernel has crossed a column, without the rows' unused corners.
func crossed(cross func(*crossing, []float64), terms int, rows, column, c []float64) []float64 {
	x := crossing{
		terms:  terms,
		rows:   slices.Clone(rows),
		column: slices.Clone(column),
		work:   make([]float64, workValues*(terms+1)*lanes),
	}
	cross(&x, c)
	for row := range len(c) / lanes {
		clear(x.rows[row*terms*lanes:][:lanes])
	}
	return append(x.rows, x.column...)
}

func TestCrossingsAgainstTheirTwin(t *testing.T) {
	random := testkit.Rand(1)
	for set := range vector.EachSet {
		for terms := surveyTerms; terms <= mostZippedTerms; terms++ {
			count := 1 + terms%3
			rows, column := normals(random, count*terms*lanes+margin), normals(random, (terms+1)*lanes+margin)
			c := normals(random, count*lanes)
			floats.Scale(0.3, c) // high powers of a larger c would cancel
			what := fmt.Sprint(set, ", terms ", terms)
			looped := crossed(activeKernels().cross, terms, rows, column, c)
			testkit.Near(t, what, looped, crossed(crossPlain, terms, rows, column, c), 1e-15)
			unrolled := crossed(activeKernels().crossFor(terms), terms, rows, column, c)
			testkit.Near(t, what+", unrolled", unrolled, looped, 0)
		}
	}
}

func TestMultiplyAndExtendAgainstTheirTwins(t *testing.T) {
	random := testkit.Rand(2)
	for set := range vector.EachSet {
		for size := range 3 * 9 {
			count, dim := (1+size/9)*rowsAtOnce*lanes, 1+size%9
			down, across := normals(random, count*dim), normals(random, dim*lanes)
			got := normals(random, count+margin)
			want := slices.Clone(got)
			activeKernels().multiply(got[:count], down, across)
			multiplyPlain(want[:count], down, across)
			testkit.Near(t, fmt.Sprint(set, " multiply"), got, want, 1e-15)

			c := want[:dim*lanes%count+lanes]
			got = normals(random, (len(c)+lanes)*walkValues+margin)
			want = slices.Clone(got)
			activeKernels().extend(got[walkValues*lanes:], got, c)
			extendPlain(want[walkValues*lanes:], want, c)
			testkit.Near(t, fmt.Sprint(set, " extend"), got, want, 0)
		}
	}
}
