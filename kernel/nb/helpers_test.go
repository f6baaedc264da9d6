package nb

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/kernel/internal/output"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/lie"
	"github.com/sigbook/sigbook/sigops/sigkernel"
)

// shows fails the test unless the cell runs, and its plain text has every phrase.
func shows(t *testing.T, cell func(), phrases ...string) {
	t.Helper()
	var text string
	for _, bundle := range output.Capture(func() {
		if err := output.Catch(cell); err != nil {
			t.Errorf("the cell stopped: %v", err)
		}
	}) {
		text += bundle.Text + "\n"
	}
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("the cell does not show %q:\n%s", phrase, text)
		}
	}
}

func TestACellInvertsASignature(t *testing.T) {
	shows(t, func() {
		path := datasets.Spiral(200)
		sig := Signature(path, 8)
		Show(sig)
		Show(Invert(sig), path)
	}, "510 rows", "(x,y)", "figure: Inversion by auto", "Its signature matches the input", "insertion")
}

func TestLogSignaturesInvertAndABadRowLosesNoOther(t *testing.T) {
	corner := Path([][]float64{{0, 0}, {1, 0}, {1, 2}})
	shows(t, func() {
		logs := append(LogSignatures([]sigops.Path{corner}, 4, lie.Hall), lie.LogSignature{}, LogSignature(corner, 4))
		results := InvertAll(logs, invert.Options{Method: invert.Axis})
		testkit.Near(t, "first", results[0].Path.Flat(), corner.Flat(), 1e-9)
		testkit.Near(t, "last", results[2].Path.Flat(), corner.Flat(), 1e-9)
		Show(results)
	}, "signature 1 was not inverted", "2 of 3 matched")
}

func TestSymmetrizeTakesItsBlockFromThePaperOrTheOptions(t *testing.T) {
	path := datasets.Semicircle(50)
	paper, chosen := Symmetrize(path, 4), Symmetrize(path, 4, invert.SymmetrizeOptions{Block: 7})
	if paper.Symmetrization.Block != 89 || chosen.Symmetrization.Block != 7 {
		t.Errorf("got n = %d and %d", paper.Symmetrization.Block, chosen.Symmetrization.Block)
	}
	distance := ReconstructionError(path, paper.Path)
	if distance > 0.04 {
		t.Errorf("got the error %v", distance)
	}
}

func TestKernelHelpersPassTheirOptions(t *testing.T) {
	paths := []sigops.Path{Path([][]float64{{0}, {2}}), Path([][]float64{{0}, {3}})}
	options := sigkernel.Options{Depth: 1}
	testkit.Near(t, "kernel and MMD", []float64{Gram(paths, options).At(0, 1), MMD(paths, paths, options)},
		[]float64{1 + 2*3, Must(sigkernel.MMD(t.Context(), paths, paths, options))}, 1e-12)
}

func TestGramWarnsOfOneRefusedPair(t *testing.T) {
	unit, long := Path([][]float64{{0}, {1}}), Path([][]float64{{0}, {2000}})
	shows(t, func() { Show(Gram([]sigops.Path{unit, long, unit}).At(0, 2)) },
		"Warning:", "NaN", "path 1: with itself, the paths are too long", "2.2795")
	testkit.Refused(t, output.Catch(func() { Gram([]sigops.Path{long, long}) }), "scale them down")
}

func TestExploringAFile(t *testing.T) {
	file := filepath.Join(t.TempDir(), "strokes.csv")
	const strokes = "id,label,x,y\na,up,0,0\na,up,1,5\nb,up,0,0\nb,up,2,6\n" +
		"c,down,0,0\nc,down,1,-5\nd,down,0,0\nd,down,3,-4\n"
	Check(os.WriteFile(file, []byte(strokes), 0o666))
	shows(t, func() {
		data := Load(file)
		features := Features(data, 2, augment.Time())
		Show(data, features, LogFeatures(data, 2), Decay(features), PCA(features))
		Show(SeparatingWords(features, 1), Scatter(features, "x", "y"))
		Show(Neighbours(features, "a", 1), Outliers(features, 1), Classify(features, features))
		Show(MeanPaths(data), PrincipalPaths(features, 1), WordPaths(features, "y"))
	}, "4 paths in 2 channels", "Note: guessed", "(x,t)", "[x,y]", "Decay by level", "Principal components",
		"variance of (y", "(y) against (x)", "b (up)", "Outliers", "Accuracy 100.0%",
		"mean signature", "Principal directions", "Words, as paths")
}

func TestAMistakeStopsTheCellWithASentence(t *testing.T) {
	path := datasets.Sine(9)
	for phrase, cell := range map[string]func(){
		"point 1 has 1 channels": func() { Path([][]float64{{0, 0}, {1}}) },
		"depth":                  func() { Signature(path, 0) },
		"memory limit":           func() { Signatures([]sigops.Path{path}, 60) },
		"at most one lie.Basis":  func() { LogSignature(path, 2, lie.Hall, lie.Words) },
		"pieces":                 func() { Symmetrize(path, -1) },
		"absent.csv":             func() { Load(filepath.Join(t.TempDir(), "absent.csv")) },
		"2 columns":              func() { Table("k", "error").Add(1) },
		"at least 1, not 0":      func() { Show(path, Rows(0)) },
		"no residuals":           func() { Show(plotting.Residuals(invert.Result{})) },
		".svg, .png or .pdf":     func() { Check(Must(plotting.Path(path)).Save("figure.jpg")) },
	} {
		testkit.Refused(t, output.Catch(cell), phrase)
	}
}
