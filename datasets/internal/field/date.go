package field

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"
)

// An Order is "dmy", "mdy" or "ymd": how to read a date such as 03/04/05.
// Dates with a four-digit year first, or with a month's name, need none.
type Order string

// The orders.
const (
	DayFirst   Order = "dmy"
	MonthFirst Order = "mdy"
	YearFirst  Order = "ymd"
)

var errNotDate = errors.New("is not a date or time")

// timeOfDayPattern matches a time of day at the end of a field. It is compiled on
// first use, because every notebook cell runs this package's initialisers.
var timeOfDayPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)(?:^|[ T_,]+)` +
		`(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?` + // groups 1 to 3: hour, minute and second
		`\s*(?:([ap])\.?m\.?)?` + // 4: AM or PM
		`\s*([a-z]{1,4})?` + // 5: the zone's name
		`\s*(?:([+-])(\d\d?):?(\d\d)?)?` + // 6 to 8: the sign, hours and minutes of its offset
		`(?: [a-z]{3,4})?$`) // a name after the offset adds nothing
})

// zoneHours has the abbreviations that mean one thing in practice.
var zoneHours = map[string]int{
	"": 0, "z": 0, "utc": 0, "gmt": 0, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "jst": 9,
	"est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7,
}

// Date reads a date, with or without a time, as seconds since 1970. With no
// zone it is taken to be in UTC.
func Date(text string, order Order) (float64, error) {
	if seconds, ok := isoDate(text); ok {
		return seconds, nil
	}
	day, seconds, ok := cutTimeOfDay(text)
	if !ok {
		return 0, errNotDate
	}
	midnight, ok := calendarDay(day, order)
	if !ok {
		return 0, errNotDate
	}
	return midnight + seconds, nil
}

// IsDate reports whether text is a date in some order.
func IsDate(text string) bool {
	for _, order := range []Order{DayFirst, MonthFirst, YearFirst} {
		if _, err := Date(text, order); err == nil {
			return true
		}
	}
	return false
}

// TimeOfDay reads a time such as 14:05 or 2:05:30.5 PM, as seconds since midnight.
func TimeOfDay(text string) (float64, error) {
	day, seconds, ok := cutTimeOfDay(text)
	if ok && day == "" && text != "" {
		return seconds, nil
	}
	return 0, errNotDate
}

// Seconds gives an instant as seconds since 1970.
func Seconds(instant time.Time) float64 {
	return float64(instant.Unix()) + float64(instant.Nanosecond())/1e9
}

// SerialDate converts a spreadsheet's count of days to seconds since 1970, to
// the millisecond.
func SerialDate(days float64) float64 {
	const daysTo1970 = 25569
	return math.Round((days-daysTo1970)*86400e3) / 1e3
}

// isoDate is the quick way for the spellings that large files have.
func isoDate(text string) (float64, bool) {
	if len(text) < len(time.DateOnly) || text[4] != '-' {
		return 0, false
	}
	if len(text) == len(time.DateOnly) {
		text += "T00:00:00"
	}
	if len(text) < len(time.DateTime) || text[10] != ' ' && text[10] != 'T' {
		return 0, false
	}
	zone := "Z"
	if strings.ContainsAny(text[len(time.DateTime):], "Z+-") {
		zone = ""
	}
	instant, err := time.Parse(time.RFC3339, text[:10]+"T"+text[11:]+zone)
	return Seconds(instant), err == nil
}

// cutTimeOfDay takes any time of day off the end of text.
func cutTimeOfDay(text string) (day string, seconds float64, ok bool) {
	if !strings.Contains(text, ":") {
		return text, 0, true
	}
	text = strings.ReplaceAll(text, "\u202f", " ")
	match := timeOfDayPattern().FindStringSubmatch(text)
	if match == nil {
		return "", 0, false
	}
	number := func(group int) float64 {
		value, _ := strconv.ParseFloat(strings.Replace(match[group], ",", ".", 1), 64) // absent is 0
		return value
	}
	hour, minute, second := number(1), number(2), number(3)
	half := strings.ToLower(match[4])
	if half != "" {
		if hour > 12 {
			return "", 0, false
		}
		hour = math.Mod(hour, 12)
		if half == "p" {
			hour += 12
		}
	}
	zone, known := zoneHours[strings.ToLower(match[5])]
	offset := float64(3600 * zone)
	if match[6] != "" {
		offset = 3600*number(7) + 60*number(8)
		if match[6] == "-" {
			offset = -offset
		}
	}
	ok = known && hour <= 24 && minute < 60 && second < 61
	return strings.TrimSuffix(text, match[0]), 3600*hour + 60*minute + second - offset, ok
}

// calendarDay reads a date that has no time of day.
func calendarDay(text string, order Order) (float64, bool) {
	parts := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune("-/.,年月日", r)
	})
	if len(parts) == 4 && nameNumber(parts[0], weekdays) > 0 {
		parts = parts[1:]
	}
	named := -1 // the part that is a month's name
	for i, part := range parts {
		month := nameNumber(part, months)
		if month > 0 && named < 0 {
			named = i
			parts[i] = strconv.Itoa(month)
		} else if len(part) > 2 && strings.Contains("st nd rd th", part[len(part)-2:]) {
			parts[i] = part[:len(part)-2]
		}
	}
	switch {
	case len(parts) == 2 && len(parts[0]) == 4 && len(parts[1]) == 2 && strings.ContainsAny(text, "-/"): // 2021-03
		return midnight(parts[0], parts[1], "1")
	case len(parts) == 2 && len(parts[1]) == 4 && named == 0: // March 2021
		return midnight(parts[1], parts[0], "1")
	case len(parts) != 3:
		return 0, false
	case len(parts[0]) == 4, named < 0 && order == YearFirst:
		return midnight(parts[0], parts[1], parts[2])
	case named == 0, named < 0 && order == MonthFirst:
		return midnight(parts[2], parts[0], parts[1])
	case named == 1, order == DayFirst:
		return midnight(parts[2], parts[1], parts[0])
	}
	return 0, false
}

const (
	weekdays = "sunday monday tuesday wednesday thursday friday saturday"
	months   = "january february march april may june july august september october november december"
)

// nameNumber returns the place, from 1, of the name that word abbreviates, or 0.
func nameNumber(word, names string) int {
	if len(word) < 3 || word[0] < 'a' {
		return 0
	}
	for i, name := range strings.Fields(names) {
		if strings.HasPrefix(name, word) {
			return i + 1
		}
	}
	return 0
}

func midnight(yearText, monthText, dayText string) (float64, bool) {
	rightLengths := (len(yearText) == 2 || len(yearText) == 4) && len(monthText) <= 2 && len(dayText) <= 2
	if !rightLengths || !allDigits(yearText+monthText+dayText) {
		return 0, false
	}
	year, _ := strconv.Atoi(yearText)
	month, _ := strconv.Atoi(monthText)
	day, _ := strconv.Atoi(dayText)
	if len(yearText) == 2 {
		year += 1900
		if year < 1969 { // as POSIX has it
			year += 100
		}
	}
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return float64(date.Unix()), date.Day() == day && int(date.Month()) == month
}

// CompactDate reads a date written as 20240131.
func CompactDate(text string) (float64, error) {
	if len(text) == 8 {
		if seconds, ok := midnight(text[:4], text[4:6], text[6:]); ok {
			return seconds, nil
		}
	}
	return 0, errNotDate
}

// Time reads a number, or a date that needs no order.
func Time(text string) (float64, error) {
	if value, err := Number(text, '.'); err == nil && !math.IsNaN(value) {
		return value, nil
	}
	return Date(text, "")
}
