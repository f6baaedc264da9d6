package kernel

import (
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"

	"github.com/sigbook/sigbook/internal/testkit"
)

// Rounding depends on the processor, and an inversion stops anywhere below its tolerance.
const absoluteTolerance, relativeTolerance = 1e-5, 1e-5

var numberPattern = regexp.MustCompile(`-?\d+(\.\d+)?(e[-+]?\d+)?`)

// sameResult reports whether two lines have the same words and numbers.
func sameResult(got, want string) bool {
	split := func(line string) (words, numbers []string) {
		line = strings.ReplaceAll(line, "−", "-")
		return strings.Fields(numberPattern.ReplaceAllString(line, "#")), numberPattern.FindAllString(line, -1)
	}
	gotWords, gotNumbers := split(got)
	wantWords, wantNumbers := split(want)
	return slices.Equal(gotWords, wantWords) && slices.EqualFunc(gotNumbers, wantNumbers, func(a, b string) bool {
		x, y := testkit.Must(strconv.ParseFloat(a, 64)), testkit.Must(strconv.ParseFloat(b, 64))
		return math.Abs(x-y) <= absoluteTolerance+relativeTolerance*math.Abs(y)
	})
}

// revised turns the release's text into today's.
var revised = strings.NewReplacer(slices.Concat(
	// The search ends at another point within its accuracy, and passes through others on the way.
	[]string{
		"auto        0          5.6e-05    0.00028", "auto 0 2.7e-05 0.00031",
		"error 0.00028, residual 2.5e−8", "error 0.00031, residual 2.8e−8",
		"2.52196e-08  0.000281462", "2.7857e-08 0.000310113",
		"error 0.044, residual 0.013; 5. tighten, error 0.013, residual 0.00025",
		"error 0.045, residual 0.014; 5. tighten, error 0.013, residual 0.00018",
		"0.0132404    0.0444232", "0.0138918 0.045258",
		"0.000247711  0.0134074", "0.000183189 0.0127504",
		"error 0.0079, residual 2.1e−9", "error 0.0078, residual 2.6e−10",
	},
	onThisProcessor(),
	// Where the paper's window lets every direction pass, the result is no longer the diagonal. With
	// the paper's separators, the directions are read from their own marginals.
	[]string{
		"0.088              0.0049", "0.078 0.0048", "0.037              0.011", "0.034 0.011",
		"0.31               0.045", "0.29 0.045", "0.087              0.055", "0.077 0.055",
		"0.078                      0.21", "0.074 0.21", "0.047                      0.28", "0.047 0.085",
		"0.026                      0.075", "0.025 0.075",
	},
	// The eight at k = 4 follows one of its two cuts, where it gave their mean.
	[]string{
		"error 1.3, residual 2.6", "error 0.35, residual 1.2",
		"Verdict: unmatched, with residual 2.6", "Its signature does not match the input: they differ by 1.2",
		"1  0.666384  0.333616  0.0259347  x    1.29679  0.000309977       1       1  1.29679",
		"1 0.666438 0.333562 0.0259889 x 1.2971 1.29709 1 1 1.2971",
		"2  0.419967  0.580033  0.198011   x   -1.77531  0.6012           -1       1  1.77531",
		"2 0.223376 0.776624 0.0323652 x -1.1741 -1.17412 -1 -1 1.17412",
		"3  0.419967  0.580033  0.198011   x   -1.77531  0.6012           -1       1  1.77531",
		"3 0.616557 0.383443 0.0238929 x -2.37653 2.37652 -1 1 2.37653",
		"4  0.666384  0.333616  0.0259347       1.29679  0.000309977       1       1  1.29679",
		"4 0.66633 0.33367 0.0258805 1.29648 -1.29647 1 -1 1.29648",
	},
	// The verdict is in plain words. A shuffle defect is given only where it matters, in a warning.
	[]string{
		"Verdict: matched, with residual ", "Its signature matches the input: they differ by ",
		"Verdict: unmatched, with residual ", "Its signature does not match the input: they differ by ",
	},
	ending("closed form", "It comes from a formula, with no search",
		"1.4e-16", "1.6e-16", "2.8e-16", "4.1e-16", "6.2e-16"),
	ending("converged: matching more tightly no longer changes the path",
		"Fitting more closely no longer changes the path", "4.2e-16"),
	ending("a polyline matches to within the input's rounding", "Straight segments fit it exactly", "1.6e-16"),
	ending("fitted as tightly as the input's noise allows",
		"The input is noisy, and a closer fit would only follow the noise", "0.061"),
	// A result begins by saying whether to trust it.
	opening("== cell 3\n", "auto; 1. symmetrize, error 0.38",
		"Trust this path: the signature matches, and fixes the original to within about 0.77% of its size."),
	opening("== cell 4\n", "symmetrization, k = 16",
		"Do not trust this path: the signature does not match, and the original may differ by about 5.6% of its size."),
	opening("== cell 6\n", "symmetrization, k = 16", "Trust the outline of this path: "+
		"it misses the signature's detail, but gives the original to within about 0.14% of its size."),
	opening("== cell 10\n", "symmetrization, k = 12", "Trust the outline of this path: "+
		"it misses the signature's detail, but gives the original to within about 2.1% of its size."),
	opening("== cell 6\n", "symmetrization, k = 4",
		"Do not trust this path: the signature does not match, and the original may look quite different."),
	opening("== cell 2\n", "insertion",
		"Do not trust this path: the signature does not match, and the original may look quite different."),
	opening("== cell 3\n", "auto; 1. symmetrize, error 0.7",
		"Trust this path: the match is exact, and the signature has numbers to spare that confirm it."),
	opening("== cell 9\n", "auto",
		"Do not trust this path: the input is noisy, and the original may differ by about 22% of its size."),
	// A title says when a match is doubtful.
	[]string{"matched, error 0.53", "matched, doubtful, error 0.53"},
	[]string{"matched, error 0.39", "matched, doubtful, error 0.39"},
)...)

