package vector

import "golang.org/x/sys/cpu"

func vectorSets() []Set {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return nil
	case !cpu.X86.HasAVX512F || !cpu.X86.HasBMI2:
		return []Set{AVX2}
	}
	return []Set{AVX2, AVX512}
}

// lanes is the number of values in a register of a vector set: 4 for AVX2, and
// 8 for AVX-512.
func (s Set) lanes() int { return 2 << s }

// maskWindow holds the AVX2 mask for n values, starting n before its middle.
//
//nolint:unused // the assembly reads it
var maskWindow = [16]int64{-1, -1, -1, -1, -1, -1, -1, -1}

// narrowPatterns holds, for each set and each row length below a register's,
// the permutations of a and of b that make each register of a ⊗ b. They move
// 32-bit halves, as AVX2 cannot permute whole values by a register.
var narrowPatterns = func() (patterns [AVX512 + 1][Lanes][]uint32) {
	for _, set := range []Set{AVX2, AVX512} {
		halves := uint32(2 * set.lanes())
		for cols := range uint32(set.lanes()) {
			pattern := make([]uint32, 2*cols*halves)
			for half := range cols * halves {
				// Each register of the result has a permutation of a, then one of b.
				at := half/halves*2*halves + half%halves
				value := half / 2
				pattern[at] = 2*(value/cols) + half%2
				pattern[at+halves] = 2*(value%cols) + half%2
			}
			patterns[set][cols] = pattern
		}
	}
	return patterns
}()

func dot(x, y []float64) float64 {
	whole := len(x) &^ (active.lanes() - 1)
	switch {
	case active == Plain || whole == 0:
		return dotPlain(x, y)
	case active == AVX2:
		return dotAVX2(&x[0], &y[0], whole) + dotPlain(x[whole:], y[whole:])
	}
	return dotAVX512(&x[0], &y[0], whole) + dotPlain(x[whole:], y[whole:])
}

func mulAdd(dst, a, b, c []float64) {
	switch {
	case active == Plain || len(dst) == 0:
		mulAddPlain(dst, a, b, c)
	case active == AVX2:
		mulAddAVX2(&dst[0], &a[0], &b[0], &c[0], len(dst))
	default:
		mulAddAVX512(&dst[0], &a[0], &b[0], &c[0], len(dst))
	}
}

func outer(dst, base, a, b []float64) {
	if active == Plain {
		outerPlain(dst, base, a, b)
		return
	}
	rows, cols := len(a), len(b)
	lanes := active.lanes()
	done := 0
	if cols < lanes && rows >= lanes {
		done = rows &^ (lanes - 1)
		pattern := &narrowPatterns[active][cols][0]
		if active == AVX2 {
			narrowOuterAVX2(&dst[0], &base[0], &a[0], &b[0], done, cols, pattern)
		} else {
			narrowOuterAVX512(&dst[0], &base[0], &a[0], &b[0], done, cols, pattern)
		}
	}
	switch {
	case done == rows:
	case active == AVX2:
		outerAVX2(&dst[done*cols], &base[done*cols], &a[done], &b[0], rows-done, cols)
	default:
		outerAVX512(&dst[done*cols], &base[done*cols], &a[done], &b[0], rows-done, cols)
	}
}

func zippedOuter(dst, base, a, b []float64) {
	switch active {
	case Plain:
		zippedOuterPlain(dst, base, a, b)
	case AVX2:
		zippedOuterAVX2(&dst[0], &base[0], &a[0], &b[0], len(a)/Lanes, len(b)/Lanes)
	default:
		zippedOuterAVX512(&dst[0], &base[0], &a[0], &b[0], len(a)/Lanes, len(b)/Lanes)
	}
}

func contractions() *contractionTable {
	return [...]*contractionTable{Plain: nil, AVX2: &contractionsAVX2, AVX512: &contractionsAVX512}[active]
}

// zipQuad zips the start of four rows that all have length values, and returns
// how many it did.
func zipQuad(zipped []float64, lane int, rows *[4][]float64, length int) (done int) {
	if active == Plain || length < 4 {
		return 0
	}
	zipAVX2(&zipped[lane], rows, length)
	return length &^ 3
}

// zipDifferencesQuad zips the start of four rows that all have length differences, and
// returns how many it did.
func zipDifferencesQuad(zipped []float64, lane int, rows *[4][]float64, length, lag int) (done int) {
	if active == Plain || length < 4 {
		return 0
	}
	zipDifferencesAVX2(&zipped[lane], rows, length, lag)
	return length &^ 3
}

// unzipQuad is the inverse of zipQuad.
func unzipQuad(zipped []float64, lane int, rows *[4][]float64, length int) (done int) {
	if active == Plain || length < 4 {
		return 0
	}
	unzipAVX2(&zipped[lane], rows, length)
	return length &^ 3
}
