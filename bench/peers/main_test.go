package main

import (
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sigbook/sigbook/internal/testkit"
)

func wantText(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("no %q in\n%s", phrase, text)
		}
	}
}

func TestAPeerThatWillNotInstallIsInTheTable(t *testing.T) {
	var out strings.Builder
	directory := t.TempDir()
	err := run(t.Context(), &out, options{
		python: filepath.Join(directory, "no-python"), venv: directory,
		tables: []string{"signatures", "kernels", "scaling"},
		shapes: []shape{{2, 5, 2, 3}}, rounds: 1, limit: time.Second,
	})
	if err != nil {
		t.Fatal(err)
	}
	wantText(t, out.String(),
		"iisignature 0.24 would not install", "### Scaling",
		"| would not install | would not install | would not install | none ran | unchecked |",
		"| 2, 5, 2; 1e-09 | 2 |",
		"| would not install | none ran | tolerance 1e-09 | unchecked | none | unchecked |")
	if strings.Contains(out.String(), "### Gradients") {
		t.Error("a table was printed that was not asked for")
	}
}

func TestShapesAreThreeOrFourNumbers(t *testing.T) {
	var o options
	for _, text := range []string{"1,2,3,4", "5, 6, 7", "1,2", "1,2,3,4,5", "1,2,3,0", "1,1,3,4", "1,2,3,4x", ""} {
		_ = o.addShape(text) // a refused shape is not added
	}
	if !slices.Equal(o.shapes, []shape{{1, 2, 3, 4}, {5, 6, 7, 0}}) {
		t.Errorf("accepted %#v", o.shapes)
	}
}

func TestOnlyKernelsNeedNoDepth(t *testing.T) {
	o := options{tables: []string{"kernels"}, shapes: []shape{{5, 6, 7, 0}}}
	if err := o.checkDepths(); err != nil {
		t.Error(err)
	}
	o.tables = append(o.tables, "gradients")
	testkit.Refused(t, run(t.Context(), io.Discard, o), "gradients needs a depth", "(5, 6, 7)")
}
