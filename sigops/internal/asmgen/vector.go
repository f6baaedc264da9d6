package main

import "fmt"

// amd64Kernels writes the kernels of package vector that work along rows.
func (w *writer) amd64Kernels() {
	w.dot()
	w.mulAdd()
	w.outer()
	w.narrowOuter()
	w.tile(4)
	w.tile(1)
	if w.set == avx2 { // wider registers transpose no faster
		w.zip("zip", false)
		w.zip("zipDifferences", true)
		w.unzip()
	}
}

// dot takes a length that is a multiple of the register's.
func (w *writer) dot() {
	w.begin("dot", "(x, y *float64, length int) float64", 32)
	sums := w.take(4) // several, so that one need not wait for the last
	value := w.takeOne()
	w.op("MOVQ", "x+0(FP)", "SI")
	w.op("MOVQ", "y+8(FP)", "DI")
	w.op("MOVQ", "length+16(FP)", "CX")
	for _, sum := range sums {
		w.op("VXORPD", narrowed(sum, 2), narrowed(sum, 2), narrowed(sum, 2))
	}
	for _, count := range []int{len(sums), 1} {
		w.consume(fmt.Sprint("by", count), "CX", count*w.lanes, func() {
			for i, sum := range sums[:count] {
				w.op("VMOVUPD", at(i*w.bytes(), "SI"), value)
				w.op("VFMADD231PD", at(i*w.bytes(), "DI"), value, sum)
			}
			w.advance(count*w.bytes(), "SI", "DI")
		})
	}
	w.op("VADDPD", sums[1], sums[0], sums[0])
	w.op("VADDPD", sums[3], sums[2], sums[2])
	w.op("VADDPD", sums[2], sums[0], sums[0])
	if w.set == avx512 {
		w.op("VEXTRACTF64X4", "$1", "Z0", "Y1")
		w.op("VADDPD", "Y1", "Y0", "Y0")
	}
	w.op("VEXTRACTF128", "$1", "Y0", "X1")
	w.op("VADDPD", "X1", "X0", "X0")
	w.op("VHADDPD", "X0", "X0", "X0")
	w.op("VMOVSD", "X0", "ret+24(FP)")
	w.end()
}

// loadOuter loads the arguments that the two outer products share, and makes
// the base an offset from dst so that one pointer walks both.
func (w *writer) loadOuter() {
	w.op("MOVQ", "dst+0(FP)", "DI")
	w.op("MOVQ", "base+8(FP)", "SI")
	w.op("MOVQ", "a+16(FP)", "AX")
	w.op("MOVQ", "b+24(FP)", "BX")
	w.op("MOVQ", "rows+32(FP)", "R8")
	w.op("MOVQ", "cols+40(FP)", "R9")
	w.op("SUBQ", "DI", "SI")
}

// eachPart covers the CX values of a row in whole registers, and the rest in a
// half register, a quarter and so on. A masked store would be shorter, but stalls
// a load that follows it. The body is given the instructions for that many values.
func (w *writer) eachPart(body func(values int, move, fused string)) {
	w.consume("whole", "CX", w.lanes, func() { body(w.lanes, "VMOVUPD", "VFMADD231PD") })
	w.op("TESTQ", "CX", "CX")
	w.op("JZ", "no1")
	for values := w.lanes / 2; values >= 1; values /= 2 {
		w.op("TESTQ", immediate(values), "CX")
		w.op("JZ", fmt.Sprint("no", values))
		if values == 1 {
			body(values, "VMOVSD", "VFMADD231SD")
		} else {
			body(values, "VMOVUPD", "VFMADD231PD")
		}
		w.label(fmt.Sprint("no", values))
	}
}

func (w *writer) mulAdd() {
	w.begin("mulAdd", "(dst, a, b, c *float64, length int)", 40)
	factor, sum := w.takeOne(), w.takeOne()
	w.op("MOVQ", "dst+0(FP)", "DI")
	w.op("MOVQ", "a+8(FP)", "AX")
	w.op("MOVQ", "b+16(FP)", "BX")
	w.op("MOVQ", "c+24(FP)", "SI")
	w.op("MOVQ", "length+32(FP)", "CX")
	w.op("XORQ", "DX", "DX")
	w.eachPart(func(values int, move, fused string) {
		w.op(move, "(AX)(DX*1)", narrowed(factor, values))
		w.op(move, "(SI)(DX*1)", narrowed(sum, values))
		w.op(fused, "(BX)(DX*1)", narrowed(factor, values), narrowed(sum, values))
		w.op(move, narrowed(sum, values), "(DI)(DX*1)")
		w.advance(8*values, "DX")
	})
	w.end()
}

func (w *writer) outer() {
	w.begin("outer", "(dst, base, a, b *float64, rows, cols int)", 48)
	factor, sum := w.takeOne(), w.takeOne()
	w.loadOuter()
	w.repeat("row", "R8", func() {
		w.op("VBROADCASTSD", "(AX)", factor)
		w.op("MOVQ", "BX", "DX")
		w.op("MOVQ", "R9", "CX")
		w.eachPart(func(values int, move, fused string) {
			w.op(move, "(DI)(SI*1)", narrowed(sum, values))
			w.op(fused, "(DX)", narrowed(factor, values), narrowed(sum, values))
			w.op(move, narrowed(sum, values), "(DI)")
			w.advance(8*values, "DI", "DX")
		})
		w.advance(8, "AX")
	})
	w.end()
}

