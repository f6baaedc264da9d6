package main

import "fmt"

// goursatKernels writes the kernels of package goursat, whose plain twins explain them.
func goursatKernels(w *writer) {
	whole := zipWriter{w, lanes / w.lanes}
	looped := fmt.Sprintf("multiply: %s,\ncross: %s,\nextend: %s,\n", whole.multiply(), whole.cross(), whole.extend())
	unrolled := ""
	for _, terms := range unrolledTerms {
		unrolled += fmt.Sprintf("%d: %s,\n", terms, zipWriter{w, 1}.unrolledCross(terms))
	}
	fmt.Fprintf(&w.source, "\nvar kernels%s = kernelTable{\n%s", w.name, looped)
	fmt.Fprintf(&w.source, "unrolled: []func(*crossing, []float64){\n%s},\n}\n", unrolled)
}

// multiply walks the steps of four rows, and that of the column in BX. R8 is the bytes in a step.
func (w zipWriter) multiply() string {
	name := w.begin("multiply", "(c, down, across []float64)", 72)
	rows := []string{"SI", "R10", "R11", "R12"}
	sums, factor := w.values(len(rows)), w.value()
	w.set64("c_base+0(FP)", "DI")
	w.set64("c_len+8(FP)", "R9")
	w.set64("down_base+24(FP)", "SI")
	w.loadBytes("across_len+56(FP)", "R8")
	w.consume("rows", "R9", len(rows)*lanes, func() {
		for i, sum := range sums {
			w.each(zero, sum)
			if i > 0 {
				w.set64(rows[i-1], rows[i])
				w.increase("R8", rows[i])
			}
		}
		w.set64("across_base+48(FP)", "BX")
		w.set64("R8", "CX")
		w.consume("channel", "CX", laneBytes, func() {
			w.each(move, w.at(0, "BX"), factor)
			for i, sum := range sums {
				w.each(multiplyAdd, w.at(0, rows[i]), factor, sum)
			}
			w.advance(laneBytes, rows...)
			w.advance(laneBytes, "BX")
		})
		for i, sum := range sums {
			w.each(move, sum, w.at(i*laneBytes, "DI"))
		}
		w.advance(len(rows)*laneBytes, "DI")
		w.set64(rows[len(rows)-1], "SI")
	})
	w.end()
	return name
}

// The work space of a crossing holds these for each term, at these offsets.
const (
	workP = laneBytes * iota
	workQ
	workPower
	workShare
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

// raisePeak takes |corner| into the peak, which is in memory.
func (w zipWriter) raisePeak(peak, corner, spare value) {
	w.each(zero, spare)
	w.each(minus, corner, spare, spare)
	w.each(greater, corner, spare, spare)
	w.each(greater, peak, spare, spare)
	w.each(move, spare, peak)
}

// enterSquare fills the work space. It leaves R14 at the zeros that end it, and R10 at the
// inverse factorial of the number of terms.
func (w zipWriter) enterSquare(spare, corner, power value) {
	w.set64("crossing_column(BX)", "DX")
	w.set64("crossing_work(BX)", "R14")
	w.set64("DI", "AX")
	w.set64("·inverseFactorials(SB)", "R10")
	w.each(move, w.at(0, "R10"), power)
	w.each(move, w.at(0, "DX"), corner)
	w.each(move, corner, w.at(0, "DI"))
	w.set64("R8", "CX")
	w.repeat("enter", "CX", func() {
		w.each(move, w.at(0, "AX"), spare)
		w.each(move, spare, w.at(workP, "R14"))
		w.each(move, w.at(0, "DX"), spare)
		w.each(move, spare, w.at(workQ, "R14"))
		w.each(move, power, w.at(workPower, "R14"))
		w.each(times, w.at(0, "R10"), power, spare)
		w.each(move, spare, w.at(workShare, "R14"))
		w.each(times, w.at(0, "SI"), power, power)
		w.advance(laneBytes, "AX", "DX", "R10")
		w.advance(workBytes, "R14")
	})
	w.raisePeak(w.at(0, "DX"), corner, spare)
}

// leaveSquare writes the opposite edges, and leaves the next row in DI. In the work space,
// R13 is the start, R11 the term m that is being written, and R14 the last n that it sums.
func (w zipWriter) leaveSquare(p, q, factor value) {
	w.set64("crossing_column(BX)", "DX")
	w.set64("crossing_work(BX)", "R13")
	w.set64("R13", "R11")
	w.set64("R8", "CX")
	w.repeat("term", "CX", func() {
		w.each(zero, p)
		w.each(zero, q)
		w.set64("R14", "AX")
		w.set64("R10", "R12")
		w.label("otherEdge")
		w.each(move, w.at(0, "R12"), factor)
		w.each(multiplyAdd, w.at(workQ, "AX"), factor, p)
		w.each(multiplyAdd, w.at(workP, "AX"), factor, q)
		w.decrease(immediate(workBytes), "AX")
		w.decrease(immediate(laneBytes), "R12")
		w.jumpIf("AX", "GE", "R13", "otherEdge")
		w.each(move, w.at(workPower, "R11"), factor)
		w.each(times, factor, p, p)
		w.each(times, factor, q, q)

		// AX goes up the edges as R12 goes down the shares.
		w.jumpIf("R11", "EQ", "R13", "store")
		w.set64("R13", "AX")
		w.set64("R11", "R12")
		w.label("sameEdge")
		w.advance(workBytes, "AX")
		w.decrease(immediate(workBytes), "R12")
		w.each(move, w.at(workShare, "R12"), factor)
		w.each(multiplyAdd, w.at(workP, "AX"), factor, p)
		w.each(multiplyAdd, w.at(workQ, "AX"), factor, q)
		w.jumpIf("AX", "LT", "R11", "sameEdge")

		w.label("store")
		w.each(move, p, w.at(0, "DI"))
		w.each(move, q, w.at(0, "DX"))
		w.advance(laneBytes, "DI", "DX")
		w.advance(workBytes, "R11")
		w.decrease(immediate(workBytes), "R14")
	})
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
