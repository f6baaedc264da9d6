package field

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// A Mark is a decimal mark, '.' or ',', or zero when it is not known.
type Mark byte

var (
	errNotNumber = errors.New("is not a number")
	errInfinite  = errors.New("is not finite")
	errTwoWays   = errors.New("could have a decimal comma or a thousands comma: " +
		"say which mark is decimal with --decimal (Options.Decimal)")
)

// IsMissing reports whether text is one of the usual ways to write no value.
func IsMissing(text string) bool {
	if text == "" {
		return true
	}
	if text[0] >= '0' && text[0] <= '9' {
		return false
	}
	switch strings.ToLower(text) {
	case "na", "n/a", "n.a.", "nan", "-nan", "nat", "null", "none", "<na>", "?", "-", "--", "–", "—", ".", `\n`,
		"#n/a", "#div/0!", "#value!", "#ref!", "#name?", "#num!", "#null!":
		return true
	}
	return false
}

// Number reads a finite number, or gives NaN for a missing one. The mark settles
// 1,234 and 1.234; other spellings settle themselves. An error completes a
// sentence whose subject is the text.
func Number(text string, mark Mark) (float64, error) {
	if mark != ',' || strings.IndexByte(text, '.') < 0 {
		if value, ok := shortDecimal(text); ok {
			return value, nil
		}
		value, err := strconv.ParseFloat(text, 64)
		if err == nil && !math.IsInf(value, 0) && !hasGoSyntax(text) {
			return value, nil
		}
	}
	if IsMissing(text) {
		return math.NaN(), nil
	}
	number, ok := spell(text)
	if !ok {
		value, _ := strconv.ParseFloat(text, 64)
		if math.IsInf(value, 0) {
			return 0, errInfinite
		}
		return 0, errNotNumber
	}
	return number.value(mark)
}

// shortDecimal is Clinger's fast path (1990). A float64 holds 15 digits exactly,
// and the power of ten too, so one division rounds correctly.
func shortDecimal(text string) (float64, bool) {
	const exactDigits = 15
	digits, negative := strings.CutPrefix(text, "-")
	if len(digits) == 0 || len(digits) > exactDigits || digits == "." {
		return 0, false
	}
	whole := int64(0)
	places := -1
	for i := range len(digits) {
		digit := digits[i] - '0'
		if digit <= 9 {
			whole = 10*whole + int64(digit)
		} else if digits[i] == '.' && places < 0 {
			places = len(digits) - 1 - i
		} else {
			return 0, false
		}
	}
	value := float64(whole) / math.Pow10(max(places, 0))
	if negative {
		value = -value
	}
	return value, true
}

// hasGoSyntax finds the spellings that strconv reads and data never means: 0x1p2 and 1_000.
func hasGoSyntax(text string) bool {
	return len(text) > 2 && (text[1]|0x20 == 'x' || text[2]|0x20 == 'x' || strings.IndexByte(text, '_') >= 0)
}

// IsNumber reports whether text spells a number with either decimal mark.
func IsNumber(text string) bool {
	value, err := Number(text, '.')
	return err == nil && !math.IsNaN(value) || errors.Is(err, errInfinite)
}

// MarkOf returns the decimal mark that text shows to be in use, if it shows one.
func MarkOf(text string) Mark {
	// Most numbers are plain, and need not be taken apart.
	whole, fraction, hasPoint := strings.Cut(strings.TrimPrefix(text, "-"), ".")
	if allDigits(whole) && allDigits(fraction) {
		if hasPoint && len(whole)+len(fraction) > 0 && !CouldBeThousands(text) {
			return '.'
		}
		return 0
	}
	number, ok := spell(text)
	if !ok {
		return 0
	}
	point := number.plain('.') != ""
	comma := number.plain(',') != ""
	switch {
	case point && !comma:
		return '.'
	case comma && !point:
		return ','
	}
	return 0
}

// A spelling is a number with its sign and units taken off.
type spelling struct {
	digits   string // with marks and spaces
	exponent string
	negative bool
	percent  bool
}

