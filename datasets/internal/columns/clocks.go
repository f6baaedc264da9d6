package columns

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/table"
)

// mostClocks is how many columns are tried as the time.
const mostClocks = 6

// findClocks lists the times that kinds and names point to, the likeliest first.
func (r *reader) findClocks(head *excerpt) {
	if r.time != nil {
		r.clocks = []*clock{r.withTimeOfDay(r.time, head)}
		return
	}
	if r.options.Time != "" || r.options.PathPerRow {
		return
	}
	named := r.named(timeNames)
	add := func(columns []int, is func(j int) bool, doubtful bool) {
		for _, j := range columns {
			if len(r.clocks) < mostClocks && r.free(j) && !r.inClock(j) && is(j) {
				c := r.columnClock(j)
				c.doubtful = doubtful
				r.clocks = append(r.clocks, r.withTimeOfDay(c, head))
			}
		}
	}
	namedFirst := slices.Concat(named, upTo(len(r.Columns)))
	add(namedFirst, func(j int) bool { return r.Columns[j].Kind == table.Dates }, false)
	add(named, func(j int) bool { return r.Columns[j].Kind == table.Numbers && r.columnClock(j).dated }, false)
	parts := r.findDateParts(head)
	if parts == nil {
		parts = r.findNumberedDays(head)
	}
	if parts != nil && len(r.clocks) == 0 && r.leavesChannel(parts.columns) {
		r.clocks = append(r.clocks, r.withTimeOfDay(parts, head))
	}
	add(namedFirst, func(j int) bool { return r.Columns[j].Kind == table.TimesOfDay }, false)
	if len(r.Columns) == 1 || !r.Named {
		return
	}
	// A column of words with a time's name holds dates that cannot be read, which is an error to report.
	add(named, func(j int) bool { return len(r.clocks) == 0 || r.Columns[j].Kind == table.Numbers }, false)
	add(head.examined, func(j int) bool { return r.Columns[j].Name == "t" && r.Columns[j].Kind == table.Numbers }, false)
	add(head.examined, func(j int) bool { return r.Columns[j].Elapsed || r.hasDoubtfulTimeName(j) }, true)
}

// leavesChannel reports whether the table has a channel besides some columns.
func (r *reader) leavesChannel(columns []int) bool {
	return r.channels != nil || slices.ContainsFunc(r.numeric(), func(j int) bool { return !slices.Contains(columns, j) })
}

// findNumberedDays returns the clock of a day's number and a time of day, or nil.
func (r *reader) findNumberedDays(head *excerpt) *clock {
	for _, j := range r.named("day doy dayofyear") {
		if head.column(j) == nil || !head.column(j).whole || !head.column(j).varies() {
			continue
		}
		days := r.daysClock(j)
		timeOfDay := r.findTimeOfDay(days, head)
		if timeOfDay != nil {
			return days.plus(timeOfDay)
		}
	}
	return nil
}

func (r *reader) inClock(column int) bool {
	return slices.ContainsFunc(r.clocks, func(c *clock) bool { return slices.Contains(c.columns, column) })
}

func (r *reader) hasDoubtfulTimeName(column int) bool {
	words := nameWords(r.Columns[column].Name)
	if r.Columns[column].Kind != table.Numbers || len(words) == 0 {
		return false
	}
	isNumeral := func(word string) bool { return unicode.IsDigit([]rune(word)[0]) }
	isID := len(words) > 1 && words[len(words)-1] == "id"
	return field.OneOf(words[0], doubtfulTimeWords) && !slices.ContainsFunc(words, isNumeral) && !isID
}

// withTimeOfDay adds to a clock of dates the column that has their times of day, if there is one.
func (r *reader) withTimeOfDay(dates *clock, head *excerpt) *clock {
	if !dates.dated {
		return dates
	}
	timeOfDay := r.findTimeOfDay(dates, head)
	if timeOfDay == nil {
		return dates
	}
	return dates.plus(timeOfDay)
}

// findTimeOfDay returns the times of day that go with a clock of whole days, or nil.
func (r *reader) findTimeOfDay(days *clock, head *excerpt) *clock {
	times := head.timesOf(days)
	if slices.ContainsFunc(times.values, func(time float64) bool { return math.Abs(math.Mod(time, secondsPerDay)) > 0 }) {
		return nil
	}
	single := head.partition(grouping{})
	sameDay := slices.DeleteFunc(slices.Clone(single.steps), func(step int32) bool { return single.change(times, step) != 0 })
	for _, j := range head.examined {
		if !r.free(j) || r.inClock(j) || slices.Contains(days.columns, j) {
			continue
		}
		named := r.isNamed(j, timeNames)
		switch {
		case r.Columns[j].Kind == table.TimesOfDay:
			timeOfDay := r.columnClock(j)
			own := head.timesOf(timeOfDay)
			trend := single.trendIn(own, sameDay)
			ordersDays := trend.share(trend.rises) >= mostShare && !slices.ContainsFunc(own.values, math.IsNaN)
			if named || !r.Named || ordersDays {
				return timeOfDay
			}
		case named && r.Columns[j].Elapsed:
			return r.numberClock(j)
		case named || r.isNamed(j, "hour hr clock hhmm hhmmss"):
			// Beside days that do not repeat, such a number is more likely a duration, unless they are numbers too.
			compact := days.dated && len(days.columns) == 1 && r.Columns[days.columns[0]].Kind == table.Numbers
			timeOfDay := r.dayClock(j, head)
			fits := timeOfDay != nil && (len(sameDay) > 0 || compact || head.column(j).within(0, 0))
			if fits && r.leavesChannel(append([]int{j}, days.columns...)) {
				return timeOfDay
			}
		}
	}
	return nil
}

// namedTime returns the first of the clocks that is sure to be a time, or is in order along the paths.
// One that mostly stands still gives way to one that does not.
func (j *judge) namedTime(p *partition) *clock {
	var coarse *clock
	for _, c := range j.clocks {
		trend := p.trend(j.timesOf(c))
		inOrder := trend.strict() && (coarse == nil || trend.rises > 0) || trend.rising() && trend.rises >= leastRises
		switch {
		case j.options.Time != "":
			return c
		case p.rule == byValue && slices.Contains(p.columns, c.columns[0]):
		case inOrder:
			return c
		case c.doubtful || coarse != nil:
		case !trend.coarse():
			return c
		default:
			coarse = c
		}
	}
	return coarse
}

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
	if even && candidate.whole && s.namesSayLittle && trend.rises >= leastEvenRises && s.othersHaveFractions(candidate) {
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
	return s.options.ID == "" && s.paths.rule != byRecord && (s.movingChannels() > 2 || s.Columns[s.paths.columns[0]].Kind != table.Words)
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
		_, err := field.CompactDate(row.Fields[candidate.column])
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
