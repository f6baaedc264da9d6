package main

import (
	"errors"
	"slices"
)

var threadCounts = [...]int{1, 2}

// A timing holds, for each thread count, the best seconds of each round, or
// zero where there are none.
type timing [len(threadCounts)][]float64

func (t *timing) record(index, round int, seconds float64) {
	for len(t[index]) <= round {
		t[index] = append(t[index], 0)
	}
	best := &t[index][round]
	if seconds > 0 && (*best == 0 || seconds < *best) {
		*best = seconds
	}
}

// median returns the middle of the values that are not zero, or zero.
func median(values []float64) float64 {
	values = slices.DeleteFunc(slices.Sorted(slices.Values(values)), func(v float64) bool { return v == 0 })
	if len(values) == 0 {
		return 0
	}
	return values[(len(values)-1)/2]
}

// An entry is how a peer did at its best.
type entry struct {
	timing
	agreement       // of the setting that is furthest off
	failure   error // of some setting
}

// fail records a setting's failure. Being slow is no fault, so it never hides one.
func (e *entry) fail(err error) {
	if e.failure == nil || errors.Is(e.failure, errTooSlow) {
		e.failure = err
	}
}

// A row is the outcome of a job. It does not keep the job, whose walks would
// put off garbage collection in later timings.
type row struct {
	label, ourSetting string
	ours              timing
	ourCheck          *agreement // nil unless the job judges our own values
	ourFailure        error      // of that check
	peers             []entry
	best              [len(threadCounts)]*candidate // by median time; nil if none ran
}

// fastestPeer returns the best seconds of any peer in each round.
func (r row) fastestPeer(index int) []float64 {
	var best timing
	for _, entry := range r.peers {
		for round, seconds := range entry.timing[index] {
			best.record(index, round, seconds)
		}
	}
	return best[index]
}

// ratio returns how many times longer the fastest peer takes than we do, or zero.
// A machine's speed drifts, so only times of the same round are divided.
func (r row) ratio(index int) float64 {
	ratios := r.fastestPeer(index)
	for round := range ratios {
		ratios[round] /= r.ours[index][round]
	}
	return median(ratios)
}

// fastestCandidate returns the one with the least median time, or nil if none has any.
func fastestCandidate(candidates []*candidate, index int) *candidate {
	var best *candidate
	for _, who := range candidates {
		seconds := median(who.timing[index])
		if seconds > 0 && (best == nil || seconds < median(best.timing[index])) {
			best = who
		}
	}
	return best
}
