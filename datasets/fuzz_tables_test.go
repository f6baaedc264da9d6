package datasets

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/sigbook/sigbook/internal/testkit"
)

// fixturesLike returns the files under testdata that match a pattern.
func fixturesLike(pattern string) []string {
	var contents []string
	for _, name := range testkit.Must(filepath.Glob(filepath.Join("testdata", pattern))) {
		contents = append(contents, fixture(testkit.Must(filepath.Rel("testdata", name))))
	}
	return contents
}

// checkWholeTracks fails if content that is read without an error gives no track, or one of the wrong size.
func checkWholeTracks(t *testing.T, content string, options Options) {
	data, err := readText(content, options)
	if err == nil && len(data.Tracks) == 0 {
		t.Error("no tracks and no error")
	}
	for _, track := range data.Tracks {
		if track.Path.Len() == 0 || track.Path.Dim() != len(data.Channels) {
			t.Errorf("unsound: %s", describe(data))
		}
	}
}

func FuzzParquetLists(f *testing.F) { fuzzFormat(f, "parquet", fixturesLike("parquet/*.parquet")...) }

// FuzzParquetShapes writes sound files whose lists have any lengths, which changing a file's bytes seldom gives.
func FuzzParquetShapes(f *testing.F) {
	f.Add([]byte{3, 3, 3, 2, 2, 2, 2, 2}, byte(0))
	f.Add([]byte{0, 0, 2, 3, 0, 1, 2, 19}, byte(5))
	setLimit(f, 4<<20)
	f.Fuzz(func(t *testing.T, lengths []byte, bits byte) {
		type record struct {
			X, Y []float64
			P    [][]float64 `parquet:",list"`
		}
		const most = 4
		var records []record
		for ; len(lengths) >= 4; lengths = lengths[4:] {
			next := record{X: make([]float64, lengths[0]%most), Y: make([]float64, lengths[1]%most)}
			for i := range int(lengths[2] % most) {
				next.P = append(next.P, make([]float64, (int(lengths[3])+i*int(lengths[3]>>4))%most))
			}
			records = append(records, next)
		}
		var content bytes.Buffer
		testkit.Must(0, parquet.Write(&content, records))
		checkWholeTracks(t, content.String(), Options{
			Channels: [][]string{nil, {"X"}, {"P_1"}, {"Y", "P_2"}}[bits&3],
			Layout:   []string{"", "points", "channels", "paths"}[bits>>2&3],
		})
	})
}

func FuzzParquetMetadata(f *testing.F) {
	for _, content := range fixturesLike("faults/pq_*.parquet") {
		file := testkit.Must(parquet.OpenFile(strings.NewReader(content), int64(len(content))))
		pandas, _ := file.Lookup("pandas")
		arrow, _ := file.Lookup("ARROW:schema")
		f.Add(pandas, testkit.Must(base64.StdEncoding.DecodeString(arrow)), int64(600))
	}
	setLimit(f, 4<<20)
	f.Fuzz(func(t *testing.T, pandas string, arrow []byte, count int64) {
		type record struct {
			X       float64 `parquet:"x"`
			Elapsed int64   `parquet:"elapsed"`
			Month   int64   `parquet:"month"`
		}
		var content bytes.Buffer
		testkit.Must(0, parquet.Write(&content, []record{{0.5, count, count}, {1.5, 1, 1}},
			parquet.KeyValueMetadata("pandas", pandas),
			parquet.KeyValueMetadata("ARROW:schema", base64.StdEncoding.EncodeToString(arrow))))
		checkWholeTracks(t, content.String(), Options{})
	})
}

// FuzzWorkbook changes the XML inside the archive, whose checksums would refuse any other change.
func FuzzWorkbook(f *testing.F) {
	changed := []string{"xl/worksheets/sheet1.xml", "xl/styles.xml", "xl/sharedStrings.xml"}
	for _, content := range append(fixturesLike("faults/xl_*.xlsx"), workbook(false, []any{"x"}, []any{"1,5"})) {
		archive := testkit.Must(zip.NewReader(strings.NewReader(content), int64(len(content))))
		parts := make([][]byte, len(changed))
		for i, name := range changed {
			if member, err := archive.Open(name); err == nil {
				parts[i] = testkit.Must(io.ReadAll(member))
			}
		}
		f.Add(parts[0], parts[1], parts[2])
	}
	setLimit(f, 4<<20)
	f.Fuzz(func(t *testing.T, sheet, styles, texts []byte) {
		var content bytes.Buffer
		packer := zip.NewWriter(&content)
		add := func(name string, part []byte) {
			testkit.Must(testkit.Must(packer.CreateHeader(&zip.FileHeader{Name: name})).Write(part))
		}
		add("xl/workbook.xml", []byte(`<sheet name="Data" id="a"/>`))
		add("xl/_rels/workbook.xml.rels", []byte(`<Relationship Id="a" Target="worksheets/sheet1.xml"/>`))
		for i, part := range [][]byte{sheet, styles, texts} {
			add(changed[i], part)
		}
		testkit.Must(0, packer.Close())
		checkWholeTracks(t, content.String(), Options{Format: "xlsx"})
	})
}

func FuzzHeaders(f *testing.F) {
	var seeds []string
	for _, pattern := range []string{"pandas_*", "yfinance_*", "id_starts_*", "*.trc", "*.plt", "*.tsv", "*.txt"} {
		seeds = append(seeds, fixturesLike("faults/"+pattern)...)
	}
	fuzzFormat(f, "csv", append(seeds, "a,1,2;\na,3,4,;b,5,6;\nb,7,8;\n", ",a,,b,\nt,x,y,x,y\n0,1,2,3,4\n")...)
}
