package npy

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/internal/limit"
)

// unitNanoseconds has the units of datetime64 and timedelta64 that are of fixed length.
var unitNanoseconds = map[string]int64{
	"ns": 1, "us": 1e3, "ms": 1e6, "s": 1e9, "m": 60e9, "h": 3600e9, "D": 86400e9, "W": 7 * 86400e9,
}

// texts returns the elements of a vector as text.
func (a *Array) texts() ([]string, error) {
	if err := limit.Check(a.count()*float64(4+a.size/8), "the array of shape %s", a.ShapeText()); err != nil {
		return nil, err
	}
	texts := make([]string, int(a.count()))
	element := make([]byte, a.size)
	for i := range texts {
		var err error
		if texts[i], err = a.nextText(element); err != nil {
			return nil, err
		}
	}
	return texts, nil
}

// nextText reads an element into a buffer of its size, and returns it as text. An integer keeps every digit.
func (a *Array) nextText(element []byte) (string, error) {
	if _, err := io.ReadFull(a.source, element); err != nil {
		return "", fmt.Errorf("the array is cut short: %w", err)
	}
	switch a.kind {
	case 'S':
		return strings.TrimRight(strings.ToValidUTF8(string(element), "\ufffd"), "\x00"), nil
	case 'U':
		var text []rune
		for character := range slices.Chunk(element, 4) {
			text = append(text, rune(a.order.Uint32(character)))
		}
		return strings.TrimRight(string(text), "\x00"), nil
	case 'i':
		return strconv.FormatInt(int64(a.bits(element)), 10), nil
	case 'u':
		return strconv.FormatUint(a.bits(element), 10), nil
	case 'M', 'm':
		return a.timeText(int64(a.bits(element))), nil
	}
	return field.FromFloat(a.decode(element)), nil
}

// timeText writes a datetime64 as a date, and a timedelta64 in seconds.
func (a *Array) timeText(count int64) string {
	const second = int64(time.Second)
	unit := unitNanoseconds[a.unit]
	instant := time.Unix(0, 0).UTC()
	switch {
	case count == math.MinInt64:
		return "NaT"
	case a.kind == 'm':
		return field.FromFloat(float64(count) * float64(unit) / float64(second))
	case a.unit == "Y":
		instant = instant.AddDate(int(count), 0, 0)
	case a.unit == "M":
		instant = instant.AddDate(0, int(count), 0)
	case unit >= second:
		instant = time.Unix(count*(unit/second), 0)
	default:
		perSecond := second / unit
		instant = time.Unix(count/perSecond, count%perSecond*unit)
	}
	return instant.UTC().Format(time.RFC3339Nano)
}
