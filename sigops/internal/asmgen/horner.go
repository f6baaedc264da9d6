package main

import "fmt"

// A hornerWriter writes the assembly of package horner. In every kernel AX is the
// memory, BX the call, CX counts the steps, SI walks the parent's terms by R8, and
// DX the increments by R9.
type hornerWriter struct {
	zipWriter
	shared bool // whether the lanes share each increment
}

// kernel writes a function whose body takes that many registers' worth of lanes at a time.
func (w *hornerWriter) kernel(name string, parts int, body func()) string {
	if w.shared {
		name += "Shared"
	}
	w.parts = parts
	name = w.begin(name, "(memory []float64, c *call)", 32)
	w.set64("memory_base+0(FP)", "AX")
	w.set64("c+24(FP)", "BX")
	w.loadBytes("call_inStride(BX)", "R8")
	w.loadBytes("call_stride(BX)", "R9")
	if w.passes() > 1 {
		w.set64("AX", "R14")
	}
	pass := func() {
		w.set64("call_steps(BX)", "CX")
		w.address("call_in(BX)", "AX", "SI")
		w.address("call_own(BX)", w.increments(), "DX")
		body()
	}
	w.eachPass(pass, "AX")
	w.end()
	return name
}

// increments names the base of the increments, which moves with the pass
// unless they are shared.
func (w *hornerWriter) increments() string {
	if w.shared && w.passes() > 1 {
		return "R14"
	}
	return "AX"
}

// address sets a register to the address of the value whose index from base is at offset.
func (w *hornerWriter) address(offset, base, register string) {
	w.set64(offset, register)
	w.pointAt(base, register, register)
}

func (w *hornerWriter) eachStep(body func()) {
	w.op("PCALIGN", "$32")
	w.repeat("step", "CX", func() {
		body()
		w.increase("R8", "SI")
		w.increase("R9", "DX")
	})
}

// increment is the address of a letter's increment, after the one at base.
func (w *hornerWriter) increment(letter int, base string) value {
	if w.shared {
		return w.common(at(8*letter, base))
	}
	return w.at(laneBytes*letter, base)
}

// incrementRegisters reserves room for one increment.
func (w *hornerWriter) incrementRegisters() value {
	if w.shared {
		return w.common(w.takeOne())
	}
	return w.value()
}

func (w *hornerWriter) loadIncrement(address, registers value) {
	if w.shared {
		w.each(broadcast, address, registers)
	} else {
		w.each(move, address, registers)
	}
}

// addIncrements adds term times each letter's increment to its sum.
func (w *hornerWriter) addIncrements(base string, term, spare value, sums []value) {
	for letter, sum := range sums {
		address := w.increment(letter, base)
		switch {
		case !w.shared:
			w.each(multiplyAdd, address, term, sum)
		case w.set == avx512:
			w.eachOp("VFMADD231PD.BCST", address, term, sum)
		default:
			w.loadIncrement(address, spare)
			w.each(multiplyAdd, spare, term, sum)
		}
	}
}

// holding keeps each level's coefficients in its registers while the body runs.
func (w *hornerWriter) holding(levels [][]value, body func()) {
	each := func(visit func(registers, address value)) {
		for level, words := range levels {
			w.address(fmt.Sprintf("call_words+%d(BX)", 8*level), "AX", "R10")
			for i, word := range words {
				visit(word, w.at(laneBytes*i, "R10"))
			}
		}
	}
	each(func(registers, address value) { w.each(move, address, registers) })
	body()
	each(func(registers, address value) { w.each(move, registers, address) })
}

// branch writes a kernel that is unrolled for a height, or loops if that is 0.
func (w *hornerWriter) branch(height int) string {
	name := "branch"
	if height > 0 {
		name += fmt.Sprint(height)
	}
	return w.kernel(name, lanes/w.lanes, func() {
		word := w.value()
		z := w.incrementRegisters()
		first, term := w.value(), w.value()
		terms := func() { w.loopedTerms(word, z, term) }
		if height > 0 {
			reciprocals := w.reciprocals(height)
			terms = func() { w.unrolledTerms(word, z, term, reciprocals) }
		}
		w.holding([][]value{{word}}, func() {
			w.address("call_out(BX)", "AX", "DI")
			w.loadBytes("call_height(BX)", "R11")
			w.eachStep(func() {
				w.loadIncrement(w.increment(0, "DX"), z)
				w.each(move, w.at(0, "SI"), first) // before the terms can overwrite it
				terms()
				w.each(multiplyAdd, first, z, word)
				w.pointAt("DI", "R11", "DI")
			})
		})
	})
}

// unrolledTerms writes one step's terms to DI.
func (w *hornerWriter) unrolledTerms(word, z, term value, reciprocals []value) {
	for j := range len(reciprocals) + 1 {
		w.setMultiplyAdd(w.at(laneBytes*(j+1), "SI"), z, word, term)
		if j > 0 {
			w.each(times, reciprocals[j-1], term, term)
		}
		w.each(move, term, w.at(laneBytes*j, "DI"))
	}
}

// loopedTerms does the same for a height of R11/8.
func (w *hornerWriter) loopedTerms(word, z, term value) {
	reciprocal := w.takeOne()
	w.pointAtSymbol("·reciprocals(SB)", "R12")
	w.set64("$0", "R10")
	w.label("term")
	w.advance(8, "R10")
	w.setMultiplyAdd(indexed(w.at(0, "SI"), "R10*8"), z, word, term)
	w.do(broadcast, "(R12)(R10*1)", reciprocal)
	w.each(times, w.common(reciprocal), term, term)
	w.each(move, term, indexed(w.at(-laneBytes, "DI"), "R10*8"))
	w.jumpIf("R10", "LT", "R11", "term")
}

// reciprocals returns registers that hold 1/2, 1/3 and so on up to 1/last.
func (w *hornerWriter) reciprocals(last int) []value {
	var values []value
	for i, register := range w.take(last - 1) {
		w.do(broadcast, fmt.Sprintf("·reciprocals+%d(SB)", 8*(i+2)), register)
		values = append(values, w.common(register))
	}
	return values
}

func (w *hornerWriter) leaves(width int) string {
	return w.kernel(fmt.Sprint("leaves", width), w.partsFor(width+2), func() {
		words := w.values(width)
		term := w.value()
		spare := w.incrementRegisters()
		w.holding([][]value{words}, func() {
			w.eachStep(func() {
				w.each(move, w.at(0, "SI"), term)
				w.addIncrements("DX", term, spare, words)
			})
		})
	})
}
