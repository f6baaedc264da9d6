package datasets

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/datasets/internal/output"
	"github.com/sigbook/sigbook/datasets/internal/rowerr"
	"github.com/sigbook/sigbook/datasets/internal/sigfile"
	"github.com/sigbook/sigbook/internal/atomicfile"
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

// CheckFile reports, before any is computed, that many signatures of the table's dimension,
// depth, basis and channels if they are too large for the format of a file. It ignores the
// table's rows. An empty name stands for CSV.
func (t SignatureTable) CheckFile(file string, rows int) error {
	table, err := outline(t.shape(), rows, t.Labels != nil)
	if err != nil {
		return err
	}
	return output.CheckSize(file, table)
}

// outline returns a table of signatures that lacks its rows and the names of its terms.
func outline(shape sigfile.Shape, rows int, labelled bool) (output.Table, error) {
	size, err := shape.Size()
	if err != nil {
		return output.Table{}, err
	}
	table := output.Table{
		Shape:   []int{rows, size},
		Columns: []output.Column{{Name: "path", Kind: output.Text}},
		Terms:   output.Terms{Count: size, NameBytes: shape.HeaderBytes()},
	}
	if labelled {
		table.Columns = append(table.Columns, output.Column{Name: "label", Kind: output.Text})
	}
	return table, nil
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
	// If the rows are known to be for a target that is a .npy file, they go to its draft instead.
	target string
	draft  *output.ArrayDraft
}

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
	if err := b.store(table); err != nil {
		return err
	}
	b.rows += table.Len()
	return nil
}

func (b *SignatureBuffer) store(table SignatureTable) (err error) {
	if b.rows == 0 && b.draft == nil {
		b.draft, err = output.BeginArray(b.target, b.size, b.shape.Comment())
	}
	switch {
	case err != nil:
		return atomicfile.Cause(err)
	case b.draft != nil:
		return atomicfile.Cause(b.draft.Add(table.Rows))
	}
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
		if err := b.spoolRow(id, label, row); err != nil {
			return err
		}
	}
	return b.spoolRecord()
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
		if len(row) != size || !allFinite(row) {
			return rowerr.At(i, fmt.Errorf("row %d is not %d finite values, as %v are", i, size, shape))
		}
	}
	return nil
}

func allFinite(values []float64) bool {
	// If the sum of the squares is finite, so is every value.
	return finite(floats.Dot(values, values)) ||
		!slices.ContainsFunc(values, func(value float64) bool { return !finite(value) })
}

// Save writes the rows as [SaveSignatures] does. Progress may be nil.
func (b *SignatureBuffer) Save(ctx context.Context, file string, progress sigops.Progress) error {
	table, err := b.table(ctx, file, progress)
	if err != nil {
		return err
	}
	if b.draft != nil {
		return b.draft.Commit(ctx)
	}
	return output.Save(file, table)
}

// WriteCSV writes the rows as Save does to a .csv file.
func (b *SignatureBuffer) WriteCSV(ctx context.Context, w io.Writer, progress sigops.Progress) error {
	table, err := b.table(ctx, "", progress)
	if err != nil {
		return err
	}
	return output.WriteCSV(w, table)
}

// Close frees the buffer, which is then empty.
func (b *SignatureBuffer) Close() {
	b.spool.Close()
	if b.draft != nil {
		b.draft.Discard()
	}
	*b = SignatureBuffer{}
}

// table returns the rows as they go in a file. An empty name stands for CSV.
func (b *SignatureBuffer) table(ctx context.Context, file string, progress sigops.Progress) (output.Table, error) {
	if b.rows == 0 {
		return output.Table{}, errors.New("there are no signatures to write")
	}
	table, err := outline(b.shape, b.rows, b.labelled)
	if err != nil {
		return output.Table{}, err
	}
	if err := output.CheckSize(file, table); err != nil {
		return output.Table{}, err
	}
	table.Comment = b.shape.Comment()
	table.Rows = func(visit func(output.Row) error) error { return b.visitRows(ctx, progress, visit) }
	if output.Extension(file) == ".npy" {
		return table, nil
	}
	names, err := b.shape.Header()
	if err != nil {
		return output.Table{}, err
	}
	table.Terms.Names = func(yield func(string) bool) {
		// A header that is cut short is never kept, since the first row then fails.
		names(func(name string) bool { return ctx.Err() == nil && yield(name) })
	}
	return table, nil
}
