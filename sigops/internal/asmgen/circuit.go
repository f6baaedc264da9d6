package main

// circuitKernels writes the interpreter of package circuit. AX is the memory,
// SI walks the code up to DX, and DI is the slot of the sum.
func circuitKernels(base *writer) {
	w := base.zipped(2)
	w.begin("sums", "(memory []float64, code []Slot)", 48)
	sum, product := w.value(), w.value()
	slot := func(offset int, register string) value {
		w.set32(at(offset, "SI"), register)
		w.shiftLeft(6, register) // times laneBytes
		return indexed(w.at(0, "AX"), register+"*1")
	}
	multiply := func(into value) {
		left, right := slot(8, "R8"), slot(12, "R9")
		w.each(move, left, into)
		w.each(times, right, into, into)
		w.advance(8, "SI")
	}
	w.set64("memory_base+0(FP)", "AX")
	w.set64("code_base+24(FP)", "SI")
	w.set64("code_len+32(FP)", "DX")
	w.shiftLeft(2, "DX") // times the size of a slot
	w.increase("SI", "DX")
	w.jump("more")
	w.label("sum")
	result := slot(0, "DI")
	w.set32("4(SI)", "CX")
	multiply(sum)
	w.countDown("CX")
	w.either("JZ", "BEQ", "store")
	w.repeat("product", "CX", func() {
		multiply(product)
		w.each(plus, product, sum, sum)
	})
	w.label("store")
	w.each(move, sum, result)
	w.advance(8, "SI")
	w.label("more")
	w.jumpIf("SI", "LT", "DX", "sum")
	w.end()
}
