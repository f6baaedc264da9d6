//go:build !sigbook_lean

package table

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/limit"
)

// recoverAsError turns a library's panic on a damaged file into an error.
func recoverAsError(what string, err *error) {
	cause := recover()
	if cause != nil {
		*err = fmt.Errorf("the %s is damaged: %v", what, cause)
	}
}

// Parquet reads the flat columns of a Parquet file. Its rows are counted from 0,
// as pandas counts them.
func Parquet(file *input.File, notes *raw.Notes) (_ Source, err error) {
	defer recoverAsError("Parquet file", &err)
	if err := checkFooter(file); err != nil {
		return Source{}, err
	}
	opened, err := parquet.OpenFile(file, file.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return Source{}, fmt.Errorf("the Parquet file is damaged or cut short: %w", err)
	}
	for _, group := range opened.Metadata().RowGroups {
		size := 0.0
		for _, chunk := range group.Columns {
			size += float64(chunk.MetaData.TotalUncompressedSize)
		}
		if err := limit.Check(max(size/8, float64(group.NumRows)), "a group of %d rows", group.NumRows); err != nil {
			return Source{}, err
		}
	}
	reader := &parquetReader{file: opened, leaves: map[int]parquetLeaf{}}
	halves := map[string]bool{} // the library takes 16-bit floats for plain bytes
	for _, element := range opened.Metadata().Schema {
		_, halves[element.Name] = element.LogicalType.Value.(*format.Float16Type)
	}
	names := []string{}
	for _, column := range opened.Root().Columns() {
		if !column.Leaf() || column.Repeated() {
			notes.Add("left out the column %s, which holds lists or records", field.Quote(column.Name()))
			continue
		}
		spell := spelling(column.Type())
		if halves[column.Name()] {
			spell = func(v parquet.Value) string {
				return field.FromFloat(field.FromHalf(binary.LittleEndian.Uint16(v.ByteArray())))
			}
		}
		reader.leaves[column.Index()] = parquetLeaf{len(names), spell}
		names = append(names, field.Trim(column.Name()))
	}
	share := func() float64 { return float64(reader.read) / float64(max(opened.NumRows(), 1)) }
	comment, _ := opened.Lookup(raw.MetadataKey)
	return Source{
		rows: reader.rows, unit: "row", names: names, comment: comment, storesNumbers: true, share: share,
	}, nil
}

// checkFooter refuses a length that the library would allocate unchecked.
func checkFooter(file *input.File) error {
	var tail [8]byte // the footer's length, and the magic
	_, err := file.ReadAt(tail[:], max(file.Size()-8, 0))
	length := int64(binary.LittleEndian.Uint32(tail[:]))
	if err != nil || string(tail[4:]) != "PAR1" || length > file.Size() {
		return errors.New("the Parquet file is damaged or cut short: its footer is wrong")
	}
	return nil
}

type parquetLeaf struct {
	position int
	spell    func(parquet.Value) string
}

type parquetReader struct {
	file   *parquet.File
	leaves map[int]parquetLeaf
	read   int
}

func (p *parquetReader) rows(visit func(Row) error) error {
	p.read = 0
	for _, group := range p.file.RowGroups() {
		if err := p.groupRows(group, visit); err != nil {
			return err
		}
	}
	return nil
}

func (p *parquetReader) groupRows(group parquet.RowGroup, visit func(Row) error) error {
	var rows parquet.Rows
	const batchRows = 64 // how many are decoded at a time
	batch := make([]parquet.Row, batchRows)
	fields := make([]string, len(batch)*len(p.leaves))
	// Only the library's work is guarded, and not the visitor's.
	next := func() (count int, err error) {
		defer recoverAsError("Parquet file", &err)
		if rows == nil {
			rows = group.Rows()
		}
		count, err = rows.ReadRows(batch)
		clear(fields)
		for i, row := range batch[:count] {
			for _, value := range row {
				if leaf, ok := p.leaves[value.Column()]; ok && !value.IsNull() {
					fields[i*len(p.leaves)+leaf.position] = leaf.spell(value)
				}
			}
		}
		return count, err
	}
	defer func() {
		if rows != nil {
			_ = rows.Close()
		}
	}()
	for left := group.NumRows(); left > 0; {
		count, err := next()
		if count == 0 || err != nil && !errors.Is(err, io.EOF) {
			return fmt.Errorf("the Parquet file cannot be read from row %d: %w", p.read, cmp.Or(err, io.ErrNoProgress))
		}
		for i := range count {
			if err := visit(Row{Line: p.read, Fields: fields[i*len(p.leaves) : (i+1)*len(p.leaves)]}); err != nil {
				return err
			}
			p.read++
		}
		left -= int64(count)
	}
	return nil
}

// spelling returns how to write a column's values as fields, with nothing lost.
func spelling(kind parquet.Type) func(parquet.Value) string {
	instant := func(t time.Time) string { return t.UTC().Format(time.RFC3339Nano) }
	var logical format.LogicalTypeValue
	annotation := kind.LogicalType()
	if annotation != nil {
		logical = annotation.Value
	}
	switch logical := logical.(type) {
	case *format.TimestampType:
		return func(v parquet.Value) string { return instant(sinceEpoch(v.Int64(), logical.Unit)) }
	case *format.TimeType:
		return func(v parquet.Value) string {
			return sinceEpoch(wholeNumber(v).Int64(), logical.Unit).UTC().Format("15:04:05.999999999")
		}
	case *format.DateType:
		return func(v parquet.Value) string { return instant(time.Unix(86400*int64(v.Int32()), 0)) }
	case *format.DecimalType:
		return func(v parquet.Value) string {
			return strings.TrimSuffix(fmt.Sprintf("%ve%d", wholeNumber(v), -logical.Scale), "e0")
		}
	case *format.IntType:
		if !logical.IsSigned && kind.Kind() == parquet.Int32 {
			return func(v parquet.Value) string { return strconv.FormatUint(uint64(v.Uint32()), 10) }
		} else if !logical.IsSigned {
			return func(v parquet.Value) string { return strconv.FormatUint(v.Uint64(), 10) }
		}
	}
	switch kind.Kind() {
	case parquet.Float:
		return func(v parquet.Value) string { return field.FromFloat(float64(v.Float())) }
	case parquet.Double:
		return func(v parquet.Value) string { return field.FromFloat(v.Double()) }
	case parquet.Int96:
		// Spark's timestamps are nanoseconds of the day, and a Julian day.
		const julian1970 = 2440588
		return func(v parquet.Value) string {
			parts := v.Int96()
			return instant(time.Unix(86400*(int64(parts[2])-julian1970), parts.Int64()))
		}
	}
	return func(v parquet.Value) string { return field.FromText(strings.ToValidUTF8(v.String(), "\ufffd")) }
}

func sinceEpoch(count int64, unit format.TimeUnit) time.Time {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return time.UnixMilli(count)
	case *format.MicroSeconds:
		return time.UnixMicro(count)
	}
	return time.Unix(0, count)
}

// wholeNumber reads an integer, or the big-endian two's complement of a decimal.
func wholeNumber(value parquet.Value) *big.Int {
	switch value.Kind() {
	case parquet.Int32:
		return big.NewInt(int64(value.Int32()))
	case parquet.Int64:
		return big.NewInt(value.Int64())
	}
	bytes := value.ByteArray()
	number := new(big.Int).SetBytes(bytes)
	if len(bytes) > 0 && bytes[0] >= 0x80 {
		number.Sub(number, new(big.Int).Lsh(big.NewInt(1), uint(8*len(bytes))))
	}
	return number
}
