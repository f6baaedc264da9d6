package tsf

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/sigbook/sigbook/datasets/internal/field"
)

// startLayout has dashes in the time of day, since colons separate the attributes.
const startLayout = "2006-01-02 15-04-05"

// A step is the time between two points. Months differ in length, so they are counted apart.
type step struct{ months, seconds int }

var namedSteps = map[string]step{
	"yearly": {months: 12}, "quarterly": {months: 3}, "monthly": {months: 1},
	"weekly": {seconds: 7 * 86400}, "daily": {seconds: 86400}, "hourly": {seconds: 3600},
	"half_hourly": {seconds: 1800}, "minutely": {seconds: 60},
}

var unitSeconds = map[string]int{"seconds": 1, "minutes": 60, "hours": 3600}

// parseStep reads a frequency such as monthly or 10_minutes. One that is not known gives zero.
func parseStep(frequency string) step {
	number, unit, _ := strings.Cut(frequency, "_")
	count, err := strconv.ParseUint(number, 10, 16)
	if err != nil {
		return namedSteps[frequency]
	}
	return step{seconds: int(count) * unitSeconds[unit]}
}

// times returns those of a series, in seconds since 1970. An error completes a sentence after "where".
func times(start, frequency string, points int) ([]float64, error) {
	each := parseStep(frequency)
	if each == (step{}) {
		return nil, fmt.Errorf("the frequency %s is not known", field.Quote(frequency))
	}
	first, err := time.Parse(startLayout, start)
	if err != nil {
		first, err = time.Parse(time.DateOnly, start)
	}
	if err != nil {
		return nil, errors.New("the start is not a date such as 1990-01-31 00-00-00")
	}
	seconds := make([]float64, points)
	for i := range seconds {
		day := first.AddDate(0, i*each.months, 0)
		if day.Day() != first.Day() { // the month is too short, so take its last day
			day = day.AddDate(0, 0, -day.Day())
		}
		seconds[i] = field.Seconds(day) + float64(i)*float64(each.seconds)
	}
	return seconds, nil
}
