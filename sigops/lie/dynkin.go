package lie

import (
	"cmp"
	"slices"

	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// A dynkinMap writes a logarithm in a basis of brackets.
//
// By the Dynkin–Specht–Wever lemma, level n of a logarithm equals 1/n times the
// same sum with each word abc⋯ replaced by [[a,b],c]⋯. Taking in one letter at a
// time, that needs only the bracket of each basis element with each letter.
//
// Solving from the coefficients at the Lyndon words would be a little cheaper,
// but it magnifies rounding so much that no digit is left at depth 14.
type dynkinMap struct {
	shape  algebra.Shape
	starts []int
	// steps[n] takes brackets of level n−1, each with a letter, to level n.
	steps [][]entry
}

// An entry says that [bracket, letter], where from = bracket·dim + letter, holds
// weight times the bracket to. Brackets are counted within their level.
type entry struct {
	from, to int
	weight   float64
}

var dynkinMaps = tableCache[*dynkinMap]{cost: dynkinCost, build: newDynkinMap}

// bracketCost is about how many float64s' worth of bookkeeping a table takes
// for each bracket.
const bracketCost = 24

// dynkinCost allows for the rewriting rules, of which each bracket has about
// two, each of about depth/4 terms.
func dynkinCost(dim, depth int, basis Basis) float64 {
	// Rewriting leaves much garbage. With it, the process was measured to take this many times more.
	const withGarbage = 1.8
	return withGarbage * float64(levelStarts(dim, depth, basis)[depth+1]) * float64(bracketCost+3*depth)
}

func newDynkinMap(dim, depth int, basis Basis) *dynkinMap {
	m := &dynkinMap{
		shape:  algebra.NewShape(dim, depth),
		starts: levelStarts(dim, depth, basis),
		steps:  make([][]entry, depth+1),
	}
	rules := newRewriter(dim, depth, basis)
	for level := 2; level <= depth; level++ {
		sources := (m.starts[level] - m.starts[level-1]) * dim
		// Counting first spares the copies that a growing slice would leave behind.
		entries := 0
		for from := range sources {
			terms, _ := rules.product(m.starts[level-1]+from/dim, from%dim)
			entries += len(terms)
		}
		m.steps[level] = make([]entry, 0, entries)
		for from := range sources {
			terms, sign := rules.product(m.starts[level-1]+from/dim, from%dim)
			for _, t := range terms {
				m.steps[level] = append(m.steps[level], entry{from, t.index - m.starts[level], sign * t.weight})
			}
		}
	}
	return m
}

// apply returns the brackets' coefficients for a flat logarithm.
func (m *dynkinMap) apply(logarithm []float64) []float64 {
	values := make([]float64, 0, m.starts[m.shape.Depth+1])
	var buffers [2][]float64
	for level := 1; level <= m.shape.Depth; level++ {
		// A row for each bracket of the letters taken in, a column for each rest of a word.
		state := logarithm[m.shape.Offset(level)-1:][:m.shape.Width(level)]
		for taken := 2; taken <= level; taken++ {
			columns := m.shape.Width(level - taken)
			rows := m.starts[taken+1] - m.starts[taken]
			next := vector.Resize(&buffers[taken%2], rows*columns)
			clear(next)
			for _, e := range m.steps[taken] {
				addRow(next, e.to, e.weight, state, e.from, columns)
			}
			state = next
		}
		for _, value := range state {
			values = append(values, value/float64(level))
		}
	}
	return values
}

// pullBack applies the transpose of apply.
func (m *dynkinMap) pullBack(weights []float64) []float64 {
	flat := make([]float64, m.shape.Size()-1)
	for level := 1; level <= m.shape.Depth; level++ {
		state := weights[m.starts[level]:m.starts[level+1]]
		for taken := level; taken >= 2; taken-- {
			columns := m.shape.Width(level - taken)
			previous := make([]float64, (m.starts[taken]-m.starts[taken-1])*m.shape.Dim*columns)
			for _, e := range m.steps[taken] {
				addRow(previous, e.from, e.weight, state, e.to, columns)
			}
			state = previous
		}
		vector.Axpy(flat[m.shape.Offset(level)-1:], 1/float64(level), state)
	}
	return flat
}

// addRow adds weight times a row of src to a row of dst.
func addRow(dst []float64, to int, weight float64, src []float64, from, columns int) {
	if columns == 1 {
		dst[to] += weight * src[from]
		return
	}
	vector.Axpy(dst[to*columns:], weight, src[from*columns:][:columns])
}

// A rewriter writes the bracket of two basis elements in the basis.
type rewriter struct {
	brackets []bracket
	// opensFirst reports whether Jacobi's identity is to open a, and not b, in
	// [a, b]. Only the right choice makes the rewriting end.
	opensFirst func(a, b int) bool
	products   map[[2]int][]term // with the one to open on the left
}

func newRewriter(dim, depth int, basis Basis) *rewriter {
	r := &rewriter{brackets: brackets(dim, depth, basis), products: map[[2]int][]term{}}
	if basis == Hall {
		r.opensFirst = func(a, b int) bool { return a > b }
	} else {
		ranks := alphabeticalRanks(dim, depth, lyndonOffsets(dim, depth))
		r.opensFirst = func(a, b int) bool { return ranks[a] < ranks[b] }
	}
	for i := dim; i < len(r.brackets); i++ {
		b := r.brackets[i]
		if r.opensFirst(b.left, b.right) {
			r.products[[2]int{b.left, b.right}] = []term{{i, 1}}
		} else {
			r.products[[2]int{b.right, b.left}] = []term{{i, -1}}
		}
	}
	return r
}

// product returns [a, b] as sign times the terms.
func (r *rewriter) product(a, b int) (terms []term, sign float64) {
	if a == b {
		return nil, 1
	}
	sign = 1
	if !r.opensFirst(a, b) {
		a, b = b, a
		sign = -1
	}
	terms, known := r.products[[2]int{a, b}]
	if !known {
		// [[u,v],b] = [[u,b],v] − [[v,b],u]
		u, v := r.brackets[a].left, r.brackets[a].right
		terms = r.appendTriple(nil, 1, u, b, v)
		terms = r.appendTriple(terms, -1, v, b, u)
		terms = collect(terms)
		r.products[[2]int{a, b}] = terms
	}
	return terms, sign
}

// appendTriple appends the terms of weight·[[a,b],c].
func (r *rewriter) appendTriple(terms []term, weight float64, a, b, c int) []term {
	inner, innerSign := r.product(a, b)
	for _, s := range inner {
		outer, outerSign := r.product(s.index, c)
		for _, t := range outer {
			terms = append(terms, term{t.index, weight * innerSign * outerSign * s.weight * t.weight})
		}
	}
	return terms
}

// collect adds up the terms of the same bracket, and drops those that cancel.
func collect(terms []term) []term {
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.index, b.index) })
	merged := terms[:0]
	for _, t := range terms {
		last := len(merged) - 1
		if last >= 0 && merged[last].index == t.index {
			merged[last].weight += t.weight
		} else {
			merged = append(merged, t)
		}
	}
	return slices.Clone(slices.DeleteFunc(merged, func(t term) bool { return t.weight == 0 }))
}
