// Package output writes tables as CSV, .npy or Parquet, so that every number
// reads back bit for bit, and as LaTeX for people to read.
package output

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"errors"
	"io"
	"iter"
	"path/filepath"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/npy"
	"github.com/sigbook/sigbook/internal/atomicfile"
)

// A Kind is the type of a column.
type Kind int

// The kinds.
const (
	Float Kind = iota
	Whole
	Text
)

// A Column has a name and a type.
type Column struct {
	Name string
	Kind Kind
}

// A Row has the values of the Text columns, and those of the others, each in order.
type Row struct {
	Texts   []string
	Numbers []float64
	// FirstTerm is 0, except in the later parts of a row that comes in parts. Those
	// hold only terms, and this is the index of the first.
	FirstTerm int
}

// Terms are Float columns that may be too many to list, such as those of a signature.
type Terms struct {
	Count int
	// Names may be nil for an array.
	Names iter.Seq[string]
	// NameBytes is the length of the names together.
	NameBytes float64
}

// A Table is what can be written.
type Table struct {
	Columns []Column
	// Terms follow the Columns, of which there must be one or more.
	Terms Terms
	// Rows visits each row once, whole or in parts. The visitor may keep it.
	Rows func(visit func(Row) error) error
	// Shape is that of the array of the rows' numbers.
	Shape []int
	// Comment goes in an array's header, or in a Parquet file's metadata.
	Comment string
}

func (t Table) width() int { return len(t.Columns) + t.Terms.Count }

// allColumns yields the columns and then the terms.
func (t Table) allColumns(yield func(Column) bool) {
	for _, column := range t.Columns {
		if !yield(column) {
			return
		}
	}
	if t.Terms.Count > 0 {
		t.Terms.Names(func(name string) bool { return yield(Column{Name: name}) })
	}
}

// An encoder writes one format.
type encoder func(io.Writer, Table) error

func isParquet(file string) bool { return Extension(file) == ".parquet" || Extension(file) == ".pq" }

func encoderFor(file string) encoder {
	switch {
	case Extension(file) == ".npy":
		return writeArray
	case isParquet(file):
		return writeParquet
	case Extension(file) == ".tsv":
		return delimited('\t').write
	}
	return WriteCSV
}

// Check reports, before any work, a name that Save would refuse.
func Check(file string) error {
	if file == "" {
		return errors.New("the file's name is empty")
	}
	return checkExtension(file)
}

// Save writes a file whole or not at all, in the format that its extension names.
func Save(file string, table Table) error {
	if err := Check(file); err != nil {
		return err
	}
	if err := CheckSize(file, table); err != nil {
		return err
	}
	return save(file, table, encoderFor(file))
}

func save(file string, table Table, encode encoder) error {
	return atomicfile.Write(file, func(w io.Writer) error {
		if !strings.EqualFold(filepath.Ext(file), ".gz") {
			return encode(w, table)
		}
		packer := gzip.NewWriter(w)
		return cmp.Or(encode(packer, table), packer.Close())
	})
}

func writeArray(w io.Writer, table Table) error {
	buffered := bufio.NewWriter(w)
	_, _ = buffered.Write(npy.Float64Header(table.Shape, table.Comment)) // Flush repeats any error
	err := table.Rows(func(row Row) error {
		_, err := buffered.Write(npy.Float64Bytes(row.Numbers))
		return err
	})
	return cmp.Or(err, buffered.Flush())
}
