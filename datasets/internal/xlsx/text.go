package xlsx

import (
	"encoding/xml"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/internal/limit"
)

func (b *Book) readStrings(part string) error {
	return b.scan(part, func(decoder *xml.Decoder, element xml.StartElement) error {
		if element.Name.Local != "si" {
			return nil
		}
		text, err := readValue(decoder)
		if err != nil {
			return err
		}
		b.strings = append(b.strings, unescape(text))
		held := fieldCost * float64(len(b.strings))
		if !limit.Fits(held) {
			return limit.Check(held, "the text of %d cells or more", len(b.strings))
		}
		return nil
	})
}

// readValue reads to the end of a cell or a shared string, and joins its value and its runs of text.
// Formulas and phonetic guides are left out.
func readValue(decoder *xml.Decoder) (string, error) {
	var value strings.Builder
	inValue := false
	for depth := 1; depth > 0; {
		token, err := decoder.Token()
		if err != nil {
			return "", err
		}
		switch token := token.(type) {
		case xml.StartElement:
			name := token.Name.Local
			inValue = name == "v" || name == "t"
			if name == "is" {
				value.Reset() // some writers give the text both ways
			}
			if name != "rPh" {
				depth++
			} else if err := decoder.Skip(); err != nil {
				return "", err
			}
		case xml.EndElement:
			inValue = false
			depth--
		case xml.CharData:
			if inValue {
				value.Write(token)
			}
		}
	}
	return value.String(), nil
}

// unescape reads the characters that are written as _x000D_.
func unescape(text string) string {
	const prefix, digits = "_x", 4
	if !strings.Contains(text, prefix) {
		return text
	}
	var plain strings.Builder
	for {
		before, after, found := strings.Cut(text, prefix)
		plain.WriteString(before)
		if !found {
			return plain.String()
		}
		code, err := strconv.ParseUint(after[:min(digits, len(after))], 16, 16)
		if err == nil && len(after) > digits && after[digits] == '_' {
			plain.WriteRune(rune(code))
			text = after[digits+1:]
		} else {
			plain.WriteString(prefix)
			text = after
		}
	}
}
