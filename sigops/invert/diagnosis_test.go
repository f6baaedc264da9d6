package invert_test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/lie"
)

func seededWalk(points, dim int, seed uint64) sigops.Path {
	return testkit.Must(datasets.Brownian(points, dim, seed))
}

// readAs inverts values as a log-signature in a basis, or with none as a signature.
func readAs(dim int, basis lie.Basis, values []float64, options invert.Options) invert.Result {
	options.Basis = basis
	if basis == "" {
		return inverted(testkit.Must(sigops.FromFlat(dim, values)), options)
	}
	return inverted(testkit.Must(testkit.Must(lie.FromFlat(dim, basis, values)).Signature()), options)
}

func logValues(path sigops.Path, depth int, basis lie.Basis) []float64 {
	return testkit.Must(lie.FromPath(path, depth, basis)).Flat()
}

func withRelativeNoise(values []float64, noise float64, seed uint64) []float64 {
	random := testkit.Rand(seed)
	noisy := slices.Clone(values)
	for i := range noisy {
		noisy[i] *= 1 + noise*random.NormFloat64()
	}
	return noisy
}

func factorialPowers(depth int, power float64) []float64 {
	factors := make([]float64, depth)
	for i := range factors {
		factors[i] = math.Pow(math.Gamma(float64(i+2)), power)
	}
	return factors
}

// namesCause fails the test unless the warnings have every phrase.
func namesCause(t *testing.T, name string, result invert.Result, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !warns(result, phrase) {
			t.Errorf("%s: the warnings %q lack %q", name, result.Warnings, phrase)
		}
	}
}

// blames reports whether a result names any cause that the diagnosis knows.
func blames(result invert.Result) bool {
	causes := []string{"shuffle identities", "basis", "factorial", "the values are", "Noise option"}
	return slices.ContainsFunc(causes, func(cause string) bool { return warns(result, cause) })
}

// closedForm spares the search, where the cause is found without one.
var closedForm = invert.Options{Method: invert.Insertion}

func TestFilesFromPythonHaveTheirCausesNamed(t *testing.T) {
	for _, c := range []struct {
		file    string
		basis   lie.Basis
		phrases []string
	}{
		{"hook-words-depth6.npy", lie.Lyndon, []string{"words gives an exact path of 3 segments"}},
		{"hook-words-depth5.npy", "", []string{"length, 14, also fits a log-signature in 2 channels at depth 5"}},
		{"hook-factorial.npy", "", []string{"multiplied by m!", "ScaleLevels(1, 1./2, 1./6, 1./24)",
			"sig / np.repeat([1, 2, 6, 24], [2, 4, 8, 16])"}},
		{"noisy-logs.npy", lie.Words, []string{"set the Noise option to 0.0", "set the Time option to 1"}},
	} {
		options := datasets.SignatureOptions{Dim: 2, Basis: c.basis}
		table := testkit.Must(datasets.LoadSignatures(filepath.Join("testdata", c.file), options))
		for i, row := range table.Rows[:min(table.Len(), 5)] {
			namesCause(t, fmt.Sprint(c.file, " row ", i), readAs(2, c.basis, row, invert.Options{}), c.phrases...)
		}
	}
}

func TestMisreadSignaturesAreNamedAtAnyShapeAndScale(t *testing.T) {
	for seed := range uint64(24) {
		dim, depth := 1+int(seed%4), 3+int(seed%3)
		path := testkit.Must(seededWalk(9, dim, seed).Scale(math.Pow(30, float64(seed%5)-2)))
		sig := signatureOf(path, depth)
		scaled := func(power float64) []float64 {
			return testkit.Must(sig.ScaleLevels(factorialPowers(depth, power)...)).Flat()
		}
		var descending []float64
		for level := depth; level > 0; level-- {
			descending = append(descending, sig.Level(level)...)
		}
		for phrase, values := range map[string][]float64{
			"look multiplied by m!":       scaled(1),
			"look divided by m!":          scaled(-1),
			"--log expanded":              logValues(path, depth, lie.Expanded),
			"from the deepest down":       descending,
			"first value is the scalar 1": append([]float64{1}, sig.Flat()...)[:len(sig.Flat())],
		} {
			name := fmt.Sprint("seed ", seed)
			namesCause(t, name, readAs(dim, "", values, closedForm), phrase)
			if strings.Contains(phrase, "m!") {
				noisy := withRelativeNoise(values, 0.002, seed)
				namesCause(t, name+", noisy", readAs(dim, "", noisy, closedForm), phrase)
			}
		}
	}
}

