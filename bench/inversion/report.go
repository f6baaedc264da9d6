package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"gonum.org/v1/gonum/stat"

	"github.com/sigbook/sigbook/sigops/invert"
)

// fewPaths is the most that get a row each.
const fewPaths = 6

// A line of a table sums up one method's scores, of which there is at least one.
type line struct {
	name string
	of   func(scores []score) string
}

// over sums up the scores where the method applied. A dash means that there are none.
func (l line) over(scores []score) string {
	applied := slices.DeleteFunc(slices.Clone(scores), func(s score) bool { return s.refused })
	if len(applied) == 0 {
		return "–"
	}
	return l.of(applied)
}

func quantile(name string, share float64, value func(score) float64) line {
	return line{name, func(scores []score) string {
		values := make([]float64, len(scores))
		for i, s := range scores {
			values[i] = value(s)
		}
		slices.Sort(values)
		return number(stat.Quantile(share, stat.Empirical, values, nil))
	}}
}

func mean(name string, value func(score) float64) line {
	return line{name, func(scores []score) string {
		sum := 0.0
		for _, s := range scores {
			sum += value(s)
		}
		return number(sum / float64(len(scores)))
	}}
}

func count(name string, counts func(score) bool) line {
	return line{name, func(scores []score) string {
		return fmt.Sprint(len(scores) - len(slices.DeleteFunc(slices.Clone(scores), counts)))
	}}
}

func number(value float64) string {
	switch {
	case math.IsInf(value, 1):
		return "turns back"
	case value >= 10:
		return fmt.Sprintf("%.0f", value)
	}
	return fmt.Sprintf("%.2g", value)
}

func milliseconds(s score) float64 { return 1000 * s.elapsed.Seconds() }

func (c trial) lines() []line {
	distance := func(s score) float64 { return s.distance }
	var lines []line
	if len(c.paths) > fewPaths {
		lines = []line{
			count("applies to", func(score) bool { return true }),
			quantile("median error", 0.5, distance),
			mean("mean error", distance),
			quantile("worst error", 1, distance),
			count("within 0.05", func(s score) bool { return s.distance <= 0.05 }),
			count("vertices within 1e-6", func(s score) bool { return s.vertex <= 1e-6 }),
			count("vertices within 1e-9", func(s score) bool { return s.vertex <= 1e-9 }),
		}
	}
	if c.series {
		lines = append(lines, quantile("worst RMS ÷ polynomial's", 1, func(s score) float64 { return s.ratio }))
	}
	return append(lines,
		count("matched", func(s score) bool { return s.matched }),
		count("matched, beyond 0.1", func(s score) bool { return s.matched && s.distance > 0.1 }),
		quantile("median ms", 0.5, milliseconds),
		mean("mean ms", milliseconds),
		quantile("worst ms", 1, milliseconds))
}

// report writes a Markdown table with a column for each method. A dash means
// that the method does not apply.
func report(out io.Writer, c trial, methods []invert.Method, scores [][]score) error {
	var text strings.Builder
	row := func(name string, cell func(method int) string) { writeRow(&text, name, len(methods), cell) }
	row(fmt.Sprint("of ", len(c.paths)), func(m int) string { return string(methods[m]) })
	row("---", func(int) string { return "---" })
	for i := 0; i < len(c.paths) && len(c.paths) <= fewPaths; i++ {
		own := quantile(c.paths[i].name, 1, func(s score) float64 { return s.distance })
		row(own.name, func(m int) string { return own.over(scores[m][i : i+1]) })
	}
	for _, l := range c.lines() {
		row(l.name, func(m int) string { return l.over(scores[m]) })
	}
	return writeAligned(out, c.name+"\n\n"+text.String())
}

func writeRow(text *strings.Builder, name string, columns int, cell func(column int) string) {
	text.WriteString("| " + name)
	for column := range columns {
		text.WriteString("\t| " + cell(column))
	}
	text.WriteString("\t|\n")
}

// writeAligned writes rows with their columns lined up, and then a blank line.
func writeAligned(out io.Writer, rows string) error {
	table := tabwriter.NewWriter(out, 0, 0, 1, ' ', 0)
	if _, err := fmt.Fprintln(table, rows); err != nil {
		return err
	}
	return table.Flush()
}

// A scoredRow is the scores that one row of a table sums up.
type scoredRow struct {
	name   string
	scores []score
}

// writeScores writes a Markdown table with a title in its corner.
func writeScores(out io.Writer, title string, columns []line, rows []scoredRow) error {
	var text strings.Builder
	writeRow(&text, title, len(columns), func(i int) string { return columns[i].name })
	writeRow(&text, "---", len(columns), func(int) string { return "---" })
	for _, row := range rows {
		writeRow(&text, row.name, len(columns), func(i int) string { return columns[i].over(row.scores) })
	}
	return writeAligned(out, text.String())
}
