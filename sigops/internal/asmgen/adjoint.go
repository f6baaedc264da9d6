package main

import "fmt"

// adjointKernels writes the kernels of package adjoint, for each dimension whose vectors fit
// in the registers. Their twins are the methods of its sweep, whose names they use.
func adjointKernels(w *writer) {
	table := ""
	for dim := 2; dim <= contractedRows; dim++ {
		s := sweepWriter{w.zipped(dim + 3), dim}
		table += fmt.Sprintf("%d: {prepend: %s, carry: %s},\n", dim, s.prepend(), s.carry())
	}
	fmt.Fprintf(&w.source, "\nvar kernels%s = []kernelPair{\n%s}\n", w.name, table)
}

// A sweepWriter writes the kernels of one dimension. BX is the call, R14 the offset of
// the pass, R8 the level of the result, and R9 the level i of Horner's rule.
type sweepWriter struct {
	zipWriter
	dim int
}

// sweepRegisters are those that a kernel holds.
type sweepRegisters struct {
	// slope and share have a value for each channel. The share is left in memory, at R10,
	// if that lets a pass take more of each cache line.
	slope, share     []value
	h, entry, colSum value
}

func (w sweepWriter) kernel(name string, body func(r sweepRegisters)) string {
	name = w.begin(fmt.Sprint(name, w.dim), "(c *call)", 8)
	r := sweepRegisters{slope: w.values(w.dim), h: w.value(), entry: w.value(), colSum: w.value()}
	if w.taken+w.dim*w.parts <= w.registers {
		r.share = w.values(w.dim)
	} else {
		for channel := range w.dim {
			r.share = append(r.share, w.at(channel*laneBytes, "R10"))
		}
	}
	w.set64("c+0(FP)", "BX")
	w.set64("$0", "R14")
	w.eachPass(func() { body(r) }, "R14")
	w.end()
	return name
}

// point sets a register to a pointer of the call, plus the offsets in some other registers.
func (w sweepWriter) point(field, register string, offsets ...string) {
	w.set64("call_"+field+"(BX)", register)
	for _, offset := range append(offsets, "R14") {
		w.increase(offset, register)
	}
}

func (w sweepWriter) load(base string, vector []value) {
	for channel, registers := range vector {
		w.each(move, w.at(channel*laneBytes, base), registers)
	}
}

func (w sweepWriter) store(vector []value, base string) {
	for channel, registers := range vector {
		w.each(move, registers, w.at(channel*laneBytes, base))
	}
}

// eachDivisor runs the body with a reciprocal in h, and DI and SI at its shares and slopes.
func (w sweepWriter) eachDivisor(label string, r sweepRegisters, body func()) {
	w.point("reciprocals", "AX")
	w.point("shares", "DI")
	w.point("slopes", "SI")
	w.set64("call_depth(BX)", "CX")
	w.repeat(label, "CX", func() {
		w.each(move, w.at(0, "AX"), r.h)
		body()
		w.advance(laneBytes, "AX")
		w.advance(w.dim*laneBytes, "DI", "SI")
	})
}

// setStep fills the shares, and clears the slopes if asked.
func (w sweepWriter) setStep(r sweepRegisters, clearSlopes bool) {
	w.point("move", "AX")
	w.load("AX", r.slope)
	w.each(zero, r.colSum)
	w.eachDivisor("share", r, func() {
		for channel, z := range r.slope {
			w.each(times, r.h, z, r.entry)
			w.each(move, r.entry, w.at(channel*laneBytes, "DI"))
			if clearSlopes {
				w.each(move, r.colSum, w.at(channel*laneBytes, "SI"))
			}
		}
	})
}

// enterLevel finds level i of Horner's rule. It leaves the offset of its share in R15,
// the offsets of levels i−1 and i in R10 and R11, and the bytes of the first in R12 and CX.
func (w sweepWriter) enterLevel() {
	w.set64("call_starts(BX)", "AX")
	w.pointAt("AX", "R9", "AX")
	w.loadBytes("-8(AX)", "R10")
	w.loadBytes("0(AX)", "R11")
	w.set64("R11", "R12")
	w.decrease("R10", "R12")
	w.set64("R8", "R15")
	w.decrease("R9", "R15")
	w.set64(immediate(w.dim*laneBytes), "CX")
	w.either("IMULQ", "MUL", "CX", "R15")
	w.set64("R12", "CX")
}

// takeShare comes after the last use of the offset in R10.
func (w sweepWriter) takeShare(r sweepRegisters) {
	w.point("shares", "R10", "R15")
	if !inMemory(r.share[0][0]) {
		w.load("R10", r.share)
	}
}

