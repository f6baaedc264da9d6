package sigops

import (
	"fmt"
	"math"
	"strings"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// ErrTooLarge is wrapped by the error for any request past the memory limit.
var ErrTooLarge = limit.ErrExceeded

// maxDepth is the largest m for which m! fits in a float64. In more than one
// dimension the memory limit is reached first.
const maxDepth = 170

// SetMemoryLimit sets the most bytes that one call may take, for its result and its
// work, and returns the previous limit. The default is 2 GiB, or the size in the
// environment variable SIGBOOK_MEMORY_LIMIT, such as "8GiB". Zero restores the default.
func SetMemoryLimit(bytes int64) int64 { return limit.Set(bytes) }

// Size returns the length d + d² + ⋯ + d^depth of a flat signature, or an
// error if such a signature makes no sense or passes the memory limit.
func Size(dim, depth int) (int, error) {
	if dim < 1 {
		return 0, fmt.Errorf("the dimension must be at least 1, not %d", dim)
	}
	if depth < 1 {
		return 0, fmt.Errorf("the depth must be at least 1, not %d", depth)
	}
	if err := checkTensors(1, "a signature of dimension %d and depth %d", dim, depth); err != nil {
		return 0, err
	}
	return int(countWords(dim, depth)), nil
}

// checkTensors refuses work that holds that many tensors at once, if they pass the memory limit.
// The format takes the dimension and the depth.
func checkTensors(tensors float64, format string, dim, depth int) error {
	return limit.CheckDepth(depth, func(depth int) error {
		if err := limit.Check(tensors*countWords(dim, depth), format, dim, depth); err != nil {
			return err
		}
		if depth > maxDepth {
			return fmt.Errorf("the depth must be at most %d, past which factorials overflow, not %d", maxDepth, depth)
		}
		return nil
	})
}

func newShape(dim, depth int) (algebra.Shape, error) {
	if _, err := Size(dim, depth); err != nil {
		return algebra.Shape{}, err
	}
	return algebra.NewShape(dim, depth), nil
}

// countWords counts the words of length 1 to depth.
func countWords(dim, depth int) float64 {
	if dim == 1 {
		return float64(depth)
	}
	total := 0.0
	for level := 0; level < depth && !math.IsInf(total, 1); level++ {
		total = (total + 1) * float64(dim)
	}
	return total
}

// depthOfLength returns the depth at which a flat signature has that length,
// or 0 if there is none.
func depthOfLength(dim, length int) int {
	for depth := 1; depth <= maxDepth && countWords(dim, depth) <= float64(length); depth++ {
		if countWords(dim, depth) == float64(length) {
			return depth
		}
	}
	return 0
}

// lengthError says what would have fitted a flat signature of the wrong length.
func lengthError(dim, length int) error {
	below := 1
	for below < maxDepth-1 && countWords(dim, below+1) < float64(length) {
		below++
	}
	var fits []string
	for other := 2; other*other < length; other++ {
		bare, withOne := depthOfLength(other, length), depthOfLength(other, length-1)
		switch {
		case bare > 0:
			fits = append(fits, fmt.Sprintf("dimension %d at depth %d", other, bare))
		case withOne > 0:
			fits = append(fits, fmt.Sprintf("dimension %d at depth %d with a leading 1", other, withOne))
		}
	}
	fits = append(fits, fmt.Sprintf("dimension %d at depth 1", length))
	near := fmt.Sprintf("depth %d has %.0f and depth %d has %.0f",
		below, countWords(dim, below), below+1, countWords(dim, below+1))
	return fmt.Errorf("%d values fit no signature of dimension %d, where %s; they would fit %s",
		length, dim, near, strings.Join(fits, ", or "))
}
