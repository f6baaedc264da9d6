package cli

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

// waves writes series of 16 points that differ in height and phase, beside a column of no interest.
func waves(t *testing.T, count int, seed uint64) string {
	random := testkit.Rand(seed)
	text := "id,volume,price\n"
	for i := range count {
		height, phase := 1+random.Float64(), 0.5*random.Float64()
		for k := range 16 {
			text += fmt.Sprintf("w%d,%v,%v\n", i, random.Float64(), height*math.Sin(float64(k)+phase))
		}
	}
	file := filepath.Join(t.TempDir(), "waves.csv")
	testkit.Must(0, os.WriteFile(file, []byte(text), 0o600))
	return file
}

func TestExamplesSettleWhatTheSignatureLeavesOpen(t *testing.T) {
	sought := waves(t, 1, 1)
	want := testkit.Must(datasets.Load(sought, datasets.Options{Channels: []string{"price"}})).Tracks[0].Path
	gap := func(flags string) float64 {
		got := succeed(t, "sig --channels price --augment time --depth 3 "+sought, "invert - --points 16 "+flags)
		values := got.data(t, "path,price").Tracks[0].Path.Flat()
		return floats.Distance(values, testkit.Must(want.StartAt()).Flat(), math.Inf(1))
	}
	without, with := gap(""), gap("--examples "+waves(t, 60, 2))
	if with > without/5 {
		t.Errorf("the largest gap is %.2g with examples, and %.2g without", with, without)
	}
}

func TestExamplesBringTheirStrokesAndTimes(t *testing.T) {
	track := datasets.Track{Path: pathOf(1, 1, 2, 3, 4), Times: []float64{0, 1, 2, 4}, Strokes: []int{0, 2}}
	for steps, want := range map[string][]float64{
		"time,basepoint":       {1, 2, 3, 4},
		"pen-lift,time":        {1, 0, 2, 0, 2, 1, 3, 1, 3, 0, 4, 0},
		"timestamps,basepoint": {1, 0, 2, 0.25, 3, 0.5, 4, 1},
	} {
		testkit.Near(t, steps, testkit.Must(examplePath(track, strings.Split(steps, ","))).Flat(), want, 0)
	}
	const file = "testdata/plus.ndjson"
	got := succeed(t, "sig --depth 3 --augment pen-lift "+file, "invert - --restore --examples "+file)
	strokes := got.data(t, "path,label,x,y,stroke").Tracks[0].Strokes
	if len(strokes) != 2 {
		t.Errorf("the strokes begin at %v", strokes)
	}
}

func TestSamplesMatchDifferAndFollowTheSeed(t *testing.T) {
	const sig = "sig testdata/series.csv --depth 2 --augment time"
	want := testkit.Must(datasets.ReadSignatures(strings.NewReader(succeed(t, sig).stdout), "sigs"))
	for _, test := range []struct {
		flags, header, ids, sigFlags string
	}{
		{"--points 9", "path,label,sample,price", "AAA/0 AAA/1 BBB/0 BBB/1", "--augment time"},
		{"", "path,sample,x1,x2", "0/0 0/1 1/0 1/1", ""},
	} {
		line := "invert - --samples 2 " + test.flags
		got := succeed(t, sig, line+" --seed 1")
		paths := got.data(t, test.header).Paths()
		if slices.Equal(paths[0].Flat(), paths[1].Flat()) {
			t.Errorf("%s: the samples are the same", line)
		}
		printed := succeed(t, sig, line+" --seed 1", "sig - --depth 2 "+test.sigFlags).stdout
		back := testkit.Must(datasets.ReadSignatures(strings.NewReader(printed), "back"))
		if strings.Join(back.IDs, " ") != test.ids {
			t.Fatalf("%s: the ids are %q", line, back.IDs)
		}
		for i, row := range back.Rows {
			testkit.Near(t, line+": "+back.IDs[i], row, want.Rows[i/2], 1e-4)
		}
		if succeed(t, sig, line+" --seed 1").stdout != got.stdout || succeed(t, sig, line).stdout == got.stdout {
			t.Errorf("%s: the samples do not follow the seed", line)
		}
	}
}

func TestRestoringRefusesBadRequests(t *testing.T) {
	row := bareRows(testkit.Must(sigops.Signature(pathOf(2, 0, 0, 2, 0.5, 1, 1), 3)).Flat())
	for flags, says := range map[string]string{
		"--augment spin":             "not an augmentation",
		"--augment time,lead-lag":    "no data has 2 channels",
		"--points 0":                 "--points must be at least 1",
		"--samples -1":               "--samples must be at least 1",
		"--augment time --start 1,2": "starting point has 2",
		"--examples -":               "both come from standard input",
		"--examples absent.csv":      "--examples: cannot read absent.csv",

		"--examples testdata/six-prices.csv":                     "add --restore or --augment",
		"--examples testdata/nan-padded.npy":                     "mend the file itself",
		"--examples testdata/hook.csv --augment time":            "has 2 channels (x, y), but the data had 1",
		"--examples testdata/README.md --out testdata/README.md": "the file being read",
	} {
		got := runCLI(t, row, strings.Fields("invert - --dim 2 "+flags)...)
		if got.status != 1 || got.stdout != "" || !strings.Contains(got.stderr, says) {
			t.Errorf("%s gave %+v, want an error that says %q", flags, got, says)
		}
	}
}
