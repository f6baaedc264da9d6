package learn

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/sigkernel"
)

func TestOnOneProcessTheTestRejectsOneTimeInTwenty(t *testing.T) {
	t.Parallel()
	const trials = 500
	rejected := 0.0
	for trial := range uint64(trials) {
		xs, ys := walks(2*trial, 30, 20, 2), walks(2*trial+1, 20, 20, 2)
		if testkit.Must(MMDTest(t.Context(), xs, ys, MMDOptions{Seed: trial})).PValue <= 0.05 {
			rejected++
		}
	}
	within(t, "the share of rejections", rejected/trials, 0.03, 0.07)
}

func TestTheTestTellsHurstExponentsApart(t *testing.T) {
	for trial := range uint64(10) {
		xs, ys := fractional(2*trial, 100, 50, 0.4), fractional(2*trial+1, 100, 50, 0.5)
		within(t, "the p-value", testkit.Must(MMDTest(t.Context(), xs, ys, MMDOptions{})).PValue, 0.001, 0.01)
	}
}

func TestTheStatisticIsTheUnbiasedMMDOfAGaussianKernel(t *testing.T) {
	xs, ys := []float64{0, 1, 5}, []float64{2, 9}
	// Of the squared distances 1, 1, 4, 9, 16, 16, 25, 49, 64 and 81, the median is 16.
	mean := func(as, bs []float64) float64 {
		var values []float64
		for _, a := range as {
			for _, b := range bs {
				if a != b {
					values = append(values, math.Exp(-(a-b)*(a-b)/16))
				}
			}
		}
		return stat.Mean(values, nil)
	}
	var lines []Track
	for _, move := range slices.Concat(xs, ys) {
		lines = append(lines, trackOf(1, 0, move))
	}
	options := MMDOptions{Recipe: Recipe{Steps: []string{"none"}, Depth: 1}}
	got := testkit.Must(MMDTest(t.Context(), lines[:3], lines[3:], options))
	difference := (5.5 - 2) / stat.PopStdDev(slices.Concat(xs, ys), nil)
	testkit.Near(t, "the MMD and the difference", []float64{got.MMD, got.Differences[0]},
		[]float64{mean(xs, xs) + mean(ys, ys) - 2*mean(xs, ys), difference}, 1e-12)
}

func TestWithTheSignatureKernelTheStatisticIsSigkernels(t *testing.T) {
	tracks := walks(1, 9, 5, 2)
	var paths []sigops.Path
	for _, track := range tracks {
		paths = append(paths, track.Path)
	}
	kernel := sigkernel.Options{Depth: 4}
	got := testkit.Must(MMDTest(t.Context(), tracks[:4], tracks[4:], MMDOptions{Kernel: &kernel}))
	want := testkit.Must(sigkernel.MMD(t.Context(), paths[:4], paths[4:], kernel))
	testkit.Near(t, "the MMD", []float64{got.MMD}, []float64{want}, 1e-10)
}

// Two of the 20 ways to deal out three and three keep the samples apart.
func TestThePValueCountsTies(t *testing.T) {
	tracks := walks(2, 2, 5, 2)
	first, second := slices.Repeat(tracks[:1], 3), slices.Repeat(tracks[1:], 3)
	options := MMDOptions{Permutations: 9999}
	within(t, "apart", testkit.Must(MMDTest(t.Context(), first, second, options)).PValue, 0.09, 0.11)
	within(t, "all alike", testkit.Must(MMDTest(t.Context(), first, first, options)).PValue, 1, 1)
}

func TestTheTestDoesNotDependOnTheWorkers(t *testing.T) {
	xs, ys := walks(3, 90, 6, 2), walks(4, 70, 6, 2)
	one := testkit.Must(MMDTest(t.Context(), xs, ys, MMDOptions{Workers: 1}))
	if !reflect.DeepEqual(one, testkit.Must(MMDTest(t.Context(), xs, ys, MMDOptions{Workers: 4}))) {
		t.Error("the results differ")
	}
}

func TestTheTestRefusesBadInput(t *testing.T) {
	xs := walks(5, 4, 4, 2)
	try := func(ys []Track, options MMDOptions) error { return testkit.Err(MMDTest(t.Context(), xs, ys, options)) }
	for phrase, err := range map[string]error{
		"they have 4 and 1":  try(xs[:1], MMDOptions{}),
		"it has 3 channels":  try(walks(5, 2, 4, 3), MMDOptions{}),
		"at least 1, not -1": try(xs, MMDOptions{Permutations: -1}),
		"not both":           try(xs, MMDOptions{Recipe: Recipe{Depth: 2}, Kernel: &sigkernel.Options{}}),
		"limit":              try(slices.Repeat(xs, 10_000), MMDOptions{}),
	} {
		testkit.Refused(t, err, phrase)
	}
}
