package ts

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/sigbook/sigbook/datasets/internal/field"
)

// timedeltaPattern matches a duration as pandas and Python print it, such as "-1 days +23:59:58.5".
// Its groups are the days, hours, minutes and seconds.
var timedeltaPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:(-?\d{1,9}) days?,? ?)?(?:\+?(\d{1,9}):([0-5]\d):([0-5]\d(?:\.\d+)?))?$`)
})

// readStamp reads a number, a date or a duration. The last two are in seconds.
func readStamp(text string) (float64, error) {
	text = strings.TrimSpace(text)
	time, err := field.Time(text)
	if err == nil || text == "" {
		return time, err
	}
	match := timedeltaPattern().FindStringSubmatch(text)
	if match == nil {
		return 0, err
	}
	seconds := 0.0
	for i, unit := range [...]float64{86400, 3600, 60, 1} {
		count, _ := strconv.ParseFloat(match[i+1], 64) // absent is 0
		seconds += count * unit
	}
	return seconds, nil
}
