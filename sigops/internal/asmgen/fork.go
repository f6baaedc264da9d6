package main

import "fmt"

// forks writes forks for AVX2 alone. There loads and stores limit the speed of a
// branch, and a fork needs half as many. A fork takes two levels, so those of
// heights 6 and 4 lead down to the twigs of height 2.
func (w *hornerWriter) forks() string {
	if w.set != avx2 {
		return ""
	}
	return fmt.Sprintf("forks: []kernel{4: %s, 6: %s},\n", w.fork(4), w.fork(6))
}

// fork writes the first child's terms to DI and the second's to R12. R11 walks
// the first letter's increments.
func (w *hornerWriter) fork(height int) string {
	return w.kernel(fmt.Sprint("fork", height), 1, func() {
		word := w.value()
		children := w.values(2)
		reciprocals := w.reciprocals(height)
		z := w.incrementRegisters()
		letters := []value{w.incrementRegisters(), w.incrementRegisters()}
		first, handed, term, spare := w.value(), w.value(), w.value(), w.value()
		wordTerm := func(j int, term value) {
			w.setMultiplyAdd(w.at(laneBytes*j, "SI"), z, word, term)
		}
		childTerm := func(j, letter int, term value, out string) {
			w.eachOp("VFMADD213PD", children[letter], letters[letter], term)
			if j > 1 {
				w.each(times, reciprocals[j-2], term, term)
			}
			w.each(move, term, w.at(laneBytes*(j-1), out))
		}
		w.holding([][]value{{word}, children}, func() {
			w.address("call_first(BX)", w.increments(), "R11")
			w.address("call_out(BX)", "AX", "DI")
			w.address("call_secondOut(BX)", "AX", "R12")
			w.eachStep(func() {
				w.loadIncrement(w.increment(0, "DX"), z)
				for letter, registers := range letters {
					w.loadIncrement(w.increment(letter, "R11"), registers)
				}
				w.each(move, w.at(0, "SI"), first) // before the terms can overwrite it
				wordTerm(1, handed)
				for j := 2; j <= height; j++ {
					wordTerm(j, term)
					w.each(times, reciprocals[j-2], term, term)
					w.each(move, term, spare)
					childTerm(j-1, 0, spare, "DI")
					childTerm(j-1, 1, term, "R12")
				}
				w.each(multiplyAdd, first, z, word)
				for letter, child := range children {
					w.each(multiplyAdd, handed, letters[letter], child)
				}
				w.increase("R9", "R11")
				w.advance(laneBytes*(height-1), "DI", "R12")
			})
		})
	})
}
