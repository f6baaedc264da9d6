package cli

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/floatmem"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/lie"
)

// saveWalks writes enough plane paths to in.npy for several light batches and a few more.
func saveWalks(t *testing.T) []sigops.Path {
	t.Chdir(t.TempDir())
	random := testkit.Rand(1)
	paths := make([]sigops.Path, 203)
	for i := range paths {
		paths[i] = pathOf(2, testkit.Walk(random, 600, 2)...)
	}
	testkit.Must(0, datasets.SavePaths("in.npy", paths))
	return paths
}

func TestSigWritesTheLibrarysBytesOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	paths := saveWalks(t)
	summed := testkit.Must(augment.All(paths, augment.CumulativeSum()))
	for flags, table := range map[string]datasets.SignatureTable{
		"":                 testkit.Must(datasets.FromPaths(paths...).Signatures(4)),
		"--log words":      testkit.Must(datasets.FromPaths(paths...).LogSignatures(4, lie.Words)),
		"--augment cumsum": testkit.Must(datasets.FromPaths(summed...).Signatures(4)),
	} {
		testkit.Must(0, datasets.SaveSignatures("want.npy", table))
		for _, cores := range []int{1, 2, 5} {
			runtime.GOMAXPROCS(cores)
			succeed(t, "sig in.npy --depth 4 --out got.npy "+flags)
			if !bytes.Equal(testkit.Must(os.ReadFile("got.npy")), testkit.Must(os.ReadFile("want.npy"))) {
				t.Errorf("%q on %d cores gives other bytes", flags, cores)
			}
		}
	}
}

func TestALateFaultLeavesTheOldArrayAndNoDraft(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	paths := saveWalks(t)
	content := testkit.Must(os.ReadFile("in.npy"))
	spoil := func(path int, value float64) {
		pathBytes := 8 * len(paths[0].Flat())
		copy(content[len(content)-(len(paths)-path)*pathBytes:], floatmem.Bytes([]float64{value}))
		testkit.Must(0, os.WriteFile("in.npy", content, 0o600))
	}
	testkit.Must(0, os.WriteFile("out.npy", []byte("old"), 0o600))
	for _, fault := range []struct {
		path  int
		value float64
		says  string
	}{
		{190, math.NaN(), "path %d: point 0 (counted from 0), channel 1: the value is missing"},
		{150, 1e200, `path "%d": the coefficient of the word (1,1) overflows`},
		{120, 1e200, `path "%d": the coefficient of the word (1,1) overflows`},
	} {
		spoil(fault.path, fault.value)
		for _, cores := range []int{1, 5} {
			runtime.GOMAXPROCS(cores)
			got := runCLI(t, "", strings.Fields("sig in.npy --depth 4 --out out.npy")...)
			if got.status != 1 || !strings.Contains(got.stderr, fmt.Sprintf(fault.says, fault.path)) {
				t.Errorf("on %d cores got %+v, want the fault in path %d", cores, got, fault.path)
			}
			files := testkit.Must(os.ReadDir("."))
			if len(files) != 2 || string(testkit.Must(os.ReadFile("out.npy"))) != "old" {
				t.Errorf("on %d cores it changed the output, or left one of %v", cores, files)
			}
		}
	}
}
