package columns

import (
	"math"
	"slices"

	"github.com/sigbook/sigbook/datasets/internal/table"
)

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
	afterMidnight := func(time float64) bool { return math.Abs(math.Mod(time, secondsPerDay)) > 0 }
	if slices.ContainsFunc(times.values, afterMidnight) {
		return nil
	}
	sameDay := head.single.tiedSteps(times)
	for _, j := range head.examined {
		if !r.free(j) || r.inClock(j) || slices.Contains(days.columns, j) {
			continue
		}
		named := r.isNamed(j, timeNames)
		switch {
		case r.Columns[j].Kind == table.TimesOfDay:
			timeOfDay := r.columnClock(j)
			own := head.timesOf(timeOfDay)
			trend := head.single.trendIn(own, sameDay)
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

// daysClock reads a column that numbers the days, in seconds.
func (r *reader) daysClock(column int) *clock {
	return &clock{columns: []int{column}, read: func(row table.Row) (float64, error) {
		days, err := r.Number(row, column)
		return days * secondsPerDay, err
	}}
}

// dayClock reads a column as the time of day: 14:30, 143000, 1430, or under that name the hour.
// It returns nil if the column holds none of those.
func (r *reader) dayClock(column int, e *excerpt) *clock {
	const (
		base                   = 100 // a unit has two digits
		lastMinute, lastSecond = 2400, 240000
	)
	if r.Columns[column].Kind == table.TimesOfDay {
		return r.columnClock(column)
	}
	if r.Columns[column].Elapsed {
		return r.numberClock(column)
	}
	s := e.column(column)
	if s == nil || !s.whole || !s.within(0, lastSecond) {
		return nil
	}
	overflows := func(value float64) bool {
		return int(value)%base >= secondsPerMinute || int(value)/base%base >= secondsPerMinute
	}
	var scale float64 // which makes hhmmss of a value
	c := r.numberClock(column)
	switch {
	case r.hasWord(column, "hour hr") && s.within(0, secondsPerDay/secondsPerHour):
		scale = base * base
	case slices.ContainsFunc(s.values, overflows), s.within(0, base-1) && !s.within(0, 0):
		return nil
	case s.within(0, lastMinute) && s.varies():
		scale, c.note = base, "read the times of day as hhmm"
	default:
		scale, c.note = 1, "read the times of day as hhmmss"
	}
	c.read = func(row table.Row) (float64, error) {
		value, err := r.Number(row, column)
		value *= scale
		hours, minutes := math.Floor(value/(base*base)), math.Mod(math.Floor(value/base), base)
		return secondsPerHour*hours + secondsPerMinute*minutes + math.Mod(value, base), err
	}
	return c
}
