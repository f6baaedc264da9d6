package misread

import (
	"fmt"

	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/sigops/lie"
)

// LogShapes lists the log-signatures in a basis that have that many values, as "in 2
// channels at depth 5". Any values are a log-signature, so the length is all the evidence.
// If one has the given dimension, it is the only one listed.
func LogShapes(length, dim int) []string {
	var shapes []string
	for other := 2; other*other < 2*length; other++ {
		depth := logDepth(other, length)
		if depth < 2 {
			continue
		}
		shape := fmt.Sprintf("in %s at depth %d", prose.Count(other, "channel"), depth)
		if other == dim {
			return []string{shape}
		}
		shapes = append(shapes, shape)
	}
	return shapes
}

// logDepth returns the depth at which a log-signature has that length, or 0 if there is none.
func logDepth(dim, length int) int {
	size := 0.0
	for depth := 1; size < float64(length); depth++ {
		size += levelWidth(dim, depth, lie.Lyndon)
		if size == float64(length) {
			return depth
		}
	}
	return 0
}
