package columns

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/prose"
)

func (r *reader) titles(columns []int) string {
	var names []string
	for _, j := range columns[:min(len(columns), field.Listed+1)] {
		names = append(names, cmp.Or(r.Columns[j].Name, fmt.Sprint("column ", j+1)))
	}
	return field.List(names)
}

// report says what the columns were taken for, unless the user chose it all.
func (r *reader) report(channels string) {
	var parts []string
	used := make([]bool, len(r.Columns))
	role := func(role string, chosen bool, columns ...int) {
		columns = slices.DeleteFunc(slices.Clone(columns), func(j int) bool { return j < 0 })
		for _, j := range columns {
			used[j] = true
		}
		if !chosen && len(columns) > 0 {
			parts = append(parts, role+" "+r.titles(columns))
		}
	}
	switch r.grouping.rule {
	case byRecord:
		parts = append(parts, "a path in each row's lists")
	case byRestart:
		role("a new path at each restart of", r.options.ID != "", r.grouping.columns...)
	case byHeading:
		role("id, from the first row of each path,", false, r.grouping.columns...)
	default:
		role("id", r.options.ID != "", r.grouping.columns...)
	}
	times := r.timeColumns()
	role("time", r.options.Time != "" && len(times) <= strings.Count(r.options.Time, ",")+1, times...)
	role("label", r.options.Label != "", r.label)
	role("strokes", false, r.stroke)
	role("channels", r.options.Channels != nil || channels != "", r.channels...)
	if channels != "" {
		parts = append(parts, channels)
	}
	unused := slices.DeleteFunc(upTo(len(r.Columns)), func(j int) bool { return used[j] })
	role("left out", r.options.Channels != nil, unused...)
	if len(parts) > 0 {
		r.notes.Add("guessed the columns: %s", strings.Join(parts, "; "))
	}
}

// reportDoubts gives the reasons for what the columns' behaviour settled, and the options for other readings.
func (r *reader) reportDoubts(found reading) {
	var others []string
	for _, rival := range found.rivals {
		others = append(others, r.describe(rival))
	}
	if others != nil {
		r.notes.Add("the table could also be read %s (Options.ID)", strings.Join(others, ", or "))
	}
	if r.mayBeSeries() {
		r.notes.Add("if each row is a class and a series, set --dim 1 --label 1 (Options.Dim, Options.Label)")
	}
	if found.unnamedTime {
		r.notes.Add("took %s for the time, as it moves one way along each path; "+
			"if it is a channel, set --time none (Options.Time)", r.Title(found.time.columns[0]))
	}
	if r.options.Channels != nil {
		return
	}
	var reasons []string
	for _, j := range slices.Sorted(maps.Keys(found.excluded)) {
		if len(reasons) < field.Listed && !slices.Contains(r.grouping.columns, j) {
			reasons = append(reasons, fmt.Sprintf("%s is %s", r.Title(j), found.excluded[j]))
		}
	}
	if len(reasons) > 0 {
		r.notes.Add("%s; to take any such column as a channel, set --channels (Options.Channels)",
			strings.Join(reasons, ", "))
	}
	r.reportSuspects(found.suspects)
}

// describe says what a partition gives, and which option selects it.
func (r *reader) describe(p *partition) string {
	if p.paths == 1 {
		return "as one path, with --id " + raw.None
	}
	id := r.argument(p.columns)
	if p.rule == byRestart {
		id = restartPrefix + id
	}
	if !p.whole {
		return "with --id " + id
	}
	return fmt.Sprintf("as %s, with --id %s", prose.Count(p.paths, "path"), id)
}

// reportSuspects names the channels that behave as something else would, in a note for each behaviour.
func (r *reader) reportSuspects(suspects map[int]reason) {
	behaviours := map[reason]string{
		counter:     "counts up like an index",
		secondClock: "rises like a clock",
		partOfDate:  "follows the calendar",
		attribute:   "is constant along each path",
		fixedID:     "never changes",
	}
	for _, why := range slices.Sorted(maps.Keys(behaviours)) {
		columns := slices.DeleteFunc(slices.Sorted(maps.Keys(suspects)), func(j int) bool {
			return suspects[j] != why || !slices.Contains(r.channels, j)
		})
		if len(columns) == 0 || len(r.channels) == 1 {
			continue
		}
		subject := r.Title(columns[0])
		if len(columns) > 1 {
			subject = "each of the columns " + r.titles(columns)
		}
		option := "--channels (Options.Channels)"
		if why == secondClock && r.time == nil {
			option = fmt.Sprintf("--time %s (Options.Time) or %s", r.argument(columns[:1]), option)
		}
		r.notes.Add("%s %s, but was taken as a channel; to leave it out, set %s", subject, behaviours[why], option)
	}
}

// argument spells columns for an option, so that they can be pasted into a shell. A name that
// is not a plain word, or is not the column's alone, gives way to its number.
func (r *reader) argument(columns []int) string {
	special := func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsDigit(c) && !strings.ContainsRune("_-.", c)
	}
	names := r.Names()
	var words []string
	for _, j := range columns {
		name := names[j]
		plain := name != "" && name[0] != '-' && !strings.ContainsFunc(name, special) && !raw.IsNone(name)
		if !plain || slices.Index(names, name) != j || slices.Contains(names[j+1:], name) {
			name = strconv.Itoa(j + 1)
		}
		words = append(words, name)
	}
	return strings.Join(words, ",")
}
