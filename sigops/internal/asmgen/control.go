package main

// This file has the instructions on general registers, for either architecture.

// either writes an instruction on general registers that has the same operands on both.
func (w *writer) either(amd64, arm64 string, operands ...string) {
	w.summed = ""
	if w.set == neon {
		w.op(arm64, operands...)
	} else {
		w.op(amd64, operands...)
	}
}

// set64 sets a register from a number, an address or another register.
func (w *writer) set64(from, register string) { w.either("MOVQ", "MOVD", from, register) }

// set32 sets a register from an unsigned 32-bit number in memory.
func (w *writer) set32(address, register string) { w.either("MOVL", "MOVWU", address, register) }

func (w *writer) increase(amount, register string) { w.either("ADDQ", "ADD", amount, register) }

func (w *writer) decrease(amount, register string) { w.either("SUBQ", "SUB", amount, register) }

func (w *writer) shiftLeft(bits int, register string) {
	w.either("SHLQ", "LSL", immediate(bits), register)
}

func (w *writer) jump(label string) { w.either("JMP", "B", label) }

// advance adds a number of bytes to each pointer.
func (w *writer) advance(bytes int, pointers ...string) {
	for _, pointer := range pointers {
		w.increase(immediate(bytes), pointer)
	}
}

// loadBytes loads a count of float64 values as a count of bytes.
func (w *writer) loadBytes(count, register string) {
	w.set64(count, register)
	w.shiftLeft(3, register)
}

// pointAt sets a register to base + 8·index.
func (w *writer) pointAt(base, index, register string) {
	w.summed = ""
	if w.set == neon {
		w.op("ADD", index+"<<3", base, register)
	} else {
		w.op("LEAQ", "("+base+")("+index+"*8)", register)
	}
}

// pointAtSymbol sets a register to the address of a variable of the package.
func (w *writer) pointAtSymbol(symbol, register string) {
	if w.set == neon {
		w.set64("$"+symbol, register)
	} else {
		w.op("LEAQ", symbol, register)
	}
}

// prefetch asks for the line at a register's address in the second-level cache.
func (w *writer) prefetch(register string) {
	if w.set == neon {
		w.op("PRFM", "("+register+")", "PLDL2KEEP")
	} else {
		w.op("PREFETCHT1", "("+register+")")
	}
}

// jumpIf compares a register with a number or another register. The condition
// is EQ, LT or GE.
func (w *writer) jumpIf(register, condition, other, label string) {
	if w.set == neon {
		w.op("CMP", other, register)
		w.op("B"+condition, label)
	} else {
		w.op("CMPQ", register, other)
		w.op("J"+condition, label)
	}
}

// countDown takes one from a counter, for a jump on whether it is zero.
func (w *writer) countDown(counter string) {
	if w.set == neon {
		w.op("SUBS", "$1", counter)
	} else {
		w.op("DECQ", counter)
	}
}

// repeat runs the body as many times as the counter says, which is at least once.
func (w *writer) repeat(label, counter string, body func()) {
	w.label(label)
	body()
	w.countDown(counter)
	w.either("JNZ", "BNE", label)
}

// consume runs the body and takes amount from the counter, while it has that much.
func (w *writer) consume(label, counter string, amount int, body func()) {
	w.jumpIf(counter, "LT", immediate(amount), label+"Done")
	w.label(label)
	body()
	w.decrease(immediate(amount), counter)
	w.jumpIf(counter, "GE", immediate(amount), label)
	w.label(label + "Done")
}
