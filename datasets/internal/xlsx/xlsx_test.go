package xlsx

import (
	"archive/zip"
	"bytes"
	"fmt"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

// readRows reads a sheet of a workbook whose parts have unusual names, as some writers give them.
func readRows(rows string) (*Cells, error) {
	var content bytes.Buffer
	packer := zip.NewWriter(&content)
	for name, part := range map[string]string{
		"_rels/.rels":   `<Relationship Type="x/officeDocument" Target="/book/Main.xml"/>`,
		`book\main.xml`: `<x:sheet name="Data" r:id="a"/>`,
		"book/_rels/main.xml.rels": `<Relationship Id="a" Target="../cells.xml"/>` +
			`<Relationship Type="x/sharedStrings" Target="text.xml"/><Relationship Type="x/styles" Target="s.xml"/>`,
		"book/text.xml": `<si><r><t>東</t></r> <r><t>京</t></r><rPh><t>とうきょう</t></rPh></si><si><t>a_x000A_b_x</t></si>`,
		"book/s.xml": `<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>` +
			`<cellXfs><xf numFmtId="0"/><xf numFmtId="31"/><xf numFmtId="46"/></cellXfs>`,
		"cells.xml": "<sheetData>" + rows + "</sheetData>",
	} {
		testkit.Must(testkit.Must(packer.Create(name)).Write([]byte(part)))
	}
	testkit.Must(0, packer.Close())
	book := testkit.Must(Open(testkit.Must(zip.NewReader(bytes.NewReader(content.Bytes()), int64(content.Len())))))
	return book.Read(book.Sheets[0], 0)
}

func TestCellsAreReadAsStored(t *testing.T) {
	for rows, want := range map[string]string{
		`<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>`:                   `[["東京" "a\nb_x"]]`,
		`<row r="2"><c r="B2"><f>1+1</f><v>2</v></c><c><v>3</v></c><c/></row>`:    `[[] ["" "2" "3"]]`,
		`<row><c t="inlineStr"><v>a</v><is><t> a </t></is></c></row>`:             `[["a"]]`,
		`<row><c t="e"><v>#N/A</v></c><c t="b" s="1"><v>1</v></c></row>`:          `[["#N/A" "1"]]`,
		`<row><c s="0"><v>43831</v></c><c s="1"><v>43831</v></c></row>`:           `[["43831" "2020-01-01 00:00:00"]]`,
		`<row><c s="2"><v>1.5</v></c></row><row><c t="str"><v>1:00</v></c></row>`: `[["129600"] ["3600"]]`,
	} {
		got := fmt.Sprintf("%q", testkit.Must(readRows(rows)).Rows)
		if got != want {
			t.Errorf("%s gives %s, not %s", rows, got, want)
		}
	}
}

func TestDamagedSheetsAreRefused(t *testing.T) {
	for rows, says := range map[string]string{
		`<row><c r="A1" t="s"><v>2</v></c></row>`: `row 1: the cell "A1" points to text that the workbook lacks`,
		`<row><c r="ZZZZ1"><v>2</v></c></row>`:    "outside the sheet",
		`<row r="2000000"/>`:                      "row 2000000",
		`<row><c><v>2</v></row>`:                  "row 1: XML syntax error",
	} {
		_, err := readRows(rows)
		testkit.Refused(t, err, says)
	}
}
