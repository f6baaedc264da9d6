package columns

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/table"
)

const (
	secondsPerMinute, secondsPerHour, secondsPerDay = 60, 3600, 86400
	monthsPerQuarter, daysPerLeapYear               = 3, 366
)

// A datePart is a unit of the calendar that a table may have a column for.
type datePart struct {
	names, shortNames string // the short ones may also be a reading's
	least, greatest   float64
	of                func(time.Time) int
	// cycle is not zero for a part whose numbering may be shifted, by a zone or a convention.
	cycle int
}

// The first dateUnits parts make a date, the largest first.
const dateUnits = 6

func dateParts() []datePart {
	week := func(t time.Time) int {
		_, week := t.ISOWeek()
		return week
	}
	return []datePart{
		{"year", "yr yy yyyy y", 1000, 2200, time.Time.Year, 0},
		{"month", "mo mon mm m", 1, 12, func(t time.Time) int { return int(t.Month()) }, 0},
		{"day", "dy dd d", 1, 31, time.Time.Day, 0},
		{"hour", "hr hh h", 0, 24, time.Time.Hour, 24},
		{"minute", "min mn mm mi", 0, 59, time.Time.Minute, 0},
		{"second", "sec ss s", 0, 61, time.Time.Second, 0},
		{"weekday dayofweek dow", "", 0, 7, func(t time.Time) int { return int(t.Weekday()) }, 7},
		{"dayofyear doy", "", 1, daysPerLeapYear, time.Time.YearDay, 0},
		{"week weekofyear", "", 0, 53, week, 0},
		{"quarter", "", 1, 4, func(t time.Time) int { return (int(t.Month()) + 2) / 3 }, 0},
	}
}

// fits reports whether a series has only values of the part. Seconds may have fractions.
func (p datePart) fits(s *series) bool {
	return s != nil && (s.whole || p.names == "second") && s.within(p.least, p.greatest)
}

// findDateParts returns the clock of several columns that hold successive units of a date, or nil.
// They go by their names, or else stand side by side.
func (r *reader) findDateParts(e *excerpt) *clock {
	for first := range dateUnits - 1 {
		named := r.namedDateParts(e, first)
		if len(named) > 1 {
			return r.partsClock(named, first)
		}
	}
	for _, year := range r.namedDateParts(e, 0) {
		for _, j := range r.named("quarter") {
			if e.column(j) != nil && e.column(j).within(1, 4) {
				return r.yearClock(year, j, monthsPerQuarter, 0)
			}
		}
		for _, j := range r.named("doy dayofyear") {
			if e.column(j) != nil && e.column(j).within(1, daysPerLeapYear) {
				return r.yearClock(year, j, 0, 1)
			}
		}
	}
	for _, s := range e.series {
		adjacent := r.adjacentDateParts(e, s.column)
		if adjacent != nil {
			return r.partsClock(adjacent, 0)
		}
	}
	return nil
}

// namedDateParts returns the columns that are named for the first unit and for those that follow it.
// Short names count only in a date that has a year.
func (r *reader) namedDateParts(e *excerpt, first int) []int {
	var columns []int
	for _, part := range dateParts()[first:dateUnits] {
		names := part.names
		if first == 0 {
			names += " " + part.shortNames
		}
		at := slices.IndexFunc(e.series, func(s *series) bool {
			unused := r.free(s.column) && !slices.Contains(columns, s.column)
			return unused && r.isNamed(s.column, names) && part.fits(s)
		})
		if at < 0 {
			break
		}
		columns = append(columns, e.series[at].column)
	}
	return columns
}

// adjacentDateParts returns the columns beside a year's that make a date which moves forward, or nil.
// The month and the day may follow the year, or stand before it in either order.
func (r *reader) adjacentDateParts(e *excerpt, year int) []int {
	const earliestYear = 1800
	if !e.column(year).within(earliestYear, math.Inf(1)) {
		return nil
	}
	for _, offsets := range [][]int{{0, 1, 2, 3, 4, 5}, {0, -1, -2, 1, 2, 3}, {0, -2, -1, 1, 2, 3}} {
		for k := range offsets {
			offsets[k] += year
		}
		found := r.leadingDateParts(e, offsets)
		if found != nil {
			return found
		}
	}
	return nil
}

// leadingDateParts returns as many of the columns as make a date that moves forward, or nil if they reach no day.
func (r *reader) leadingDateParts(e *excerpt, columns []int) []int {
	const leastUnits = 3
	var best []int
	for k, part := range dateParts()[:dateUnits] {
		if !part.fits(e.column(columns[k])) || !r.free(columns[k]) {
			break
		}
		if k+1 < leastUnits {
			continue
		}
		trend := e.single.trend(e.read(columns[0], r.partsClock(columns[:k+1], 0).value))
		moves := trend.rises + trend.falls
		if float64(trend.rises) < mostShare*float64(moves) {
			break
		}
		// A series by year may have any small numbers beside it.
		withinYears := 2*e.single.trend(e.column(columns[0])).ties() > trend.steps
		if moves >= leastCounted && withinYears {
			best = columns[:k+1]
		}
		// Once the rows differ in time, a further column is a reading.
		if trend.ties() == 0 {
			break
		}
	}
	return best
}

