package main

import "slices"

// stripWidth is strip.Width.
const stripWidth = 16

// stripKernels writes the interpreter of package strip. SI walks the code up to DX. AX has the
// rows, BX the factors and R10 the scalars. DI is an instruction's target, and R9 points at its scalar.
func stripKernels(base *writer) {
	w := zipWriter{base, stripWidth / base.lanes}
	w.begin("run", "(m *Memory, code []uint32)", 32)
	sum, row := w.value(), w.value()
	number := w.takeOne()
	scan := w.newScanner()
	w.set64("m+0(FP)", "R11")
	w.set64("Memory_Rows(R11)", "AX")
	w.set64("Memory_Factors(R11)", "BX")
	w.set64("Memory_Scalars(R11)", "R10")
	w.set64("code_base+8(FP)", "SI")
	w.set64("code_len+16(FP)", "DX")
	w.shiftLeft(2, "DX") // times the size of a uint32
	w.increase("SI", "DX")
	w.jump("more")

	w.label("instruction")
	w.stripSum(sum, row)
	w.set32("(SI)", "CX")
	w.set32("4(SI)", "DI")
	w.advance(12, "SI")
	w.jumpIf("CX", "GE", "$const_emit", "other")
	w.label("keep")
	w.each(move, sum, indexed(w.at(0, "AX"), "DI*8"))
	w.label("more")
	w.jumpIf("SI", "LT", "DX", "instruction")
	w.end()

	w.label("other")
	w.set32("-4(SI)", "R9")
	w.pointAt("R10", "R9", "R9")
	w.do(broadcast, "(R9)", number)
	w.jumpIf("CX", "EQ", "$const_scanForward", "forward")
	w.jumpIf("CX", "EQ", "$const_scanBackward", "backward")
	w.stripEmit(sum, number)
	for _, direction := range []string{"forward", "backward"} {
		w.label(direction)
		scan.row(sum, number, direction == "backward")
		if w.set == neon {
			w.op("FMOVD", scalar(number), "(R9)")
		} else {
			w.op("VMOVSD", narrowed(number, 1), "(R9)")
		}
		w.jump("keep")
	}
}

// stripSum finds an instruction's sum, and leaves SI at its action.
func (w zipWriter) stripSum(sum, row value) {
	w.set32("(SI)", "R8")
	w.set32("4(SI)", "CX")
	w.advance(8, "SI")
	w.each(zero, sum)
	w.jumpIf("R8", "EQ", "$const_NoBase", "based")
	w.each(move, indexed(w.at(0, "AX"), "R8*8"), sum)
	w.label("based")
	w.jumpIf("CX", "EQ", "$0", "summed")
	w.repeat("term", "CX", func() {
		w.set32("(SI)", "R8")
		w.set32("4(SI)", "R9")
		w.advance(8, "SI")
		w.each(move, indexed(w.at(0, "AX"), "R8*8"), row)
		w.each(multiplyAdd, indexed(w.at(0, "BX"), "R9*8"), row, sum)
	})
	w.label("summed")
}

// stripEmit scales the sum and writes it to output DI.
func (w zipWriter) stripEmit(sum value, scale string) {
	w.each(times, w.common(scale), sum, sum)
	w.set64("Memory_Stride(R11)", "R8")
	w.either("IMULQ", "MUL", "R8", "DI")
	w.set64("Memory_Outputs(R11)", "R8")
	w.pointAt("R8", "DI", "DI")
	w.set64("Memory_Columns(R11)", "CX")
	w.jumpIf("CX", "LT", immediate(stripWidth), "narrow")
	w.each(move, sum, w.at(0, "DI"))
	w.jump("more")
	w.label("narrow")
	w.set64("R11", "R8")
	w.increase("$Memory_spare", "R8")
	w.each(move, sum, w.at(0, "R8"))
	w.repeat("column", "CX", func() {
		w.set64("(R8)", "R9")
		w.set64("R9", "(DI)")
		w.advance(8, "R8", "DI")
	})
	w.jump("more")
}

// A scanner writes running sums across registers, by the method of Hillis and Steele.
type scanner struct {
	*writer
	// lastLane has every bit set, which to AVX-512 is the permutation that picks the last lane.
	zeros, lastLane, shifted, total string
}

func (w *writer) newScanner() scanner {
	s := scanner{w, w.takeOne(), w.takeOne(), w.takeOne(), w.takeOne()}
	w.do(zero, s.zeros)
	if w.set == avx512 {
		w.op("VPTERNLOGQ", "$255", s.lastLane, s.lastLane, s.lastLane)
	}
	return s
}

// row replaces each value by the carry plus the values before it, and adds them all to the carry.
func (s scanner) row(registers []string, carry string, backward bool) {
	registers = slices.Clone(registers)
	if backward {
		slices.Reverse(registers)
	}
	for _, values := range registers {
		for count := 1; count < s.lanes; count *= 2 {
			s.shift(values, count, backward)
			s.do(plus, s.shifted, values, values)
		}
		s.spreadLast(values, backward)
		s.shift(values, 1, backward)
		s.do(plus, s.shifted, carry, values)
		s.do(plus, s.total, carry, carry)
	}
}

// spreadLast sets every lane of total to the value at which the running sum ends.
func (s scanner) spreadLast(values string, backward bool) {
	switch {
	case s.set == neon && backward:
		s.op("VDUP", values+".D[0]", s.total+".D2")
	case s.set == neon:
		s.op("VDUP", values+".D[1]", s.total+".D2")
	case backward:
		s.op("VBROADCASTSD", narrowed(values, 1), s.total)
	case s.set == avx512:
		s.op("VPERMPD", values, s.lastLane, s.total)
	default:
		s.op("VPERMPD", "$255", values, s.total)
	}
}

// shift sets shifted to the values moved along by some lanes, with zeros behind them.
func (s scanner) shift(values string, count int, backward bool) {
	// The result is a window on two registers side by side, from this lane on.
	high, low, first := values, s.zeros, s.lanes-count
	if backward {
		high, low, first = s.zeros, values, count
	}
	switch s.set {
	case neon:
		s.op("VEXT", immediate(8*first), high+".B16", low+".B16", s.shifted+".B16")
	case avx512:
		s.op("VALIGNQ", immediate(first), low, high, s.shifted)
	default:
		// AVX2 has only the window in the middle. The others are mixed from that and one end.
		s.op("VPERM2F128", "$0x21", high, low, s.shifted)
		switch first {
		case 1:
			s.op("VSHUFPD", "$5", s.shifted, low, s.shifted)
		case 3:
			s.op("VSHUFPD", "$5", high, s.shifted, s.shifted)
		}
	}
}
