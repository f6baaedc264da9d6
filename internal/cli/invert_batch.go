package cli

import (
	"cmp"
	"strconv"

	"github.com/go-gota/gota/series"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/invert"
)

// An invertedBatch is what came of inverting a table: a result or a failure for each row.
type invertedBatch struct {
	table    datasets.SignatureTable
	options  invert.Options
	results  []invert.Result
	failures []error
}

// newInvertedBatch puts the library's messages in the command's words, and gives
// each failure a result with no path. It changes both slices.
func newInvertedBatch(
	table datasets.SignatureTable, options invert.Options, results []invert.Result, failures []error,
) invertedBatch {
	for i, failure := range failures {
		result := &results[i]
		if failure != nil {
			failures[i] = flagError{failure}
			*result = invert.Result{Method: options.Method, Verdict: invert.Unmatched, Stop: failure.Error()}
		}
		result.Stop = withFlags(result.Stop)
		for k, warning := range result.Warnings {
			result.Warnings[k] = withFlags(warning)
		}
	}
	return invertedBatch{table, options, results, failures}
}

// lost returns the number of failures.
func (b invertedBatch) lost() int {
	count := 0
	for _, failure := range b.failures {
		if failure != nil {
			count++
		}
	}
	return count
}

// id returns what the column path holds for a row: its number, or with --restore the file's id.
func (b invertedBatch) id(row int) string {
	number := strconv.Itoa(row)
	if !b.options.Restore {
		return number
	}
	return cmp.Or(b.table.IDs[row], number)
}

// name is id for a message. An id that is not a number is quoted.
func (b invertedBatch) name(row int) string {
	id := b.id(row)
	if _, err := strconv.Atoi(id); err != nil {
		return strconv.Quote(id)
	}
	return id
}

// writeReport writes a row for each result, under the same ids as the paths.
func (b invertedBatch) writeReport(console *Console, out string) error {
	report, err := frames.Results(b.results, nil)
	if err != nil {
		return err
	}
	if b.options.Restore {
		ids := make([]string, len(b.results))
		for i := range ids {
			ids[i] = b.id(i)
		}
		report = report.Mutate(series.New(ids, series.String, "path"))
	}
	return console.writeFrame(out, report)
}
