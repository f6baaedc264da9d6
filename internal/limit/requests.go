package limit

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
)

// What Go takes to refer to a slice or a string, in float64s.
const (
	SliceHeader  = 3
	StringHeader = 2
)

// Strings returns the float64s' worth of memory for a list of strings with that many bytes in all.
func Strings(count, bytes float64) float64 {
	// The allocator rounds each string up, by about one value.
	return count*(StringHeader+1) + bytes/8
}

// A depthError is a refusal that says how deep the request could go.
type depthError struct {
	refusal error
	fits    int
}

func (e depthError) Error() string {
	return fmt.Sprintf("%v; the largest depth that fits is %d", e.refusal, e.fits)
}

func (e depthError) Unwrap() error { return e.refusal }

// CheckDepth returns check(depth). If that passes the limit, the error also gives the
// largest depth that check accepts, in place of any that one of its parts gave.
func CheckDepth(depth int, check func(depth int) error) error {
	err := check(depth)
	if !errors.Is(err, ErrExceeded) {
		return err
	}
	if part, ok := errors.AsType[depthError](err); ok {
		err = part.refusal
	}
	fits := 0
	for fits+1 < depth && check(fits+1) == nil {
		fits++
	}
	if fits == 0 {
		return err
	}
	return depthError{err, fits}
}

// Workers returns how many of the workers fit beside held values, if each takes that
// many more. It is at least 1. Zero workers means GOMAXPROCS.
func Workers(workers int, held, each float64) int {
	workers = cmp.Or(workers, runtime.GOMAXPROCS(0))
	if Fits(held + float64(workers)*each) {
		return workers
	}
	room := float64(Bytes())/8 - held
	return int(max(1, room/max(each, 1)))
}

// Require is [Check] for a function that has no error to return: it panics with the refusal.
func Require(values float64, format string, args ...any) {
	if !Fits(values) {
		panic(Check(values, format, args...))
	}
}

// Catch calls a function that uses [Require], and returns its refusal as an error.
func Catch[T any](call func() T) (result T, err error) {
	defer func() {
		value := recover()
		err, _ = value.(error)
		if value != nil && !errors.Is(err, ErrExceeded) {
			panic(value)
		}
	}()
	return call(), nil
}
