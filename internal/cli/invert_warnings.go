package cli

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/sigops/invert"
)

const (
	// mostWarnings is how many lost paths get a line of their own, and how many kinds of doubt do.
	mostWarnings = 20
	// mostAlike is how many other paths a warning names, if it holds for them too.
	mostAlike = 10
)

// warnings names every path that was lost, and gives each kind of doubt once.
func (b invertedBatch) warnings() []string {
	var doubts doubtList
	// The least certain path speaks for those that are like it.
	rows := make([]int, len(b.results))
	for row := range rows {
		rows[row] = row
	}
	slices.SortStableFunc(rows, func(i, j int) int {
		return cmp.Compare(b.results[j].Uncertainty, b.results[i].Uncertainty)
	})
	for _, row := range rows {
		if b.failures[row] == nil {
			doubts.add(row, b.doubts(b.results[row]))
		}
	}
	return slices.Concat(b.losses(), doubts.lines(b.name), b.idWarnings())
}

func (b invertedBatch) losses() []string {
	var lines, others []string
	for row, failure := range b.failures {
		switch {
		case failure == nil:
		case len(lines) < mostWarnings:
			lines = append(lines, fmt.Sprintf("path %s is left out: %v", b.name(row), failure))
		default:
			others = append(others, b.name(row))
		}
	}
	if others != nil {
		lines = append(lines, "also left out, for the reasons that --report gives: "+strings.Join(others, ", "))
	}
	return lines
}

// doubts returns what to say of a result, each in words that follow the path's name.
func (b invertedBatch) doubts(result invert.Result) []string {
	var doubts []string
	if result.Verdict == invert.Unmatched {
		doubts = append(doubts, fmt.Sprintf(" is unmatched, with residual %.2g (%s)", result.Residual, result.Stop))
	} else if result.Reason == invert.WorkLimit || result.Reason == invert.TimeLimit {
		doubts = append(doubts, fmt.Sprintf(" matches, but its search was cut short (%s)", result.Stop))
	}
	if result.Doubtful() {
		summary := withFlags(result.Summary())
		doubts = append(doubts, fmt.Sprintf(" has uncertainty %.2g. %s", result.Uncertainty, summary))
	}
	for _, warning := range result.Warnings {
		doubts = append(doubts, ": "+warning)
	}
	if b.options.Samples > 0 && len(result.Samples) == 0 {
		doubts = append(doubts, " has no samples, so its one sample is the best path found")
	}
	unmatched := 0
	for _, sample := range result.Samples {
		if sample.Verdict == invert.Unmatched {
			unmatched++
		}
	}
	if unmatched > 0 {
		doubts = append(doubts, fmt.Sprintf(" has unmatched samples: %d of %d", unmatched, len(result.Samples)))
	}
	return doubts
}

// idWarnings says where the column path would mislead a join.
func (b invertedBatch) idWarnings() []string {
	seen := map[string]bool{}
	for row, id := range b.table.IDs {
		number, err := strconv.Atoi(id)
		switch {
		case !b.options.Restore && err == nil && number != row:
			return []string{fmt.Sprintf("the paths are numbered from 0, so path %d is the one whose id is %s, "+
				"and a join on path would pair the wrong ones; --restore keeps the file's ids", row, id)}
		case b.options.Restore && seen[b.id(row)]:
			return []string{fmt.Sprintf("several signatures have the id %s, so their paths share it", b.name(row))}
		}
		seen[b.id(row)] = true
	}
	return nil
}

// numbered reports whether each row's id is its number.
func (b invertedBatch) numbered() bool {
	for row := range b.results {
		if b.id(row) != strconv.Itoa(row) {
			return false
		}
	}
	return true
}

// A doubtList gathers the doubts of many rows. Those that differ only in their figures are of one kind.
type doubtList struct {
	kinds []*doubt
	index map[string]*doubt
}

// A doubt has the words for its first row, and the other rows of which much the same is true.
type doubt struct {
	text   string
	row    int
	others []int
}

var figures = regexp.MustCompile(`[-+]?\d[\d,]*(\.\d+)?(e[-+]?\d+)?`)

func (l *doubtList) add(row int, texts []string) {
	if l.index == nil {
		l.index = map[string]*doubt{}
	}
	for _, text := range texts {
		key := figures.ReplaceAllString(text, "0")
		kind := l.index[key]
		switch {
		case kind == nil:
			l.index[key] = &doubt{text: text, row: row}
			l.kinds = append(l.kinds, l.index[key])
		case kind.row == row:
			// Two doubts of one path are not each other's repeats.
			l.kinds = append(l.kinds, &doubt{text: text, row: row})
		case len(kind.others) == 0 || kind.others[len(kind.others)-1] != row:
			kind.others = append(kind.others, row)
		}
	}
}

func (l *doubtList) lines(name func(row int) string) []string {
	var lines []string
	for _, kind := range l.kinds[:min(len(l.kinds), mostWarnings)] {
		lines = append(lines, "path "+name(kind.row)+kind.text+kind.alike(name))
	}
	if len(l.kinds) > mostWarnings {
		lines = append(lines, "there are more warnings, which --report lists")
	}
	return lines
}

// alike names the first few of the other rows.
func (d *doubt) alike(name func(row int) string) string {
	if len(d.others) == 0 {
		return ""
	}
	slices.Sort(d.others)
	var names []string
	for _, row := range d.others[:min(len(d.others), mostAlike)] {
		names = append(names, name(row))
	}
	list := strings.Join(names, ", ")
	if len(d.others) > mostAlike {
		list += ", …; --report lists them all"
	}
	return fmt.Sprintf(" (Likewise %s: %s)", prose.Count(len(d.others), "other path"), list)
}
