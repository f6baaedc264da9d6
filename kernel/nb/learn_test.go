package nb

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/kernel/internal/output"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/learn"
)

func TestLearningInACell(t *testing.T) {
	digits := datasets.PenDigits().Select("0", "7")
	digits.Tracks = digits.Tracks[:80]
	train, test := digits.Split(0.25, 1)
	file := filepath.Join(t.TempDir(), "digits.model")
	shows(t, func() {
		model := Train(train, learn.Options{Depth: 2, Windows: learn.Dyadic(1), Method: learn.Logistic})
		Check(model.Save(file))
		model = LoadModel(file)
		Show(model, Evaluate(model, test), Explain(model, train), Predict(model, test))
		Show("one path:", Predict(model, Track(test, "label:7").Path).Labels[0])
		Show(Morph(model, Track(test, "label:0").Path, 7, train))
		Show(Conformance(train.Select("0"), test), MMDTest(train.Select("0"), train.Select("7").Paths()))
		Show(WindowFeatures(test, learn.Recipe{Depth: 1, Windows: learn.Sliding(0.5, 0.5)}, train))
	}, "A model of 2 classes", "Accuracy 100.0%", "figure: ROC", "figure: Importance", "matter most, as paths",
		"probability", "one path: 7", "The path, moved towards 7", "figure: The furthest paths", "The samples differ",
		"(y)[0.5:1]")
}

func TestLabelLeavesItsDatasetAsItWas(t *testing.T) {
	paths := []sigops.Path{datasets.Sine(5), datasets.Sine(9)}
	numbers := Label(paths, []float64{0.1, 1e-9})
	classes := Label(numbers, []bool{true, false})
	got := slices.Concat(numbers.Labels(), classes.Labels())
	if !slices.Equal(got, []string{"0.1", "1e-09", "true", "false"}) {
		t.Errorf("got %q", got)
	}
	testkit.Refused(t, output.Catch(func() { Label(paths, []int{1}) }), "2 paths, but 1 label")
}
