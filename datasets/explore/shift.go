package explore

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/learn"
)

// A Shift is the evidence that two samples of paths differ. Its report draws the statistic beside
// those of the permutations, and lists the features whose means differ most.
type Shift struct {
	Report
	// MMD is the unbiased estimate of the squared maximum mean discrepancy.
	MMD float64
	// PValue is the chance of so large an MMD if both samples come from one process.
	PValue float64
}

const (
	// significance is the level at which the report calls a difference.
	significance = 0.05
	// mostDifferences is how many features it lists.
	mostDifferences = 8
)

// MMDTest asks whether two datasets come from one process, as [learn.MMDTest] does.
func MMDTest(ctx context.Context, first, second datasets.Dataset, options learn.MMDOptions) (Shift, error) {
	xs, err := tracksOf(first)
	if err != nil {
		return Shift{}, fmt.Errorf("the first sample: %w", err)
	}
	ys, err := align(second, channelNames(first), "the first sample")
	if err != nil {
		return Shift{}, fmt.Errorf("the second sample: %w", err)
	}
	pooled := datasets.Dataset{Tracks: slices.Concat(first.Tracks, second.Tracks)}
	found, err := learn.MMDTest(ctx, xs, ys.tracks, options)
	if err != nil {
		return Shift{}, named(err, pooled)
	}
	s := Shift{Report: Report{Warnings: ys.warnings}, MMD: found.MMD, PValue: found.PValue}
	s.Text = choose(s.PValue <= significance, "The samples differ", "The test finds no difference between the samples")
	s.Text += fmt.Sprintf(" at the %g%% level: the p-value is %.3g", 100*significance, s.PValue)
	if s.PValue == 1/float64(len(found.Permuted)+1) {
		s.Text += fmt.Sprintf(", the least that %d permutations can show", len(found.Permuted))
	}
	s.Text += fmt.Sprintf(". The squared MMD between the %d and the %d paths is %.3g", len(xs), len(ys.tracks), s.MMD)
	s.Text += choose(options.Kernel != nil, ", by the signature kernel.", fmt.Sprintf(", at %v.", found.Recipe))
	if windowOverlap(first) > 0 || windowOverlap(second) > 0 {
		s.Warnings = append(s.Warnings, "the paths are windows that overlap, but the test needs independent ones, "+
			"so the p-value is too small: cut windows with a step as long as they are")
	}
	var rows [][]any
	for _, j := range highest(magnitudes(found.Differences), mostDifferences) {
		rows = append(rows, []any{found.Columns[j].Word, found.Columns[j].Window(), found.Differences[j]})
	}
	var tableErr error
	if rows != nil {
		s.Table, tableErr = frames.FromRows([]string{"word", "window", "second − first, in deviations"}, rows...)
	}
	s.Figure, err = drawHistograms(
		plotting.LineOptions{Title: "Permutation test", X: "squared MMD", Y: "share of permutations"},
		"the samples as they are", s.MMD, plotting.Series{Name: "paths dealt out at random", X: found.Permuted})
	return s, cmp.Or(tableErr, err)
}
