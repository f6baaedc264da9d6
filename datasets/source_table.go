package datasets

import (
	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/table"
)

func (s source) table(keepTotals bool) (*table.Table, error) {
	firstByte := func(text string) byte { return (text + "\x00")[0] }
	mark := field.Mark(firstByte(s.options.Decimal))
	var rows table.Source
	var err error
	switch s.format {
	case "xlsx":
		rows, err = table.Workbook(s.file, s.options.Sheet, mark, s.notes)
	case "parquet":
		rows, err = table.Parquet(s.file, s.notes)
	default:
		rows = table.Delimited(s.text, firstByte(s.options.Delimiter), s.file.Share)
	}
	if err != nil {
		return nil, err
	}
	return table.Open(rows, table.Options{Header: s.options.Header, Mark: mark, KeepTotals: keepTotals}, s.notes)
}