// onThisProcessor gives the ends of two searches that rounding moves, with AVX-512 and without.
func onThisProcessor() []string {
	sine, last := "0.00011", "0.0055"
	if cpu.X86.HasAVX512F && cpu.X86.HasBMI2 {
		sine, last = "8.7e-05", "0.0054"
	}
	return []string{
		"2.6e-15    8.7e-05    0.0003 ", "2.6e-15 " + sine + " 0.00029 ",
		"error 0.0053, residual 8.1e−8", "error " + last + ", residual 7e−8",
	}
}

// ending rewords why a method stopped, after each of the release's shuffle defects.
func ending(was, is string, defects ...string) (replacements []string) {
	for _, defect := range defects {
		replacements = append(replacements,
			". The input's shuffle defect is "+defect+". Stopped: "+was, " (the residual). "+is)
	}
	return replacements
}

// opening puts a summary before the figure of an inversion by that method, at the start of a cell.
func opening(cell, method, summary string) []string {
	figure := "figure: Inversion by " + method
	return []string{cell + figure, cell + summary + "\n" + figure}
}

// resultLines leaves out warnings, which cells now show where they were silent.
func resultLines(text string) []string {
	return slices.DeleteFunc(strings.Split(text, "\n"), func(line string) bool {
		return strings.HasPrefix(line, "Warning: ") || strings.HasSuffix(line, "in the results' Warnings.")
	})
}

// The notebooks are the tutorials of commit 1f0374b, and each .txt is the text that its kernel gave.
func TestTheReleasedTutorialsComputeWhatTheyDid(t *testing.T) {
	prepared(t, false)
	notebooks := testkit.Must(filepath.Glob("testdata/released/*.ipynb"))
	if len(notebooks) != 6 {
		t.Fatalf("found %q", notebooks)
	}
	for _, notebook := range notebooks {
		t.Run(filepath.Base(notebook), func(t *testing.T) {
			t.Parallel()
			text := ""
			for i, cell := range codeCells(t, execute(t, notebook, ".ipynb")) {
				text += fmt.Sprintf("== cell %d\n%s", i+1, cell.text())
			}
			got := resultLines(text)
			want := resultLines(revised.Replace(read(strings.TrimSuffix(notebook, ".ipynb") + ".txt")))
			if len(got) != len(want) {
				t.Fatalf("got %d lines, want %d:\n%s", len(got), len(want), text)
			}
			for i := range want {
				if !sameResult(got[i], want[i]) {
					t.Errorf("got\n%s\nwant\n%s", got[i], want[i])
				}
			}
		})
	}
}
