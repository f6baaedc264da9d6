package datasets

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/foreign"
	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/datasets/internal/npy"
	"github.com/sigbook/sigbook/datasets/internal/unipen"
)

// judgedText is how many bytes of JSON tell its kind.
const judgedText = 1 << 16

// guessFormat goes by the content, since names are often wrong or absent. A format that is not read is an error.
func (s source) guessFormat(extension string) (string, error) {
	head := s.file.Head()
	switch {
	case strings.HasPrefix(head, npy.Magic):
		return "npy", nil
	case strings.HasPrefix(head, "PAR1\x15"), strings.HasPrefix(head, "PAR1") && extension == ".parquet":
		return "parquet", nil
	case strings.HasPrefix(head, "\xd0\xcf\x11\xe0"):
		return "", errors.New("it is an old .xls workbook, or one with a password: save it as a plain .xlsx or as CSV")
	}
	if err := foreign.Binary(head, extension); err != nil {
		return "", err
	}
	if !s.text.Decoded() && looksBinary(head) {
		if err := foreign.ByExtension(extension); err != nil {
			return "", err
		}
		return "", errors.New("it is not text, nor xlsx, Parquet, .npy, .npz, zip or gzip")
	}
	lines := s.text.Lines()
	line := nextStatement(lines)
	if line == "" {
		return "csv", nil
	}
	return s.textFormat(line, lines, extension)
}

// looksBinary looks for control characters. NULs count only at the start, since some exports pad text with them.
func looksBinary(head string) bool {
	const bytesPerControl = 50 // text has at most one control character in so many bytes
	controls := 0
	for _, b := range []byte(head) {
		if b > 0 && b < '\t' || b > '\r' && b < 0x1a {
			controls++
		}
	}
	return controls > len(head)/bytesPerControl || head[0] == 0
}

// nextStatement returns the next line that is not blank or a comment, trimmed, or "" at the end.
func nextStatement(lines *input.Lines) string {
	for lines.Next() {
		line := strings.TrimSpace(lines.Line)
		if line != "" && !input.HasAnyPrefix(line, "#", "%", "//", "```") {
			return line
		}
	}
	return ""
}

func firstWord(line string) string {
	for word := range strings.FieldsSeq(line) {
		return word
	}
	return ""
}

// textFormat tells a text format by the first line that is no comment, and those that follow it.
func (s source) textFormat(line string, rest *input.Lines, extension string) (string, error) {
	word := firstWord(line)
	switch {
	case line[0] == '{', line[0] == '[', extension == ".ndjson", extension == ".jsonl":
		return jsonFormat(line, rest, extension)
	case line[0] == '<' && s.isXML(line):
		return s.xmlFormat(line)
	case field.OneOf(strings.ToLower(word), "@relation @attribute"), line[0] == '@' && !strings.Contains(line, ","),
		extension == ".ts":
		return taggedFormat(line, rest, extension), nil
	case unipen.IsKeyword(line) && !strings.ContainsAny(word, ",;"):
		return "unipen", nil
	}
	return "csv", nil
}

// jsonFormat tells sketches from other JSON, and both from a table whose first line starts with a bracket.
func jsonFormat(line string, rest io.Reader, extension string) (string, error) {
	following, _ := io.ReadAll(io.LimitReader(rest, judgedText)) // a fault shows again when the file is read
	start := line[:min(len(line), judgedText)]
	if len(line) <= judgedText {
		start += "\n" + string(following)
	}
	isJSON := field.OneOf(extension, ".ndjson .jsonl") || line == "[" || input.HasAnyPrefix(line, "{", "[{")
	if !isJSON && !startsAsJSON(start) {
		return "csv", nil
	}
	hasSketch := strings.Contains(line, `"drawing"`) || strings.Contains(start, `"drawing"`)
	if hasSketch || !input.HasAnyPrefix(line, "{", "[") {
		return "ndjson", nil
	}
	severalValues := json.Valid([]byte(line)) && strings.TrimSpace(string(following)) != ""
	return "", foreign.JSON(start, severalValues)
}

// startsAsJSON reports whether text is JSON as far as it goes. A line of numbers after a whole value is a table's.
func startsAsJSON(text string) bool {
	// Python writes these, though JSON lacks them.
	text = strings.NewReplacer("NaN", "0", "Infinity", "0").Replace(text)
	decoder := json.NewDecoder(strings.NewReader(text))
	for {
		var value json.RawMessage
		err := decoder.Decode(&value)
		if err != nil {
			return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
		}
		if value[0] != '[' {
			return false
		}
	}
}

// isXML tells markup from a table whose header is like <TICKER>,<DATE>, or has a title in tags above it.
func (s source) isXML(line string) bool {
	if input.HasAnyPrefix(line, "<?xml", "<gpx", "<!") {
		return true
	}
	tag, _, _ := strings.Cut(line, ">")
	tail := strings.TrimSpace(strings.ReplaceAll(s.file.Tail(), "\x00", "")) // UTF-16 has NULs among its letters
	lastTag := tail[strings.LastIndexByte(tail, '<')+1:]
	endsInTag := strings.HasSuffix(lastTag, "/>") || strings.HasPrefix(lastTag, "/") && strings.HasSuffix(lastTag, ">")
	return endsInTag || strings.Contains(tag, " xmlns")
}

// xmlFormat refuses any root but gpx. If there is no root, the reader of GPX says what is wrong.
func (s source) xmlFormat(line string) (string, error) {
	if strings.HasPrefix(strings.ToLower(line), "<!doctype html") {
		return "", foreign.HTML()
	}
	decoder := xml.NewDecoder(s.text.Lines())
	decoder.Strict = false
	decoder.CharsetReader = func(_ string, source io.Reader) (io.Reader, error) { return source, nil }
	for {
		token, err := decoder.RawToken()
		root, isElement := token.(xml.StartElement)
		switch {
		case err != nil, isElement && root.Name.Local == "gpx":
			return "gpx", nil
		case isElement:
			return "", foreign.XML(root.Name.Local)
		}
	}
}

// taggedFormat tells apart the formats whose header is lines that start with @. Only .ts has no attributes.
func taggedFormat(line string, rest *input.Lines, extension string) string {
	attributes := 0
	hasSeriesTags := false
	for ; strings.HasPrefix(line, "@"); line = nextStatement(rest) {
		tag := strings.ToLower(firstWord(line))
		if tag == "@attribute" {
			attributes++
		}
		hasSeriesTags = hasSeriesTags || field.OneOf(tag, "@frequency @horizon @missing @equallength")
	}
	switch {
	case extension == ".tsf":
		return "tsf"
	case attributes == 0 && extension != ".arff":
		return "ts"
	case extension != ".arff" && (hasSeriesTags || colonsSeparate(line, attributes)):
		return "tsf"
	}
	return "arff"
}

// colonsSeparate reports whether a row has a colon after each attribute, as in .tsf. ARFF has them only within values.
func colonsSeparate(row string, attributes int) bool {
	first, _, _ := strings.Cut(row, ",")
	_, clockErr := field.TimeOfDay(first)
	isValue := strings.ContainsAny(first, `'"`) || field.IsDate(first) || clockErr == nil
	return strings.Count(first, ":") == attributes && !isValue
}
