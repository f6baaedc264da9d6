package columns

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/sigbook/sigbook/datasets/internal/table"
)

// How surely a column with no name as a time is one.
const (
	noClock = iota
	counterClock
	unevenClock
	evenClock
	stampClock
)

// unnamedTime returns the column that behaves most like a time, or nil.
func (s *sorter) unnamedTime() *clock {
	var best *series
	bestRank := noClock
	for _, candidate := range s.open {
		rank := s.clockRank(candidate)
		if rank > bestRank {
			best, bestRank = candidate, rank
		}
	}
	switch {
	case best == nil || s.movingChannels() < 2:
		return nil
	case s.isCompactDate(best):
		return s.compactDateClock(best.column)
	}
	return s.numberClock(best.column)
}

func (s *sorter) clockRank(candidate *series) int {
	trend := s.paths.trend(candidate)
	if s.isCoordinate(candidate) || slices.ContainsFunc(candidate.values, math.IsNaN) {
		return noClock
	}
	switch {
	case s.isTimestamp(candidate):
		return stampClock
	case !trend.rising():
		return noClock
	case s.isCounter(candidate):
		return counterClock
	}
	others := s.movingChannels() - 1
	even := s.paths.even(candidate)
	// Whole numbers at even steps stand out among fractions, even in a few rows.
	standsOut := even && candidate.whole && s.othersHaveFractions(candidate)
	if standsOut && s.namesSayLittle && trend.rises >= leastEvenRises {
		return evenClock
	}
	if trend.rises < leastRises || s.paths.stubby() || !s.anyChannelTurns() {
		return noClock
	}
	leads := s.Named && candidate == s.open[0] && others > 1
	switch {
	case even && (s.namesSayLittle && s.mayRename(candidate) || others > 1 && (s.paths.paths > 1 || candidate.whole)):
		return evenClock
	case even && leads:
		return evenClock
	case s.hasTwinClock(candidate):
		return evenClock
	case s.namesSayLittle && s.mayRename(candidate), !s.paths.contiguous() && s.single.trend(candidate).falls == 0:
		return unevenClock
	}
	return noClock
}

// mayRename reports whether rising is enough to make a column the time. If it has a word for a name,
// that is not so for one of only two channels beside a text, nor for a user who has seen the table and chosen its id.
func (s *sorter) mayRename(candidate *series) bool {
	const longestSymbol = 2
	name := s.Columns[candidate.column].Name
	if len(name) <= longestSymbol || strings.ContainsFunc(name, unicode.IsDigit) {
		return true
	}
	if s.options.ID != "" || s.paths.rule == byRecord {
		return false
	}
	return s.movingChannels() > 2 || s.Columns[s.paths.columns[0]].Kind != table.Words
}

// hasTwinClock reports whether another column is the same as this one in other units of time.
func (s *sorter) hasTwinClock(candidate *series) bool {
	return slices.ContainsFunc(s.open, func(other *series) bool {
		rate, follows := s.paths.follows(other, candidate)
		return other != candidate && !s.isCoordinate(other) && follows && isTimeUnit(rate) && rate != 1
	})
}

// isTimestamp reports whether a series moves one way through dates as yyyymmdd, or through
// the seconds since 1970 or their thousandths, millionths or billionths.
func (s *sorter) isTimestamp(candidate *series) bool {
	const (
		earliest, latest = 6e8, 2.6e9 // the years 1989 and 2052
		leastSteps       = 2
	)
	trend := s.paths.trend(candidate)
	if trend.reversals() > 0 || trend.rises+trend.falls < leastSteps {
		return false
	}
	if s.isCompactDate(candidate) {
		return true
	}
	// A population or a turnover may be as large, but takes larger steps.
	step := median(s.paths.sizes(candidate, s.paths.steps))
	return slices.ContainsFunc([]float64{1, 1e3, 1e6, 1e9}, func(unit float64) bool {
		return candidate.within(earliest*unit, latest*unit) && step <= secondsPerDay*unit
	})
}

func (s *sorter) isCompactDate(candidate *series) bool {
	const earliest, latest = 1900_01_01, 2100_12_31
	return candidate.within(earliest, latest) && !slices.ContainsFunc(s.rows, func(row table.Row) bool {
		_, err := compactDate(row.Fields[candidate.column])
		return err != nil
	})
}

// follows reports whether, along every path, a series is the times multiplied by one positive rate plus
// an offset. It returns the rate.
func (p *partition) follows(s, times *series) (rate float64, ok bool) {
	const tolerance = 0.25 // of the mean step, which allows for rounding and jitter
	own, clock := p.trend(s), p.trend(times)
	if own.rises == 0 || own.falls > 0 || clock.travel == 0 {
		return 0, false
	}
	rate = own.travel / clock.travel
	drift := make([]float64, p.paths)
	for _, step := range p.steps {
		lead := p.change(s, step) - rate*p.change(times, step)
		if !math.IsNaN(lead) {
			drift[p.path[step]] += lead
		}
		if math.Abs(drift[p.path[step]]) > tolerance*own.travel/float64(own.rises) {
			return 0, false
		}
	}
	return rate, true
}

// isMetricUnit reports whether a rate is that of milliseconds to seconds, or the like.
func isMetricUnit(rate float64) bool {
	return slices.ContainsFunc([]float64{1e3, 1e6, 1e9}, func(unit float64) bool {
		return sameRate(rate, unit) || sameRate(rate, 1/unit)
	})
}

// isTimeUnit reports whether a rate converts one unit of time into another.
func isTimeUnit(rate float64) bool {
	const secondsPerYear = 365.25 * secondsPerDay
	units := []float64{1e-9, 1e-6, 1e-3, 1, secondsPerMinute, secondsPerHour, secondsPerDay, secondsPerYear}
	return slices.ContainsFunc(units, func(from float64) bool {
		return slices.ContainsFunc(units, func(to float64) bool { return sameRate(rate, from/to) })
	})
}

func sameRate(a, b float64) bool {
	const tolerance = 0.005
	return math.Abs(a/b-1) < tolerance
}
