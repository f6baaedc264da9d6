package cli

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
)

const twoVoyages = `ship,lon,lat
Ada,-70,20
Ada,-73,21
Ada,-72,24
Bo,5,5
Bo,6,7
`

func TestRoundtripWritesThePathItsStagesAndAFigure(t *testing.T) {
	folder := t.TempDir()
	stages, plot := filepath.Join(folder, "stages.csv"), filepath.Join(folder, "stages.svg")
	got := runCLI(t, twoVoyages, "roundtrip", "--pieces", "2", "-", "--block", "4000", "--id", "ship", "--track", "Ada",
		"--keep-start", "--stages", stages, "--plot", plot)
	if got.status != 0 || !strings.HasPrefix(got.stdout, "path,x1,x2\n0,-70.0,20.0\n") ||
		!strings.Contains(got.stderr, "level 16002") {
		t.Fatalf("got %+v", got)
	}
	back := testkit.Must(datasets.Read(strings.NewReader(got.stdout), "back.csv")).Tracks[0].Path
	testkit.Near(t, "the vertices", testkit.Must(back.StartAt()).Flat(), []float64{0, 0, -3, 1, -2, 4}, 0.01)
	table := string(testkit.Must(os.ReadFile(stages)))
	if strings.Count(table, "\n") != 3 || !strings.Contains(table, "lat") {
		t.Errorf("the stages are\n%s", table)
	}
	figure := string(testkit.Must(os.ReadFile(plot)))
	if !strings.Contains(figure, "<svg") {
		t.Error("the figure is not an SVG")
	}
}

func TestRoundtripTakesEveryPathOfAFile(t *testing.T) {
	got := runCLI(t, twoVoyages, "roundtrip", "-", "--id", "ship", "--pieces", "3")
	if got.status != 0 || strings.Count(got.stdout, "\n0,") != 4 || strings.Count(got.stdout, "\n1,") != 4 ||
		!strings.Contains(got.stdout, "\n1,0.0,0.0\n") {
		t.Errorf("got %+v", got)
	}
}

// The paper gives every piece one length, and at this k its window lets any direction pass.
func TestRoundtripRunsTheLiteralProcedure(t *testing.T) {
	got := runCLI(t, "x,y\n0,0\n3,1\n4,2\n", "roundtrip", "-", "--pieces=2", "--block=200", "--literal")
	if got.status != 0 || !strings.Contains(got.stderr, "vacuous at k = 2") {
		t.Fatalf("got %+v", got)
	}
	back := testkit.Must(datasets.Read(strings.NewReader(got.stdout), "back.csv")).Tracks[0].Path
	first := math.Abs(back.At(1, 0)) + math.Abs(back.At(1, 1))
	testkit.Near(t, "the lengths", []float64{2 * first, back.At(2, 0)}, []float64{back.Length(), 4}, 1e-9)
}

func TestRoundtripRefusesBadRequests(t *testing.T) {
	stages := "--stages=" + filepath.Join(t.TempDir(), "stages.csv")
	for phrase, flags := range map[string][]string{
		"needs --pieces":    nil,
		"at least 1":        {"--pieces=4", "--block=0"},
		"at most 10000":     {"--pieces=10001"},
		"cannot take":       {"--pieces=4", "--literal", "--direction=mean"},
		".svg":              {"--pieces=4", "--plot=figure.bmp"},
		"with --track":      {"--pieces=4", stages},
		"no direction rule": {"--pieces=4", "--direction=mode"},
	} {
		got := runCLI(t, twoVoyages, append([]string{"roundtrip", "-", "--id=ship"}, flags...)...)
		if got.status == 0 || got.stdout != "" || !strings.Contains(got.stderr, phrase) {
			t.Errorf("%q gave %+v, want an error that says %q", flags, got, phrase)
		}
	}
}
