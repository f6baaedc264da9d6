package main

import "fmt"

// unrolledTerms lists the lengths of series that have a crossing of their own: that of a
// survey, and those that paths of an extent near 1 need.
var unrolledTerms = []int{2, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}

// registersPerSum is how many registers a set has for each sum that a crossing keeps going
// at once. More sums hide more latency, and leave fewer registers to the edges.
const registersPerSum = 4

// An unrolledSquare names the operands of a crossing, which takes one register's worth of
// lanes at a time. DI is the row, DX the column, SI the value of c, AX the work space, and
// BX the inverse factorials.
type unrolledSquare struct {
	zipWriter
	terms  int
	factor string
	sums   [][2]string // of P and of Q, for some consecutive terms
	edges  [][2]string // P_n and Q_n as they were: in registers while those last, then in the work space
}

var edgeBases = [2]string{"DI", "DX"}

func (w zipWriter) unrolledCross(terms int) string {
	name := w.begin(fmt.Sprint("cross", terms), "(x *crossing, c []float64)", 32)
	s := unrolledSquare{zipWriter: w, terms: terms, factor: w.takeOne()}
	for range (w.registers + 1) / registersPerSum / 2 {
		s.sums = append(s.sums, [2]string(w.take(2)))
	}
	for n := range terms {
		switch {
		case n == 0:
			corner := w.takeOne()
			s.edges = append(s.edges, [2]string{corner, corner})
		case w.taken+2 <= w.registers:
			s.edges = append(s.edges, [2]string(w.take(2)))
		default:
			s.edges = append(s.edges, [2]string{at(n*workBytes+workP, "AX"), at(n*workBytes+workQ, "AX")})
		}
	}
	w.set64("x+0(FP)", "R8")
	w.set64("crossing_rows(R8)", "R9")
	w.set64("crossing_column(R8)", "DX")
	w.set64("crossing_work(R8)", "AX")
	w.set64("c_base+8(FP)", "R10")
	w.set64("·inverseFactorials(SB)", "BX")
	pass := func() {
		w.set64("R9", "DI")
		w.set64("R10", "SI")
		w.set64("c_len+16(FP)", "CX")
		w.consume("square", "CX", lanes, func() {
			s.enter()
			for first := 0; first < terms; first += len(s.sums) {
				s.leave(first, min(first+len(s.sums), terms))
			}
			w.advance(terms*laneBytes, "DI")
			w.advance(laneBytes, "SI")
		})
	}
	w.eachPass(pass, "R9", "DX", "R10")
	w.end()
	return name
}

func inverseFactorial(n int) string { return at(n*laneBytes, "BX") }

// power is the address of c^n, and share that of c^n/n!, for n ≥ 1.
func power(n int) string {
	if n == 1 {
		return at(0, "SI")
	}
	return at(n*workBytes+workPower, "AX")
}

func share(n int) string {
	if n == 1 {
		return power(n)
	}
	return at(n*workBytes+workShare, "AX")
}

// enter computes the powers of c, and takes the edges from where the new ones will go.
func (s unrolledSquare) enter() {
	running, spare := s.sums[0][0], s.sums[0][1]
	s.do(move, power(1), s.factor)
	previous := s.factor
	for n := 2; n < s.terms; n++ {
		s.do(times, s.factor, previous, running)
		s.do(move, running, power(n))
		previous = running
		if n < s.terms-1 {
			s.do(times, inverseFactorial(n), running, spare)
			s.do(move, spare, share(n))
		}
	}
	corner := s.edges[0][1]
	s.do(move, at(0, "DX"), corner)
	s.raisePeak(s.at(s.terms*laneBytes, "DX"), value{corner}, value{spare})
	for n := 1; n < s.terms; n++ {
		for side, held := range s.edges[n] {
			from := at(n*laneBytes, edgeBases[side])
			if inMemory(held) {
				s.do(move, from, spare)
				from = spare
			}
			s.do(move, from, held)
		}
	}
}

// leave writes the terms from first up to end of both new edges. They share each factor.
func (s unrolledSquare) leave(first, end int) {
	each := func(visit func(m, side int, sum string)) {
		for m := first; m < end; m++ {
			for side, sum := range s.sums[m-first] {
				if m > 0 || side == 1 { // the row's corner is never used
					visit(m, side, sum)
				}
			}
		}
	}
	for degree := s.terms; degree >= first; degree-- {
		s.do(move, inverseFactorial(degree), s.factor)
		each(func(m, side int, sum string) {
			n := degree - m
			highest := min(s.terms-m, s.terms-1)
			if n == highest {
				s.do(times, s.edges[n][1-side], s.factor, sum)
			} else if n >= 0 && n < highest {
				s.do(multiplyAdd, s.edges[n][1-side], s.factor, sum)
			}
		})
	}
	each(func(m, _ int, sum string) {
		if m > 0 {
			s.do(times, power(m), sum, sum)
		}
	})
	for j := end - 2; j >= 1; j-- {
		s.do(move, share(j), s.factor)
		each(func(m, side int, sum string) {
			if j < m {
				s.do(multiplyAdd, s.edges[m-j][side], s.factor, sum)
			}
		})
	}
	each(func(m, side int, sum string) {
		if m > 0 {
			s.do(plus, s.edges[m][side], sum, sum)
		}
		s.do(move, sum, at(m*laneBytes, edgeBases[side]))
	})
}