func TestFactorialsAreNamedForAClosedCurve(t *testing.T) {
	scaled := testkit.Must(signatureOf(datasets.Circle(40), 5).ScaleLevels(factorialPowers(5, 1)...))
	namesCause(t, "a circle", inverted(scaled, closedForm), "look multiplied by m!")
}

func TestOtherFactorsOfTheLevelsAreGiven(t *testing.T) {
	flat := signatureOf(seededWalk(7, 3, 1), 4).Flat()
	floats.Scale(0.5, flat)
	namesCause(t, "a halved signature", readAs(3, "", flat, closedForm), "ScaleLevels(1, 0.5, 0.25, 0.125)")
}

func TestAnotherDimensionIsNamed(t *testing.T) {
	for _, c := range []struct{ dim, depth, taken int }{{2, 4, 5}, {5, 2, 2}, {3, 3, 1}, {1, 6, 2}} {
		result := readAs(c.taken, "", signatureOf(seededWalk(6, c.dim, 2), c.depth).Flat(), closedForm)
		namesCause(t, fmt.Sprint(c), result, fmt.Sprintf("signature of dimension %d at depth %d", c.dim, c.depth))
	}
}

func TestALogSignatureAndASignatureAreToldApart(t *testing.T) {
	for seed := range uint64(12) {
		name := fmt.Sprint("seed ", seed)
		path := testkit.Must(seededWalk(8, 2, seed).Scale(math.Pow(20, float64(seed%3)-1)))
		basis := []lie.Basis{lie.Lyndon, lie.Words, lie.Hall, lie.Expanded}[seed%4]
		result := readAs(2, basis, signatureOf(path, 3).Flat(), closedForm)
		namesCause(t, name, result, "a signature of depth 3, not a log-signature")
		result = readAs(2, "", logValues(path, 5, lie.Words), closedForm)
		namesCause(t, name, result, "also fits a log-signature in 2 channels at depth 5")
	}
	// Time comes first and rises by 1, which a reader takes for the scalar of a signature of depth 6.
	series := testkit.Must(datasets.Curve(0, 1, 30, func(t float64) float64 { return t }, math.Exp))
	namesCause(t, "a series", readAs(2, "", logValues(series, 9, lie.Words), closedForm), "127", "at depth 9")
	wide := logValues(seededWalk(8, 4, 1), 3, lie.Lyndon)
	namesCause(t, "4 channels", readAs(2, "", wide, closedForm), "in 4 channels at depth 3")
}

func TestTheBasisOfAPolylineIsNamed(t *testing.T) {
	bases := []lie.Basis{lie.Words, lie.Lyndon, lie.Hall}
	for seed := range uint64(12) {
		dim, depth := 2+int(seed%2), 5-int(seed%2)
		truth, taken := bases[seed%3], bases[(seed+1+seed/6)%3]
		result := readAs(dim, taken, logValues(seededWalk(4, dim, seed), depth, truth), invert.Options{})
		namesCause(t, fmt.Sprint("seed ", seed), result, fmt.Sprintf("not be in the %s basis: %s gives", taken, truth))
	}
}

func TestTheBasisOfACurveIsNamed(t *testing.T) {
	result := readAs(2, lie.Hall, logValues(datasets.Spiral(101), 6, lie.Lyndon), invert.Options{})
	namesCause(t, "a spiral", result, "lyndon gives a far simpler path", "--log lyndon")
	result = readAs(2, lie.Hall, logValues(datasets.Semicircle(101), 4, lie.Lyndon), invert.Options{})
	namesCause(t, "a depth at which two bases agree", result, "words or lyndon gives")
	if result.Verdict != invert.Matched {
		t.Errorf("a hint changed the verdict to %s", result.Verdict)
	}
}

