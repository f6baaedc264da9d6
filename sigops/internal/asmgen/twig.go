package main

import "fmt"

// twigWords counts a word of that height and its descendants.
func twigWords(dim, height int) int {
	words := 0
	for range height + 1 {
		words = words*dim + 1
	}
	return words
}

// twigRegisters counts the coefficients, the terms handed down, the
// reciprocals and the increments that a twig holds at once.
func twigRegisters(dim, height int) int {
	const own = 1 // the root's increment
	terms := height * (height + 1) / 2
	reciprocals := height - 1
	registers := twigWords(dim, height) + terms + reciprocals + own
	if height > 1 {
		registers += dim
	}
	return registers
}

func (w *hornerWriter) hasTwig(dim, height int) bool {
	return twigRegisters(dim, height) <= w.registers || w.hasTightTwig(dim, height)
}

// hasTightTwig reports whether there is a tight twig: one that fits in the
// registers only because it leaves its increments in memory.
func (w *hornerWriter) hasTightTwig(dim, height int) bool {
	const working = 3 // the root's two terms, and one for an increment or a child's term
	fits := twigWords(dim, height)+working <= w.registers
	return w.set == avx2 && !w.shared && height == 2 && fits
}

// writeHalves defines a vector of 1/2, which a tight twig has no register for.
func writeHalves(w *writer) {
	fmt.Fprintf(&w.assembly, "\nGLOBL halves<>(SB), RODATA|NOPTR, $%d\n", w.bytes())
	for lane := range w.lanes {
		fmt.Fprintf(&w.assembly, "DATA halves<>+%d(SB)/8, $0.5\n", 8*lane)
	}
}

// A twigPlan names the registers of a twig.
type twigPlan struct {
	words       [][]value // by distance from the root
	terms       [][]value // what a word hands down, by its height
	reciprocals []value   // 1/2, 1/3 and so on
	letters     []value   // each letter's increment, if they are held
	own         value     // the root's increment
}

func (w *hornerWriter) twig(dim, height int) string {
	tight := twigRegisters(dim, height) > w.registers
	return w.kernel(fmt.Sprintf("twig%dx%d", dim, height), w.partsFor(twigRegisters(dim, height)), func() {
		plan := twigPlan{own: w.incrementRegisters()}
		if tight {
			plan.reciprocals = []value{{"halves<>(SB)"}}
		} else {
			plan.reciprocals = w.reciprocals(height)
		}
		width := 1
		for level := range height + 1 {
			plan.words = append(plan.words, w.values(width))
			width *= dim
			if tight && level == 1 {
				plan.terms = append(plan.terms, []value{plan.own})
			} else {
				plan.terms = append(plan.terms, w.values(level))
			}
		}
		if height > 1 && !tight {
			for range dim {
				plan.letters = append(plan.letters, w.incrementRegisters())
			}
		}
		in := make([]value, height+1)
		for j := range in {
			in[j] = w.at(laneBytes*j, "SI")
		}
		w.address("call_first(BX)", w.increments(), "DI")
		if !w.shared {
			w.set64("call_fetch(BX)", "R11")
			w.set64("call_fetchStride(BX)", "R12")
		}
		w.holding(plan.words, func() {
			w.eachStep(func() {
				w.loadIncrement(w.increment(0, "DX"), plan.own)
				for letter, registers := range plan.letters {
					w.loadIncrement(w.increment(letter, "DI"), registers)
				}
				w.word(plan, 0, 0, plan.own, in)
				if tight {
					w.tightChildren(plan)
				} else if height == 1 {
					w.addIncrements("DI", plan.terms[1][0], plan.own, plan.words[1])
				}
				w.increase("R9", "DI")
				if !w.shared {
					w.prefetch("R11")
					w.increase("R12", "R11")
				}
			})
		})
	})
}

// word writes one step for a word of a twig, and for the words below it if
// their increments are held.
func (w *hornerWriter) word(plan twigPlan, level, index int, z value, in []value) {
	word := plan.words[level][index]
	out := plan.terms[len(in)-1]
	for j, term := range out {
		w.each(move, word, term)
		w.each(multiplyAdd, in[j+1], z, term)
		if j > 0 {
			w.each(times, plan.reciprocals[j-1], term, term)
		}
	}
	w.each(multiplyAdd, in[0], z, word)
	if len(out) > 0 {
		for letter, registers := range plan.letters {
			w.word(plan, level+1, index*len(plan.letters)+letter, registers, out)
		}
	}
}

// tightChildren writes one step for the words below the root of a tight twig.
// A child's increment turns into its term, in the one register that is free.
func (w *hornerWriter) tightChildren(plan twigPlan) {
	in := plan.terms[2]
	term := plan.terms[1][0]
	dim := len(plan.words[1])
	for letter, child := range plan.words[1] {
		w.loadIncrement(w.increment(letter, "DI"), term)
		w.eachOp("VFMADD213PD", child, in[1], term)
		w.each(multiplyAdd, w.increment(letter, "DI"), in[0], child)
		w.addIncrements("DI", term, nil, plan.words[2][letter*dim:][:dim])
	}
}
