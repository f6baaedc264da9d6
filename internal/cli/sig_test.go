package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

func TestSigPrints(t *testing.T) {
	for _, test := range []struct{ stdin, flags, want string }{
		{"0,0\n1,0\n1,2\n", "--depth 2",
			`path,S(1),S(2),"S(1,1)","S(1,2)","S(2,1)","S(2,2)"` + "\n0,1.0,2.0,0.5,2.0,0.0,2.0\n"},
		{"x,y\n0,0\n1,0\n1,2\n", "--depth 2 --log hall", `path,hall:x,hall:y,"hall:[x,y]"` + "\n0,1.0,2.0,1.0\n"},
		{"x\n3\n5\n", "--depth 1 --augment time,basepoint", "path,S(x),S(t)\n0,5.0,1.0\n"},
		{"x\n1\n2\n1\n", "--depth 2 --augment Lead-Lag --log lyndon",
			`path,lyndon:x,lyndon:x_lag,"lyndon:[x,x_lag]"` + "\n0,0.0,0.0,1.0\n"},
		{"t,x\n10,0\n11,4\n14,4\n", "--depth 2 --augment timestamps --log words",
			`path,words:(x),words:(t),"words:(x,t)"` + "\n0,4.0,1.0,1.5\n"},
		{`{"drawing":[[[0],[0]],[[3],[0]]]}`, "--depth 2 --channels x --augment pen-lift --log lyndon",
			`path,lyndon:x,lyndon:pen,"lyndon:[x,pen]"` + "\n0,3.0,0.0,-3.0\n"},
		{"k,c,a,b\np,=u,1,\np,=u,2,5\np,=u,4,6\nq,v,0,0\n",
			"--depth 1 --id k --label c --channels b,a --missing drop --track p",
			"path,label,S(b),S(a)\np,'=u,1.0,2.0\n"},
	} {
		got := runCLI(t, test.stdin, append([]string{"sig", "-"}, strings.Fields(test.flags)...)...)
		if got.status != 0 || got.stdout != test.want {
			t.Errorf("%s: got %+v, want %s", test.flags, got, test.want)
		}
	}
	got := runCLI(t, ",x\n0,1\n1,3\n", "sig", "--depth=1", "-")
	if !strings.Contains(got.stderr, `channels "x"; left out "column 1"`) {
		t.Errorf("the guess is not reported: %+v", got)
	}
}

func TestSigWritesEachFormatOverManyBatches(t *testing.T) {
	random, folder := testkit.Rand(1), t.TempDir()
	paths := make([]sigops.Path, 300)
	for i := range paths {
		paths[i] = pathOf(3, testkit.Walk(random, 5, 3)...)
	}
	in := filepath.Join(folder, "paths.npy")
	testkit.Must(0, datasets.SavePaths(in, paths))
	for _, name := range []string{"s.csv", "s.npy", "s.parquet"} {
		out := filepath.Join(folder, name)
		got := runCLI(t, "", "sig", in, "--depth", "6", "--out", out)
		if got.status != 0 || got.stdout != "" {
			t.Fatalf("got %+v", got)
		}
		table := testkit.Must(datasets.LoadSignatures(out))
		for i, path := range paths {
			want := testkit.Must(sigops.Signature(path, 6)).Flat()
			testkit.Near(t, fmt.Sprint(name, " row ", i), table.Rows[i], want, 0)
		}
	}
}

func TestSigSaysWhatAFormatLoses(t *testing.T) {
	const steps, ids = "invert needs --augment time,basepoint", "no ids or labels"
	for name, says := range map[string]string{"s.tsv": steps, "s.NPY.gz": ids, "s.parquet": ""} {
		out := filepath.Join(t.TempDir(), name)
		got := succeed(t, "sig testdata/series.csv --depth 2 --augment time,basepoint --out "+out)
		for _, note := range []string{steps, ids} {
			if strings.Contains(got.stderr, note) != (note == says) {
				t.Errorf("%s gave %s", name, got.stderr)
			}
		}
	}
}

func TestSigFailsClearlyAndWritesNothing(t *testing.T) {
	folder := t.TempDir()
	in, out := filepath.Join(folder, "in.csv"), filepath.Join(folder, "out.csv")
	testkit.Must(0, os.WriteFile(in, []byte("id,x,y\na,0,0\na,1,1\nb,0,0\nb,1e200,1\n"), 0o600))
	for _, test := range []struct {
		stdin, says string
		args        []string
	}{
		{"", "needs --depth", []string{in}},
		{"", "at least 1", []string{in, "--depth", "0"}},
		{"", "largest depth that fits", []string{in, "--depth", "60"}},
		{"", `path "b": the coefficient of the word (x,x) overflows`, []string{in, "--depth", "2", "--out", out}},
		{"", "choose lyndon", []string{in, "--depth", "2", "--log", "lie"}},
		{"", "not an augmentation", []string{in, "--depth", "2", "--augment", "spin"}},
		{"", "must come before basepoint", []string{in, "--depth", "2", "--augment", "basepoint,pen-lift"}},
		{"", "has no times", []string{in, "--depth", "2", "--augment", "timestamps"}},
		{"", "the file being read", []string{in, "--depth", "1", "--out", in}},
		{"", "no folder", []string{in, "--depth", "1", "--out", filepath.Join(folder, "absent", "s.csv")}},
		{"", "cannot read", []string{out, "--depth", "1"}},
		{"id,x\na,1\na,2\nb,\n", `standard input: line 4, column "x"`, []string{"-", "--depth", "1"}},
		{strings.Repeat(strings.Repeat("1,", 49)+"1\n", 3), "transpose it with --layout channels",
			[]string{"-", "--depth", "6"}},
	} {
		got := runCLI(t, test.stdin, append([]string{"sig"}, test.args...)...)
		if got.status != 1 || got.stdout != "" || !strings.Contains(got.stderr, test.says) {
			t.Errorf("%v: got %+v, want %q", test.args, got, test.says)
		}
	}
	left := testkit.Must(os.ReadDir(folder))
	if len(left) != 1 {
		t.Errorf("left %v", left)
	}
}

func TestSigCanBeInterruptedWhileItWaitsForInput(t *testing.T) {
	stdin, feed := io.Pipe()
	defer feed.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = feed.Write([]byte("1,2\n")) // returns once it is read
		cancel()
	}()
	console := &Console{Stdin: stdin, Stdout: io.Discard, Stderr: io.Discard}
	status := Run(ctx, console, []string{"sig", "-", "--depth", "2"})
	if status != 130 {
		t.Errorf("the status is %d", status)
	}
}

func pathOf(dim int, values ...float64) sigops.Path {
	return testkit.Must(sigops.PathFromFlat(dim, values))
}
