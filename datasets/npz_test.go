package datasets

import (
	"archive/zip"
	"encoding/binary"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets/internal/npy"
	"github.com/sigbook/sigbook/internal/testkit"
)

// zipped packs files, which are given as a name and its content in turn.
func zipped(files ...string) string {
	var archive strings.Builder
	packer := zip.NewWriter(&archive)
	for i := 0; i < len(files); i += 2 {
		member := testkit.Must(packer.CreateHeader(&zip.FileHeader{Name: files[i], Method: zip.Store}))
		testkit.Must(io.WriteString(member, files[i+1]))
	}
	testkit.Must(0, packer.Close())
	return archive.String()
}

func vector(values ...float64) string { return array([]int{len(values)}, values...) }

// wholeVector is a vector of a type that is stored as an int64, such as <i8 or <M8[s].
func wholeVector(description string, values ...int64) string {
	header := string(npy.Float64Header([]int{len(values)}, ""))
	padding := strings.Repeat(" ", len(description)-len("<f8"))
	content := []byte(replaced(header, "<f8", description, padding+"\n", "\n"))
	for _, value := range values {
		content = binary.LittleEndian.AppendUint64(content, uint64(value))
	}
	return string(content)
}

func TestVectorsOfAnArchiveAreChannels(t *testing.T) {
	x, y := vector(1.5, 2, 4, 8), vector(5, 3, 2.5, 1)
	plane := zipped("x.npy", x, "y.npy", y, "t.npy", vector(0, 0.5, 2, 3), "rate.npy", array(nil, 50))
	grouped := zipped("x.npy", x, "y.npy", y, "id.npy", wholeVector("<i8", 1<<53+1, 1<<53+1, 1<<53, 1<<53),
		"label.npy", vector(1, 1, 2, 2))
	checkReadings(t, []reading{
		{name: "with times", content: plane, want: "x,y | 0 t[0 0.5 2 3] [1.5 5 2 3 4 2.5 8 1]", says: `"rate"`},
		{name: "chosen", content: plane, options: Options{Channels: []string{"t", "y"}, Time: "x"},
			want: "t,y | 0 t[1.5 2 4 8] [0 5 0.5 3 2 2.5 3 1]"},
		{name: "one array", content: plane, options: Options{Sheet: "y"}, want: "x1 | 0 t[0 0.5 2 3] [5 3 2.5 1]"},
		{name: "ids and labels", content: grouped,
			want: "x,y | 9007199254740993:1 [1.5 5 2 3] | 9007199254740992:2 [4 2.5 8 1]"},
		{name: "dates", content: zipped("v.npy", vector(1.5, 2), "when.npy", wholeVector("<M8[ms]", 1500, 86400e3)),
			want: "v | 0 t[1.5 86400] [1.5 2]"},
		{name: "durations", content: zipped("v.npy", vector(1.5, 2), "t.npy", wholeVector("<m8[m]", 1, 3)),
			want: "v | 0 t[60 180] [1.5 2]"},
		{name: "beside a matrix", content: zipped("x.npy", x, "m.npy", array([]int{1, 2}, 1, 2)),
			options: Options{Channels: []string{"x"}}, want: "x | 0 [1.5 2 4 8]"},
		{name: "each a path", content: zipped("a.npy", x, "b.npy", y), options: Options{Layout: "paths"},
			want: "x1 | a [1.5 2 4 8] | b [5 3 2.5 1]"},
		{name: "numbered, of unequal length", content: zipped("arr_0.npy", x, "arr_1.npy", vector(1, 2)),
			want: "x1 | arr_0 [1.5 2 4 8] | arr_1 [1 2]"},
		{name: "unequal channels", content: zipped("x.npy", x, "y.npy", vector(1, 2)), says: "differ in length"},
		{name: "missing", content: zipped("x.npy", x, "y.npy", vector(1, math.NaN(), 2, 3)), says: `row 1, column "y"`},
		{name: "labels of pickled paths", content: zipped("X.npy", replaced(x, "<f8'", "|O' "), "y.npy", y),
			says: "pickled"},
	})
}

