package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

// exampleDepths are those of a file's signatures, unless one is asked for.
var exampleDepths = []int{3, 4, 5, 6, 8}

// reportExamples writes a Markdown table of a file's errors at each depth, without and with examples.
func (r request) reportExamples(ctx context.Context, out io.Writer) error {
	if len(r.files) != 1 {
		return errors.New("-examples takes one file to invert")
	}
	examples, err := datasets.Load(r.examples, r.reading)
	if err != nil {
		return err
	}
	depths := exampleDepths
	if r.given["depth"] {
		depths = []int{r.depth}
	}
	var rows []scoredRow
	for _, r.depth = range depths {
		cases, err := r.cases()
		if err != nil {
			return err
		}
		c := r.cut(cases[0])
		for _, given := range [][]sigops.Path{nil, examples.Paths()} {
			row := scoredRow{name: fmt.Sprintf("depth %d, %d examples", r.depth, len(given))}
			for _, s := range c.paths {
				scored, err := c.score(ctx, s, invert.Options{Method: invert.Auto, Examples: given})
				if err != nil {
					return fmt.Errorf("%s: %w", row.name, err)
				}
				row.scores = append(row.scores, scored)
			}
			rows = append(rows, row)
		}
	}
	columns := slices.Concat(uncertaintyColumns(), []line{
		mean("Mean error", func(s score) float64 { return s.distance }),
		count("Matched", func(s score) bool { return s.matched }),
		quantile("Median ms", 0.5, milliseconds),
	})
	return writeScores(out, fmt.Sprintf("Of %d paths", len(rows[0].scores)), columns, rows)
}

// reportSamples writes a Markdown table of how well the samples of each case match, and how far they differ.
func (r request) reportSamples(ctx context.Context, out io.Writer) error {
	cases, err := r.cases()
	if err != nil {
		return err
	}
	var rows []scoredRow
	for _, c := range cases {
		row := scoredRow{name: c.name}
		for _, s := range r.cut(c).paths {
			scores, err := scoreSamples(ctx, s, r.samples)
			if err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
			row.scores = append(row.scores, scores...)
		}
		rows = append(rows, row)
	}
	distance := func(s score) float64 { return s.distance }
	columns := []line{
		among("Matched", func(s score) bool { return s.matched }, func(score) bool { return true }),
		quantile("Median distance to the nearest other", 0.5, distance),
		quantile("Least", 0, distance),
		quantile("Median ms for all", 0.5, milliseconds),
	}
	return writeScores(out, fmt.Sprintf("%d samples of each path", r.samples), columns, rows)
}

// scoreSamples returns a score for each sample of a path's signature. Its distance is to the nearest other sample.
func scoreSamples(ctx context.Context, s sample, wanted int) ([]score, error) {
	sig, err := sigops.Signature(s.path, s.depth)
	if err != nil {
		return nil, err
	}
	began := processorTime()
	result, err := invert.Invert(ctx, sig, invert.Options{Samples: wanted})
	if err != nil {
		return nil, err
	}
	elapsed := processorTime() - began
	scores := make([]score, len(result.Samples))
	for i, drawn := range result.Samples {
		scores[i] = score{matched: drawn.Verdict == invert.Matched, distance: math.Inf(1), elapsed: elapsed}
		for j, other := range result.Samples[:i] {
			distance, err := sigops.ReconstructionError(drawn.Path, other.Path)
			if err != nil {
				return nil, err
			}
			scores[i].distance = min(scores[i].distance, distance)
			scores[j].distance = min(scores[j].distance, distance)
		}
	}
	return scores, nil
}
