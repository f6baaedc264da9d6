package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"runtime"
	"strconv"
	"strings"
)

func printTable(out io.Writer, title string, header []string, rows [][]string) {
	alignment := "|---|" + strings.Repeat("--:|", len(header)-1)
	fmt.Fprintf(out, "\n### %s\n\n| %s |\n%s\n", title, strings.Join(header, " | "), alignment)
	for _, fields := range rows {
		fmt.Fprintf(out, "| %s |\n", strings.Join(fields, " | "))
	}
}

const shapeHeader = "Paths, points, dimension, depth"

// milliseconds writes seconds as milliseconds, to three digits or a whole number.
func milliseconds(seconds float64) string {
	decimals := max(0, -1-int(math.Floor(math.Log10(seconds))))
	return strconv.FormatFloat(1000*seconds, 'f', decimals, 64)
}

// processorName returns the processor's model, or its architecture if that is unknown.
func processorName() string {
	info, err := os.ReadFile("/proc/cpuinfo")
	if err != nil {
		return runtime.GOARCH
	}
	match := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info)
	if match == nil {
		return runtime.GOARCH
	}
	return string(match[1])
}

func (c *comparison) printSetting(out io.Writer) {
	fmt.Fprintf(out, "%s, %d cores, %s kernels, %s on %s. Times are in milliseconds.\n",
		processorName(), runtime.NumCPU(), instructionSet(), runtime.Version(), runtime.GOOS)
	for _, p := range c.peers {
		if p.missing != nil {
			fmt.Fprintf(out, "\n%s %s would not install: %v\n", p.name, p.version(), p.missing)
		}
	}
}

// columns are the parts of a table that depend on its kind of work.
type columns struct {
	first  string   // the heading of the rows' labels
	last   []string // the headings after that of the ratio
	fields func(r row, index int) []string
}

var differenceColumns = columns{first: shapeHeader, last: []string{"Values differ"}, fields: differenceFields}

// printRows prints a table, with a column for each peer that can do its work.
func (c *comparison) printRows(out io.Writer, t table, rows []row) {
	header := []string{t.columns.first, "Threads", "sigbook"}
	var shown []int
	for i, p := range c.peers {
		if p.settings[t.work] != nil {
			header = append(header, p.name+" "+p.version())
			shown = append(shown, i)
		}
	}
	header = append(header, "Fastest peer ÷ sigbook")
	var lines [][]string
	var notes []string
	if t.remark != "" {
		notes = append(notes, "- "+t.remark)
	}
	for _, r := range rows {
		for i, e := range r.peers {
			if e.note != "" {
				notes = append(notes, fmt.Sprintf("- On (%s), %s %s.", r.label, c.peers[i].name, e.note))
			}
		}
		for index, threads := range threadCounts {
			fields := []string{r.label, strconv.Itoa(threads), milliseconds(median(r.ours[index]))}
			for _, i := range shown {
				fields = append(fields, c.timeField(c.peers[i], r.peers[i], index))
			}
			fields = append(fields, r.ratioField(index))
			lines = append(lines, append(fields, t.columns.fields(r, index)...))
		}
	}
	printTable(out, t.title, append(header, t.columns.last...), lines)
	if notes != nil {
		fmt.Fprintf(out, "\n%s\n", strings.Join(notes, "\n"))
	}
}

// failures returns an error for each library that failed or whose values are wrong.
func (c *comparison) failures(t table, rows []row) error {
	var all []error
	for _, r := range rows {
		if r.ourFailure != nil {
			all = append(all, fmt.Errorf("%s, (%s), sigbook: %w", t.title, r.label, r.ourFailure))
		}
		for i, e := range r.peers {
			if e.failure != nil && !errors.Is(e.failure, errTooSlow) {
				all = append(all, fmt.Errorf("%s, (%s), %s: %w", t.title, r.label, c.peers[i].name, e.failure))
			}
		}
	}
	return errors.Join(all...)
}

// ratioField gives the ratio, or why there is none.
func (r row) ratioField(index int) string {
	ratio := r.ratio(index)
	switch {
	case r.ourFailure != nil:
		return "sigbook failed its check"
	case ratio == 0:
		return "none ran"
	}
	return fmt.Sprintf("**%.2f**", ratio)
}

// differenceFields says how far the furthest peer is from us, and points to the
// notes if they explain that. A peer in float32 would hide the others, so it is given apart.
func differenceFields(r row, index int) []string {
	var parts []string
	for _, inFloat32 := range []bool{false, true} {
		furthest, found := r.furthest(index, inFloat32)
		switch {
		case !found:
		case furthest.note != "":
			parts = append(parts, offBy(furthest.difference)+" (peer's rounding, see below)")
		case inFloat32:
			parts = append(parts, offBy(furthest.difference)+" in float32")
		default:
			parts = append(parts, offBy(furthest.difference))
		}
	}
	return []string{cmp.Or(strings.Join(parts, ", and "), "unchecked")}
}

// furthest returns the worst agreement of the peers that ran in float32, or of the others.
func (r row) furthest(index int, inFloat32 bool) (worst agreement, found bool) {
	for _, e := range r.peers {
		if len(e.timing[index]) > 0 && e.float32 == inFloat32 && e.difference >= worst.difference {
			worst = e.agreement
			found = true
		}
	}
	return worst, found
}

// timeField gives a peer's time, or why there is none.
func (c *comparison) timeField(p *peer, e entry, index int) string {
	switch {
	case p.missing != nil:
		return "would not install"
	case errors.Is(e.failure, errDisagrees):
		return "disagrees"
	case len(e.timing[index]) > 0:
		return milliseconds(median(e.timing[index]))
	case errors.Is(e.failure, errTooSlow):
		return "over " + milliseconds(c.limit.Seconds())
	}
	return "failed"
}
