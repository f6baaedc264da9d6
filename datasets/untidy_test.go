package datasets

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"github.com/sigbook/sigbook/internal/testkit"
)

const (
	tidyHeader = "id,label,date,x,y\n"
	tidyRows   = "a,Zoë,2021-03-04,0.5,1000\na,Zoë,2021-03-05,1.125,-2500\na,Zoë,2021-03-14,-2,3\n" +
		"b,Bo,2021-03-04,3,4\nb,Bo,2021-03-06,4,12\n"
	tidy      = tidyHeader + tidyRows
	tidyPaths = "x,y | a:Zoë t[1614816000 1614902400 1615680000] [0.5 1000 1.125 -2500 -2 3] | " +
		"b:Bo t[1614816000 1614988800] [3 4 4 12]"
)

func replaced(text string, pairs ...string) string {
	return strings.NewReplacer(pairs...).Replace(text)
}

func encoded(text string, as encoding.Encoding) string {
	return testkit.Must(as.NewEncoder().String(text))
}

func gzipped(content string) string {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	testkit.Must(packer.Write([]byte(content)))
	testkit.Must(0, packer.Close())
	return packed.String()
}

func untidyFiles() map[string]string {
	dates := func(layout string) string {
		var pairs []string
		for _, day := range []int{4, 5, 6, 14} {
			date := time.Date(2021, 3, day, 0, 0, 0, 0, time.UTC)
			pairs = append(pairs, date.Format(time.DateOnly), date.Format(layout))
		}
		return replaced(tidy, pairs...)
	}
	semicolons := replaced(tidy, ",", ";", ".", ",")
	return map[string]string{
		"tidy":            tidy,
		"gzip":            gzipped(tidy),
		"byte-order mark": "\ufeff" + tidy,
		"UTF-16 with tabs": encoded(replaced(tidy, ",", "\t", "\n", "\r\n"),
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 with no mark": encoded(tidy, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":        encoded(tidy, charmap.Windows1252),
		"one stray byte":      strings.Replace(tidy, "ë", "\xeb", 1),
		"separate accents":    strings.Replace(tidy, "ë", "e\u0308", 1),
		"old Mac line ends":   replaced(tidy, "\n", "\r"),
		"no last line end":    strings.TrimSpace(tidy),
		"empty rows":          "\n" + replaced(tidy, "\nb", "\n  \n,,,,\nb") + ",,,,\n\n",
		"padding":             replaced(tidy, ",", " ,\u00a0"),
		"padded quotes":       `"` + strings.TrimSuffix(replaced(tidy, ",", `" , "`, "\n", "\"\n\""), `"`),
		"aligned with spaces": replaced(tidy, ",", "   "),
		"bars":                replaced(tidy, ",", "|"),
		"empty last column":   replaced(tidy, "\n", ",\n"),
		"decimal commas":      semicolons,
		"thousands points":    replaced(semicolons, "1000", "1.000", "2500", "2.500,0"),
		"thousands spaces":    replaced(semicolons, "2500", "2\u202f500"),
		"thousands commas":    replaced(tidy, "1000", `"1,000"`),
		"separator line":      "sep=;\n" + semicolons,
		"code fence":          "```csv\n" + tidy + "```\n",
		"title":               "Walks, spring 2021\n\n" + tidy,
		"export details":      "Exported,2021-04-01,,,\nRows,5,,,\n" + tidy,
		"comments":            "# logger 2\n# it's \"new\n" + tidy,
		"header in a comment": "# made by hand\n# " + tidy,
		"group names":         "who,who,when,where,where\n" + tidy,
		"units":               tidyHeader + ",,UTC,m,m/s2\n" + tidyRows,
		"dashes for units":    tidyHeader + ",,,-,-\n" + tidyRows,
		"total and remark":    tidy + "Total,,,6.625,-1481\n\nSource: our own\n",
		"letter case":         "ID ,Label,DATE,x,y\n" + tidyRows,
		"other minus signs":   replaced(tidy, "-2500", "(2500)", "-2,", "−２,"),
		"day first":           dates("02/01/2006"),
		"month first":         dates("1/2/06 3:04 PM"),
		"dots":                dates("02.01.2006 15:04:05"),
		"month names":         dates(`"Mon, January 2, 2006"`),
		"zone":                replaced(tidy, "2021-03-04", "2021-03-04T01:00:00+01:00"),
		"spreadsheet day numbers": replaced(tidy, "2021-03-04", "44259", "2021-03-05", "44260", "2021-03-06", "44261",
			"2021-03-14", "44269"),
		"a remark over some lines": replaced(tidy, "y\n", "y,remark\n", "1000\n",
			"1000,\"one, \"\"two\"\"\n\nthree\"\n"),
	}
}

func TestUntidyFilesReadAsTheTidyOne(t *testing.T) {
	var readings []reading
	for name, content := range untidyFiles() {
		readings = append(readings, reading{name: name, content: content, want: tidyPaths})
	}
	checkReadings(t, readings)
}

func TestAmbiguityIsNamed(t *testing.T) {
	chinese := encoded("label,x\n你好,1\n", simplifiedchinese.GBK)
	checkReadings(t, []reading{
		{name: "comma", content: "x\ty\n1,234\t5\n",
			says: `line 2, column "x": "1,234" could have a decimal comma or a thousands comma: ` +
				`say which mark is decimal with --decimal`},
		{name: "comma settled", content: "x\ty\n1,234\t5\n", options: Options{Decimal: ","}, want: "x,y | 0 [1.234 5]"},
		{name: "both marks in a column", content: "x;y\n0.5;1\n0,5;1\n1,234;1\n", says: "--decimal"},
		{name: "comma among semicolons", content: "1,234;5\n",
			want: "x1,x2 | 0 [1.234 5]", says: "comma as the decimal mark"},
		{name: "point among semicolons", content: "x;y\n1.234;5\n", want: "x,y | 0 [1.234 5]", says: "--decimal ,"},
		{name: "commas among spaces", content: "1,5 2,5\n3,5 4\n", want: "x1,x2 | 0 [1.5 2.5 3.5 4]"},
		{name: "one column of decimal commas", content: "price\n1,5\n2,25\n", says: "--delimiter ';'"},
		{name: "one column settled", content: "price\n1,5\n2,25\n", options: Options{Delimiter: ";"},
			want: "price | 0 [1.5 2.25]"},
		{name: "title above a bare table", content: "My walk\n1.5,2\n3,4\n",
			want: "x1,x2 | 0 [1.5 2 3 4]", says: `"My walk"`},
		{name: "code page", content: chinese, want: "x | 0:ÄãºÃ [1]", says: "--encoding"},
		{name: "code page settled", content: chinese, options: Options{Encoding: "cp936"}, want: "x | 0:你好 [1]"},
		{name: "no such code page", content: chinese, options: Options{Encoding: "klingon"}, says: "not an encoding"},
	})
}

func TestALineEndAcrossTwoReadsCountsOnce(t *testing.T) {
	for padding := range 4 {
		content := "x" + strings.Repeat(" ", padding) + "\r\n" + strings.Repeat("12\r\n", 40_000) + "oops\r\n"
		_, err := readText(content, Options{})
		testkit.Refused(t, err, "line 40002,")
	}
}

func workbook(from1904 bool, rows ...[]any) string {
	book := excelize.NewFile()
	testkit.Must(0, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
	for i, row := range rows {
		for j, value := range row {
			name := testkit.Must(excelize.CoordinatesToCellName(j+1, i+1))
			if number, ok := value.(float64); ok { // SetCellValue keeps 15 digits only
				testkit.Must(0, book.SetCellDefault("Sheet1", name, fmt.Sprint(number)))
			} else {
				testkit.Must(0, book.SetCellValue("Sheet1", name, value))
			}
		}
	}
	return testkit.Must(book.WriteToBuffer()).String()
}

func TestWorkbooks(t *testing.T) {
	morning := time.Date(2021, 3, 4, 6, 0, 1, 0, time.UTC)
	dated := [][]any{{"when", "x"}, {morning, 1.0 / 3}}
	checkReadings(t, []reading{
		{name: "dates, and every digit", content: workbook(false, dated...),
			want: "x | 0 t[1614837601] [0.3333333333333333]"},
		{name: "dates from 1904", content: workbook(true, dated...), want: "x | 0 t[1614837601] [0.3333333333333333]"},
		{name: "typed decimal commas", content: workbook(false, []any{"x"}, []any{"0,5"}, []any{"1,125"}),
			want: "x | 0 [0.5 1.125]"},
		{name: "typed and stored",
			content: workbook(false, []any{"x"}, []any{"2.500,5"}, []any{"1.125"}, []any{1.125}, []any{0.25}),
			want:    "x | 0 [2500.5 1125 1.125 0.25]"},
		{name: "a comma that nothing settles", content: workbook(false, []any{"x"}, []any{0.5}, []any{"1,125"}),
			says: `row 3, column "x"`},
		{name: "a chosen comma", content: workbook(false, []any{"x"}, []any{1.125}), options: Options{Decimal: ","},
			want: "x | 0 [1.125]"},
		{name: "no such sheet", content: workbook(false, dated...), options: Options{Sheet: "Data"},
			says: `the sheets are "Sheet1"`},
		{name: "cut short", content: workbook(false, dated...)[:2000], says: "cut short"},
		{name: "xls", content: "\xd0\xcf\x11\xe0\xa1\xb1", says: "save it as a plain .xlsx"},
	})
}

func TestEveryRowOfALongFooterIsSkipped(t *testing.T) {
	data := "note,x\n" + strings.Repeat(",1\n", 200)
	want := "x | 0 [1" + strings.Repeat(" 1", 199)
	var remarks strings.Builder
	for i := range 100 {
		fmt.Fprintf(&remarks, "Remark %d\n", i)
	}
	checkReadings(t, []reading{
		{name: "four totals", content: data + "Total,200\nSum,200\nMean,1\nAverage,1\n",
			want: want + "]", says: "skipped line 205, a total"},
		{name: "a total and three remarks", content: data + "Total,200\nOur own\nDo not copy\nAsk us first\n",
			want: want + "]", says: "skipped line 205, a total or remark"},
		{name: "too many remarks", content: data + "Total,200\n" + remarks.String(), says: "is missing"},
		{name: "a total after many remarks", content: data + remarks.String() + ",3\nTotal,203\n",
			options: Options{Missing: "drop", ID: "none"}, want: want + " 3]", says: "skipped line 303, a total"},
	})
}

func TestADecimalMarkIsFoundPastTheFirstRows(t *testing.T) {
	whole := "x\ty\n" + strings.Repeat("5\t7\n", 1000)
	for last, want := range map[string][]float64{"1.234\t1,5": {1234, 1.5}, "1,234\t1.5": {1234, 1.5}, "2\t3": {2, 3}} {
		data := testkit.Must(readText(whole+last+"\n", Options{}))
		testkit.Near(t, last, data.Tracks[0].Path.Point(1000), want, 0)
		noted := strings.Contains(strings.Join(data.Notes, "\n"), "comma as the decimal mark")
		if noted != strings.HasSuffix(last, "1,5") {
			t.Errorf("a file that ends in %q has the notes %q", last, data.Notes)
		}
	}
}
