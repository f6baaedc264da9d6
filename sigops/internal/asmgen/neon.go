package main

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// NEON has no operands in memory, and no address with both an index and an offset.
// These registers are kept free to stand in for them.
const (
	neonOperand = "V31"
	armIndexed  = "R6"
	armAddress  = "R7"
)

// neonEncodings holds the instructions on two doubles that Go's assembler has no name
// for, with zeros for their registers.
var neonEncodings = map[instruction]struct {
	name string
	bits int
}{
	times:   {"FMUL", 0x6e60dc00},
	plus:    {"FADD", 0x4e60d400},
	minus:   {"FSUB", 0x4ee0d400},
	greater: {"FMAX", 0x4e60f400},
	lesser:  {"FMIN", 0x4ee0f400},
}

func (w *writer) doNEON(i instruction, operands []string) {
	first, dst := operands[0], operands[len(operands)-1]
	switch {
	case i == zero:
		w.op("VEOR", dst+".B16", dst+".B16", dst+".B16")
	case i == broadcast:
		w.op("VLD1R", "("+w.armPointer(first)+")", "["+dst+".D2]")
	case i == move && inMemory(first):
		w.op("FMOVQ", w.withoutIndex(first), scalar(dst))
	case i == move && inMemory(dst):
		w.op("FMOVQ", scalar(first), w.withoutIndex(dst))
	case i == move:
		w.op("VMOV", first+".B16", dst+".B16")
	case inMemory(first):
		w.do(move, first, neonOperand)
		w.do(i, neonOperand, operands[1], dst)
	case i == multiplyAdd:
		w.op("VFMLA", first+".D2", operands[1]+".D2", dst+".D2")
	default:
		encoding := neonEncodings[i]
		word := encoding.bits | number(first)<<16 | number(operands[1])<<5 | number(dst)
		w.op("WORD", fmt.Sprintf("$%#x // V%s %s.D2, %s.D2, %s.D2", word, encoding.name, first, operands[1], dst))
	}
}

// scalar gives a vector register the name that loads, stores and scalar arithmetic use.
func scalar(register string) string { return "F" + register[1:] }

func number(register string) int {
	n, err := strconv.Atoi(register[1:])
	if err != nil {
		panic("asmgen: " + register + " is no vector register")
	}
	return n
}

var indexedAddress = regexp.MustCompile(`^(-?\d*)(\((\w+)\)\((\w+)\*([18])\))$`)

// withoutIndex turns an address such as 16(SI)(R10*8) into an offset from armIndexed.
func (w *writer) withoutIndex(address string) string {
	match := indexedAddress.FindStringSubmatch(address)
	if match == nil {
		return address
	}
	offset, sum, base, index, scale := match[1], match[2], match[3], match[4], match[5]
	if scale == "8" {
		index += "<<3"
	}
	if w.summed != sum {
		w.op("ADD", index, base, armIndexed)
		w.summed = sum
	}
	return offset + "(" + armIndexed + ")"
}

// armPointer returns a register that holds an address, for an instruction that takes no offset.
func (w *writer) armPointer(address string) string {
	address = w.withoutIndex(address)
	offset, base, _ := strings.Cut(strings.TrimSuffix(address, ")"), "(")
	if offset == "" || offset == "0" {
		return base
	}
	w.op("MOVD", "$"+address, armAddress)
	return armAddress
}
