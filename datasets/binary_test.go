package datasets

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets/internal/npy"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

// fixture returns a file that testdata/make_fixtures.py wrote.
func fixture(name string) string {
	return string(testkit.Must(os.ReadFile(filepath.Join("testdata", name))))
}

func array(shape []int, values ...float64) string {
	return string(npy.AppendFloat64s(npy.Float64Header(shape, ""), values))
}

const firstOfCube, secondOfCube = "[-4 -3 -2 -1 0 1 2 3 4 5 6 7]", "[8 9 10 11 12 13 14 15 16 17 18 19]"

func TestFaultFortranOrderAndIntegerArraysGiveThePlainResult(t *testing.T) {
	for _, name := range []string{"plain", "fortran", "int64", "int8", "big_int32", "half", "big_single"} {
		t.Run(name, func(t *testing.T) {
			data, err := Load("testdata/" + name + ".npy")
			reading{want: "x1,x2,x3 | 0 " + firstOfCube + " | 1 " + secondOfCube}.check(t, data, err)
		})
	}
}

func TestLongArraysOfEachWidthAndOrderReadBack(t *testing.T) {
	const count = 3 * 2000
	want := make([]float64, count)
	singles, shorts := make([]float32, count), make([]int16, count)
	for i := range want {
		want[i], singles[i], shorts[i] = float64(i-999), float32(i-999), int16(i-999)
	}
	header := string(npy.Float64Header([]int{2, count / 6, 3}, ""))
	for mark, order := range map[string]binary.ByteOrder{"<": binary.LittleEndian, ">": binary.BigEndian} {
		for code, values := range map[string]any{"f8": want, "f4": singles, "i2": shorts} {
			content := testkit.Must(binary.Append([]byte(replaced(header, "<f8", mark+code)), order, values))
			paths := testkit.Must(readText(string(content), Options{})).Paths()
			testkit.Near(t, mark+code, append(paths[0].Flat(), paths[1].Flat()...), want, 0)
		}
	}
}

func TestFaultThreeByFiftySuggestsTheTranspose(t *testing.T) {
	asArray := array([]int{3, 50}, make([]float64, 150)...)
	asTable := strings.Repeat(strings.Repeat("1.5,", 49)+"1\n", 3)
	for _, content := range []string{asArray, asTable} {
		notes := strings.Join(testkit.Must(readText(content, Options{})).Notes, "\n")
		if !strings.Contains(notes, "50 points in 3 channels, transpose it with --layout channels") {
			t.Errorf("the notes are %q", notes)
		}
	}
}

func TestArrays(t *testing.T) {
	plain := array([]int{3, 2}, 1, 2, 3, math.NaN(), 5, 6)
	checkReadings(t, []reading{
		{name: "vector", content: array([]int{2}, 1, 2), want: "x1 | 0 [1 2]"},
		{name: "gzip", content: gzipped(array([]int{1, 2}, 1, 2)), want: "x1,x2 | 0 [1 2]"},
		{name: "NaN", content: plain, says: "path 0: point 1 (counted from 0), channel 2: the value is missing"},
		{name: "NaN filled", content: plain, options: Options{Missing: "interpolate"}, want: "x1,x2 | 0 [1 2 3 4 5 6]"},
		{name: "NaN not chosen", content: plain, options: Options{Channels: []string{"1"}}, want: "x1 | 0 [1 3 5]"},
		{name: "infinity", content: array([]int{1, 2}, 1, math.Inf(1)), says: "point 0, channel 1 of the path is +Inf"},
		{name: "channels first", content: array([]int{1, 2, 3}, 1, 2, 3, 4, 5, 6), options: Options{Layout: "channels"},
			want: "x1,x2 | 0 [1 4 2 5 3 6]"},
		{name: "no points", content: array([]int{0, 2}), says: "(0, 2) is empty"},
		{name: "four axes", content: array([]int{1, 1, 1, 1}, 1), says: "(1, 1, 1, 1)"},
		{name: "cut short", content: plain[:len(plain)-1], says: "cut short"},
		{name: "objects", content: replaced(plain, "<f8'", "|O' "), says: "pickled"},
		{name: "complex", content: replaced(plain, "<f8", "<c8"), says: "astype(float)"},
		{name: "no columns to choose", content: plain, options: Options{ID: "id"}, says: "has no columns"},
		{name: "npz", content: fixture("labelled.npz"),
			want: "x1,x2,x3 | 0:año t[0 0.5 2 3] " + firstOfCube + " | 1:b t[0 0.5 2 3] " + secondOfCube,
			says: `labels from the array "y"`},
		{name: "ragged npz", content: fixture("ragged.npz"),
			want: "x1,x2,x3 | short [-4 -3 -2 -1 0 1] | long " + secondOfCube},
		{name: "chosen array", content: fixture("ragged.npz"), options: Options{Sheet: "long"},
			want: "x1,x2,x3 | 0 " + secondOfCube},
		{name: "labels of the wrong length", content: fixture("labelled.npz"), options: Options{Label: "t"},
			says: "2 labels are needed"},
	})
}

