package floatmem

import (
	"encoding/binary"
	"math"
	"runtime"
	"testing"
)

func TestUnclearedBlocksAreApartAndOutliveACollection(t *testing.T) {
	counts := []int{0, 1, fewestUncleared - 1, fewestUncleared, fewestUncleared, 4097, 1 << 20, 1 << 20}
	var blocks [][]float64
	for i, count := range counts {
		block := Uncleared(count)
		for j := range block {
			block[j] = float64(i + j)
		}
		blocks = append(blocks, block)
		runtime.GC()
	}
	for i, block := range blocks {
		if len(block) != counts[i] || cap(block) != counts[i] {
			t.Errorf("%d values were asked for, but the length is %d of %d", counts[i], len(block), cap(block))
		}
		for j, value := range block {
			if value != float64(i+j) {
				t.Fatalf("value %d of block %d became %v", j, i, value)
			}
		}
	}
}

func TestRecycledMemoryHasTheLengthAskedForAndOneOwner(t *testing.T) {
	given := Recycled(1000)
	Recycle(given)
	first, second := Recycled(1000), Recycled(1000)
	if &first[0] != &given[0] || len(second) != 1000 || &first[0] == &second[0] {
		t.Errorf("got %d values at %p and %d at %p", len(first), first, len(second), second)
	}
	Recycle(first)
	if len(Recycled(999)) != 999 {
		t.Error("a block of another length was given")
	}
}

func TestBytesAreThoseOfTheValues(t *testing.T) {
	values := []float64{1, 2}
	binary.NativeEndian.PutUint64(Bytes(values)[valueBytes:], math.Float64bits(-0.3))
	if values[0] != 1 || values[1] != -0.3 || len(Bytes(values)) != 2*valueBytes || len(Bytes(nil)) != 0 {
		t.Errorf("got %v", values)
	}
}
