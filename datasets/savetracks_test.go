package datasets

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

func TestTracksReadBack(t *testing.T) {
	named := func(values ...float64) Track {
		return Track{ID: "=a", Label: "b,c", Path: testkit.Must(pathOf(1, values...).WithChannels("price"))}
	}
	tracks := []Track{named(1, 2, 4), named(3, 5, 6)}
	tracks[0].Times, tracks[1].Times = []float64{0, 0.5, 1}, []float64{0, 0.25, 1}
	tracks[0].Strokes = []int{0, 2}
	for _, name := range []string{"t.csv", "t.tsv.gz", "t.parquet", "t.npy"} {
		file := filepath.Join(t.TempDir(), name)
		testkit.Must(0, SaveTracks(file, tracks, 0, 1))
		want := "price | =a/0:b,c t[0 0.5 1] s[0 2] [1 2 4] | =a/1:b,c t[0 0.25 1] s[0] [3 5 6]"
		if name == "t.npy" {
			want = "x1,x2,x3 | 0 [1 0 0 2 0.5 0 4 1 1] | 1 [3 0 0 5 0.25 0 6 1 0]"
		}
		data, err := Load(file)
		reading{want: want}.check(t, data, err)
	}
	tracks[1].Times = nil
	testkit.Refused(t, WriteTracks(&strings.Builder{}, tracks), `path "=a": it has 0 times for 3 points`)
	testkit.Refused(t, WriteTracks(&strings.Builder{}, tracks, 0), "1 numbers were given for 2 paths")
	testkit.Refused(t, WriteTracks(&strings.Builder{}, nil), "no paths")
}

func TestAChannelCannotTakeTheNameOfAnotherColumn(t *testing.T) {
	path := testkit.Must(pathOf(2, 1, 2).WithChannels("path", "t"))
	var text strings.Builder
	testkit.Must(0, WriteTracks(&text, []Track{{Path: path, Times: []float64{7}}}))
	if text.String() != "path,path',t,t'\n0,1.0,2.0,7.0\n" {
		t.Errorf("got %q", text.String())
	}
}

func TestStrokesAndSamplesInATable(t *testing.T) {
	checkReadings(t, []reading{
		{name: "strokes", content: "Stroke,x\n4,1\n4,2\n7,3\n4,4\n",
			want: "x | 0 s[0 2 3] [1 2 3 4]", says: `strokes "Stroke"`},
		{name: "sorted by time", content: "t,stroke,x\n3,1,4\n0,0,1\n2,0,3\n1,0,2\n",
			want: "x | 0 t[0 1 2 3] s[0 3] [1 2 3 4]"},
		{name: "a stroke's number given once", content: "x,stroke\n1,0\n2,\n3,\n4,1\n",
			want: "x | 0 s[0 3] [1 2 3 4]"},
		{name: "a stroke's first point dropped", content: "x,stroke\n1,0\n2,0\n,1\n4,1\n",
			options: Options{Missing: "drop"}, want: "x | 0 s[0 2] [1 2 4]"},
		{name: "strokes that number the rows", content: "stroke,x\n1,5\n2,6\n", want: "x | 0 [5 6]"},
		{name: "stroke as a channel", content: "stroke,x\n1,5\n1,6\n",
			options: Options{Channels: []string{"stroke"}}, want: "stroke | 0 [1 1]"},
		{name: "samples", content: "PATH,Sample,x\na,0,5\na,0,6\na,1,7\na,1,8\n", want: "x | a/0 [5 6] | a/1 [7 8]"},
		{name: "samples that number the points", content: "path,sample,x\na,0,5\na,1,6\n", want: "x | a [5 6]"},
		{name: "samples under a chosen id", content: "path,sample,x\na,0,5\na,0,6\na,1,7\na,1,8\n",
			options: Options{ID: "path"}, want: "x | a [5 6 7 8]"},
	})
}
