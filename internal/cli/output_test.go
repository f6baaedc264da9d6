package cli

import (
	"os"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

func TestOnlyUnknownExtensionsGetCSV(t *testing.T) {
	t.Chdir(t.TempDir())
	refused := "o.mat o.hdf5 o.H5 o.arrow o.feather o.nc o.mat.gz " +
		"o.csv.bz2 o.csv.zst o.xz o.npy.lz4 o.tar.gz o.csv.gz.gz"
	for name := range strings.FieldsSeq(refused) {
		got := runCLI(t, fivePoints, "sig", "-", "--depth", "1", "--out", name)
		_, err := os.Stat(name)
		if got.status != 1 || !strings.HasPrefix(got.stderr, "sigbook: cannot write "+name+" as .") || err == nil {
			t.Errorf("%s: got %+v", name, got)
		}
	}
	for name := range strings.FieldsSeq("o o.txt o.dat o.sig run.2 o.mat.csv") {
		got := runCLI(t, fivePoints, "sig", "-", "--depth", "1", "--out", name)
		if got.status != 0 || string(testkit.Must(os.ReadFile(name))) != "path,S(x),S(y)\n0,-4.75,4.25\n" {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestAReadOnlyOutputIsRefusedBeforeTheInputIsOpened(t *testing.T) {
	t.Chdir(t.TempDir())
	for line, name := range map[string]string{
		"sig absent.csv --depth 2 --out":           "a.csv",
		"invert absent.npy --out":                  "b.npy",
		"invert absent.npy --report":               "c.csv",
		"invert absent.npy --plot":                 "d.png",
		"roundtrip absent.csv --pieces 2 --out":    "e.csv",
		"roundtrip absent.csv --pieces 2 --stages": "f.csv",
		"roundtrip absent.csv --pieces 2 --plot":   "g.svg",
	} {
		testkit.Must(0, os.WriteFile(name, []byte("old"), 0o444))
		got := runCLI(t, "", append(strings.Fields(line), name)...)
		if got.status != 1 || got.stderr != "sigbook: cannot write "+name+": the file is read-only\n" {
			t.Errorf("%s: got %+v", line, got)
		}
	}
}

func TestAFailureOfTheTemporaryFileNamesTheOutput(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("TMPDIR", "absent")
	got := runCLI(t, fivePoints, "sig", "-", "--depth", "21", "--out", "d.npy.gz")
	named := strings.Contains(got.stderr, "cannot write d.npy.gz: ")
	if got.status != 1 || !named || strings.Contains(got.stderr, "sigbook-") {
		t.Errorf("got %+v", got)
	}
}
