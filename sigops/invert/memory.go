package invert

import (
	"cmp"
	"math"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops"
)

const (
	// workTensors is how many tensors an inversion holds beside its signature. The shuffle
	// defect takes two, and judging a path one more.
	workTensors = 3
	// For each channel of each segment that is asked for, an inversion holds segmentWork
	// values in the copies of its path, and its result keeps segmentKept.
	segmentWork, segmentKept = 12, 2
)

// tensorWork returns the values that an inversion holds in tensors.
func tensorWork(sig sigops.Tensor) float64 {
	values := 0.0
	for level := 1; level <= sig.Depth(); level++ {
		values += math.Pow(float64(sig.Dim()), float64(level))
	}
	return workTensors * values
}

func (o *Options) segmentValues(sig sigops.Tensor) float64 {
	return float64(o.Segments) * float64(sig.Dim())
}

// checkMemory refuses an inversion that passes the memory limit.
func (o *Options) checkMemory(sig sigops.Tensor) error {
	samples := float64(o.Samples) * float64(max(o.Points, samplePoints)*sig.Dim())
	return cmp.Or(
		limit.Check(tensorWork(sig), "inverting a signature of dimension %d and depth %d", sig.Dim(), sig.Depth()),
		limit.Check(segmentWork*o.segmentValues(sig), "a path of %d segments", o.Segments),
		limit.Check(samples, "drawing %d samples", o.Samples))
}

// fitBatch refuses results that together pass the memory limit. Otherwise it returns
// how many workers have room. A signature that is too large alone fails as its own row.
func (o *Options) fitBatch(sigs []sigops.Tensor) (workers int, err error) {
	kept, work := 0.0, 0.0
	for _, sig := range sigs {
		if o.checkMemory(sig) != nil {
			continue
		}
		// A sample has at least its two ends.
		kept += segmentKept*o.segmentValues(sig) + float64(o.Samples)*float64(max(o.Points, 2)*sig.Dim())
		work = max(work, tensorWork(sig)+segmentWork*o.segmentValues(sig))
	}
	err = limit.Check(kept, "keeping the results of %d inversions", len(sigs))
	return limit.Workers(o.Workers, kept, work), err
}
