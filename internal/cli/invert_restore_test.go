package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

// data checks the header of what was printed, and reads it back.
func (o outcome) data(t *testing.T, header string) datasets.Dataset {
	t.Helper()
	if !strings.HasPrefix(o.stdout, header+"\n") {
		t.Fatalf("the header is not %s: %+v", header, o)
	}
	return testkit.Must(datasets.Read(strings.NewReader(o.stdout), "back.csv"))
}

// sameTracks compares ids, labels and points.
func sameTracks(t *testing.T, got, want datasets.Dataset) {
	t.Helper()
	if len(got.Tracks) != len(want.Tracks) {
		t.Fatalf("got %v, want %v", got, want)
	}
	for i, track := range want.Tracks {
		if got.Tracks[i].ID != track.ID || got.Tracks[i].Label != track.Label {
			t.Errorf("path %d is %q with the label %q", i, got.Tracks[i].ID, got.Tracks[i].Label)
		}
		testkit.Near(t, "path "+track.ID, got.Tracks[i].Path.Flat(), track.Path.Flat(), 1e-6)
	}
}

func fromZero(file string) datasets.Dataset {
	return testkit.Must(testkit.Must(datasets.Load(file)).StartAt())
}

func TestRestoreKeepsNumericIDs(t *testing.T) {
	report := filepath.Join(t.TempDir(), "report.csv")
	got := succeed(t, "sig testdata/numeric-ids.csv --depth 4", "invert - --restore --report "+report)
	sameTracks(t, got.data(t, "path,x,y"), fromZero("testdata/numeric-ids.csv"))
	got.says(t, "note:", "no augmentation", "--augment")
	lines := strings.Split(string(testkit.Must(os.ReadFile(report))), "\n")
	if strings.Contains(got.stderr, "warning") || !strings.HasPrefix(lines[0], "path,") ||
		!strings.HasSuffix(lines[0], ",uncertainty") || !strings.HasPrefix(lines[1], "2,") {
		t.Errorf("got %+v, and the report %q", got, lines)
	}
}

func TestRestoreGivesBackASeries(t *testing.T) {
	const file = "testdata/series.csv"
	for _, test := range []struct {
		steps, header string
		keepsStart    bool
	}{
		{"time", "path,label,price,t", false},
		{"timestamps", "path,label,price,t", false},
		{"lead-lag", "path,label,price", false},
		{"lag-lead", "path,label,price", false},
		{"time,basepoint", "path,label,price,t", true},
		{"time,invisibility", "path,label,price,t", true},
		{"cumsum,basepoint,time", "path,label,price,t", true},
	} {
		t.Run(test.steps, func(t *testing.T) {
			want := fromZero(file)
			if test.keepsStart {
				want = testkit.Must(datasets.Load(file))
			}
			sigs := filepath.Join(t.TempDir(), "s.parquet")
			sig := fmt.Sprintf("sig %s --depth 6 --augment %s", file, test.steps)
			recorded := succeed(t, sig+" --out "+sigs, "invert --restore "+sigs)
			sameTracks(t, recorded.data(t, test.header), want)

			header := test.header
			if test.steps != "timestamps" {
				header = "path,label,price"
			}
			named := succeed(t, sig, "invert - --points 4 --augment "+test.steps)
			sameTracks(t, named.data(t, header), want)
		})
	}
}

func TestRestoreGivesBackUnevenTimes(t *testing.T) {
	sigs := runCLI(t, "t,x\n10,0\n11.37,4\n18.11,3\n20,5\n", "sig", "-", "--depth=6", "--augment=timestamps")
	track := runCLI(t, sigs.stdout, "invert", "-", "--augment=timestamps").data(t, "path,x,t").Tracks[0]
	testkit.Near(t, "the values", track.Path.Flat(), []float64{0, 4, 3, 5}, 1e-6)
	testkit.Near(t, "the times", track.Times, []float64{0, 0.137, 0.811, 1}, 1e-6)
}

func TestRestoreGivesBackStrokes(t *testing.T) {
	got := succeed(t, "sig testdata/plus.ndjson --depth 6 --augment pen-lift", "invert - --restore")
	back := got.data(t, "path,label,x,y,stroke")
	sameTracks(t, back, fromZero("testdata/plus.ndjson"))
	if !slices.Equal(back.Tracks[0].Strokes, []int{0, 2}) {
		t.Errorf("the strokes begin at %v", back.Tracks[0].Strokes)
	}
}

func TestRestoreGivesBackSixPricesThroughLeadLag(t *testing.T) {
	const file = "testdata/six-prices.csv"
	got := succeed(t, "sig "+file+" --depth 8 --augment lead-lag", "invert - --restore")
	sameTracks(t, got.data(t, "path,price"), fromZero(file))
	got.says(t, "note: guessed the steps lead-lag", "--augment")
}

func TestRestoreGivesASeriesThroughTimeAndLeadLag(t *testing.T) {
	got := succeed(t, "sig testdata/six-prices.csv --depth 4 --augment time,lead-lag", "invert - --restore")
	sameTracks(t, got.data(t, "path,price,t"), fromZero("testdata/six-prices.csv"))
}

func TestRestoreTakesABareArrayWithTimeFirst(t *testing.T) {
	path := pathOf(2, 0, 7, 0.25, 9, 0.5, 8, 0.75, 8.5, 1, 6)
	row := bareRows(testkit.Must(sigops.Signature(path, 6)).Flat())
	args := strings.Fields("invert - --dim 2 --augment time --time 1 --points 5 --start 7")
	got := runCLI(t, row, args...).data(t, "path,x1")
	testkit.Near(t, "the values", got.Tracks[0].Path.Flat(), path.Channel(1), 1e-6)
}

func TestRestoreWritesEachFormat(t *testing.T) {
	folder := t.TempDir()
	sigs, plot := filepath.Join(folder, "s.parquet"), filepath.Join(folder, "p.svg")
	succeed(t, "sig testdata/series.csv --depth 5 --augment time --out "+sigs)
	for _, name := range []string{"o.tsv", "o.parquet", "o.npy"} {
		out := filepath.Join(folder, name)
		got := succeed(t, fmt.Sprintf("invert %s --points 4 --out %s --plot %s", sigs, out, plot))
		want := fromZero("testdata/series.csv")
		if name == "o.npy" {
			want = datasets.FromPaths(want.Paths()...)
			got.says(t, "note:", "no ids or labels")
		}
		sameTracks(t, testkit.Must(datasets.Load(out)), want)
	}
	figure := string(testkit.Must(os.ReadFile(plot)))
	if !strings.Contains(figure, "price") || !strings.Contains(figure, "path BBB") {
		t.Error("the figure does not name the data's channel and ids")
	}
}