func TestRowsOfAMatrixArePaths(t *testing.T) {
	wide := array([]int{2, 4}, 1, 2, 3, 4, 5, 6, 7, 8)
	tall := array([]int{4, 2}, 1, 2, 3, 4, 5, 6, 7, 8)
	labels := vector(7, 9)
	labelled := zipped("X.npy", wide, "y.npy", labels)
	splits := zipped("X_train.npy", wide, "X_test.npy", array([]int{1, 4}, 4, 3, 2, 1),
		"y_test.npy", vector(5), "y_train.npy", labels)
	const want = "x1 | 0:7 [1 2 3 4] | 1:9 [5 6 7 8]"
	checkReadings(t, []reading{
		{name: "labelled", content: labelled, want: want, says: "--layout points"},
		{name: "labels in a column", content: zipped("X.npy", wide, "y.npy", array([]int{2, 1}, 7, 9)), want: want},
		{name: "in the plane", content: labelled, options: Options{Dim: 2},
			want: "x1,x2 | 0:7 [1 2 3 4] | 1:9 [5 6 7 8]"},
		{name: "as points", content: labelled, options: Options{Layout: "points"},
			want: "x1,x2,x3,x4 | 0 [1 2 3 4 5 6 7 8]"},
		{name: "chosen columns", content: labelled, options: Options{Channels: []string{"2"}}, want: "x1 | 0 [2 6]"},
		{name: "splits", content: splits,
			want: "x1 | X_train/0:7 [1 2 3 4] | X_train/1:9 [5 6 7 8] | X_test/0:5 [4 3 2 1]"},
		{name: "one split", content: splits, options: Options{Sheet: "x_train"}, want: want},
		{name: "a time for each column", content: zipped("X.npy", wide, "t.npy", vector(0, 1, 2, 4)),
			want: "x1 | 0 t[0 1 2 4] [1 2 3 4] | 1 t[0 1 2 4] [5 6 7 8]"},
		{name: "a time for each row", content: zipped("X.npy", wide, "y.npy", labels, "t.npy", vector(0, 1)),
			want: "x1,x2,x3,x4 | 0 t[0 1] [1 2 3 4 5 6 7 8]", says: "--dim 1"},
		{name: "labelled points", content: zipped("X.npy", tall, "y.npy", vector(1, 1, 2, 2)),
			want: "x1,x2 | 0 [1 2 3 4 5 6 7 8]", says: "--dim 1"},
		{name: "points with ids",
			content: zipped("X.npy", tall, "id.npy", vector(5, 3, 5, 3), "y.npy", vector(1, 2, 1, 2),
				"t.npy", vector(0, 1, 1, 0)),
			want: "x1,x2 | 5:1 t[0 1] [1 2 5 6] | 3:2 t[0 1] [7 8 3 4]"},
		{name: "npy", content: wide, options: Options{Layout: "paths"}, want: "x1 | 0 [1 2 3 4] | 1 [5 6 7 8]"},
		{name: "npy in the plane", content: wide, options: Options{Dim: 2}, want: "x1,x2 | 0 [1 2 3 4] | 1 [5 6 7 8]"},
		{name: "npy in no space", content: wide, options: Options{Dim: 3}, says: "does not divide"},
	})
}

func TestTheOtherOrderOfAxesIsOfferedOnce(t *testing.T) {
	for _, points := range []int{3, 50} {
		content := array([]int{1, 2, points}, make([]float64, 2*points)...)
		notes := strings.Join(testkit.Must(readText(content, Options{})).Notes, "\n")
		if strings.Count(notes, "--layout channels") != 1 {
			t.Errorf("the notes are %q", notes)
		}
		path := testkit.Must(readText(content, Options{Layout: "channels"})).Tracks[0].Path
		if path.Len() != points || path.Dim() != 2 {
			t.Errorf("the option gives a %v", path)
		}
	}
	_, err := readText(array([]int{1, 2, 3}, 1, 2, 3, 4, 5, 6), Options{Dim: 2})
	testkit.Refused(t, err, "3 channels, not 2", "--layout channels")
}
