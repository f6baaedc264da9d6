package main

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
)

// A set is a family of vector instructions.
type set struct {
	name, prefix     string
	lanes, registers int
	widestTwig       int // the greatest dimension that has twigs
}

var (
	avx2   = set{name: "AVX2", prefix: "Y", lanes: 4, registers: 16, widestTwig: 13}
	avx512 = set{name: "AVX512", prefix: "Z", lanes: 8, registers: 32, widestTwig: 20}
	// NEON has 32 registers, of which the last is neonOperand.
	neon = set{name: "NEON", prefix: "V", lanes: 2, registers: 31, widestTwig: 20}
)

// bytes is the size of one register.
func (s set) bytes() int { return 8 * s.lanes }

// partsFor returns how many registers each of that many values can have, up to
// those that hold all the lanes. It is at least 1.
func (s set) partsFor(values int) int {
	parts := lanes / s.lanes
	for parts > 1 && values*parts > s.registers {
		parts /= 2
	}
	return parts
}

// A writer gathers one package's assembly and the Go source that declares it.
type writer struct {
	set
	assembly, source bytes.Buffer
	taken            int    // vector registers in use
	summed           string // the base and index whose sum is in armIndexed, if it is current
}

// begin opens a function and returns its full name. Its signature takes
// argumentBytes of stack.
func (w *writer) begin(name, signature string, argumentBytes int) string {
	name += w.name
	w.taken = 0
	fmt.Fprintf(&w.source, "\n//go:noescape\nfunc %s%s\n", name, signature)
	fmt.Fprintf(&w.assembly, "\nTEXT ·%s(SB), NOSPLIT, $0-%d\n", name, argumentBytes)
	return name
}

func (w *writer) end() {
	if w.set != neon {
		w.op("VZEROUPPER")
	}
	w.op("RET")
}

// Kernels name the general registers as amd64 does. R8 to R15 keep their names on arm64.
var (
	namedRegister = regexp.MustCompile(`\b(AX|BX|CX|DX|SI|DI)\b`)
	armRegisters  = map[string]string{"AX": "R0", "BX": "R1", "CX": "R2", "DX": "R3", "SI": "R4", "DI": "R5"}
)

// op writes one instruction. As ever in Go's assembler, the destination is last.
func (w *writer) op(name string, operands ...string) {
	text := strings.TrimSpace(name + " " + strings.Join(operands, ", "))
	if w.set == neon {
		text = namedRegister.ReplaceAllStringFunc(text, func(register string) string { return armRegisters[register] })
	}
	fmt.Fprintf(&w.assembly, "\t%s\n", text)
}

func (w *writer) label(name string) {
	w.summed = ""
	fmt.Fprintf(&w.assembly, "%s:\n", name)
}

// take reserves vector registers until the function ends.
func (w *writer) take(count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprint(w.prefix, w.taken)
		w.taken++
	}
	if w.taken > w.registers {
		panic("asmgen: out of vector registers")
	}
	return names
}

func (w *writer) takeOne() string { return w.take(1)[0] }

// narrowed names the part of an amd64 register that holds that many values.
func narrowed(register string, values int) string {
	return map[int]string{1: "X", 2: "X", 4: "Y", 8: "Z"}[values] + register[1:]
}

func immediate(value int) string { return fmt.Sprint("$", value) }

func at(offset int, base string) string { return fmt.Sprintf("%d(%s)", offset, base) }

func inMemory(operand string) bool { return strings.Contains(operand, "(") }
