package main

import "slices"

// A value is an operand for each part of a pass: some registers, or their addresses.
type value []string

// A zipWriter writes kernels on zipped values, of eight lanes each, for any set.
// A pass takes as many of the lanes as the registers have room for.
type zipWriter struct {
	*writer
	parts int // how many registers' worth of lanes one pass takes
}

// zipped returns a writer for a kernel that holds that many values at once.
func (w *writer) zipped(values int) zipWriter { return zipWriter{w, w.partsFor(values)} }

func (w zipWriter) passBytes() int { return w.parts * w.bytes() }

func (w zipWriter) passes() int { return laneBytes / w.passBytes() }

// eachPass runs the body for all the lanes, and moves the pointers on after each
// pass. It counts in R13.
func (w zipWriter) eachPass(body func(), pointers ...string) {
	if w.passes() == 1 {
		body()
		return
	}
	w.set64(immediate(w.passes()), "R13")
	w.repeat("pass", "R13", func() {
		body()
		w.advance(w.passBytes(), pointers...)
	})
}

// values reserves registers for that many values.
func (w zipWriter) values(count int) []value {
	values := make([]value, count)
	for i := range values {
		values[i] = w.value()
	}
	return values
}

func (w zipWriter) value() value { return w.take(w.parts) }

// common returns a value that is the same in every part.
func (w zipWriter) common(operand string) value { return slices.Repeat(value{operand}, w.parts) }

// at returns the value in memory at an offset from a base.
func (w zipWriter) at(offset int, base string) value {
	v := make(value, w.parts)
	for part := range v {
		v[part] = at(offset+part*w.bytes(), base)
	}
	return v
}

// indexed adds a register and its scale to each address.
func indexed(addresses value, index string) value {
	for part := range addresses {
		addresses[part] += "(" + index + ")"
	}
	return addresses
}

// An instruction is arithmetic on vector registers. Its destination is last, and its
// first operand may be in memory.
type instruction int

const (
	move        instruction = iota // a, dst; either may be in memory
	broadcast                      // address, dst: one number in every lane
	multiplyAdd                    // a, b, dst: dst += a·b, fused
	times                          // a, b, dst
	plus                           // a, b, dst
	minus                          // a, b, dst: dst = b − a
	greater                        // a, b, dst: the greater of the two
	lesser                         // a, b, dst
	zero                           // dst
)

var amd64Names = map[instruction]string{
	move: "VMOVUPD", broadcast: "VBROADCASTSD", multiplyAdd: "VFMADD231PD", times: "VMULPD",
	plus: "VADDPD", minus: "VSUBPD", greater: "VMAXPD", lesser: "VMINPD",
}

// do writes an instruction on one register's worth.
func (w *writer) do(i instruction, operands ...string) {
	switch {
	case w.set == neon:
		w.doNEON(i, operands)
	case i == zero && w.set == avx512:
		w.op("VPXORQ", operands[0], operands[0], operands[0])
	case i == zero:
		w.op("VXORPD", operands[0], operands[0], operands[0])
	case i == move && !slices.ContainsFunc(operands, inMemory):
		w.op("VMOVAPD", operands...)
	default:
		w.op(amd64Names[i], operands...)
	}
}

// each writes an instruction for each part, or once if its destination is common.
func (w zipWriter) each(i instruction, values ...value) {
	eachOperand(values, func(operands ...string) { w.do(i, operands...) })
}

// eachOp is each for an instruction of one set only.
func (w zipWriter) eachOp(name string, values ...value) {
	eachOperand(values, func(operands ...string) { w.op(name, operands...) })
}

func eachOperand(values []value, write func(operands ...string)) {
	for part := range slices.Compact(slices.Clone(values[len(values)-1])) {
		operands := make([]string, len(values))
		for i, v := range values {
			operands[i] = v[part]
		}
		write(operands...)
	}
}

// setMultiplyAdd sets dst to a·b + c, where a is in memory.
func (w zipWriter) setMultiplyAdd(a, b, c, dst value) {
	if w.set == neon {
		w.each(move, c, dst)
		w.each(multiplyAdd, a, b, dst)
	} else {
		w.each(move, a, dst)
		w.eachOp("VFMADD213PD", c, b, dst)
	}
}
