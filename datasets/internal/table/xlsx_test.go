//go:build !sigbook_lean

package table

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/testkit"
)

func asWorkbook(file *input.File, r reading, notes *raw.Notes) (Source, error) {
	return Workbook(file, "", r.options.Mark, notes)
}

// sheet writes a workbook. Each range in formats gets that number format, or is merged if the format is empty.
func sheet(formats map[string]string, rows ...[]any) string {
	const name = "Sheet1"
	book := excelize.NewFile()
	for i, row := range rows {
		testkit.Must(0, book.SetSheetRow(name, fmt.Sprint("A", i+1), &row))
	}
	for cells, format := range formats {
		from, to, _ := strings.Cut(cells, ":")
		if format == "" {
			testkit.Must(0, book.MergeCell(name, from, to))
			continue
		}
		style := testkit.Must(book.NewStyle(&excelize.Style{CustomNumFmt: &format}))
		testkit.Must(0, book.SetCellStyle(name, from, to, style))
	}
	return testkit.Must(book.WriteToBuffer()).String()
}

func TestNumberFormatsGiveTheTypes(t *testing.T) {
	var readings []reading
	for want, formats := range map[string][]string{
		"v | 2: 2020-01-01 12:00:00": {
			"yyyymmdd", "dd/mm", "yyyy", `yyyy"年"m"月"`, "mmm", "[$-409]d-mmm;@", "h:mm:ss.00",
		},
		"v:elapsed | 2: 3787041600": {"[h]:mm:ss", "[mm]:ss", "[Red][S].00"},
		"v | 2: 43831.5": {
			"General", `0.0 "days"`, `0\ \m`, "0.0 m", "[Red]0.00E+00", "[$USD] #,##0_);(0)", `"m"General`, "@",
		},
	} {
		for _, format := range formats {
			content := sheet(map[string]string{"A2:A2": format}, []any{"v"}, []any{43831.5})
			readings = append(readings, reading{name: format, content: content, want: want})
		}
	}
	checkReadings(t, asWorkbook, append(readings,
		reading{name: "elapsed to a day", content: fixture("faults/xl_elapsed_to_24h.xlsx"),
			want: "time:elapsed,x | 2: 43200,1.5 | 3: 64800,2.5 | 4: 86400,5.5"},
		reading{name: "times of day", content: sheet(map[string]string{"A1:A2": "h:mm"}, []any{0.25}, []any{0.5}),
			want: "column 1 | 1: 06:00:00 | 2: 12:00:00"},
		reading{name: "a stray format",
			content: sheet(map[string]string{"A2:A2": "d-mmm"}, []any{1.5}, []any{2.5}, []any{3.5}),
			want:    "column 1 | 1: 1.5 | 2: 2.5 | 3: 3.5"},
	))
}

func TestFormatsCountOverTheWholeSheet(t *testing.T) {
	rows := [][]any{{"x", "clock", "late"}}
	for i := range 300 {
		rows = append(rows, []any{i, float64(i) / 256})
	}
	rows[300] = append(rows[300], 43831)
	content := sheet(map[string]string{"B2:B301": "h:mm", "C301:C301": "dd/mm"}, rows...)
	table := testkit.Must(reading{content: content}.open(t, asWorkbook, &raw.Notes{}))
	got := strings.Join(table.Sample[299].Fields, ",")
	if got != "299,1899-12-31 04:01:52.5,2020-01-01 00:00:00" {
		t.Errorf("the last row is %s", got)
	}
}

func TestCellsMergedDownAreFilled(t *testing.T) {
	checkReadings(t, asWorkbook, []reading{
		{name: "by pandas", content: fixture("faults/xl_multiindex_merged_ids.xlsx"),
			want: "id:index,t,x,y | 2: a,0,0.5,1 | 3: a,1,1.5,2 | 4: a,2,3.5,7 | " +
				"5: b,0,4.5,9 | 6: b,1,5.5,4 | 7: b,2,9.5,2"},
		{name: "in the last column", want: "x,id:index | 2: 1,7 | 3: 2,7",
			content: sheet(map[string]string{"B2:B900": ""}, []any{"x", "id"}, []any{1, 7}, []any{2})},
		{name: "beside units", want: "when,x | 3: 1,2",
			content: sheet(map[string]string{"A1:A2": ""}, []any{"when", "x"}, []any{nil, "m"}, []any{1, 2})},
		{name: "beside two rows of names", want: "when,x,y | 3: 1,2,3",
			content: sheet(map[string]string{"A1:A2": "", "B1:C1": ""},
				[]any{"when", "place"}, []any{nil, "x", "y"}, []any{1, 2, 3})},
		{name: "a remark", want: "x,y | 2: 1,2 | 3: 3,4 | 4: 5,6", says: "a total or remark",
			content: sheet(map[string]string{"A5:B7": ""},
				[]any{"x", "y"}, []any{1, 2}, []any{3, 4}, []any{5, 6}, []any{"Our own data"})},
	})
}
