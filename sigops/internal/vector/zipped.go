package vector

// AddZippedOuter adds a ⊗ b to dst in each lane. If a holds one value for each
// lane, b may overlap dst from further on, and is read before it is written.
func AddZippedOuter(dst, a, b []float64) { ZippedOuter(dst, dst, a, b) }

// ZippedOuter is [Outer] in each lane.
func ZippedOuter(dst, base, a, b []float64) {
	size := len(a) / Lanes * (len(b) / Lanes) * Lanes
	if size > 0 {
		_, _ = dst[size-1], base[size-1] // the kernels check no bounds
		zippedOuter(dst, base, a, b)
	}
}

func zippedOuterPlain(dst, base, a, b []float64) {
	for ; len(a) >= Lanes; a = a[Lanes:] {
		for rest := b; len(rest) >= Lanes; rest = rest[Lanes:] {
			mulAddPlain(dst[:Lanes], a, rest, base)
			dst, base = dst[Lanes:], base[Lanes:]
		}
	}
}
