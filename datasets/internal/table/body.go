package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/sigbook/sigbook/datasets/internal/field"
)

// A body has the kind of each column, judged by rows well below any title.
type body []Kind

func bodyOf(rows []Row) body {
	rows = belowPreamble(rows, bodyRows)
	if len(rows) == 0 {
		return nil
	}
	// One overlong row should be an error of its own, and not widen the table.
	widths := make([]int, len(rows))
	filled := 0
	for i, row := range rows {
		widths[i] = len(row.Fields)
		filled = max(filled, filledWidth(row.Fields))
	}
	slices.Sort(widths)
	kinds := make(body, min(filled, widths[len(widths)/2]))
	for j := range kinds {
		kinds[j] = columnKind(rows, j)
	}
	return kinds
}

// tally counts a row's fields that are values and that are words, in the columns
// that hold values.
func (b body) tally(row Row) (values, words, columns int) {
	for j, kind := range b {
		if kind >= Words {
			continue
		}
		columns++
		if j >= len(row.Fields) {
			continue
		}
		// A word of a signature, such as (1,2), also spells a negative number.
		found := kindOf(row.Fields[j])
		switch {
		case found == kind && !strings.HasPrefix(row.Fields[j], "("):
			values++
		case found < Missing:
			words++
		}
	}
	return values, words, columns
}

func (b body) isData(row Row) bool {
	values, words, _ := b.tally(row)
	return mostlyValues(values, words)
}

func mostlyValues(values, words int) bool { return values >= words && values > 0 }

// isTitle reports whether a row is words that fill little of the table's width.
func (b body) isTitle(row Row) bool {
	if kindOf(row.Fields[0]) != Words || b.isData(row) || len(b) <= 1 {
		return false
	}
	width := filledWidth(row.Fields)
	sparse := 2*distinct(row.Fields) <= len(b) && width < len(b)
	return sparse && (b[0] != Words || width == 1)
}

// preamble counts the rows that stand above a table with no header. They are titles, and between
// a title and rows of full width, any misfits.
func (b body) preamble(rows []Row) int {
	first := 0
	for first < len(rows)-1 && b.isTitle(rows[first]) {
		first++
	}
	titles := first
	for titles > 0 && first < min(len(rows)-1, mostPreamble) && b.isMisfit(rows[first]) {
		first++
	}
	if slices.ContainsFunc(rows[first:], func(row Row) bool { return len(row.Fields) < len(b) }) {
		return titles
	}
	return first
}

// isMisfit reports whether a row has another width than the table, and either words or a single field.
func (b body) isMisfit(row Row) bool {
	_, words, _ := b.tally(row)
	alone := len(row.Fields) == 1 && len(b) > 2
	return alone || len(row.Fields) != len(b) && words > 0 || b.isTitle(row)
}

// header returns the index of the row that best names the columns, or -1. A row
// scores 2 for each distinct name, and 1 more if it has a usual one. The later row wins a tie.
func (b body) header(rows []Row) int {
	best, bestScore := -1, 0
	for i, row := range rows[:min(len(rows), mostPreamble)] {
		values, words, columns := b.tally(row)
		if columns == 0 {
			return 0 // no values at all: the caller will say so
		}
		belowBest := best >= 0 && rows[best].Line+1 == row.Line
		belowFullHeader := belowBest && bestScore >= 2*len(b)
		fullOfValues := values == columns && 2*filledWidth(row.Fields) > len(b)
		if mostlyValues(values, words) && (fullOfValues || belowFullHeader) {
			break
		}
		if words <= values || b.isTitle(row) {
			continue
		}
		units := belowBest && b.isUnits(row) && looksLikeUnits(row.Fields)
		faultyData := belowFullHeader && slices.ContainsFunc(row.Fields, hasNumber)
		if units || faultyData {
			continue
		}
		score := 2 * distinct(row.Fields)
		if slices.ContainsFunc(row.Fields, isUsualName) {
			score++
		}
		if score >= bestScore {
			best, bestScore = i, score
		}
	}
	return best
}

func distinct(fields []string) int {
	seen := map[string]bool{}
	for _, text := range fields {
		seen[text] = true
	}
	delete(seen, "")
	return len(seen)
}

const (
	usualNames = "id path x y z t time date timestamp label class value lat lon latitude longitude"
	usualUnits = "- s ms sec min h m mm cm km ft px deg rad g kg kt kts mb hpa pa v mv hz usd eur utc text unit units"
)

func isUsualName(text string) bool {
	return field.OneOf(field.Key(text), usualNames)
}

// isUnits reports whether a row below the header has only words where values belong, or nothing
// but dashes. Words with digits are faulty data, unless one stands in every column, as a ticker does.
func (b body) isUnits(row Row) bool {
	values, words, _ := b.tally(row)
	if values > 0 {
		return false
	}
	if words > 2 && distinct(row.Fields[1:]) == 1 {
		return true
	}
	joined := strings.Join(row.Fields, "")
	onlyDashes := len(joined) > 1 && strings.Trim(joined, "-–—") == ""
	return (words > 0 || onlyDashes) && !slices.ContainsFunc(row.Fields, hasNumber)
}

// hasNumber reports whether text has digits other than a power, as in m/s2 or s^-1.
func hasNumber(text string) bool {
	previous := ' '
	for _, r := range text {
		if unicode.IsDigit(r) && !unicode.IsLetter(previous) && !strings.ContainsRune("^-", previous) {
			return true
		}
		previous = r
	}
	return false
}

func looksLikeUnits(fields []string) bool {
	return !slices.ContainsFunc(fields, func(text string) bool {
		return text != "" && !strings.ContainsAny(text, "([/%°$€") && !field.OneOf(strings.ToLower(text), usualUnits)
	})
}
