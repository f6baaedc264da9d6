// Package npy reads and writes NumPy's array files.
//
// It is written here, and not taken from a library, so that a header is checked
// against the file and the memory limit before anything is allocated.
package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/sigbook/sigbook/datasets/internal/field"
)

// Magic starts every array file.
const Magic = "\x93NUMPY"

// A Header describes an array.
type Header struct {
	Shape []int
	// Comment is what follows the dictionary after a #, which NumPy ignores.
	Comment string

	kind    byte
	size    int    // bytes in an element
	unit    string // of a datetime64 or timedelta64
	order   binary.ByteOrder
	fortran bool
	length  int // of the header itself
}

var entryPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`['"](descr|fortran_order|shape)['"]\s*:\s*(?:['"]([^'"]*)['"]|\(([^)]*)\)|(\w+|\[))`)
})

var errHeader = errors.New("the .npy header is damaged")

func readHeader(source io.Reader) (Header, error) {
	const longest = 1 << 20 // bytes: far more than any real header
	start := make([]byte, len(Magic)+6)
	if _, err := io.ReadFull(source, start[:len(Magic)+4]); err != nil || string(start[:len(Magic)]) != Magic {
		return Header{}, errors.New("it does not start as a .npy file does")
	}
	version := start[len(Magic)]
	switch version {
	case 1:
		start = start[:len(Magic)+4]
	case 2, 3:
		if _, err := io.ReadFull(source, start[len(Magic)+4:]); err != nil {
			return Header{}, errHeader
		}
	default:
		return Header{}, fmt.Errorf("the .npy format's version %d is not known", version)
	}
	length := binary.LittleEndian.Uint32(start[len(Magic)+2 : len(Magic)+6])
	if length > longest {
		return Header{}, fmt.Errorf("the .npy header claims to be %d bytes long", length)
	}
	text := make([]byte, length)
	if _, err := io.ReadFull(source, text); err != nil {
		return Header{}, errHeader
	}
	header, err := parseHeader(string(text))
	header.length = len(start) + len(text)
	return header, err
}

func parseHeader(text string) (Header, error) {
	dictionary, comment, _ := strings.Cut(text, "#")
	header := Header{Comment: strings.TrimSpace(comment)}
	entries := map[string]string{}
	for _, match := range entryPattern().FindAllStringSubmatch(dictionary, -1) {
		entries[match[1]] = match[2] + match[3] + match[4]
	}
	if len(entries) != 3 {
		return Header{}, errHeader
	}
	header.fortran = entries["fortran_order"] == "True"
	for _, number := range strings.Fields(strings.ReplaceAll(entries["shape"], ",", " ")) {
		extent, err := strconv.Atoi(strings.TrimSuffix(number, "L")) // Python 2 wrote 3L
		if err != nil || extent < 0 {
			return Header{}, fmt.Errorf("the array's shape %s is not possible", field.Quote(entries["shape"]))
		}
		header.Shape = append(header.Shape, extent)
	}
	return header, header.setType(entries["descr"])
}

func (h *Header) setType(description string) error {
	h.order = binary.LittleEndian
	if strings.HasPrefix(description, ">") {
		h.order = binary.BigEndian
	}
	const longestTextCode = len("U99999")
	code := strings.TrimLeft(description, "<>|=")
	isText := len(code) > 1 && len(code) <= longestTextCode && (code[0] == 'U' || code[0] == 'S')
	base, unit, _ := strings.Cut(strings.TrimSuffix(code, "]"), "[")
	isTime := field.OneOf(base, "M8 m8") && unitNanoseconds[unit] > 0 || base == "M8" && field.OneOf(unit, "Y M")
	switch {
	case code == "O":
		return errors.New("the array holds pickled Python objects, which are not read; " +
			"save paths of unequal length as a table with an id column, or as one array each in a .npz")
	case code == "[":
		return errors.New("the array has named fields; save it as a table, or as a plain array of numbers")
	case isTime:
		h.kind, h.size, h.unit = code[0], 8, unit
	case isText || field.OneOf(code, "f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8 b1"):
		h.kind = code[0]
		h.size, _ = strconv.Atoi(code[1:]) // no number gives 0, which is refused below
		if h.kind == 'U' {
			h.size *= 4
		}
	}
	if h.size <= 0 {
		return fmt.Errorf("the array's type %s is not read; convert it with astype(float)", field.Quote(description))
	}
	return nil
}

func (h Header) isText() bool { return h.kind == 'U' || h.kind == 'S' }
func (h Header) isTime() bool { return h.kind == 'M' || h.kind == 'm' }

// count returns the number of elements, as a float so that it cannot overflow.
func (h Header) count() float64 {
	count := 1.0
	for _, extent := range h.Shape {
		if extent == 0 {
			return 0
		}
		count *= float64(extent)
	}
	return count
}

// ShapeText gives the shape as Python writes it.
func (h Header) ShapeText() string {
	text := strings.ReplaceAll(strings.Trim(fmt.Sprint(h.Shape), "[]"), " ", ", ")
	if len(h.Shape) == 1 {
		text += ","
	}
	return "(" + text + ")"
}

// Float64Header returns the bytes that start a file of little-endian float64
// values in C order. The comment must be one line of ASCII, of at most 9,000
// bytes: NumPy refuses a longer header.
func Float64Header(shape []int, comment string) []byte {
	text := "{'descr': '<f8', 'fortran_order': False, 'shape': " + Header{Shape: shape}.ShapeText() + ", }"
	if comment != "" {
		text += " # " + comment
	}
	const alignment, before = 64, len(Magic) + 4
	text += strings.Repeat(" ", alignment-1-(before+len(text))%alignment) + "\n"
	header := []byte(Magic + "\x01\x00") // version 1.0
	header = binary.LittleEndian.AppendUint16(header, uint16(len(text)))
	return append(header, text...)
}
