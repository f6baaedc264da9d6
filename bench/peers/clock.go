package main

import (
	"runtime"
	"syscall"
	"time"
)

// burst is how long a call is repeated for one timing. It is long enough to
// take in the garbage collection that the results cause.
const burst = 50 * time.Millisecond

// Reading the clock can take as long as a small call. So between two readings the
// number of calls grows by 1/readingDivisor.
const readingDivisor = 16

var started = time.Now()

func wallTime() time.Duration { return time.Since(started) }

// processorTime is what this process has used, in the kernel too.
func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only on a bad argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// timeBurst repeats a call for at least that long, and returns its mean seconds.
func timeBurst(clock func() time.Duration, length time.Duration, call func() error) (float64, error) {
	start := clock()
	calls := 0
	for {
		for range 1 + calls/readingDivisor {
			if err := call(); err != nil {
				return 0, err
			}
			calls++
		}
		elapsed := clock() - start
		if elapsed >= length {
			return elapsed.Seconds() / float64(calls), nil
		}
	}
}

// timeOn returns the seconds that one call takes on so many threads. Garbage
// collection gets no extra thread.
func timeOn(threads int, call func() error) (float64, error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
	return timeBurst(wallTime, burst, call)
}