func TestFactorialsAreNamedInALogSignature(t *testing.T) {
	log := testkit.Must(lie.FromPath(seededWalk(4, 2, 3), 6, lie.Words))
	scaled := testkit.Must(log.ScaleLevels(factorialPowers(6, 1)...))
	result := readAs(2, lie.Words, scaled.Flat(), invert.Options{})
	namesCause(t, "a polyline", result, "look multiplied by m!", "[2, 1, 2, 3, 6, 9]")
}

func TestTheAdviceOnANoisyLogSignatureHelps(t *testing.T) {
	for seed := range uint64(4) {
		wave := func(t float64) float64 { return math.Cos(float64(3+seed)*t) / 2 }
		path := testkit.Must(datasets.Curve(0, 1, 60, wave, func(t float64) float64 { return t }))
		values := withRelativeNoise(logValues(path, 6, lie.Lyndon), 0.01, seed)
		result := readAs(2, lie.Lyndon, values, invert.Options{})
		_, advice, _ := strings.Cut(strings.Join(result.Warnings, "\n"), "set the Noise option")
		var advised invert.Options
		const format = " to %g; if channel 2 is time, set the Time option to %d"
		_, err := fmt.Sscanf(advice, format, &advised.Noise, &advised.Time)
		if err != nil {
			t.Fatalf("seed %d has the warnings %q", seed, result.Warnings)
		}
		result = readAs(2, lie.Lyndon, values, advised)
		if errorOf(path, result) > 0.06 || blames(result) {
			t.Errorf("seed %d with %+v has the error %v and the warnings %q",
				seed, advised, errorOf(path, result), result.Warnings)
		}
	}
}

func TestNoiseIsToldFromAMean(t *testing.T) {
	for seed := range uint64(12) {
		name := fmt.Sprint("seed ", seed)
		dim, depth := 2+int(seed%2), 4+int(seed%3)/2
		var sigs []sigops.Tensor
		for i := range 2 + seed {
			sigs = append(sigs, signatureOf(seededWalk(6, dim, 100*seed+i), depth))
		}
		namesCause(t, name, inverted(testkit.Must(sigops.Mean(sigs)), closedForm), "looks like a mean")
		noisy := withRelativeNoise(sigs[0].Flat(), 0.02, seed)
		namesCause(t, name, readAs(dim, "", noisy, closedForm), "noise would do that")
	}
	noisy := withRelativeNoise(signatureOf(datasets.Sine(50), 4).Flat(), 0.003, 1)
	namesCause(t, "a sine", readAs(2, "", noisy, invert.Options{}), "set the Noise option", "set the Time option to 1")
}

func TestHonestInputIsNotBlamed(t *testing.T) {
	paths := append(datasets.Curves(60).Paths()[:3], datasets.PenDigits().Paths()[:6]...)
	for seed := range uint64(3) {
		series := testkit.Must(augment.Apply(seededWalk(21, 1, seed), augment.Time()))
		paths = append(paths, seededWalk(4, 2, seed), series)
	}
	for i, path := range paths {
		basis := []lie.Basis{lie.Lyndon, lie.Words, lie.Hall, lie.Expanded}[i%4]
		for _, depth := range []int{2, 4, 5} {
			result := readAs(2, basis, logValues(path, depth, basis), invert.Options{})
			if blames(result) {
				t.Errorf("path %d at depth %d has the warnings %q", i, depth, result.Warnings)
			}
		}
	}
}

func TestCausesAreNamedWhenRestoring(t *testing.T) {
	options := invert.Options{Steps: []string{"time"}, Points: 6, Start: []float64{5}}
	for seed := range uint64(3) {
		name := fmt.Sprint("seed ", seed)
		values := logValues(testkit.Must(augment.Apply(seededWalk(6, 1, seed), augment.Time())), 5, lie.Words)
		namesCause(t, name, readAs(2, lie.Hall, values, options), "words gives data that matches exactly")
		namesCause(t, name, readAs(2, lie.Words, withRelativeNoise(values, 0.01, seed), options), "the Noise option")
		result := readAs(2, lie.Words, values, options)
		if blames(result) {
			t.Errorf("%s has the warnings %q", name, result.Warnings)
		}
	}
}
