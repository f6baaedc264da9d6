//go:build unix

package invert_test

import (
	"fmt"
	"math"
	"syscall"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

// reportMemory gives the peak of the whole process so far, so runs go from small to large.
func reportMemory(b *testing.B) {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(testkit.PeakMB(&usage), "peak-MB")
}

// The zeros of dense marginals count in B/op, but the system provides no memory for them.
func BenchmarkSymmetrizeCost(b *testing.B) {
	spiral := datasets.Spiral(2001)
	for _, sparse := range []bool{true, false} {
		for _, pieces := range []int{32, 128} {
			b.Run(fmt.Sprintf("sparse=%v/k=%d", sparse, pieces), func(b *testing.B) {
				b.ReportAllocs()
				var result invert.Result
				for b.Loop() {
					result = symmetrized(spiral, pieces, invert.SymmetrizeOptions{Sparse: sparse})
				}
				reportMemory(b)
				b.ReportMetric(testkit.Must(sigops.ReconstructionError(spiral, result.Path)), "error")
			})
		}
	}
}

// flatArc turns so little that the main theorem's hypotheses hold for it at k = 2,048.
func flatArc() sigops.Path {
	const points, from, to = 20_001, 0.10, 0.12
	var values []float64
	for i := range points {
		angle := from + (to-from)*float64(i)/(points-1)
		values = append(values, math.Sin(angle), -math.Cos(angle))
	}
	return testpath.Of(2, values...)
}

func BenchmarkMainTheorem(b *testing.B) {
	const pieces = 2048
	arc := flatArc()
	guarantee := testkit.Must(symmetrize.Theorem(arc, pieces))
	for _, literal := range []bool{false, true} {
		b.Run(fmt.Sprintf("literal=%v", literal), func(b *testing.B) {
			var result invert.Result
			for b.Loop() {
				result = symmetrized(arc, pieces, invert.SymmetrizeOptions{Literal: literal})
			}
			gap := testkit.Must(symmetrize.VelocityError(arc, result.Path))
			if !guarantee.Holds || !(gap <= guarantee.Bound) || result.Warnings != nil {
				b.Errorf("the error is %v under %+v, with the warnings %q", gap, guarantee, result.Warnings)
			}
			reportMemory(b)
			b.ReportMetric(gap*1e9, "error×1e9")
			b.ReportMetric(guarantee.Bound, "bound")
		})
	}
}
