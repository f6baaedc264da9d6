package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

func printed(t *testing.T, args ...string) string {
	t.Helper()
	var out strings.Builder
	if err := run(t.Context(), args, &out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// slopes writes a file of series that rise and fall in turn, with the given labels in turn.
func slopes(t *testing.T, count int, labels ...string) string {
	text := "@problemName slopes\n@univariate true\n@classLabel true up down\n@data\n"
	for i := range count {
		slope := (10 + i%7) * (1 - 2*(i%2))
		text += fmt.Sprintf("0,%d,%d:%s\n", slope, 2*slope, labels[i%len(labels)])
	}
	file := filepath.Join(t.TempDir(), "slopes.ts")
	if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return file
}

func TestTheAccuracyIsThatOfTheTestFile(t *testing.T) {
	train := slopes(t, 12, "up", "down")
	got := printed(t, train, slopes(t, 4, "up", "down", "up", "up"), train, train)
	for _, row := range []string{"| 12, 4 | – | 75.0 |", "| 12, 12 | – | 100.0 |", "| Mean |  | – | 87.5 |"} {
		if !strings.Contains(got, row) {
			t.Errorf("there is no %q in\n%s", row, got)
		}
	}
}

func TestTheOtherClassesAreTheAnomalies(t *testing.T) {
	file := slopes(t, 12, "up", "down")
	got := printed(t, "-anomalies", file, file)
	if !strings.Contains(got, "| 1.000 | 100.0 | 0.0 |") {
		t.Errorf("got\n%s", got)
	}
}

func TestAFolderWithoutTheArchiveIsRefused(t *testing.T) {
	testkit.Refused(t, run(t.Context(), []string{t.TempDir()}, &strings.Builder{}), "pendigits.tra")
	testkit.Refused(t, run(t.Context(), nil, &strings.Builder{}), "give a folder")
}