// eachEntry runs the body for each channel's row of a column. R11 is the row's offset.
func (w sweepWriter) eachEntry(body func(channel int, address func(base string) value)) {
	body(0, func(base string) value { return w.at(0, base) })
	w.set64("R12", "R11")
	for channel := 1; channel < w.dim; channel++ {
		if channel > 1 {
			w.increase("R12", "R11")
		}
		body(channel, func(base string) value { return indexed(w.at(0, base), "R11*1") })
	}
}

// eachColumn runs the body on the CX bytes of a level, and moves the pointers along it.
func (w sweepWriter) eachColumn(label string, body func(), pointers ...string) {
	w.label(label)
	body()
	w.advance(laneBytes, pointers...)
	w.decrease(immediate(laneBytes), "CX")
	w.jumpIf("CX", "GE", immediate(laneBytes), label)
}

// expand sets level i of a tensor to that of the suffix, plus the share ⊗ h_{i−1}.
func (w sweepWriter) expand(label, tensor string, r sweepRegisters) {
	w.enterLevel()
	w.point("partial", "DX", "R10")
	w.point("suffix", "SI", "R11")
	w.point(tensor, "DI", "R11")
	w.takeShare(r)
	column := func() {
		w.each(move, w.at(0, "DX"), r.h)
		w.eachEntry(func(channel int, address func(string) value) {
			w.each(move, address("SI"), r.entry)
			w.each(multiplyAdd, r.share[channel], r.h, r.entry)
			w.each(move, r.entry, address("DI"))
		})
	}
	w.eachColumn(label, column, "DX", "SI", "DI")
}

// fillPartial leaves i at the level of the result.
func (w sweepWriter) fillPartial(r sweepRegisters) {
	w.set64("$1", "R9")
	w.jump("filling")
	w.label("fill")
	w.expand("fillColumn", "partial", r)
	w.increase("$1", "R9")
	w.label("filling")
	w.jumpIf("R9", "LT", "R8", "fill")
}

// prepend leaves the scalar alone, and needs a depth of at least 2.
func (w sweepWriter) prepend() string {
	return w.kernel("prepend", func(r sweepRegisters) {
		w.setStep(r, false)
		w.set64("call_depth(BX)", "R8")
		w.decrease("$1", "R8")
		w.repeat("level", "R8", func() {
			w.fillPartial(r)
			w.expand("column", "dst", r)
		})
	})
}

func (w sweepWriter) carry() string {
	return w.kernel("carry", func(r sweepRegisters) {
		w.setStep(r, true)
		w.set64("$0", "R8")
		w.label("level")
		w.increase("$1", "R8")
		w.fillPartial(r)
		w.repeat("pull", "R9", func() { w.contract(r) })
		w.point("reciprocals", "AX")
		w.each(move, w.at(0, "AX"), r.h)
		w.point("partial", "AX")
		w.each(move, r.h, w.at(0, "AX")) // h_0 is 1 again
		w.set64("call_depth(BX)", "AX")
		w.jumpIf("R8", "LT", "AX", "level")

		for _, sum := range r.slope {
			w.each(zero, sum)
		}
		w.eachDivisor("slope", r, func() {
			for channel, sum := range r.slope {
				w.each(multiplyAdd, w.at(channel*laneBytes, "SI"), r.h, sum)
			}
		})
		w.point("move", "AX")
		w.store(r.slope, "AX")
	})
}

// contract takes the gradient in h_i to those in its share and in h_{i−1}, and adds the
// latter to the weights. It takes the place of h_{i−1}, which is in the cache and no longer needed.
func (w sweepWriter) contract(r sweepRegisters) {
	w.enterLevel()
	w.point("slopes", "AX", "R15")
	w.load("AX", r.slope)
	w.point("weights", "SI", "R11")
	w.jumpIf("R9", "EQ", "R8", "top")
	w.point("partial", "SI", "R11")
	w.label("top")
	w.point("partial", "DX", "R10")
	w.point("weights", "AX", "R10")
	w.takeShare(r)
	column := func() {
		w.each(move, w.at(0, "DX"), r.h)
		w.eachEntry(func(channel int, address func(string) value) {
			w.each(move, address("SI"), r.entry)
			w.each(multiplyAdd, r.entry, r.h, r.slope[channel])
			if channel == 0 {
				w.each(times, r.share[channel], r.entry, r.colSum)
			} else {
				w.each(multiplyAdd, r.share[channel], r.entry, r.colSum)
			}
		})
		w.each(move, r.colSum, w.at(0, "DX"))
		w.each(plus, w.at(0, "AX"), r.colSum, r.colSum)
		w.each(move, r.colSum, w.at(0, "AX"))
	}
	w.eachColumn("column", column, "DX", "SI", "AX")
	w.point("slopes", "AX", "R15")
	w.store(r.slope, "AX")
}
