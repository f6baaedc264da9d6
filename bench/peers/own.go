package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"runtime"
	"slices"
	"time"

	"github.com/sigbook/sigbook/sigops"
)

// peakTrials is how many times in each round the multiply-add rate is measured.
// The highest counts.
const peakTrials = 20

func (w workload) signatureCall(ctx context.Context) func() error {
	return discarding(func() ([]sigops.Tensor, error) { return w.signatures(ctx) })
}

// printShare prints the part of one core's multiply-add rate that Horner's rule
// reaches at its best. It times paths that gain nothing from shuffle identities,
// so that every multiply-add that is counted is also done.
func printShare(ctx context.Context, out io.Writer, shapes []shape, rounds int) error {
	peak := 0.0
	for range peakTrials * rounds {
		peak = max(peak, multiplyAddRate())
	}
	if peak == 0 {
		return nil
	}
	var lines [][]string
	for _, s := range shapes {
		w, err := newWalks(s, true)
		if err != nil {
			return err
		}
		times := make([]float64, rounds)
		for i := range times {
			if times[i], err = timeOn(1, w.signatureCall(ctx)); err != nil {
				return err
			}
		}
		best := slices.Min(times)
		rate := s.multiplyAdds() / best
		lines = append(lines, []string{
			s.String(), milliseconds(best), fmt.Sprintf("%.1f", rate/1e9), fmt.Sprintf("%.0f%%", 100*rate/peak),
		})
	}
	share := fmt.Sprintf("Share of the peak, %.1f", peak/1e9)
	header := []string{shapeHeader, "Best time", "Multiply-adds per ns", share}
	printTable(out, "Share of the multiply-add rate", header, lines)
	return nil
}

// printScaling prints the cost of ten times the points, and of ten times the paths.
func printScaling(ctx context.Context, out io.Writer, shapes []shape, rounds int) error {
	var lines [][]string
	for _, s := range shapes {
		log.Printf("scaling (%v)", s)
		fields := []string{s.String()}
		morePoints, morePaths := s, s
		morePoints.points *= 10
		morePaths.paths *= 10
		for _, larger := range []shape{morePoints, morePaths} {
			factor, err := growth(ctx, s, larger, rounds)
			if err != nil {
				return err
			}
			fields = append(fields, fmt.Sprintf("× %.1f", factor))
		}
		lines = append(lines, fields)
	}
	printTable(out, "Scaling", []string{shapeHeader, "Ten times the points", "Ten times the paths"}, lines)
	return nil
}

// growth returns how many times more processor time one thread takes for the
// larger shape. A machine's speed drifts, so that is the median over pairs of
// bursts that are equally long.
func growth(ctx context.Context, small, large shape, rounds int) (float64, error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	base, baseErr := newWorkload(small)
	grown, grownErr := newWorkload(large)
	if err := errors.Join(baseErr, grownErr); err != nil {
		return 0, err
	}
	factors := make([]float64, rounds)
	for i := range factors {
		long, longErr := timeBurst(processorTime, burst, grown.signatureCall(ctx))
		short, shortErr := timeBurst(processorTime, max(burst, time.Duration(long*1e9)), base.signatureCall(ctx))
		if err := errors.Join(longErr, shortErr); err != nil {
			return 0, err
		}
		factors[i] = long / short
	}
	return median(factors), nil
}
