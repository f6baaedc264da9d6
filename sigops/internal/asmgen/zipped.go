package main

import "fmt"

func vectorKernels(w *writer) {
	if w.set == neon {
		w.neonKernels()
	} else {
		w.amd64Kernels()
	}
	w.zipped(2).outer()
	names := ""
	for rows := 1; rows <= contractedRows; rows++ {
		names += fmt.Sprintf("%d: %s, ", rows, w.zipped(2*rows+3).contract(rows))
	}
	fmt.Fprintf(&w.source, "\nvar contractions%s = contractionTable{%s}\n", w.name, names)
}

// outer sets dst to base + a ⊗ b in each lane. It reads a register's worth of b
// before it writes that of dst.
func (w zipWriter) outer() {
	w.begin("zippedOuter", "(dst, base, a, b *float64, rows, cols int)", 48)
	factor, sum := w.value(), w.value()
	w.set64("dst+0(FP)", "DI")
	w.set64("base+8(FP)", "SI")
	w.set64("a+16(FP)", "AX")
	w.set64("rows+32(FP)", "R8")
	w.repeat("row", "R8", func() {
		w.each(move, w.at(0, "AX"), factor)
		w.set64("b+24(FP)", "BX")
		w.set64("cols+40(FP)", "CX")
		w.repeat("col", "CX", func() {
			w.each(move, w.at(0, "SI"), sum)
			w.each(multiplyAdd, w.at(0, "BX"), factor, sum)
			w.each(move, sum, w.at(0, "DI"))
			w.advance(laneBytes, "DI", "SI", "BX")
		})
		w.advance(laneBytes, "AX")
	})
	w.end()
}

// contractedRows is the most rows that one contraction takes. AVX2 has registers for no more.
const contractedRows = 6

// contract multiplies a matrix of that many rows by a vector on each side, in each
// lane, and reads it once for both. R14 is the offset of the pass.
func (w zipWriter) contract(rows int) string {
	name := w.begin(fmt.Sprint("contract", rows), "(byRow, byCol, matrix, left, right *float64, cols int)", 48)
	rowSums, left := w.values(rows), w.values(rows)
	colSum, right, entry := w.value(), w.value(), w.value()
	point := func(argument, register string) {
		w.set64(argument, register)
		w.increase("R14", register)
	}
	w.set64("$0", "R14")
	w.set64("cols+40(FP)", "R8")
	w.shiftLeft(6, "R8") // the bytes in a row
	pass := func() {
		point("byRow+0(FP)", "R9")
		point("left+24(FP)", "R10")
		for row := range rows {
			w.each(move, w.at(row*laneBytes, "R9"), rowSums[row])
			w.each(move, w.at(row*laneBytes, "R10"), left[row])
		}
		point("byCol+8(FP)", "DI")
		point("matrix+16(FP)", "AX")
		point("right+32(FP)", "BX")
		w.set64("cols+40(FP)", "CX")
		w.repeat("col", "CX", func() {
			w.each(move, w.at(0, "DI"), colSum)
			w.each(move, w.at(0, "BX"), right)
			w.set64("AX", "DX")
			for row := range rows {
				if row > 0 {
					w.increase("R8", "DX")
				}
				w.each(move, w.at(0, "DX"), entry)
				w.each(multiplyAdd, entry, right, rowSums[row])
				w.each(multiplyAdd, entry, left[row], colSum)
			}
			w.each(move, colSum, w.at(0, "DI"))
			w.advance(laneBytes, "DI", "AX", "BX")
		})
		for row := range rows {
			w.each(move, rowSums[row], w.at(row*laneBytes, "R9"))
		}
	}
	w.eachPass(pass, "R14")
	w.end()
	return name
}
