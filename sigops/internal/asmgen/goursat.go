package main

import "fmt"

// goursatKernels writes the kernels of package goursat, whose plain twins explain them.
func goursatKernels(w *writer) {
	whole := zipWriter{w, lanes / w.lanes}
	cross, extend := whole.cross(), whole.extend()
	fmt.Fprintf(&w.source, "\nvar kernels%s = kernelTable{cross: %s, extend: %s}\n", w.name, cross, extend)
}

// The work space of a crossing holds these for each term, at these offsets.
const (
	workP = laneBytes * iota
	workQ
	workE
	workBytes
)

// cross keeps the crossing in BX, the number of terms in R8, the square's row in DI, and
// its c in SI. R9 counts the squares.
func (w zipWriter) cross() string {
	name := w.begin("cross", "(x *crossing, c []float64)", 32)
	w.set64("x+0(FP)", "BX")
	w.set64("c_base+8(FP)", "SI")
	w.set64("c_len+16(FP)", "R9")
	w.set64("crossing_terms(BX)", "R8")
	w.set64("crossing_rows(BX)", "DI")
	p, q, factor := w.value(), w.value(), w.value()
	w.consume("square", "R9", lanes, func() {
		w.enterSquare(p, q, factor)
		w.leaveSquare(p, q, factor)
		w.advance(laneBytes, "SI")
	})
	w.end()
	return name
}

// enterSquare fills the work space, and leaves its end in R14.
func (w zipWriter) enterSquare(p, q, power value) {
	reciprocal := w.common(w.takeOne())
	w.set64("crossing_column(BX)", "DX")
	w.set64("crossing_work(BX)", "R14")
	w.set64("DI", "AX")
	w.pointAtSymbol("·reciprocals+8(SB)", "R10")
	w.each(broadcast, w.common("(R10)"), power)
	w.each(move, w.at(0, "DX"), q)
	w.each(move, q, w.at(0, "DI"))
	w.set64("R8", "CX")
	w.repeat("enter", "CX", func() {
		w.each(move, w.at(0, "AX"), p)
		w.each(move, p, w.at(workP, "R14"))
		w.each(move, w.at(0, "DX"), p)
		w.each(move, p, w.at(workQ, "R14"))
		w.each(move, power, w.at(workE, "R14"))
		w.each(broadcast, w.common("(R10)"), reciprocal)
		w.each(times, w.at(0, "SI"), reciprocal, p)
		w.each(times, p, power, power)
		w.advance(laneBytes, "AX", "DX")
		w.advance(workBytes, "R14")
		w.advance(8, "R10")
	})
	// DX has come to the peak, and q is still the corner.
	w.each(zero, p)
	w.each(minus, q, p, p)
	w.each(greater, q, p, p)
	w.each(greater, w.at(0, "DX"), p, p)
	w.each(move, p, w.at(0, "DX"))
}

// leaveSquare writes the opposite edges, and leaves the next row in DI. R10 walks the
// weights, and R11 is the work space of the term that is being written.
func (w zipWriter) leaveSquare(p, q, factor value) {
	weight := w.common(w.takeOne())
	w.set64("crossing_column(BX)", "DX")
	w.set64("crossing_weights(BX)", "R10")
	w.set64("crossing_work(BX)", "R13")
	w.set64("R13", "R11")
	w.label("term")
	w.each(zero, p)
	w.each(zero, q)
	w.set64("R14", "AX")
	w.label("otherEdge")
	w.decrease(immediate(workBytes), "AX")
	w.each(broadcast, w.common("(R10)"), weight)
	w.each(multiplyAdd, w.at(workQ, "AX"), weight, p)
	w.each(multiplyAdd, w.at(workP, "AX"), weight, q)
	w.advance(8, "R10")
	w.jumpIf("R13", "LT", "AX", "otherEdge")
	w.each(move, w.at(workE, "R11"), factor)
	w.each(times, factor, p, p)
	w.each(times, factor, q, q)

	// AX goes up the edges as R12 goes down the powers.
	w.jumpIf("AX", "EQ", "R11", "store")
	w.set64("R11", "R12")
	w.label("sameEdge")
	w.advance(workBytes, "AX")
	w.decrease(immediate(workBytes), "R12")
	w.each(move, w.at(workE, "R12"), factor)
	w.each(multiplyAdd, w.at(workP, "AX"), factor, p)
	w.each(multiplyAdd, w.at(workQ, "AX"), factor, q)
	w.jumpIf("AX", "LT", "R11", "sameEdge")

	w.label("store")
	w.each(move, p, w.at(0, "DI"))
	w.each(move, q, w.at(0, "DX"))
	w.advance(laneBytes, "DI", "DX")
	w.advance(workBytes, "R11")
	w.jumpIf("R11", "LT", "R14", "term")
}

// extend holds the column's walk in registers. DI is the row's walk, and SI its c.
func (w zipWriter) extend() string {
	name := w.begin("extend", "(rows, column, c []float64)", 72)
	column := w.values(3) // the sum, its lowest value and its highest
	c, sum, bound := w.value(), w.value(), w.value()
	w.set64("rows_base+0(FP)", "DI")
	w.set64("column_base+24(FP)", "DX")
	w.set64("c_base+48(FP)", "SI")
	w.set64("c_len+56(FP)", "CX")
	for i, held := range column {
		w.each(move, w.at(i*laneBytes, "DX"), held)
	}
	w.consume("square", "CX", lanes, func() {
		w.each(move, w.at(0, "SI"), c)
		w.each(plus, c, column[0], column[0])
		w.each(plus, w.at(0, "DI"), c, sum)
		w.each(move, sum, w.at(0, "DI"))
		for i, extreme := range []instruction{lesser, greater} {
			w.each(extreme, column[0], column[i+1], column[i+1])
			w.each(extreme, w.at((i+1)*laneBytes, "DI"), sum, bound)
			w.each(move, bound, w.at((i+1)*laneBytes, "DI"))
		}
		w.advance(laneBytes, "SI")
		w.advance(len(column)*laneBytes, "DI")
	})
	for i, held := range column {
		w.each(move, held, w.at(i*laneBytes, "DX"))
	}
	w.end()
	return name
}
