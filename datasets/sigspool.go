package datasets

import (
	"bufio"
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/sigbook/sigbook/datasets/internal/npy"
	"github.com/sigbook/sigbook/datasets/internal/output"
	"github.com/sigbook/sigbook/internal/atomicfile"
	"github.com/sigbook/sigbook/sigops"
)

const (
	// spoolChunk is about how many bytes go to or from the spool at a time.
	spoolChunk = 1 << 16
	// partValues is the most values of a row that are held at a time.
	partValues = spoolChunk / 8
)

// spoolRow encodes a row, of which the end may wait in the record.
func (b *SignatureBuffer) spoolRow(id, label string, values []float64) error {
	b.record = binary.LittleEndian.AppendUint32(b.record, uint32(len(id)))
	b.record = binary.LittleEndian.AppendUint32(b.record, uint32(len(label)))
	b.record = append(b.record, id...)
	b.record = append(b.record, label...)
	for part := range slices.Chunk(values, partValues) {
		b.record = npy.AppendFloat64s(b.record, part)
		if len(b.record) < spoolChunk {
			continue
		}
		if err := b.spoolRecord(); err != nil {
			return err
		}
	}
	return nil
}

// spoolRecord moves the record to the spool.
func (b *SignatureBuffer) spoolRecord() error {
	_, err := b.spool.Write(b.record)
	b.record = b.record[:0]
	if err != nil {
		return fmt.Errorf("the temporary file of signatures failed (TMPDIR says where): %w", atomicfile.Cause(err))
	}
	return nil
}

// visitRows decodes the rows, a wide one in parts. Progress may be nil.
func (b *SignatureBuffer) visitRows(ctx context.Context, progress sigops.Progress, visit func(output.Row) error) error {
	spool := bufio.NewReaderSize(b.spool.Reader(), spoolChunk)
	for i := range b.rows {
		for first := 0; first < b.size; first += partValues {
			part, err := b.nextPart(spool, first)
			if err := cmp.Or(ctx.Err(), err); err != nil {
				return err
			}
			if err := visit(part); err != nil {
				return err
			}
		}
		if progress != nil {
			progress(i+1, b.rows)
		}
	}
	return nil
}

// nextPart decodes the part of a row that begins with its value at first.
func (b *SignatureBuffer) nextPart(spool io.Reader, first int) (part output.Row, err error) {
	if first == 0 {
		if part.Texts, err = b.nextTexts(spool); err != nil {
			return output.Row{}, err
		}
	}
	part.FirstTerm = first
	part.Numbers = make([]float64, min(partValues, b.size-first))
	if err := b.readRecord(spool, 8*len(part.Numbers)); err != nil {
		return output.Row{}, err
	}
	for j := range part.Numbers {
		part.Numbers[j] = math.Float64frombits(binary.LittleEndian.Uint64(b.record[8*j:]))
	}
	return part, nil
}

// nextTexts decodes the ID and the label of a row.
func (b *SignatureBuffer) nextTexts(spool io.Reader) ([]string, error) {
	const lengthBytes = 4
	if err := b.readRecord(spool, 2*lengthBytes); err != nil {
		return nil, err
	}
	idBytes := int(binary.LittleEndian.Uint32(b.record))
	labelBytes := int(binary.LittleEndian.Uint32(b.record[lengthBytes:]))
	if err := b.readRecord(spool, idBytes+labelBytes); err != nil {
		return nil, err
	}
	return []string{string(b.record[:idBytes]), string(b.record[idBytes:])}, nil
}

func (b *SignatureBuffer) readRecord(spool io.Reader, bytes int) error {
	b.record = slices.Grow(b.record[:0], bytes)[:bytes]
	_, err := io.ReadFull(spool, b.record)
	return err
}
