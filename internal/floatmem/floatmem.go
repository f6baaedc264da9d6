// Package floatmem treats float64 values as memory, to spare large arrays a pass over it.
package floatmem

import (
	"strings"
	"unsafe"
)

const (
	valueBytes = 8
	// fewestUncleared is the fewest values whose clearing takes noticeable time. A
	// block of that size is also sure to be aligned for them.
	fewestUncleared = 64
)

// Uncleared returns new memory for that many values, which may hold anything. The
// caller must write each value before any is read.
func Uncleared(count int) []float64 {
	if count < fewestUncleared {
		return make([]float64, count)
	}
	// A Builder is the standard library's one way to memory that is not cleared.
	// Its string is dropped here, so nothing sees that change.
	var block strings.Builder
	block.Grow(valueBytes * count)
	block.WriteByte(0) // an empty string need not point at the block
	values := unsafe.Slice((*float64)(unsafe.Pointer(unsafe.StringData(block.String()))), count)
	adviseHugePages(Bytes(values))
	return values
}

// Bytes returns the memory of the values, in the processor's byte order.
func Bytes(values []float64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), valueBytes*len(values))
}
