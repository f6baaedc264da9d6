package main

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

// fakeCommand notes its threads, and copies the answer beside it to the file of --out.
const fakeCommand = `#!/bin/sh
printf %s "$GOMAXPROCS" > "$0.threads"
cp "$0.npy" "$6"
`

func TestTheCommandGetsItsThreadsAndItsFileIsChecked(t *testing.T) {
	w := testkit.Must(newWorkload(shape{2, 9, 2, 3}))
	c := &comparison{directory: t.TempDir(), command: filepath.Join(t.TempDir(), "fake")}
	if err := os.WriteFile(c.command, []byte(fakeCommand), 0o700); err != nil {
		t.Fatal(err)
	}
	j := testkit.Must(commandJobs(t.Context(), c, w))[0]
	answerWith := func(paths ...sigops.Path) error {
		signatures := testkit.Must(datasets.FromPaths(paths...).Signatures(w.depth))
		if err := datasets.SaveSignatures(c.command+".npy", signatures); err != nil {
			t.Fatal(err)
		}
		testkit.Must(timeOn(3, j.call))
		return testkit.Err(j.checkOurs())
	}
	if err := answerWith(w.walks...); err != nil {
		t.Errorf("the right file gave %v", err)
	}
	if _, err := j.checkOurs(); err == nil {
		t.Error("an old file passed again")
	}
	if err := answerWith(w.walks[1], w.walks[0]); !errors.Is(err, errDisagrees) {
		t.Errorf("swapped rows gave %v", err)
	}
	threads := string(testkit.Must(os.ReadFile(c.command + ".threads")))
	if threads != "3" {
		t.Errorf("the command had %q threads, want 3", threads)
	}
}
