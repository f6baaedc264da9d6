package datasets

import (
	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/table"
)

// table finds the table in a source, which is to hold either signatures or paths.
func (s source) table(signatures bool) (*table.Table, error) {
	firstByte := func(text string) byte { return (text + "\x00")[0] }
	mark := field.Mark(firstByte(s.options.Decimal))
	var rows table.Source
	var err error
	switch s.format {
	case "xlsx":
		rows, err = table.Workbook(s.file, s.options.Sheet, mark, s.notes)
	case "parquet":
		wanted := table.Wanted{
			Flat: signatures, Channels: s.options.Channels, Time: s.options.Time, Layout: s.options.Layout,
		}
		rows, err = table.Parquet(s.file, wanted, s.notes)
	default:
		rows = table.Delimited(s.text, firstByte(s.options.Delimiter), s.file.Share)
	}
	if err != nil {
		return nil, err
	}
	chosen := append([]string{s.options.ID, s.options.Time, s.options.Label}, s.options.Channels...)
	options := table.Options{Header: s.options.Header, Mark: mark, KeepTotals: signatures, Chosen: chosen}
	return table.Open(rows, options, s.notes)
}
