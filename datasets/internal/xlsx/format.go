package xlsx

import (
	"encoding/xml"
	"strconv"
	"strings"
)

// A display is what a number format shows a number as.
type display uint8

const (
	asNumber  display = iota
	asDate            // or as a time of day
	asElapsed         // as in [h]:mm:ss
	displays
)

// readStyles finds the display of each cell style.
func (b *Book) readStyles(part string) error {
	custom := map[string]display{}
	return b.scan(part, func(decoder *xml.Decoder, element xml.StartElement) error {
		id := attribute(element, "numFmtId")
		switch element.Name.Local {
		case "cellStyleXfs", "dxfs": // named styles and conditional formats, which no cell points to
			return decoder.Skip()
		case "numFmt":
			custom[id] = displayOf(attribute(element, "formatCode"))
		case "xf":
			shown, isCustom := custom[id]
			if !isCustom {
				number, _ := strconv.Atoi(id)
				shown = builtInDisplay(number)
			}
			b.displays = append(b.displays, shown)
		}
		return nil
	})
}

// builtInDisplay knows the formats that a workbook need not spell out: those of every language,
// then those of Chinese, Japanese and Korean, and then those of Thai.
func builtInDisplay(id int) display {
	switch {
	case id == 46, id == 79:
		return asElapsed
	case 14 <= id && id <= 22, id == 45, id == 47,
		27 <= id && id <= 36, 50 <= id && id <= 58,
		71 <= id && id <= 81:
		return asDate
	}
	return asNumber
}

// displayOf reads a format code, such as yyyy"年"m"月", up to the end of its section for positive numbers.
func displayOf(code string) display {
	code = strings.NewReplacer("general", "0", "s.000", "s", "s.00", "s", "s.0", "s").Replace(strings.ToLower(code))
	var dated, years, digits bool
	for code != "" && code[0] != ';' {
		symbol := code[0]
		code = code[1:]
		switch symbol {
		case '"':
			_, code, _ = strings.Cut(code, `"`)
		case '\\', '_', '*': // the next character is shown, or only takes up room
			code = code[min(1, len(code)):]
		case '[':
			var inside string
			inside, code, _ = strings.Cut(code, "]")
			if inside != "" && strings.Trim(inside, "hms") == "" {
				return asElapsed
			}
		case 'y', 'm', 'd', 'h', 's':
			dated = true
			years = years || symbol == 'y' && strings.HasPrefix(code, "y")
		case '0', '#', '?':
			digits = true
		}
	}
	// Beside digits, letters are a unit, as in 0.0 m.
	if years || dated && !digits {
		return asDate
	}
	return asNumber
}
