package columns

import (
	"math"
	"slices"
	"time"
)

// endsSummerTime reports whether two successive local times could lie either side of the clocks
// going back an hour. They do so in the small hours at a weekend, in autumn of either hemisphere.
func endsSummerTime(before, after float64) bool {
	const firstHour, lastHour = 23, 3
	if !(after < before && before-after < secondsPerHour) {
		return false
	}
	when := time.Unix(int64(before), 0).UTC()
	night := when.Hour() <= lastHour && when.Weekday() == time.Sunday ||
		when.Hour() >= firstHour && when.Weekday() == time.Saturday
	autumn := []time.Month{time.September, time.October, time.November, time.February, time.March, time.April}
	return night && slices.Contains(autumn, when.Month())
}

// undoSummerTime returns local times with an hour added from where the clocks went back, if that
// puts them in order, oldest or newest first. Otherwise it returns nil.
func undoSummerTime(times []float64) []float64 {
	forwards := addRepeatedHours(times)
	if forwards != nil {
		return forwards
	}
	reversed := slices.Clone(times)
	slices.Reverse(reversed)
	backwards := addRepeatedHours(reversed)
	slices.Reverse(backwards)
	return backwards
}

func addRepeatedHours(times []float64) []float64 {
	// With the hour added, the step is at most mostStretch times a neighbour. Two rows that were swapped give more.
	const mostStretch = 2
	step := func(i int) float64 {
		if i < 1 || i >= len(times) {
			return 0
		}
		return times[i] - times[i-1]
	}
	var mended []float64
	added, lastEnd := 0.0, math.Inf(-1)
	for i, time := range times {
		switch {
		case step(i) < 0:
			neighbour := max(step(i-1), step(i+1))
			again := time < lastEnd+secondsPerDay
			if again || !endsSummerTime(times[i-1], time) || step(i)+secondsPerHour > mostStretch*neighbour {
				return nil
			}
			if mended == nil {
				mended = slices.Clone(times)
			}
			added += secondsPerHour
			lastEnd = time
		case step(i) > secondsPerHour:
			// The hour is given back in spring, or at any long pause.
			added = math.Max(added-secondsPerHour, 0)
		}
		if mended != nil {
			mended[i] = time + added
		}
	}
	return mended
}
