package xlsx

import (
	"math"
	"strconv"
	"time"

	"github.com/sigbook/sigbook/datasets/internal/field"
)

const (
	// formattedRows is how far down a column may be formatted and still speak for the numbers below.
	formattedRows = 200
	// daysTo1904 is what to add to the day numbers of a workbook that counts from 1904.
	daysTo1904 = 1462
	// endDay is the day number of the year 10000, which no date reaches.
	endDay = 2_958_466
)

// A tally counts the numbers of a column by their display, in the whole sheet and in its first rows.
type tally struct {
	all, top [displays]int
	// hasDays says that some date is more than a time of day.
	hasDays bool
}

// count adds a stored number, in a style of that number, to the current column's tally.
func (r *sheetReader) count(number, style string) {
	shown := asNumber
	if style != "" {
		at, _ := strconv.Atoi(style)
		if at >= 0 && at < len(r.book.displays) {
			shown = r.book.displays[at]
		}
	}
	r.tallies = append(r.tallies, make([]tally, max(r.column+1-len(r.tallies), 0))...)
	t := &r.tallies[r.column]
	t.all[shown]++
	if len(r.Rows) <= formattedRows {
		t.top[shown]++
	}
	if shown == asDate && !t.hasDays {
		days, _ := strconv.ParseFloat(number, 64)
		t.hasDays = days >= 1
	}
}

// display goes by most of a column, since a stray format does not change what it holds.
// Writers show short durations as times of day, so one elapsed format among those decides.
func (t tally) display() display {
	mostlyTimes := func(counts [displays]int) bool { return counts[asDate]+counts[asElapsed] > counts[asNumber] }
	switch {
	case !mostlyTimes(t.all) && !mostlyTimes(t.top):
		return asNumber
	case t.all[asElapsed] > t.all[asDate], t.all[asElapsed] > 0 && !t.hasDays:
		return asElapsed
	}
	return asDate
}

// spellTimes rewrites the numbers of each column that shows them as dates, times or durations.
func (r *sheetReader) spellTimes() {
	spellings := make([]func(days float64) string, len(r.tallies))
	r.Elapsed = map[int]bool{}
	for j, t := range r.tallies {
		switch t.display() {
		case asElapsed:
			r.Elapsed[j] = true
			spellings[j] = spellSeconds
		case asDate:
			spellings[j] = r.book.dateSpelling(t.hasDays)
		}
	}
	for _, fields := range r.Rows {
		for j, spell := range spellings[:min(len(spellings), len(fields))] {
			if spell == nil {
				continue
			}
			days, err := strconv.ParseFloat(fields[j], 64)
			if err == nil && math.Abs(days) < endDay {
				fields[j] = spell(days)
			} else if r.Elapsed[j] {
				fields[j] = typedSeconds(fields[j])
			}
		}
	}
}

// spellSeconds rounds to the microsecond, as a count of days is seldom exact.
func spellSeconds(days float64) string { return field.FromFloat(math.Round(days*86400e6) / 1e6) }

// typedSeconds rewrites a time that was typed as text among durations, and leaves other text alone.
func typedSeconds(text string) string {
	seconds, err := field.TimeOfDay(text)
	if err != nil {
		return text
	}
	return field.FromFloat(seconds)
}

func (b *Book) dateSpelling(hasDays bool) func(days float64) string {
	layout := "15:04:05.999"
	if hasDays {
		layout = "2006-01-02 " + layout
	}
	return func(days float64) string {
		if b.from1904 {
			days += daysTo1904
		}
		return time.UnixMilli(int64(math.Round(field.SerialDate(days) * 1e3))).UTC().Format(layout)
	}
}
