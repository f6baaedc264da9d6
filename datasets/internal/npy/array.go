package npy

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/internal/floatmem"
	"github.com/sigbook/sigbook/internal/limit"
)

var isLittleEndian = binary.NativeEndian.Uint16([]byte{1, 0}) == 1

// An Array gives the elements of a file in C order, whatever order they are stored in.
type Array struct {
	Header
	source    *bufio.Reader
	reordered []float64 // the unread values of an array in Fortran order
}

// Open reads the header of a file of that many bytes.
func Open(source io.Reader, size int64) (*Array, error) {
	buffered := bufio.NewReader(source)
	header, err := readSoundHeader(buffered, size)
	if err != nil {
		return nil, err
	}
	return &Array{Header: header, source: buffered}, nil
}

// readSoundHeader checks the header against the file's size. With an error it returns as much as it has read.
func readSoundHeader(source io.Reader, size int64) (Header, error) {
	header, err := readHeader(source)
	if err != nil {
		return header, err
	}
	claimed := header.count() * float64(header.size)
	held := float64(size) - float64(header.length)
	if claimed > held {
		return header, fmt.Errorf("the header claims the shape %s, which is %s, but only %s follow it: "+
			"the file is damaged or cut short",
			header.ShapeText(), limit.Format(claimed), limit.Format(held))
	}
	if header.count() == 0 {
		return header, fmt.Errorf("the array of shape %s is empty", header.ShapeText())
	}
	return header, nil
}

// Next returns the next count values.
func (a *Array) Next(count int) ([]float64, error) {
	if !a.fortran || len(a.Shape) < 2 {
		return a.stored(count)
	}
	if a.reordered == nil {
		stored, err := a.stored(int(a.count()))
		if err != nil {
			return nil, err
		}
		a.reordered = fromFortran(stored, a.Shape)
	}
	values := slices.Clip(a.reordered[:count])
	a.reordered = a.reordered[count:]
	return values, nil
}

func (a *Array) stored(count int) ([]float64, error) {
	if a.isTime() {
		return nil, errors.New("the array holds times, not numbers; convert it with astype(float)")
	}
	if a.isText() {
		return nil, errors.New("the array holds text, not numbers")
	}
	if err := limit.Check(float64(count), "the array of shape %s", (*shapeText)(&a.Header)); err != nil {
		return nil, err
	}
	values := floatmem.Recycled(count)
	if err := a.read(values); err != nil {
		return nil, fmt.Errorf("the array is cut short: %w", err)
	}
	return values, nil
}

// A shapeText spells a shape only if it is printed, since that takes as long as reading a path.
type shapeText Header

func (s *shapeText) String() string { return (*Header)(s).ShapeText() }

// read fills values from the source.
func (a *Array) read(values []float64) error {
	if a.kind == 'f' && a.size == 8 && a.order == binary.LittleEndian && isLittleEndian {
		_, err := io.ReadFull(a.source, floatmem.Bytes(values))
		if errors.Is(err, io.ErrUnexpectedEOF) {
			return io.EOF // as for the other types
		}
		return err
	}
	for part := range slices.Chunk(values, a.source.Size()/a.size) {
		elements, err := a.source.Peek(len(part) * a.size)
		if err != nil {
			return err
		}
		a.decodeAll(part, elements)
		_, _ = a.source.Discard(len(elements)) // cannot fail after Peek
	}
	return nil
}

func (a *Array) decodeAll(values []float64, elements []byte) {
	if a.kind == 'f' && a.size == 4 && a.order == binary.LittleEndian { // the other usual type
		for i := range values {
			values[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(elements[4*i:])))
		}
		return
	}
	for i := range values {
		values[i] = a.decode(elements[i*a.size:])
	}
}

// bits returns an element as a number of 64 bits, with its sign extended if it is a signed integer.
func (a *Array) bits(element []byte) uint64 {
	var bits uint64
	switch a.size {
	case 1:
		bits = uint64(element[0])
	case 2:
		bits = uint64(a.order.Uint16(element))
	case 4:
		bits = uint64(a.order.Uint32(element))
	default:
		bits = a.order.Uint64(element)
	}
	if a.kind == 'i' {
		unused := 64 - 8*a.size // shifting these out and back extends the sign
		return uint64(int64(bits<<unused) >> unused)
	}
	return bits
}

func (a *Array) decode(element []byte) float64 {
	bits := a.bits(element)
	switch {
	case a.kind == 'i':
		return float64(int64(bits))
	case a.kind != 'f':
		return float64(bits)
	case a.size == 2:
		return field.FromHalf(uint16(bits))
	case a.size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

func fromFortran(stored []float64, shape []int) []float64 {
	values := make([]float64, len(stored))
	for i, value := range stored {
		at := 0
		for _, extent := range shape {
			at = at*extent + i%extent
			i /= extent
		}
		values[at] = value
	}
	return values
}

// AppendFloat64s encodes values to follow a Float64Header.
func AppendFloat64s(encoded []byte, values []float64) []byte {
	return append(encoded, Float64Bytes(values)...)
}

// Float64Bytes is [AppendFloat64s] for bytes that are only read. They are the values' own
// memory, if the processor has the file's byte order.
func Float64Bytes(values []float64) []byte {
	if isLittleEndian {
		return floatmem.Bytes(values)
	}
	encoded, _ := binary.Append(nil, binary.LittleEndian, values) // it fails only for other types
	return encoded
}
