package main

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/sigbook/sigbook/sigops/invert"
)

const (
	// A result should be doubtful if its error is over largeError, and not if it is under smallError.
	largeError, smallError = 0.1, 0.01
	// An error under roundingError counts as that much, so that a ratio to it is finite.
	roundingError = 1e-12
)

// uncertaintyDepths are those of a file's signatures, unless one is asked for.
var uncertaintyDepths = []int{4, 6, 8}

// among counts the scores that pass a test, of those that pass another.
func among(name string, counts, of func(score) bool) line {
	return line{name, func(scores []score) string {
		both := func(s score) bool { return of(s) && counts(s) }
		return count("", both).of(scores) + " of " + count("", of).of(scores)
	}}
}

func uncertaintyColumns() []line {
	doubtful := func(s score) bool { return s.doubtful }
	return []line{
		quantile("Median error", 0.5, func(s score) float64 { return s.distance }),
		among("Doubtful, of errors over 0.1", doubtful, func(s score) bool { return s.distance > largeError }),
		among("Doubtful, of errors under 0.01", doubtful, func(s score) bool { return s.distance < smallError }),
		among("Bounds the error",
			func(s score) bool { return s.uncertainty >= s.distance }, func(score) bool { return true }),
		quantile("Median ratio", 0.5, func(s score) float64 { return s.uncertainty / max(s.distance, roundingError) }),
	}
}

// uncertaintyCases is cases, at each depth that the table has.
func (r request) uncertaintyCases() ([]trial, error) {
	if len(r.files) == 0 || r.given["depth"] {
		return r.cases()
	}
	var all []trial
	for _, file := range r.files {
		for _, depth := range uncertaintyDepths {
			one := r
			one.files, one.depth = []string{file}, depth
			cases, err := one.cases()
			if err != nil {
				return nil, err
			}
			all = append(all, cases...)
		}
	}
	return all, nil
}

// reportUncertainty writes a Markdown table for each method, with a row for each case.
func (r request) reportUncertainty(ctx context.Context, out io.Writer) error {
	cases, err := r.uncertaintyCases()
	if err != nil {
		return err
	}
	if !r.given["methods"] {
		r.methods = []invert.Method{invert.Auto}
	}
	for _, method := range r.methods {
		var rows []scoredRow
		var all []score
		for _, c := range cases {
			// A stretched path's uncertainty is a share of another size than its error is.
			if c.stretch != 0 {
				continue
			}
			scores, err := r.cut(c).measure(ctx, method)
			if err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
			rows = append(rows, scoredRow{c.name, scores})
			all = slices.Concat(all, scores)
		}
		rows = append(rows, scoredRow{"all", all})
		if err := writeScores(out, string(method), uncertaintyColumns(), rows); err != nil {
			return err
		}
	}
	return nil
}
