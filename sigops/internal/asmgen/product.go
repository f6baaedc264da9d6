package main

import "fmt"

// tile keeps that many rows of a matrix product, two registers wide, in
// registers for the whole sum.
func (w *writer) tile(rows int) {
	w.begin(fmt.Sprint("tile", rows), "(dst, a, b *float64, cols int, layout *productLayout)", 40)
	sums := w.take(2 * rows)
	right := w.take(2)
	left := w.takeOne()
	w.op("MOVQ", "a+8(FP)", "AX")
	w.op("MOVQ", "b+16(FP)", "BX")
	w.op("MOVQ", "cols+24(FP)", "CX")
	masks := []string{w.mask("CX", 0), w.mask("CX", 1)}
	w.op("MOVQ", "layout+32(FP)", "DX")
	w.op("MOVQ", "productLayout_terms(DX)", "CX")
	w.loadBytes("productLayout_dstRow(DX)", "R8")
	w.loadBytes("productLayout_aRow(DX)", "R9")
	w.loadBytes("productLayout_aTerm(DX)", "R10")
	w.loadBytes("productLayout_bTerm(DX)", "R11")
	w.op("LEAQ", "(R9)(R9*2)", "R12")
	eachSum := func(visit func(sum, mask, address string)) {
		w.op("MOVQ", "dst+0(FP)", "DI")
		for row := range rows {
			for half, mask := range masks {
				visit(sums[2*row+half], mask, at(half*w.bytes(), "DI"))
			}
			w.op("ADDQ", "R8", "DI")
		}
	}
	eachSum(func(sum, mask, address string) { w.loadMasked(address, mask, sum) })
	w.repeat("term", "CX", func() {
		for half, mask := range masks {
			w.loadMasked(at(half*w.bytes(), "BX"), mask, right[half])
		}
		for row, address := range []string{"(AX)", "(AX)(R9*1)", "(AX)(R9*2)", "(AX)(R12*1)"}[:rows] {
			w.op("VBROADCASTSD", address, left)
			for half := range masks {
				w.op("VFMADD231PD", right[half], left, sums[2*row+half])
			}
		}
		w.op("ADDQ", "R10", "AX")
		w.op("ADDQ", "R11", "BX")
	})
	eachSum(w.storeMasked)
	w.end()
}
