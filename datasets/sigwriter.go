package datasets

import (
	"bufio"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/datasets/internal/npy"
	"github.com/sigbook/sigbook/datasets/internal/output"
	"github.com/sigbook/sigbook/datasets/internal/rowerr"
	"github.com/sigbook/sigbook/datasets/internal/sigfile"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
)

// SaveSignatures writes a row for each signature as .csv, .tsv, .npy or .parquet,
// whole or not at all. The file records the dimension, depth, basis and channel
// names, and unless it is .npy the IDs and labels. A .npy or .parquet file also
// records the steps.
func SaveSignatures(file string, table SignatureTable) error {
	var buffer SignatureBuffer
	defer buffer.Close()
	if err := buffer.Add(table); err != nil {
		return err
	}
	return buffer.Save(context.Background(), file, nil)
}

// A SignatureBuffer gathers more signatures than fit in memory, in a temporary
// file, to write them all at the end. The zero value is empty and ready.
type SignatureBuffer struct {
	shape    sigfile.Shape
	size     int
	rows     int
	labelled bool
	// For each row the spool has the lengths of its ID and label, those, and the values.
	spool  input.Spool
	record []byte
}

const (
	// spoolChunk is about how many bytes go to or from the spool at a time.
	spoolChunk = 1 << 16
	// nameOverhead is the memory that a column's name takes besides its letters, in values.
	nameOverhead = 10
)

// Add appends the rows of a table, which must have the shape of those before it.
// Rows that have no ID are numbered.
func (b *SignatureBuffer) Add(table SignatureTable) error {
	shape := table.shape()
	size, err := shape.Size()
	if err != nil {
		return err
	}
	if shape.Steps, err = stepname.Check(shape.Dim, shape.Steps...); err != nil {
		return err
	}
	if err := b.check(table, shape, size); err != nil {
		return err
	}
	b.shape = shape
	b.size = size
	b.labelled = b.labelled || table.Labels != nil
	b.record = b.record[:0]
	for i, row := range table.Rows {
		id := strconv.Itoa(b.rows + i)
		if table.IDs != nil {
			id = table.IDs[i]
		}
		label := ""
		if table.Labels != nil {
			label = table.Labels[i]
		}
		b.record = appendRecord(b.record, id, label, row)
		if len(b.record) > spoolChunk || i == table.Len()-1 {
			if _, err := b.spool.Write(b.record); err != nil {
				return err
			}
			b.record = b.record[:0]
		}
	}
	b.rows += table.Len()
	return nil
}

// check refuses a table that cannot be added whole. Each row must have size values.
func (b *SignatureBuffer) check(table SignatureTable, shape sigfile.Shape, size int) error {
	sameShape := shape.String() == b.shape.String() && slices.Equal(shape.Channels, b.shape.Channels)
	if b.rows > 0 && !sameShape {
		return fmt.Errorf("%v in the channels %q cannot join %v in %q",
			shape, shape.Channels, b.shape, b.shape.Channels)
	}
	if b.rows > 0 && !slices.Equal(shape.Steps, b.shape.Steps) {
		return fmt.Errorf("signatures after the steps %q cannot join those after %q", shape.Steps, b.shape.Steps)
	}
	fits := func(names []string) bool { return names == nil || len(names) == table.Len() }
	if !fits(table.IDs) || !fits(table.Labels) {
		return fmt.Errorf("the table has %d rows, %d IDs and %d labels", table.Len(), len(table.IDs), len(table.Labels))
	}
	for i, row := range table.Rows {
		fault := table.Faults[i]
		if fault != "" {
			return rowerr.At(i, errors.New(fault))
		}
		if len(row) != size || slices.ContainsFunc(row, func(value float64) bool { return !finite(value) }) {
			return rowerr.At(i, fmt.Errorf("row %d is not %d finite values, as %v are", i, size, shape))
		}
	}
	return nil
}

// appendRecord encodes a row for the spool, and nextRow decodes it.
func appendRecord(record []byte, id, label string, values []float64) []byte {
	record = binary.LittleEndian.AppendUint32(record, uint32(len(id)))
	record = binary.LittleEndian.AppendUint32(record, uint32(len(label)))
	record = append(record, id...)
	record = append(record, label...)
	return npy.AppendFloat64s(record, values)
}

// Save writes the rows as [SaveSignatures] does. Progress may be nil.
func (b *SignatureBuffer) Save(ctx context.Context, file string, progress sigops.Progress) error {
	table, err := b.table(ctx, output.Extension(file) != ".npy", progress)
	if err != nil {
		return err
	}
	return output.Save(file, table)
}

// WriteCSV writes the rows as Save does to a .csv file.
func (b *SignatureBuffer) WriteCSV(ctx context.Context, w io.Writer, progress sigops.Progress) error {
	table, err := b.table(ctx, true, progress)
	if err != nil {
		return err
	}
	return output.WriteCSV(w, table)
}

// Close frees the buffer, which is then empty.
func (b *SignatureBuffer) Close() {
	b.spool.Close()
	*b = SignatureBuffer{}
}

func (b *SignatureBuffer) table(ctx context.Context, named bool, progress sigops.Progress) (output.Table, error) {
	if b.rows == 0 {
		return output.Table{}, errors.New("there are no signatures to write")
	}
	table := output.Table{
		Shape:   []int{b.rows, b.size},
		Comment: b.shape.Comment(),
		Columns: []output.Column{{Name: "path", Kind: output.Text}},
	}
	if b.labelled {
		table.Columns = append(table.Columns, output.Column{Name: "label", Kind: output.Text})
	}
	if named {
		values := float64(b.size) * float64(nameOverhead+b.shape.Depth)
		if err := limit.Check(values, "naming %d columns, which .npy does not,", b.size); err != nil {
			return output.Table{}, err
		}
		names, err := b.shape.Header()
		if err != nil {
			return output.Table{}, err
		}
		for _, name := range names {
			table.Columns = append(table.Columns, output.Column{Name: name})
		}
	}
	table.Rows = func(visit func(output.Row) error) error {
		spool := bufio.NewReaderSize(b.spool.Reader(), spoolChunk)
		for i := range b.rows {
			row, err := b.nextRow(spool)
			if err := cmp.Or(ctx.Err(), err); err != nil {
				return err
			}
			if err := visit(row); err != nil {
				return err
			}
			if progress != nil {
				progress(i+1, b.rows)
			}
		}
		return nil
	}
	return table, nil
}

func (b *SignatureBuffer) nextRow(spool io.Reader) (output.Row, error) {
	var lengths [8]byte
	if _, err := io.ReadFull(spool, lengths[:]); err != nil {
		return output.Row{}, err
	}
	idEnd := int(binary.LittleEndian.Uint32(lengths[:]))
	labelEnd := idEnd + int(binary.LittleEndian.Uint32(lengths[4:]))
	end := labelEnd + 8*b.size
	b.record = slices.Grow(b.record[:0], end)[:end]
	if _, err := io.ReadFull(spool, b.record); err != nil {
		return output.Row{}, err
	}
	row := output.Row{
		Texts:   []string{string(b.record[:idEnd]), string(b.record[idEnd:labelEnd])},
		Numbers: make([]float64, b.size),
	}
	for j := range row.Numbers {
		row.Numbers[j] = math.Float64frombits(binary.LittleEndian.Uint64(b.record[labelEnd+8*j:]))
	}
	return row, nil
}
