package table

import (
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
)

const (
	// mostFooterRows is how many totals and remarks may stand below the data. It leaves room for
	// every word of IsTotal and three remarks. More must then be remarks, whose missing values show.
	mostFooterRows = 11
	// After mostFooterWords false alarms, rows that look like a remark are taken for data.
	mostFooterWords = 100
)

// looksLikeFooter reports whether a row starts with a word such as "Total", or
// is a sentence alone in a wider table.
func (t *Table) looksLikeFooter(fields []string) bool {
	first := firstFilled(fields)
	if len(t.Columns) > 1 && filledWidth(fields) == 1 {
		return mayStartFooter(first) && !field.IsDate(first)
	}
	return !t.keepTotals && IsTotal(first)
}

func mayStartFooter(text string) bool {
	return text[0] >= 'A' && strings.Contains(text, " ") || IsTotal(text)
}

// IsTotal reports whether text is a word that starts a row of totals.
func IsTotal(text string) bool {
	if text == "" || text[0] < 'A' {
		return false
	}
	for _, word := range [...]string{"total", "totals", "grand total", "sum", "summe", "gesamt", "average", "mean"} {
		if text[0]|0x20 == word[0] && strings.EqualFold(strings.TrimSuffix(text, ":"), word) {
			return true
		}
	}
	return false
}
