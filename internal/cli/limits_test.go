package cli

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops/lie"
)

const fivePoints = "x,y\n0.5,1.25\n1200.5,2.5\n2.75,-3.5\n3.5,4.25\n-4.25,5.5\n"

func TestSigRefusesAtOnceWhatItCannotHoldOrWrite(t *testing.T) {
	t.Chdir(t.TempDir())
	leadLags := func(count int) string { return "--depth 1" + strings.Repeat(" --augment lead-lag", count) }
	for flags, says := range map[string]string{
		"--depth 26":                            "the largest depth that fits is 24",
		"--depth 26 --out d.csv":                "a header of 134217727 columns",
		"--depth 27 --out d.npy":                "the largest depth that fits is 26",
		"--depth 99 --out d.npy":                "the largest depth that fits is 26",
		"--depth 22 --out d.parquet":            "more than the 65534 that can go in a Parquet file",
		"--depth 25 --out d.npy --log expanded": "the largest depth that fits is 24",
		leadLags(20):                            "4194305 points in 2097152 channels needs 64 TiB",
		leadLags(100):                           "over the memory limit",
	} {
		var got outcome
		allocated := testkit.Allocated(func() { got = runCLI(t, fivePoints, strings.Fields("sig - "+flags)...) })
		if got.status != 1 || got.stdout != "" || !strings.Contains(got.stderr, says) || allocated > 8<<20 {
			t.Errorf("%s: got %+v after %.0f bytes", flags, got, allocated)
		}
	}
	left := testkit.Must(os.ReadDir("."))
	if len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

func liveBytes() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

// A heapWatcher counts what is written to it, and looks at the heap now and then.
type heapWatcher struct{ written, lines, mostLive int }

func (w *heapWatcher) Write(content []byte) (int, error) {
	const interval = 32 << 20
	if w.written == 0 || w.written/interval != (w.written+len(content))/interval {
		w.mostLive = max(w.mostLive, liveBytes())
	}
	w.written += len(content)
	w.lines += bytes.Count(content, []byte("\n"))
	return len(content), nil
}

func TestSigStreamsAWideHeaderAndRow(t *testing.T) {
	const tensorBytes = 64 << 20
	before := liveBytes()
	watcher := &heapWatcher{}
	console := &Console{Stdin: strings.NewReader(fivePoints), Stdout: watcher, Stderr: io.Discard}
	status := Run(t.Context(), console, []string{"sig", "-", "--depth", "22"})
	if status != 0 || watcher.lines != 2 || watcher.written < 8*tensorBytes || watcher.mostLive-before > tensorBytes/4 {
		t.Errorf("got the status %d and %+v, from a heap of %d bytes", status, watcher, before)
	}
}

func TestSigWritesADeepArrayWithoutCopiesOfIt(t *testing.T) {
	const tensorBytes = 256 << 20
	out := filepath.Join(t.TempDir(), "d.npy")
	var got outcome
	allocated := testkit.Allocated(func() { got = runCLI(t, fivePoints, "sig", "-", "--depth", "24", "--out", out) })
	if got.status != 0 || testkit.Must(os.Stat(out)).Size() < tensorBytes || allocated > 1.5*tensorBytes {
		t.Errorf("got %+v after %.0f bytes", got, allocated)
	}
}

func TestSigKeepsItsBatchesWithinASmallLimit(t *testing.T) {
	paths := strings.Repeat("0,0,1,2,3,1\n", 2000)
	line := strings.Fields("sig - --dim 2 --depth 4 --log expanded")
	want := runCLI(t, paths, line...)
	defer limit.Set(limit.Set(200 << 10))
	got := runCLI(t, paths, line...)
	if got.status != 0 || got.stdout != want.stdout {
		t.Errorf("got the status %d: %s", got.status, got.stderr)
	}
}

func TestInvertCountsTheSignaturesOfLogSignatures(t *testing.T) {
	in := filepath.Join(t.TempDir(), "logs.npy")
	row := make([]float64, testkit.Must(lie.Size(2, 10, lie.Lyndon)))
	table := datasets.SignatureTable{Dim: 2, Depth: 10, Basis: lie.Lyndon, Rows: slices.Repeat([][]float64{row}, 100)}
	testkit.Must(0, datasets.SaveSignatures(in, table))
	defer limit.Set(limit.Set(1 << 20))
	got := runCLI(t, "", "invert", in)
	if got.status != 1 || !strings.Contains(got.stderr, "inverting 100 signatures of dimension 2 and depth 10 needs") {
		t.Errorf("got %+v", got)
	}
}
