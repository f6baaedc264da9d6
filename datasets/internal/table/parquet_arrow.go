//go:build !sigbook_lean

package table

import (
	"encoding/base64"
	"encoding/json"
	"strings"
)

// The places of fields in the tables of Arrow's Message.fbs and Schema.fbs.
const (
	messageHeader = 2
	schemaFields  = 1

	fieldTypeCode, fieldType, fieldChildren, fieldMetadata = 2, 3, 5, 6

	durationUnit       = 0
	pairKey, pairValue = 0, 1
)

const (
	// durationCode is the type code of a duration.
	durationCode = 18
	// mostArrowDepth is how deeply fields may nest.
	mostArrowDepth = 64
)

// arrowTypes reads the schema that Arrow's writers store as a FlatBuffer in base64. It gives the NumPy type
// of each leaf that is a duration or a period, and "" for each other. A damaged schema gives what it may.
func arrowTypes(encoded string) []string {
	content, _ := base64.StdEncoding.DecodeString(encoded)
	// A message starts with its length, and in all but the oldest files with a marker before that.
	message := strings.TrimPrefix(string(content), "\xff\xff\xff\xff")
	buffer := flatBuffer(message[min(offsetBytes, len(message)):])
	walk := arrowWalk{buffer: buffer, steps: len(buffer)}
	root := buffer.number(0, offsetBytes)
	for _, field := range walk.vector(buffer.child(root, messageHeader), schemaFields) {
		walk.visit(field, 0)
	}
	return walk.types
}

type arrowWalk struct {
	buffer flatBuffer
	// steps is how many more tables may be visited, since damaged offsets can lead to one many times.
	steps int
	types []string
}

func (w *arrowWalk) visit(field, depth int) {
	children := w.vector(field, fieldChildren)
	if len(children) == 0 || depth == mostArrowDepth {
		w.types = append(w.types, w.typeOf(field))
		return
	}
	for _, child := range children {
		w.visit(child, depth+1)
	}
}

func (w *arrowWalk) typeOf(field int) string {
	b := w.buffer
	if b.scalar(field, fieldTypeCode, 1, 0) == durationCode {
		const milliseconds = 1 // the default
		units := []string{"s", "ms", "us", "ns", "unknown"}
		unit := b.scalar(b.child(field, fieldType), durationUnit, 2, milliseconds)
		return "timedelta64[" + units[min(unit, len(units)-1)] + "]"
	}
	var extension, details string
	for _, pair := range w.vector(field, fieldMetadata) {
		switch b.text(pair, pairKey) {
		case "ARROW:extension:name":
			extension = b.text(pair, pairValue)
		case "ARROW:extension:metadata":
			details = b.text(pair, pairValue)
		}
	}
	if extension != "pandas.period" {
		return ""
	}
	w.steps -= len(details)
	var period struct{ Freq string }
	_ = json.Unmarshal([]byte(details), &period)
	return "period[" + period.Freq + "]"
}

// vector returns where the tables of a vector start.
func (w *arrowWalk) vector(table, place int) []int {
	start := w.buffer.child(table, place)
	count := w.buffer.number(start, offsetBytes)
	if count > w.steps {
		return nil
	}
	w.steps -= count
	tables := make([]int, count)
	for i := range tables {
		at := start + offsetBytes*(i+1)
		tables[i] = at + w.buffer.number(at, offsetBytes)
	}
	return tables
}

// A flatBuffer is read by position. Whatever lies outside it is zero, or absent.
type flatBuffer string

const (
	offsetBytes = 4
	absent      = -1
)

// number reads a little-endian number of that many bytes.
func (b flatBuffer) number(at, size int) int {
	if at < 0 || at > len(b)-size {
		return 0
	}
	value := 0
	for i := range size {
		value |= int(b[at+i]) << (8 * i)
	}
	return max(value, 0)
}

// find returns where a field of a table is. The table starts with the distance back to its list of
// offsets, which are two bytes each and follow two sizes.
func (b flatBuffer) find(table, place int) int {
	if table < 0 || table > len(b)-offsetBytes {
		return absent
	}
	back := int32(uint32(b.number(table, 2)) | uint32(b.number(table+2, 2))<<16)
	offsets := table - int(back)
	entry := 2 * (2 + place)
	offset := b.number(offsets+entry, 2)
	if entry >= b.number(offsets, 2) || offset == 0 {
		return absent
	}
	return table + offset
}

func (b flatBuffer) scalar(table, place, size, otherwise int) int {
	at := b.find(table, place)
	if at == absent {
		return otherwise
	}
	return b.number(at, size)
}

// child returns where the table, vector or string that a field points to starts.
func (b flatBuffer) child(table, place int) int {
	at := b.find(table, place)
	if at == absent {
		return absent
	}
	return at + b.number(at, offsetBytes)
}

func (b flatBuffer) text(table, place int) string {
	start := b.child(table, place)
	length := b.number(start, offsetBytes)
	if length == 0 || length > len(b)-start-offsetBytes {
		return ""
	}
	return string(b[start+offsetBytes:][:length])
}