// narrowOuter takes rows shorter than a register. One register of a makes cols
// registers of the result, each by a pair of permutations from the pattern.
// rows is a multiple of the register's length.
func (w *writer) narrowOuter() {
	w.begin("narrowOuter", "(dst, base, a, b *float64, rows, cols int, pattern *uint32)", 56)
	right, order, spread, left, sum := w.takeOne(), w.takeOne(), w.takeOne(), w.takeOne(), w.takeOne()
	w.loadOuter()
	w.op("MOVQ", "pattern+48(FP)", "R10")
	w.loadMasked("(BX)", w.mask("R9", 0), right)
	w.op("IMUL3Q", immediate(w.bytes()), "R9", "R11")
	w.repeat("strip", "R9", func() {
		w.op("VMOVUPD", at(w.bytes(), "R10"), order)
		w.op("VPERMPS", right, order, spread)
		w.op("VMOVUPD", "(R10)", order)
		w.op("MOVQ", "AX", "BX")
		w.op("MOVQ", "DI", "DX")
		w.op("MOVQ", "R8", "CX")
		w.consume("rows", "CX", w.lanes, func() {
			w.op("VPERMPS", "(BX)", order, left)
			w.op("VMOVUPD", "(DX)(SI*1)", sum)
			w.op("VFMADD231PD", spread, left, sum)
			w.op("VMOVUPD", sum, "(DX)")
			w.advance(w.bytes(), "BX")
			w.op("ADDQ", "R11", "DX")
		})
		w.advance(w.bytes(), "DI")
		w.advance(2*w.bytes(), "R10")
	})
	w.end()
}

// mask returns the mask of the index-th register of a row of count values,
// which is at most two registers long. It overwrites R12 and R13.
func (w *writer) mask(count string, index int) string {
	if w.set == avx512 {
		name := fmt.Sprint("K", index+1)
		w.op("MOVQ", "$-1", "R12")
		w.op("BZHIQ", count, "R12", "R12")
		w.op("SHRQ", immediate(index*w.lanes), "R12")
		w.op("KMOVW", "R12", name)
		return name
	}
	name := w.takeOne()
	w.op("LEAQ", "·maskWindow+64(SB)", "R12")
	w.loadBytes(count, "R13")
	w.op("SUBQ", "R13", "R12")
	w.op("VMOVUPD", at(index*w.bytes(), "R12"), name)
	return name
}

func (w *writer) loadMasked(address, mask, register string) {
	if w.set == avx512 {
		w.op("VMOVUPD.Z", address, mask, register)
	} else {
		w.op("VMASKMOVPD", address, mask, register)
	}
}

func (w *writer) storeMasked(register, mask, address string) {
	if w.set == avx512 {
		w.op("VMOVUPD", register, mask, address)
	} else {
		w.op("VMASKMOVPD", register, mask, address)
	}
}

// transpose writes the transpose of the 4 by 4 matrix in rows back to rows.
func (w *writer) transpose(rows, spare []string) {
	for i := range 2 {
		w.op("VUNPCKLPD", rows[2*i+1], rows[2*i], spare[2*i])
		w.op("VUNPCKHPD", rows[2*i+1], rows[2*i], spare[2*i+1])
	}
	for i := range 2 {
		w.op("VPERM2F128", "$0x20", spare[i+2], spare[i], rows[i])
		w.op("VPERM2F128", "$0x31", spare[i+2], spare[i], rows[i+2])
	}
}

// eachQuad runs the body on four values at a time of the four rows, whose
// addresses it is given, and of the zipped array at DI.
func (w *writer) eachQuad(body func(rows []string)) {
	w.op("MOVQ", "zipped+0(FP)", "DI")
	w.op("MOVQ", "rows+8(FP)", "SI")
	w.op("MOVQ", "length+16(FP)", "CX")
	pointers := []string{"R8", "R9", "R10", "R11"}
	for i, pointer := range pointers {
		w.op("MOVQ", at(24*i, "SI"), pointer) // a slice header is three words
	}
	w.consume("quad", "CX", 4, func() {
		body(pointers)
		w.advance(32, pointers...)
		w.advance(4*laneBytes, "DI")
	})
	w.end()
}

func (w *writer) zip(name string, differences bool) {
	if differences {
		w.begin(name, "(zipped *float64, rows *[4][]float64, length, lag int)", 32)
		w.op("MOVQ", "length+16(FP)", "BX")
		w.op("MOVQ", "lag+24(FP)", "AX")
	} else {
		w.begin(name, "(zipped *float64, rows *[4][]float64, length int)", 24)
	}
	values, spare := w.take(4), w.take(4)
	w.eachQuad(func(rows []string) {
		for i, row := range rows {
			if differences {
				w.op("PREFETCHT0", "("+row+")(BX*8)") // what the next call will want
				w.op("VMOVUPD", "("+row+")(AX*8)", values[i])
				w.op("VSUBPD", at(0, row), values[i], values[i])
			} else {
				w.op("VMOVUPD", at(0, row), values[i])
			}
		}
		w.transpose(values, spare)
		for i, value := range values {
			w.op("VMOVUPD", value, at(laneBytes*i, "DI"))
		}
	})
}

// unzipLookahead is how many bytes ahead of its stores unzip prefetches each row.
const unzipLookahead = 512

func (w *writer) unzip() {
	w.begin("unzip", "(zipped *float64, rows *[4][]float64, length int)", 24)
	values, spare := w.take(4), w.take(4)
	w.eachQuad(func(rows []string) {
		for i, value := range values {
			w.op("VMOVUPD", at(laneBytes*i, "DI"), value)
		}
		w.transpose(values, spare)
		for i, row := range rows {
			w.op("PREFETCHT0", at(unzipLookahead, row))
			w.op("VMOVUPD", values[i], at(0, row))
		}
	})
}
