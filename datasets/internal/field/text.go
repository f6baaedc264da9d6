// Package field reads the numbers, dates and names in a table's fields as people
// spell them, and quotes fields in messages. A field is one value of a row.
package field

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// CoordinateNames are the keys of the usual names of a position's parts.
const CoordinateNames = "x y z lat lon lng latitude longitude"

// Key reduces a name to its letters and digits in lower case, so that "Track ID"
// and "track_id" compare equal.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFC.String(name))
}

// Quote quotes text for a message, shortened if it is long.
func Quote(text string) string {
	const most = 40 // characters
	runes := []rune(text[:min(len(text), utf8.UTFMax*(most+1))])
	if len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	return strconv.Quote(text)
}

// Listed is the most names that List shows.
const Listed = 12

// List quotes the first few names for a message.
func List(names []string) string {
	if len(names) == 0 {
		return "none"
	}
	var quoted []string
	for _, name := range names[:min(len(names), Listed)] {
		quoted = append(quoted, Quote(name))
	}
	if len(names) > Listed {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}

// Find returns the position of a name: the first that is equal, or else equal
// but for case, or else but for punctuation too. Failing those, name may be a
// position counted from 1. If nothing fits the result is -1.
func Find(names []string, name string) int {
	name = strings.TrimSpace(name)
	if name == "" {
		return -1
	}
	key := Key(name)
	for _, same := range []func(string) bool{
		func(other string) bool { return other == name },
		func(other string) bool { return strings.EqualFold(other, name) },
		func(other string) bool { return key != "" && Key(other) == key },
	} {
		at := slices.IndexFunc(names, same)
		if at >= 0 {
			return at
		}
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= len(names) {
		return number - 1
	}
	return -1
}

// Trim takes off the padding around a field.
func Trim(text string) string {
	if text == "" || isVisibleASCII(text[0]) && isVisibleASCII(text[len(text)-1]) {
		return text
	}
	return strings.TrimFunc(text, isPadding)
}

func isVisibleASCII(b byte) bool { return b > ' ' && b < utf8.RuneSelf }

// isPadding takes in NUL, the zero-width space and the end-of-file mark of DOS.
func isPadding(r rune) bool { return unicode.IsSpace(r) || r == 0 || r == '\u200b' || r == '\x1a' }

// Name gives the text of an id, label or column name, in memory of its own.
func Name(text string) string { return strings.Clone(norm.NFC.String(Unguard(text))) }

// OneOf reports whether key is one of the space-separated words.
func OneOf(key, words string) bool {
	for word := range strings.FieldsSeq(words) {
		if word == key {
			return true
		}
	}
	return false
}
