package columns

import (
	"slices"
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
	add(r.numeric(), func(j int) bool { return r.Columns[j].Name == "t" }, false)
	add(head.examined, func(j int) bool { return r.Columns[j].Elapsed || r.hasDoubtfulTimeName(j) }, true)
}

// leavesChannel reports whether the table has a channel besides some columns.
func (r *reader) leavesChannel(columns []int) bool {
	isOther := func(j int) bool { return !slices.Contains(columns, j) }
	return r.channels != nil || slices.ContainsFunc(r.numeric(), isOther)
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
