package main

import "fmt"

// neonKernels writes the kernels of package vector that work along rows. They
// take whole registers only, and leave an odd value to Go.
func (w *writer) neonKernels() {
	w.neonDot()
	w.neonMulAdd()
	w.neonOuter()
	for _, rows := range []int{4, 1} {
		w.neonTile(rows, 4)
		w.neonTile(rows, 1)
	}
	w.neonZip("zip", false)
	w.neonZip("zipDifferences", true)
	w.neonUnzip()
}

// alongRow runs the body on the CX values at the pointers, several registers at a time
// and then one. It is given the index and the offset of each register.
func (w *writer) alongRow(several int, body func(i, offset int), pointers ...string) {
	for _, count := range []int{several, 1} {
		w.consume(fmt.Sprint("by", count), "CX", count*w.lanes, func() {
			for i := range count {
				body(i, i*w.bytes())
			}
			w.advance(count*w.bytes(), pointers...)
		})
	}
}

func (w *writer) neonDot() {
	w.begin("dot", "(x, y *float64, length int) float64", 32)
	sums := w.take(8) // several, so that one need not wait for the last
	value := w.takeOne()
	w.set64("x+0(FP)", "SI")
	w.set64("y+8(FP)", "DI")
	w.set64("length+16(FP)", "CX")
	for _, sum := range sums {
		w.do(zero, sum)
	}
	accumulate := func(i, offset int) {
		w.do(move, at(offset, "SI"), value)
		w.do(multiplyAdd, at(offset, "DI"), value, sums[i])
	}
	w.alongRow(len(sums), accumulate, "SI", "DI")
	for half := len(sums) / 2; half >= 1; half /= 2 {
		for i, sum := range sums[:half] {
			w.do(plus, sums[half+i], sum, sum)
		}
	}
	w.op("VDUP", sums[0]+".D[1]", value+".D2")
	w.op("FADDD", scalar(value), scalar(sums[0]))
	w.op("FMOVD", scalar(sums[0]), "ret+24(FP)")
	w.end()
}

// rowRegisters is how many registers of a row go through a loop at a time.
const rowRegisters = 4

func (w *writer) neonMulAdd() {
	w.begin("mulAdd", "(dst, a, b, c *float64, length int)", 40)
	factor, sum := w.takeOne(), w.takeOne()
	w.set64("dst+0(FP)", "DI")
	w.set64("a+8(FP)", "AX")
	w.set64("b+16(FP)", "BX")
	w.set64("c+24(FP)", "SI")
	w.set64("length+32(FP)", "CX")
	combine := func(_, offset int) {
		w.do(move, at(offset, "AX"), factor)
		w.do(move, at(offset, "SI"), sum)
		w.do(multiplyAdd, at(offset, "BX"), factor, sum)
		w.do(move, sum, at(offset, "DI"))
	}
	w.alongRow(rowRegisters, combine, "DI", "AX", "BX", "SI")
	w.end()
}

// neonOuter does the odd value of each row itself, since rows are often short.
func (w *writer) neonOuter() {
	w.begin("outer", "(dst, base, a, b *float64, rows, cols int)", 48)
	factor, sum := w.takeOne(), w.takeOne()
	w.set64("dst+0(FP)", "DI")
	w.set64("base+8(FP)", "SI")
	w.set64("a+16(FP)", "AX")
	w.set64("b+24(FP)", "BX")
	w.set64("rows+32(FP)", "R8")
	w.set64("cols+40(FP)", "R9")
	combine := func(_, offset int) {
		w.do(move, at(offset, "SI"), sum)
		w.do(multiplyAdd, at(offset, "DX"), factor, sum)
		w.do(move, sum, at(offset, "DI"))
	}
	w.repeat("row", "R8", func() {
		w.do(broadcast, "(AX)", factor)
		w.set64("BX", "DX")
		w.set64("R9", "CX")
		w.alongRow(rowRegisters, combine, "DI", "SI", "DX")
		w.op("CBZ", "CX", "even")
		w.op("FMOVD.P", "8(SI)", scalar(sum))
		w.op("FMOVD", "(DX)", scalar(neonOperand))
		w.do(multiplyAdd, neonOperand, factor, sum)
		w.op("FMOVD.P", scalar(sum), "8(DI)")
		w.label("even")
		w.advance(8, "AX")
	})
	w.end()
}

