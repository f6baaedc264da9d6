package vector

import "golang.org/x/sys/cpu"

// vectorSets asks although every arm64 processor has NEON, so that GODEBUG can turn it off.
func vectorSets() []Set {
	if !cpu.ARM64.HasASIMD {
		return nil
	}
	return []Set{NEON}
}

// inPairs returns how many of that many values the kernels take: two at a time, or none in plain Go.
func inPairs(length int) int {
	if active == Plain || length < 2 {
		return 0
	}
	return length &^ 1
}

func dot(x, y []float64) float64 {
	whole := inPairs(len(x))
	if whole == 0 {
		return dotPlain(x, y)
	}
	return dotNEON(&x[0], &y[0], whole) + dotPlain(x[whole:], y[whole:])
}

func mulAdd(dst, a, b, c []float64) {
	whole := inPairs(len(dst))
	if whole > 0 {
		mulAddNEON(&dst[0], &a[0], &b[0], &c[0], whole)
	}
	mulAddPlain(dst[whole:], a[whole:], b[whole:], c[whole:])
}

func outer(dst, base, a, b []float64) {
	if active == Plain {
		outerPlain(dst, base, a, b)
	} else {
		outerNEON(&dst[0], &base[0], &a[0], &b[0], len(a), len(b))
	}
}

func zippedOuter(dst, base, a, b []float64) {
	if active == Plain {
		zippedOuterPlain(dst, base, a, b)
	} else {
		zippedOuterNEON(&dst[0], &base[0], &a[0], &b[0], len(a)/Lanes, len(b)/Lanes)
	}
}

func contractions() *contractionTable {
	if active == Plain {
		return nil
	}
	return &contractionsNEON
}

// zipQuad zips the start of four rows that all have length values, and returns
// how many it did.
func zipQuad(zipped []float64, lane int, rows *[4][]float64, length int) (done int) {
	done = inPairs(length)
	if done > 0 {
		zipNEON(&zipped[lane], rows, done)
	}
	return done
}

// zipDifferencesQuad is zipQuad for rows that all have length differences.
func zipDifferencesQuad(zipped []float64, lane int, rows *[4][]float64, length, lag int) (done int) {
	done = inPairs(length)
	if done > 0 {
		zipDifferencesNEON(&zipped[lane], rows, done, lag)
	}
	return done
}

// unzipQuad is the inverse of zipQuad.
func unzipQuad(zipped []float64, lane int, rows *[4][]float64, length int) (done int) {
	done = inPairs(length)
	if done > 0 {
		unzipNEON(&zipped[lane], rows, done)
	}
	return done
}
