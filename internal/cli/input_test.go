package cli

import (
	"os"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

func enterGestures(t *testing.T) {
	t.Chdir(t.TempDir())
	testkit.Must(0, os.MkdirAll("data/up", 0o700))
	testkit.Must(0, os.MkdirAll("data/down", 0o700))
	testkit.Must(0, os.WriteFile("data/up/a.csv", []byte("x,y\n0.5,0\n1.5,2\n"), 0o600))
	testkit.Must(0, os.WriteFile("data/down/b.csv", []byte("x,y\n0.5,0\n3.5,-4\n"), 0o600))
}

func TestCommandsReadSeveralFiles(t *testing.T) {
	enterGestures(t)
	const want = "path,label,S(x),S(y)\nb,down,3.0,-4.0\na,up,1.0,2.0\n"
	for _, files := range []string{"data", "data/*/*.csv", "data/up/a.csv data/down/b.csv"} {
		got := runCLI(t, "", strings.Fields("sig --depth 1 "+files)...)
		if got.status != 0 || got.stdout != want {
			t.Errorf("sig %s: got %+v", files, got)
		}
		got = runCLI(t, "", strings.Fields("roundtrip --pieces 2 "+files)...)
		if got.status != 0 || !strings.Contains(got.stderr, "path 1:") {
			t.Errorf("roundtrip %s: got %+v", files, got)
		}
	}
	for _, examples := range []string{"data", "data/*/*.csv"} {
		signatures := runCLI(t, "", "sig", "data", "--depth", "2").stdout
		got := runCLI(t, signatures, "invert", "-", "--examples", examples)
		if got.status != 0 || !strings.Contains(got.stderr, "--examples: took the ids from the names of 2 files") {
			t.Errorf("--examples %s: got %+v", examples, got)
		}
	}
}

func TestNoInputOfSeveralIsReplaced(t *testing.T) {
	enterGestures(t)
	for _, files := range []string{"data", "data/*/*.csv", "data/down/b.csv data/up/a.csv"} {
		got := runCLI(t, "", strings.Fields("sig --depth 1 --out data/up/a.csv "+files)...)
		if got.status != 1 || !strings.Contains(got.stderr, "being read") {
			t.Errorf("%s: got %+v", files, got)
		}
	}
	got := runCLI(t, "", "sig", "--depth", "1", "data", "-")
	if got.status != 1 || !strings.Contains(got.stderr, "standard input") {
		t.Errorf("got %+v", got)
	}
}
