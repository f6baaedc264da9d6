// Package vector holds the arithmetic that the numerical packages spend their
// time in.
//
// Each operation runs an AVX2, AVX-512 or NEON kernel, chosen at start-up.
// Each has a twin in plain Go, which defines it and serves other processors.
// The two may round differently. A slice that is too short panics.
package vector

import "slices"

// Resize gives a buffer the length asked for, and returns it. Its memory is used
// again if it is large enough, so the values are whatever it last held.
func Resize[T any](buffer *[]T, length int) []T {
	*buffer = slices.Grow((*buffer)[:0], length)[:length]
	return *buffer
}

// Axpy adds factor·x to dst, which must be at least as long as x.
func Axpy(dst []float64, factor float64, x []float64) {
	Outer(dst, dst, []float64{factor}, x)
}

// Outer sets dst to base + a ⊗ b, in which b's index runs fastest. dst may be
// base, and must overlap nothing else.
func Outer(dst, base, a, b []float64) {
	size := len(a) * len(b)
	if size > 0 {
		_, _ = dst[size-1], base[size-1] // the kernels check no bounds
		outer(dst, base, a, b)
	}
}

func outerPlain(dst, base, a, b []float64) {
	for i, factor := range a {
		to, from := dst[i*len(b):][:len(b)], base[i*len(b):][:len(b)]
		for j, value := range b {
			to[j] = from[j] + factor*value
		}
	}
}

// MulAdd sets dst[i] to a[i]·b[i] + c[i] for each i in dst. dst may be any of the others.
func MulAdd(dst, a, b, c []float64) {
	mulAdd(dst, a[:len(dst):len(a)], b[:len(dst):len(b)], c[:len(dst):len(c)])
}

func mulAddPlain(dst, a, b, c []float64) {
	for i := range dst {
		dst[i] = a[i]*b[i] + c[i]
	}
}

// Dot returns Σ x[i]·y[i]. y must be at least as long as x.
func Dot(x, y []float64) float64 { return dot(x, y[:len(x):len(y)]) }

func dotPlain(x, y []float64) float64 {
	y = y[:len(x)]
	sum := 0.0
	for i, value := range x {
		sum += value * y[i]
	}
	return sum
}