// neonTile keeps that many rows of a matrix product, that many registers wide, in
// registers for the whole sum.
func (w *writer) neonTile(rows, width int) {
	w.begin(fmt.Sprintf("tile%dx%d", rows, width*w.lanes), "(dst, a, b *float64, layout *productLayout)", 32)
	z := zipWriter{w, width}
	sums, right := z.values(rows), z.value()
	left := z.common(w.takeOne())
	w.set64("b+16(FP)", "BX")
	w.set64("layout+24(FP)", "DX")
	w.set64("productLayout_terms(DX)", "CX")
	w.loadBytes("productLayout_dstRow(DX)", "R8")
	w.loadBytes("productLayout_aRow(DX)", "R9")
	w.loadBytes("productLayout_aTerm(DX)", "R10")
	w.loadBytes("productLayout_bTerm(DX)", "R11")
	rowsOfA := []string{"AX", "R12", "R13", "R14"}[:rows]
	w.set64("a+8(FP)", "AX")
	for row := 1; row < rows; row++ {
		w.op("ADD", "R9", rowsOfA[row-1], rowsOfA[row])
	}
	eachSum := func(visit func(sum, address value)) {
		w.set64("dst+0(FP)", "DI")
		for _, sum := range sums {
			visit(sum, z.at(0, "DI"))
			w.increase("R8", "DI")
		}
	}
	eachSum(func(sum, address value) { z.each(move, address, sum) })
	w.repeat("term", "CX", func() {
		z.each(move, z.at(0, "BX"), right)
		for row, pointer := range rowsOfA {
			w.op("VLD1R.P", "("+pointer+")(R10)", "["+left[0]+".D2]")
			z.each(multiplyAdd, right, left, sums[row])
		}
		w.increase("R11", "BX")
	})
	eachSum(func(sum, address value) { z.each(move, sum, address) })
	w.end()
}

// eachSquare runs the body on two values at a time of each two of four rows, and of
// the zipped array. It is given the rows' pointers, and their addresses in that array.
func (w *writer) eachSquare(body func(rows, zipped []string)) {
	w.set64("zipped+0(FP)", "DI")
	w.set64("rows+8(FP)", "SI")
	w.set64("length+16(FP)", "CX")
	pointers := []string{"R8", "R9", "R10", "R11"}
	for i, pointer := range pointers {
		w.set64(at(24*i, "SI"), pointer) // a slice header is three words
	}
	w.consume("square", "CX", 2, func() {
		for row := 0; row < len(pointers); row += 2 {
			body(pointers[row:row+2], []string{at(8*row, "DI"), at(8*row+laneBytes, "DI")})
		}
		w.advance(w.bytes(), pointers...)
		w.advance(2*laneBytes, "DI")
	})
	w.end()
}

// storeTransposed stores the columns of a 2 by 2 matrix.
func (w *writer) storeTransposed(rows, addresses []string) {
	for i, name := range []string{"VZIP1", "VZIP2"} {
		w.op(name, rows[1]+".D2", rows[0]+".D2", neonOperand+".D2")
		w.do(move, neonOperand, addresses[i])
	}
}

func (w *writer) neonZip(name string, differences bool) {
	if differences {
		w.begin(name, "(zipped *float64, rows *[4][]float64, length, lag int)", 32)
		w.loadBytes("lag+24(FP)", "AX")
	} else {
		w.begin(name, "(zipped *float64, rows *[4][]float64, length int)", 24)
	}
	values := w.take(2)
	w.eachSquare(func(rows, zipped []string) {
		for i, row := range rows {
			if differences {
				w.do(move, "("+row+")(AX*1)", values[i])
				w.do(minus, at(0, row), values[i], values[i])
			} else {
				w.do(move, at(0, row), values[i])
			}
		}
		w.storeTransposed(values, zipped)
	})
}

func (w *writer) neonUnzip() {
	w.begin("unzip", "(zipped *float64, rows *[4][]float64, length int)", 24)
	values := w.take(2)
	w.eachSquare(func(rows, zipped []string) {
		for i, value := range values {
			w.do(move, zipped[i], value)
		}
		w.storeTransposed(values, []string{at(0, rows[0]), at(0, rows[1])})
	})
}
