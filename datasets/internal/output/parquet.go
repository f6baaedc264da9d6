//go:build !sigbook_lean

package output

import (
	"fmt"
	"io"
	"math"

	"github.com/parquet-go/parquet-go"

	"github.com/sigbook/sigbook/datasets/internal/raw"
)

// An orderedGroup keeps the columns' order, where parquet.Group sorts them by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

func schemaOf(table Table) (*parquet.Schema, error) {
	nodes := [...]parquet.Node{
		Float: parquet.Leaf(parquet.DoubleType),
		Whole: parquet.Optional(parquet.Int(64)),
		Text:  parquet.String(),
	}
	group := orderedGroup{Group: parquet.Group{}}
	for column := range table.allColumns {
		if group.Group[column.Name] != nil {
			return nil, fmt.Errorf("a Parquet file cannot have two columns named %q", column.Name)
		}
		group.Group[column.Name] = nodes[column.Kind]
		group.fields = append(group.fields, parquet.Group{column.Name: nodes[column.Kind]}.Fields()...)
	}
	return parquet.NewSchema("sigbook", group), nil
}

func writeParquet(w io.Writer, table Table) error {
	// The writer keeps a row group, and a page for each column, in memory.
	const (
		pageBytes = 8 << 20 // in the pages of all columns together
		leastPage = 256     // bytes
	)
	width := table.width()
	schema, err := schemaOf(table)
	if err != nil {
		return err
	}
	writer := parquet.NewWriter(w, schema, parquet.MaxRowsPerRowGroup(int64(groupRows(width))),
		parquet.PageBufferSize(min(max(pageBytes/width, leastPage), parquet.DefaultPageBufferSize)))
	if table.Comment != "" {
		writer.SetKeyValueMetadata(raw.MetadataKey, table.Comment)
	}
	values := make(parquet.Row, 0, width)
	err = table.Rows(func(row Row) error {
		values = appendValues(values, table.Columns, row)
		if len(values) < width {
			return nil // more parts follow
		}
		_, err := writer.WriteRows([]parquet.Row{values})
		values = values[:0]
		return err
	})
	if err != nil {
		return err
	}
	return writer.Close()
}

// appendValues appends a row, or one part of it.
func appendValues(values parquet.Row, columns []Column, row Row) parquet.Row {
	if row.FirstTerm > 0 {
		columns = nil
	}
	for j, column := range columns {
		if column.Kind == Text {
			values = append(values, parquet.ByteArrayValue([]byte(row.Texts[0])).Level(0, 0, j))
			row.Texts = row.Texts[1:]
			continue
		}
		number := row.Numbers[0]
		switch {
		case column.Kind == Float:
			values = append(values, parquet.DoubleValue(number).Level(0, 0, j))
		case math.IsNaN(number):
			values = append(values, parquet.NullValue().Level(0, 0, j))
		default:
			values = append(values, parquet.Int64Value(int64(number)).Level(0, 1, j))
		}
		row.Numbers = row.Numbers[1:]
	}
	for _, term := range row.Numbers {
		values = append(values, parquet.DoubleValue(term).Level(0, 0, len(values)))
	}
	return values
}
