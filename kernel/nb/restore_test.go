package nb

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/explore"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/kernel/internal/output"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/lie"
)

// walks returns that many windows, of 6 points each, of one random walk.
func walks(count int) datasets.Dataset {
	walk := Must(Must(datasets.Brownian(5*count+1, 1, 3)).WithChannels("price"))
	return Must(datasets.FromPaths(walk).Windows(6, 5))
}

func TestACellRestoresItsWindowsWithoutRepeatingTheSteps(t *testing.T) {
	windows := walks(2)
	shows(t, func() {
		back := Restore(LogFeatures(windows, 5, augment.Time(), augment.LeadLag()))
		testkit.Near(t, "prices", back.Data.Tracks[1].Path.Flat(), Must(windows.StartAt()).Tracks[1].Path.Flat(), 1e-6)
		Show(back, windows)
	}, "Trust all 2 paths", "0[5:11], error")
}

func TestAnAugmentedResultSaysHowToGetTheData(t *testing.T) {
	log := LogSignature(Must(augment.Apply(walks(1).Tracks[0].Path, augment.LeadLag())), 3)
	shows(t, func() { Show(Invert(log)) }, "the path after lead-lag", "Restore: true")
	shows(t, func() { Show(Invert(log, invert.Options{Points: 6})) }, "your data: 6 points of price")
}

func TestADatasetOfExamplesDrawsTheAnswerTowardsThem(t *testing.T) {
	train, test := datasets.PenDigits().Select("2").Split(0.005, 1)
	features := Features(test, 2)
	alone, helped := Restore(features), Restore(features, train)
	errorOf := func(back explore.Restoration) float64 { return Must(back.Table(test.Paths()...)).Col("error").Mean() }
	if errorOf(helped) > errorOf(alone)/2 {
		t.Errorf("the error is %v with examples and %v without", errorOf(helped), errorOf(alone))
	}
}

func TestExamplesKeepTheirStrokes(t *testing.T) {
	drawings := datasets.Dataset{Tracks: []datasets.Track{Must(datasets.Script("Hi"))}}
	lifted := examplesFor([]string{"pen-lift", "time"}, drawings)[0]
	again := examplesFor([]string{"pen-lift"}, LiftPen(drawings))[0]
	bare := examplesFor([]string{"time"}, drawings)[0]
	gaps := len(drawings.Tracks[0].Strokes) - 1
	if lifted.Len() != bare.Len()+2*gaps || again.Dim() != 3 || bare.Dim() != 2 {
		t.Errorf("got %v, %v and %v", lifted, again, bare)
	}
}

func TestALogSignatureInAnotherBasisIsNoticed(t *testing.T) {
	hook := Path([][]float64{{0, 0}, {1, 0}, {1, 2}, {0.5, 1.5}})
	misread := Must(lie.FromFlat(2, lie.Lyndon, LogSignature(hook, 6, lie.Words).Flat()))
	shows(t, func() { Show(Invert(misread)) }, "words")
}

func TestPerturbKeepsTheStepsAndAddsThatMuchNoise(t *testing.T) {
	features := LogFeatures(walks(200), 3, augment.Time())
	before := mat.DenseCopyOf(features.Values)
	noisy := Perturb(features, 0.1, 1)
	var ratios mat.Dense
	ratios.DivElem(noisy.Values, before)
	mean, deviation := stat.MeanStdDev(mat.Col(nil, 2, &ratios), nil)
	testkit.Near(t, "the noise", []float64{mean, deviation}, []float64{1, 0.1}, 0.02)
	testkit.Near(t, "time", mat.Col(nil, 1, &ratios), slices.Repeat([]float64{1}, 200), 0)
	repeats := mat.Equal(noisy.Values, Perturb(features, 0.1, 1).Values)
	if !mat.Equal(features.Values, before) || !repeats || mat.Equal(noisy.Values, Perturb(features, 0.1, 2).Values) {
		t.Error("the features were changed, or the seed does not decide the noise")
	}

	path := Must(augment.Apply(walks(1).Tracks[0].Path, augment.LeadLag()))
	sig, log := Perturb(Signature(path, 2), 0.1, 1), Perturb(LogSignature(path, 2), 0.1, 1)
	steps := slices.Concat(noisy.Steps, sig.Steps(), log.Steps())
	if !slices.Equal(steps, []string{"time", "lead-lag", "lead-lag"}) || log.Flat()[0] == log.Flat()[1] {
		t.Errorf("got the steps %q and the values %v", steps, log.Flat())
	}
}

func TestAMistakeInRestoringStopsTheCell(t *testing.T) {
	features := Features(walks(1), 2)
	for phrase, cell := range map[string]func(){
		"not a value of type int":    func() { Restore(features, 21) },
		"at most one invert.Options": func() { Restore(features, invert.Options{}, invert.Options{}) },
		"examples has no paths":      func() { Restore(features, datasets.Dataset{}) },
		"not NaN":                    func() { Perturb(features, math.NaN(), 1) },
		"features are empty":         func() { Perturb(explore.Features{}, 0.1, 1) },
		"Restore: true":              func() { Show(Invert(Signature(datasets.Sine(9), 1)).Data) },
	} {
		testkit.Refused(t, output.Catch(cell), phrase)
	}
}
