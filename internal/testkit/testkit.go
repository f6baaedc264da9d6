// Package testkit holds what the tests of several packages share.
package testkit

import (
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
)

// Must returns value, and fails the test by panicking if err is not nil.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Err returns the error of a call, so that a table can list calls that must fail.
func Err[T any](_ T, err error) error { return err }

// Rand returns a seeded generator.
func Rand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Walk returns the points, one after another, of a Gaussian walk whose extent is about 1.
func Walk(random *rand.Rand, points, dim int) []float64 {
	values := make([]float64, points*dim)
	for i := range values {
		values[i] = random.NormFloat64() / math.Sqrt(float64(points))
		if i >= dim {
			values[i] += values[i-dim]
		}
	}
	return values
}

// Near fails the test unless the slices agree to within tolerance times the
// largest magnitude in want, or to within tolerance if want is all zeros.
func Near(t testing.TB, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s: got %d values, want %d", what, len(got), len(want))
	}
	scale := 0.0
	for _, value := range want {
		scale = max(scale, math.Abs(value))
	}
	if scale == 0 {
		scale = 1
	}
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance*scale) {
			t.Errorf("%s: value %d is %v, want %v", what, i, got[i], want[i])
			return
		}
	}
}

// Refused fails the test unless err is an error that has every given phrase.
func Refused(t testing.TB, err error, phrases ...string) {
	t.Helper()
	if err == nil {
		t.Errorf("got no error, want one that says %q", phrases)
		return
	}
	for _, phrase := range phrases {
		if !strings.Contains(err.Error(), phrase) {
			t.Errorf("the error %q does not say %q", err, phrase)
		}
	}
}

// Allocated returns how many bytes a call allocates, whether or not it keeps them.
func Allocated(call func()) float64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	call()
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc)
}
