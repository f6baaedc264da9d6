// Package limit holds the memory limit that every large allocation is checked
// against. Sizes are float64, so that size arithmetic cannot overflow.
package limit

import (
	"errors"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
)

const (
	// Default is the limit in bytes when none is set.
	Default = 2 << 30
	// Variable is the environment variable that sets the limit.
	Variable = "SIGBOOK_MEMORY_LIMIT"
)

// largest is the most bytes that Parse accepts: 128 TiB, the address space of a
// process on amd64.
const largest = 1 << 47

// ErrExceeded is wrapped by every refusal.
var ErrExceeded = errors.New("over the memory limit")

var override atomic.Int64

var fromEnvironment = sync.OnceValues(func() (int64, error) {
	text := os.Getenv(Variable)
	if text == "" {
		return Default, nil
	}
	bytes, err := Parse(text)
	if err != nil {
		return Default, fmt.Errorf("%s: %w", Variable, err)
	}
	return bytes, nil
})

// Bytes returns the limit in force.
func Bytes() int64 {
	bytes := override.Load()
	if bytes > 0 {
		return bytes
	}
	bytes, _ = fromEnvironment() // Check reports a malformed value
	return bytes
}

// Set changes the limit and returns the previous one. Zero or less goes back
// to the environment's value or the default.
func Set(bytes int64) int64 {
	previous := Bytes()
	override.Store(bytes)
	return previous
}

// Fits reports whether that many float64 values stay within the limit.
func Fits(values float64) bool { return 8*values <= float64(Bytes()) }

// Check refuses that many float64 values if they pass the limit. The format
// and its arguments name the request, as the subject of a sentence.
func Check(values float64, format string, args ...any) error {
	if _, err := fromEnvironment(); err != nil {
		return err
	}
	if Fits(values) {
		return nil
	}
	needed, allowed := Format(8*values), Format(float64(Bytes()))
	if needed == allowed {
		needed = "a little more than " + needed
	}
	return fmt.Errorf("%s needs %s, %w of %s (%s changes it)",
		fmt.Sprintf(format, args...), needed, ErrExceeded, allowed, Variable)
}

// Format writes a number of bytes in binary units.
func Format(bytes float64) string {
	if math.IsInf(bytes, 1) {
		return "more than 1e308 bytes"
	}
	scaled := bytes
	for _, unit := range []string{"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"} {
		if scaled < 1024 {
			return strconv.FormatFloat(math.Round(scaled*10)/10, 'f', -1, 64) + " " + unit
		}
		scaled /= 1024
	}
	return fmt.Sprintf("%.2g bytes", bytes)
}

// Parse reads a size such as "512MiB", "8G" or "1000000". Units are binary.
func Parse(text string) (int64, error) {
	number := strings.TrimRight(strings.ToUpper(strings.TrimSpace(text)), "IB")
	unit := 1.0
	if len(number) > 1 {
		last := len(number) - 1
		power := 1 + strings.IndexByte("KMGT", number[last])
		if power > 0 {
			number = number[:last]
			unit = math.Pow(1024, float64(power))
		}
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	bytes := value * unit
	if err == nil && bytes >= 1 && bytes <= largest {
		return int64(bytes), nil
	}
	return 0, fmt.Errorf("%q is not a size between 1 byte and 128 TiB, such as 512MiB or 8GiB", text)
}
