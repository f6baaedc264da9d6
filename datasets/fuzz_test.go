package datasets

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets/internal/npy"
)

// fuzzFormat checks that no content makes a reader panic, or gives a dataset that
// breaks its promises. The bits of a number choose among the options.
func fuzzFormat(f *testing.F, format string, seeds ...string) {
	for i, seed := range seeds {
		f.Add(seed, byte(0))
		f.Add(seed, byte(37*i+1))
	}
	setLimit(f, 4<<20)
	f.Fuzz(func(t *testing.T, content string, bits byte) { checkSound(t, content, format, bits) })
}

func checkSound(t *testing.T, content, format string, bits byte) {
	options := Options{
		Format:  format,
		Missing: []string{"", "drop", "interpolate", ""}[bits&3],
		Layout:  []string{"", "channels", "", ""}[bits>>2&3],
		Dim:     []int{0, 0, 2, 0}[bits>>2&3],
		Header:  []int{0, -1, 2, 0}[bits>>4&3],
		Track:   []string{"", "", "", "a"}[bits>>6],
	}
	data, err := readText(content, options)
	if err == nil && len(data.Tracks) == 0 {
		t.Error("no tracks and no error")
	}
	for _, track := range data.Tracks {
		points := track.Path.Len()
		times, strokes := track.Times, track.Strokes
		soundTimes := times == nil || len(times) == points && slices.IsSorted(times)
		soundStrokes := strokes == nil ||
			strokes[0] == 0 && slices.IsSorted(strokes) && slices.Max(strokes) < points
		if points == 0 || track.Path.Dim() != len(data.Channels) || !soundTimes || !soundStrokes {
			t.Errorf("unsound: %s", describe(data))
		}
	}
}

func FuzzTable(f *testing.F) {
	files := untidyFiles()
	seeds := []string{"1,2\n3,4\n", ",0,1\n0,5,6\n", "id,x1,x2,x3,y1,y2,y3\np,1,2,3,4,5,6\n",
		"Date,Time,x\n2021-03-04,00:02,1\n"}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		seeds = append(seeds, files[name])
	}
	fuzzFormat(f, "csv", seeds...)
}

func FuzzTimeSeries(f *testing.F) { fuzzFormat(f, "ts", tsSample, stampedSample) }
func FuzzUNIPEN(f *testing.F)     { fuzzFormat(f, "unipen", unipenSample) }
func FuzzSketches(f *testing.F)   { fuzzFormat(f, "ndjson", sketchSample) }
func FuzzGPX(f *testing.F)        { fuzzFormat(f, "gpx", gpxSample) }

func FuzzMonash(f *testing.F) { fuzzFormat(f, "tsf", tsfSample) }

func FuzzARFF(f *testing.F) {
	fuzzFormat(f, "arff", arffSample, relationalSample, sparseSample, pointsSample)
}

// FuzzArchive packs its own members, since a change to a packed file seldom gets past the checksum.
func FuzzArchive(f *testing.F) {
	matrix := array([]int{2, 4}, 1, 2, 3, 4, 5, 6, 7, 8)
	f.Add("x.npy y.npy t.npy", vector(1, 2), vector(3, 4), wholeVector("<M8[s]", 0, 1), byte(0))
	f.Add("X.npy id.npy y.npy", matrix, wholeVector("<i8", 1, 1), vector(3, 4), byte(0))
	f.Add("X_train.npy y_train.npy X_test.npy", matrix, vector(3, 4), matrix, byte(8))
	f.Add("p/a.csv q/a.csv q/r/10.ts", tidy, "y,x\n1,2\n", tsSample, byte(0))
	setLimit(f, 4<<20)
	f.Fuzz(func(t *testing.T, names, first, second, third string, bits byte) {
		var files []string
		for i, name := range strings.SplitN(names, " ", 3) {
			name = strings.TrimRight(name[:min(len(name), 100)], "/") // a folder has no content
			files = append(files, name, []string{first, second, third}[i])
		}
		checkSound(t, zipped(files...), "", bits)
	})
}

func FuzzArray(f *testing.F) {
	fuzzFormat(f, "npy", fixture("fortran.npy"), fixture("half.npy"), fixture("int8.npy"), array([]int{2}, 1, 2))
}

func FuzzAnyFormat(f *testing.F) {
	fuzzFormat(f, "", fixture("labelled.npz"), fixture("ragged.npz"), fixture("types.parquet"),
		fixture("pandas.parquet"), gzipped(tidy), tidy, gpxSample,
		zipped("a.csv", tidy), arffSample, tsfSample, "[[1,2]]", "<ink></ink>", "\x80\x04")
}

func FuzzSignatures(f *testing.F) {
	f.Add(cornerCSV, byte(0))
	f.Add("path,hall@3:x\n0,1\n", byte(0))
	f.Add("1 1 2 .5 2 0 2\n", byte(2))
	header := npy.Float64Header([]int{1, 3}, "sigbook basis=lyndon&depth=2&dim=2")
	f.Add(string(npy.AppendFloat64s(header, []float64{1, 2, 3})), byte(0))
	setLimit(f, 4<<20)
	f.Fuzz(func(t *testing.T, content string, dim byte) {
		table, _ := ReadSignatures(strings.NewReader(content), "test", SignatureOptions{Dim: int(dim % 4)})
		for i, row := range table.Rows {
			if size, err := table.shape().Size(); err != nil || size != len(row) || len(table.IDs) != table.Len() {
				t.Errorf("%v has a row of %d values: %v", table, len(row), err)
			}
			if _, err := table.Signature(i); err != nil && table.Faults[i] == "" && table.Basis == "" {
				t.Errorf("row %d has an unrecorded fault: %v", i, err)
			}
		}
	})
}