var errNotDatePart = errors.New("is no part of a date here; if the rows need no times, set --time none (Options.Time)")

// partsClock reads a time from columns for successive units, from the first on. Without a year
// it is no date, and it is doubtful, since it goes back when the missing unit moves on.
func (r *reader) partsClock(columns []int, first int) *clock {
	const leapYear = 1972
	parts := dateParts()[first:]
	return &clock{columns: columns, dated: first == 0, doubtful: first > 0, read: func(row table.Row) (float64, error) {
		values := [dateUnits]float64{leapYear, 1, 1}
		for k, j := range columns {
			value, err := r.Number(row, j)
			if err != nil || math.IsNaN(value) {
				return value, err
			}
			if value < parts[k].least || value > parts[k].greatest {
				return 0, r.Fault(row, j, errNotDatePart)
			}
			values[first+k] = value
		}
		seconds := startOfDay(values[0], values[1], values[2])
		if first > 0 {
			seconds -= startOfDay(leapYear, 1, 1)
		}
		return seconds + secondsPerHour*values[3] + secondsPerMinute*values[4] + values[5], nil
	}}
}

func startOfDay(year, month, day float64) float64 {
	return field.Seconds(time.Date(int(year), time.Month(month), int(day), 0, 0, 0, 0, time.UTC))
}

// yearClock reads a date from a year and the number, from 1, of a period of so many months and days.
func (r *reader) yearClock(yearColumn, periodColumn int, months, days float64) *clock {
	return &clock{columns: []int{yearColumn, periodColumn}, dated: true, read: func(row table.Row) (float64, error) {
		year, yearErr := r.Number(row, yearColumn)
		period, periodErr := r.Number(row, periodColumn)
		if math.IsNaN(year + period) {
			return math.NaN(), nil
		}
		return startOfDay(year, 1+months*(period-1), 1+days*(period-1)), cmp.Or(yearErr, periodErr)
	}}
}

// chosenClock reads the user's time: one column, a date and a time of day, or the parts of a date.
func (r *reader) chosenClock(columns []int) (*clock, error) {
	first := r.columnClock(columns[0])
	if len(columns) == 1 {
		return first, nil
	}
	sample := r.newExcerpt(r.Sample, upTo(len(r.Sample)), r.Whole)
	if !first.dated && r.allRead(columns[0], compactDate) {
		first = r.compactDateClock(columns[0])
	}
	if !first.dated && len(columns) <= dateUnits && dateParts()[0].fits(sample.column(columns[0])) {
		return r.partsClock(columns, 0), nil
	}
	timeOfDay := r.dayClock(columns[1], sample)
	if !first.dated || len(columns) > 2 || timeOfDay == nil {
		return nil, fmt.Errorf("the columns %s make no time: choose a date and a time of day, "+
			"or a year, a month and so on", r.titles(columns))
	}
	return first.plus(timeOfDay), nil
}

// isDatePart reports whether a series holds a part of the dates, such as their month.
func (r *reader) isDatePart(s, dates *series) bool {
	const leastUnnamedValues = 4 // fewer may agree by chance
	for _, part := range dateParts() {
		if !part.fits(s) {
			continue
		}
		shifts := map[int]int{} // how many values lie so far from the date's
		values := map[int]bool{}
		count := 0
		for i, value := range s.values {
			if math.IsNaN(value + dates.values[i]) {
				continue
			}
			shift := int(value) - part.of(time.Unix(int64(dates.values[i]), 0).UTC())
			if part.cycle > 0 {
				shift = (shift + part.cycle) % part.cycle
			}
			shifts[shift]++
			values[int(value)] = true
			count++
		}
		named := r.isNamed(s.column, part.names)
		for shift, agreeing := range shifts {
			// A named part may be in another zone than the date, and so differ for some hours of each day.
			agrees := agreeing == count && len(values) >= leastUnnamedValues || named && 2*agreeing > count
			if agrees && (shift == 0 || part.cycle > 0 && (named || count > part.cycle)) {
				return true
			}
		}
	}
	return false
}

// isCalendar reports whether a column holds dates, or is a part of one by its name or its values.
func (j *judge) isCalendar(column int) bool {
	is, known := j.calendar[column]
	if !known {
		is = j.followsCalendar(column)
		j.calendar[column] = is
	}
	return is
}

func (j *judge) followsCalendar(column int) bool {
	if j.Columns[column].Kind == table.Dates || j.hasDatePartName(column) {
		return true
	}
	s := j.column(column)
	return slices.ContainsFunc(j.clocks, func(c *clock) bool {
		return c.dated && (slices.Contains(c.columns, column) || s != nil && j.isDatePart(s, j.timesOf(c)))
	})
}

func (j *judge) hasDatePartName(column int) bool {
	return slices.ContainsFunc(dateParts(), func(part datePart) bool {
		return j.isNamed(column, part.names) && (j.Columns[column].Kind == table.Words || part.fits(j.column(column)))
	})
}
