package sigkernel

import (
	"fmt"
	"math"

	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/goursat"
)

// Options choose a kernel. The zero value is the untruncated kernel of the paths
// as they are, to full precision, on every core.
type Options struct {
	// Depth is the length of the longest words. Zero takes them all.
	Depth int
	// Bandwidth, if positive, first lifts the points by the Gaussian kernel
	// exp(−|a−b|²/(2·Bandwidth²)), and joins their images by straight lines.
	Bandwidth float64
	// Tolerance is the error to allow in the untruncated kernel, relative to the
	// kernel or to 1. A larger one is quicker. Zero leaves only rounding, and so does
	// any tolerance for a kernel whose terms are large.
	Tolerance float64
	// Workers is the most goroutines to use. Zero means GOMAXPROCS. The results do
	// not depend on it.
	Workers int
	// Progress, if not nil, is told how much of the work is done.
	Progress sigops.Progress
}

func (o Options) check() error {
	switch {
	case o.Depth < 0 || o.Depth > goursat.MostTerms:
		return fmt.Errorf("the depth must be from 1 to %d, or 0 for the untruncated kernel, not %d",
			goursat.MostTerms, o.Depth)
	case !(o.Bandwidth >= 0 && o.Bandwidth <= math.MaxFloat64):
		return fmt.Errorf("the bandwidth must be positive and finite, or 0 for none, not %v", o.Bandwidth)
	case !(o.Tolerance >= 0 && o.Tolerance < 1):
		return fmt.Errorf("the tolerance must be at least 0 and less than 1, not %v", o.Tolerance)
	}
	return parallel.CheckWorkers(o.Workers)
}
