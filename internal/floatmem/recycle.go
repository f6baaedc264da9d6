package floatmem

import "sync"

// mostRecycled bounds the values that wait to be used again.
const mostRecycled = 1 << 20

// recycled holds blocks of the length that was last asked for.
var recycled struct {
	sync.Mutex
	length int
	blocks [][]float64
}

// Recycled is [Uncleared], but takes memory that was given back if there is any. A stream
// of equal arrays then stays in the cache, and needs no collection of garbage.
func Recycled(count int) []float64 {
	recycled.Lock()
	defer recycled.Unlock()
	if count != recycled.length {
		recycled.length, recycled.blocks = count, nil
	}
	last := len(recycled.blocks) - 1
	if last < 0 {
		return Uncleared(count)
	}
	values := recycled.blocks[last]
	recycled.blocks[last] = nil
	recycled.blocks = recycled.blocks[:last]
	return values
}

// Recycle gives back values that nothing will use again.
func Recycle(values []float64) {
	recycled.Lock()
	defer recycled.Unlock()
	if len(values) == recycled.length && (len(recycled.blocks)+1)*len(values) <= mostRecycled {
		recycled.blocks = append(recycled.blocks, values)
	}
}
