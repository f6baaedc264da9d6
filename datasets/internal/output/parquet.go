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

func schemaOf(columns []Column) (*parquet.Schema, error) {
	nodes := [...]parquet.Node{
		Float: parquet.Leaf(parquet.DoubleType),
		Whole: parquet.Optional(parquet.Int(64)),
		Text:  parquet.String(),
	}
	group := orderedGroup{Group: parquet.Group{}}
	for _, column := range columns {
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
		groupFields = 4 << 20 // in a row group
		pageBytes   = 8 << 20 // in the pages of all columns together
		leastPage   = 256     // bytes
	)
	width := len(table.Columns)
	if width > parquet.MaxColumnIndex {
		return fmt.Errorf("%d columns are more than the %d that can go in a Parquet file: write .npy",
			width, parquet.MaxColumnIndex)
	}
	schema, err := schemaOf(table.Columns)
	if err != nil {
		return err
	}
	writer := parquet.NewWriter(w, schema, parquet.MaxRowsPerRowGroup(int64(groupFields/width)),
		parquet.PageBufferSize(min(max(pageBytes/width, leastPage), parquet.DefaultPageBufferSize)))
	if table.Comment != "" {
		writer.SetKeyValueMetadata(raw.MetadataKey, table.Comment)
	}
	values := make(parquet.Row, width)
	err = table.Rows(func(row Row) error {
		for j, column := range table.Columns {
			if column.Kind == Text {
				values[j] = parquet.ByteArrayValue([]byte(row.Texts[0])).Level(0, 0, j)
				row.Texts = row.Texts[1:]
				continue
			}
			number := row.Numbers[0]
			switch {
			case column.Kind == Float:
				values[j] = parquet.DoubleValue(number).Level(0, 0, j)
			case math.IsNaN(number):
				values[j] = parquet.NullValue().Level(0, 0, j)
			default:
				values[j] = parquet.Int64Value(int64(number)).Level(0, 1, j)
			}
			row.Numbers = row.Numbers[1:]
		}
		_, err := writer.WriteRows([]parquet.Row{values})
		return err
	})
	if err != nil {
		return err
	}
	return writer.Close()
}
