package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

// The five segments of zigzag are beyond depth 4, and exact from depth 6.
const zigzag = "x,y\n0,0\n4,1\n0,2\n3,4\n1,5\n5,6\n"

// printed runs the command, and returns its output with the padding taken out.
func printed(t *testing.T, args ...string) string {
	t.Helper()
	var out strings.Builder
	if err := run(t.Context(), args, &out); err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Fields(out.String()), " ")
}

func TestTheTableTellsExactMethodsFromTheRest(t *testing.T) {
	got := printed(t, "-only", "axis paths", "-skip", "2", "-first", "7", "-methods", "axis,insertion")
	headed := strings.Contains(got, "| of 7 | axis | insertion |")
	if !headed || !strings.Contains(got, "| vertices within 1e-9 | 7 | 0 |") {
		t.Errorf("got %s", got)
	}
}

func TestAFileGetsEveryMethod(t *testing.T) {
	file := written(t, "x,y\n0,0\n2,3\n3,1\n1,0.5\n")
	got := printed(t, file, "-depth", "5")
	if !strings.Contains(got, "| matched | 1 | 1 | 0 | 0 | 0 | – | – |") {
		t.Errorf("got %s", got)
	}
}

func TestASeriesIsMeasuredAgainstThePolynomial(t *testing.T) {
	// The best constant is 1/3, with squared error 2/3. A flat line has 1.
	peak := pathOf(2, 0, 0, 1, 0.5, 0, 1)
	flat := pathOf(2, 0, 0, 0, 1)
	back := pathOf(2, 0, 0, 1, 2, 0, 1)
	ratio := testkit.Must(againstPolynomial(peak, flat, 0))
	testkit.Near(t, "the ratio", []float64{ratio}, []float64{math.Sqrt(1.5)}, 1e-12)
	ratio = testkit.Must(againstPolynomial(peak, back, 0))
	if !math.IsInf(ratio, 1) {
		t.Errorf("a series that turns back has the ratio %v", ratio)
	}
}

func pathOf(dim int, values ...float64) sigops.Path {
	return testkit.Must(sigops.PathFromFlat(dim, values))
}

func TestTheSpoiledCasesReachTheMethods(t *testing.T) {
	for _, name := range []string{"noise of 0.1%", "mean signatures", "mean log-signatures"} {
		got := printed(t, "-only", name, "-skip", "3", "-first", "1", "-methods", "auto")
		if !strings.Contains(got, "| matched | 0 |") {
			t.Errorf("no path has such a signature, but the table is %s", got)
		}
	}
}

func TestTheUncertaintyTableHasARowForEachDepth(t *testing.T) {
	file := written(t, zigzag)
	rows := strings.Split(printed(t, "-uncertainty", file), "depth ")[1:]
	if len(rows) != 3 {
		t.Fatalf("got %q", rows)
	}
	shallow := strings.Contains(rows[0], "| 1 of 1 | 0 of 0 |")
	deep := strings.Contains(rows[2], "| 0 of 0 | 0 of 1 |") && strings.Contains(rows[2], "| 1 of 1 | 0 of 2 |")
	if !shallow || !deep {
		t.Errorf("got %q", rows)
	}
}

// written returns the name of a new file that holds the text.
func written(t *testing.T, text string) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "data.csv")
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

func TestTheSeriesTableTakesTheWindowsOfItsYears(t *testing.T) {
	random := testkit.Rand(1)
	var text strings.Builder
	text.WriteString("date,close\n")
	price := 100.0
	for day := range 3 * windowPoints {
		price += random.NormFloat64()
		date := time.Date(2009, time.December, 11+day, 0, 0, 0, 0, time.UTC)
		fmt.Fprintf(&text, "%s,%v\n", date.Format(time.DateOnly), price)
	}
	file := written(t, text.String())
	got := printed(t, "-series", "-since", "2010", "-only", "`time`, 21 points", file)
	if !strings.Contains(got, "Of 2 windows") || !strings.Contains(got, "depth 8 | 2 | 2 |") ||
		!strings.Contains(got, "depth 4 | 0 | 2 |") {
		t.Errorf("got %s", got)
	}
	got = printed(t, "-series", "-before", "2010", "-only", "noise", file)
	if !strings.Contains(got, "Of 1 windows") || !strings.Contains(got, "noise | 0 | 1 |") {
		t.Errorf("got %s", got)
	}
}

func TestTheTablesOfExamplesAndSamples(t *testing.T) {
	file := written(t, zigzag)
	rows := strings.Split(printed(t, "-examples", file, "-depth", "3", file), "examples | ")[1:]
	// Its error is over 0.1 without itself as an example, and under it with.
	if len(rows) != 2 || !strings.Contains(rows[0], "| 1 of 1 | 0 of 0 |") ||
		!strings.Contains(rows[1], "| 0 of 0 | 0 of") {
		t.Errorf("got %q", rows)
	}
	got := printed(t, "-samples", "3", "-depth", "3", file)
	if !strings.Contains(got, "| 3 of 3 | 0.") {
		t.Errorf("got %s", got)
	}
}