func TestTablesThatPandasWrote(t *testing.T) {
	checkReadings(t, []reading{
		{name: "Parquet", content: fixture("pandas.parquet"), want: tidyPaths, says: `left out "__index_level_0__"`},
		{name: "xlsx", content: fixture("pandas.xlsx"), want: tidyPaths, says: `read the sheet "Data"`},
		{name: "gzipped xlsx", content: gzipped(fixture("pandas.xlsx")), want: tidyPaths},
		{name: "null", content: fixture("types.parquet"), says: `row 0, column "gappy"`},
		{name: "types", content: fixture("types.parquet"), options: Options{Missing: "interpolate"},
			want: "price,count,half,gappy | 0 t[1614837600 1614902400] [-1.25 4e+09 0.5 2 10.1 1 -3 2]",
			says: `"tags", which holds lists`},
		{name: "cut short", content: fixture("pandas.parquet")[:900], says: "cut short"},
	})
}

func TestEnormousClaimsAreRefusedBeforeAllocating(t *testing.T) {
	var archive bytes.Buffer
	packer := zip.NewWriter(&archive)
	testkit.Must(packer.CreateRaw(&zip.FileHeader{Name: "x.npy", Method: zip.Deflate, UncompressedSize64: 1 << 40}))
	testkit.Must(0, packer.Close())
	// Members can be joined, and then the trailer counts only the last.
	member := gzipped(strings.Repeat("0\n", 1<<20))
	bomb := strings.Repeat(member, 5000)

	for name, test := range map[string]struct {
		content, says string
		mostMiB       uint64
	}{
		"array":           {array([]int{1 << 40, 3}), "24 TiB, but only 0 bytes follow", 1},
		"overflow":        {array([]int{1 << 32, 1 << 32, 4}), "claims the shape", 1},
		"header's length": {npy.Magic + "\x02\x00\xff\xff\xff\xff{", "claims to be 4294967295 bytes", 1},
		"archive":         {archive.String(), "needs 1 TiB, over the memory limit", 1},
		"Parquet footer":  {"PAR1\x15\xff\xff\xff\x7fPAR1", "footer", 1},
		"gzip of 10 GiB":  {bomb, "over the memory limit", 128},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := readText(test.content, Options{})
		runtime.ReadMemStats(&after)
		testkit.Refused(t, err, test.says)
		used := (after.TotalAlloc - before.TotalAlloc) >> 20
		if used >= test.mostMiB {
			t.Errorf("%s: refusing it took %d MiB", name, used)
		}
	}

	setLimit(t, 1<<20)
	_, err := readText(member, Options{})
	testkit.Refused(t, err, "by its last bytes", "needs 2 MiB")
	if !errors.Is(err, sigops.ErrTooLarge) {
		t.Errorf("%v does not wrap ErrTooLarge", err)
	}
	_, err = readText(member+gzipped("0\n"), Options{})
	testkit.Refused(t, err, "unpacking the gzip file", "over the memory limit")
	_, err = readText(strings.Repeat("1,", 1<<20), Options{})
	testkit.Refused(t, err, "line 1", "over the memory limit")
}

func TestFilesThatCannotBeOpened(t *testing.T) {
	_, err := Load("testdata/absent.csv")
	testkit.Refused(t, err, "cannot read testdata/absent.csv")
	if !errors.Is(err, os.ErrNotExist) {
		t.Errorf("%v does not wrap ErrNotExist", err)
	}
	_, err = Load(t.TempDir())
	testkit.Refused(t, err, "folder")
	_, err = Read(nil, "nothing")
	testkit.Refused(t, err, "nil")
	_, err = readText(gzipped(tidy)[:60], Options{})
	testkit.Refused(t, err, "cut short")
}
