package cli

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

// succeed runs command lines as a pipeline, and returns what the last one printed.
func succeed(t *testing.T, lines ...string) (got outcome) {
	t.Helper()
	for _, line := range lines {
		got = runCLI(t, got.stdout, strings.Fields(line)...)
		if got.status != 0 {
			t.Fatalf("%s gave %+v", line, got)
		}
	}
	return got
}

// says checks that one line of standard error has the prefix and every phrase.
func (o outcome) says(t *testing.T, prefix string, phrases ...string) {
	t.Helper()
	for line := range strings.Lines(o.stderr) {
		found := strings.HasPrefix(line, prefix)
		for _, phrase := range phrases {
			found = found && strings.Contains(line, phrase)
		}
		if found {
			return
		}
	}
	t.Errorf("no %s line says %q in:\n%s", prefix, phrases, o.stderr)
}

func TestNumberingThatWouldMisleadAJoinIsAWarning(t *testing.T) {
	got := succeed(t, "sig testdata/numeric-ids.csv --depth 4", "invert -")
	got.says(t, "warning:", "path 0 is the one whose id is 2", "--restore")
	testkit.Near(t, "path 0", printedPaths(t, got)[0].Path.Flat(), []float64{0, 0, 5, 0, 5, 5}, 1e-9)
}

func TestOneChannelKeepsOnlyItsIncrement(t *testing.T) {
	const sig = "sig testdata/series.csv --augment basepoint --depth 4"
	succeed(t, sig).says(t, "note:", "one channel keeps only its increment", "add time")
	for _, line := range []string{"invert -", "invert - --augment basepoint"} {
		succeed(t, sig, line).says(t, "warning:", "one channel keeps only its increment", "add", "time")
	}
}

func TestAnotherBasisIsNamed(t *testing.T) {
	const line = "invert testdata/hook-words-depth6.npy --dim 2 --log "
	succeed(t, line+"lyndon").says(t, "warning:", "words gives an exact path of 3 segments", "--log words")
	got := succeed(t, line+"words")
	sameTracks(t, got.data(t, "path,x1,x2"), fromZero("testdata/hook.csv"))
	if got.stderr != "" {
		t.Errorf("the right basis gave %s", got.stderr)
	}
}

func TestLevelsScaledByFactorialsAreNamed(t *testing.T) {
	got := succeed(t, "invert testdata/hook-factorial.npy --dim 2")
	got.says(t, "warning:", "multiplied by m!", "divide")
}

func TestNoisyLogSignaturesAreUncertainAndNameTheFlag(t *testing.T) {
	original := testkit.Must(datasets.Curve(0, 1, 200,
		func(t float64) float64 { return t }, func(t float64) float64 { return math.Sin(5*t)/2 + 0.3*t }))
	errorOf := func(track datasets.Track) float64 {
		return testkit.Must(sigops.ReconstructionError(original, track.Path))
	}
	const line = "invert testdata/noisy-logs.npy --dim 2 --log words"
	report := filepath.Join(t.TempDir(), "report.csv")
	got := succeed(t, line+" --report "+report)
	got.says(t, "warning:", "has uncertainty", "Do not trust")
	got.says(t, "warning:", "--noise")
	lastColumn := datasets.Options{ID: "none", Channels: []string{"uncertainty"}}
	uncertainties := testkit.Must(datasets.Load(report, lastColumn))
	for i, track := range printedPaths(t, got) {
		uncertainty := uncertainties.Tracks[0].Path.At(i, 0)
		if errorOf(track) > 0.1 && uncertainty <= 0.05 {
			t.Errorf("path %d has the error %.2g, but the uncertainty %.2g", i, errorOf(track), uncertainty)
		}
	}

	var advised []float64
	for _, track := range printedPaths(t, succeed(t, line+" --time 1 --noise 0.01")) {
		advised = append(advised, errorOf(track))
	}
	if slices.Max(advised) > 0.05 {
		t.Errorf("the advice gives the errors %.2g", advised)
	}
}

func TestALengthThatAlsoFitsALogSignatureIsNamed(t *testing.T) {
	got := succeed(t, "invert testdata/hook-words-depth5.npy --dim 2")
	got.says(t, "warning:", "14 values", "also fits a log-signature of depth 5", "--log")
}

func TestAnArrayRepeatsTheLastPointOfShortPaths(t *testing.T) {
	const line = "invert testdata/two-shapes.npy --dim 2"
	file := filepath.Join(t.TempDir(), "o.npy")
	succeed(t, line+" --out "+file).says(t, "note:", "short paths repeat their last point")
	padded := testkit.Must(datasets.Load(file)).Paths()
	tracks := printedPaths(t, succeed(t, line))
	if len(padded) != 2 || tracks[0].Path.Len() == tracks[1].Path.Len() {
		t.Fatalf("got %v for %v", padded, tracks)
	}
	for i, path := range padded {
		for k := range path.Len() {
			testkit.Near(t, "a point", path.Point(k), tracks[i].Path.Point(min(k, tracks[i].Path.Len()-1)), 0)
		}
	}
}

func TestTrailingNaNIsCalledPadding(t *testing.T) {
	const line = "sig testdata/nan-padded.npy --depth 2 --augment time"
	got := runCLI(t, "", strings.Fields(line)...)
	got.says(t, "sigbook:", "look like padding", "--missing drop")
	if got.status != 1 || strings.Contains(got.stderr, "interpolate") {
		t.Errorf("got %+v", got)
	}
	succeed(t, line+" --missing drop")
}

func TestTimeMayFallAsTheHelpSays(t *testing.T) {
	falling := pathOf(2, 0, 0, -1, 2, -2, 1, -3, 3)
	row := bareRows(testkit.Must(sigops.Signature(falling, 6)).Flat())
	got := runCLI(t, row, "invert", "-", "--dim=2", "--time=1")
	testkit.Near(t, "the vertices", printedPaths(t, got)[0].Path.Flat(), falling.Flat(), 1e-6)
	if !strings.Contains(succeed(t, "invert --help").stdout, "never turns back, but may rise or fall") {
		t.Error("the help does not say that time may fall")
	}
}