func spell(text string) (spelling, bool) {
	text = strings.Map(func(r rune) rune {
		switch r {
		case '−', '–':
			return '-'
		case '\u00a0', '\u202f', '\u2009', '\'', '’':
			return ' '
		case '$', '€', '£', '¥', '₹':
			return -1
		}
		return r
	}, width.Fold.String(text))
	var s spelling
	text, s.percent = strings.CutSuffix(strings.TrimSpace(text), "%")
	last := len(text) - 1
	switch {
	case last < 0:
		return s, false
	case text[0] == '(' && text[last] == ')':
		s.negative = true
		text = text[1:last]
	case text[0] == '-' || text[0] == '+':
		s.negative = text[0] == '-'
		text = text[1:]
	case text[last] == '-':
		s.negative = true
		text = text[:last]
	}
	s.digits = strings.TrimSpace(text)
	at := strings.IndexAny(s.digits, "eE")
	if at >= 0 {
		s.digits, s.exponent = s.digits[:at], s.digits[at:]
		if _, err := strconv.Atoi(s.exponent[1:]); err != nil {
			return s, false
		}
	}
	return s, strings.ContainsAny(s.digits, "0123456789") && strings.Trim(s.digits, "0123456789., ") == ""
}

// plain rewrites the digits for strconv, or returns "" if they make no sense
// with that decimal mark.
func (s spelling) plain(mark Mark) string {
	whole, fraction, _ := strings.Cut(s.digits, string(mark))
	if !allDigits(fraction) {
		return ""
	}
	if allDigits(whole) {
		return whole + "." + fraction
	}
	separator := strings.TrimLeft(whole, "0123456789")[:1]
	groups := strings.Split(whole, separator)
	first := groups[0]
	if first == "" || first[0] == '0' || len(first) > 3 || s.exponent != "" {
		return ""
	}
	for i, group := range groups[1:] {
		indian := separator == "," && len(group) == 2 && i < len(groups)-2 // 12,34,567
		if !allDigits(group) || len(group) != 3 && !indian {
			return ""
		}
	}
	return strings.Join(groups, "") + "." + fraction
}

func (s spelling) value(mark Mark) (float64, error) {
	text, comma := s.plain('.'), s.plain(',')
	switch {
	case text == "" && comma == "":
		return 0, errNotNumber
	case text == "" || comma != "" && mark == ',':
		text = comma
	case comma != "" && mark == 0 && strings.Contains(s.digits, ","):
		return 0, errTwoWays
	}
	value, err := strconv.ParseFloat(text+s.exponent, 64)
	if err != nil {
		return 0, errInfinite
	}
	if s.percent {
		value /= 100
	}
	if s.negative {
		value = -value
	}
	return value, nil
}

func allDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return true
}

// AppendFloat writes the shortest decimal that reads back as the same bits. A
// whole number gets ".0", so that other programs take the column for floats.
func AppendFloat(text []byte, value float64) []byte {
	const leastWithExponent = 1e6 // from here on strconv writes 1e+06
	text = strconv.AppendFloat(text, value, 'g', -1, 64)
	if math.Abs(value) < leastWithExponent && value == math.Trunc(value) {
		text = append(text, ".0"...)
	}
	return text
}

// FromFloat gives the field for a stored number. A whole number has no fraction
// or exponent, as suits an id or a label.
func FromFloat(value float64) string {
	const largestWhole = 1e18 // about the range of an int64
	if math.Abs(value) < largestWhole && value == math.Trunc(value) {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return Unmistakable(strconv.FormatFloat(value, 'g', -1, 64))
}

// CouldBeThousands reports whether text is like 1.234, whose point could separate thousands.
func CouldBeThousands(text string) bool {
	whole, fraction, _ := strings.Cut(strings.TrimPrefix(text, "-"), ".")
	firstGroup := len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0' && allDigits(whole)
	return firstGroup && len(fraction) == 3 && allDigits(fraction)
}

// Unmistakable respells a stored number so that it reads the same with either mark.
func Unmistakable(text string) string {
	if CouldBeThousands(text) {
		return text + "0"
	}
	return text
}

// FromHalf decodes an IEEE 754 binary16: a sign, 5 bits of exponent and 10 of fraction.
func FromHalf(bits uint16) float64 {
	sign := 1 - 2*float64(bits>>15)
	exponent := int(bits >> 10 & 31)
	fraction := float64(bits & 1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}
