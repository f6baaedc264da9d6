package learn

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/sigbook/sigbook/internal/testkit"
)

func shareFlagged(a Anomalies) float64 {
	flagged := slices.DeleteFunc(slices.Clone(a.Flagged), func(flag bool) bool { return !flag })
	return float64(len(flagged)) / float64(len(a.Flagged))
}

func TestConformanceIsTheLeastMahalanobisDistance(t *testing.T) {
	const references, dim = 30, 3
	reference, tracks := walks(1, references, 2, dim), walks(2, 10, 2, dim)
	move := func(track Track) *mat.VecDense {
		return mat.NewVecDense(dim, floats.SubTo(make([]float64, dim), track.Path.Point(1), track.Path.Point(0)))
	}
	moves := mat.NewDense(references, dim, nil)
	for i, track := range reference {
		moves.SetRow(i, move(track).RawVector().Data)
	}
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, moves, nil)
	covariance.ScaleSym((references-1.0)/references, &covariance)
	for j := range dim {
		covariance.SetSym(j, j, covariance.At(j, j)*(1+shrinkage*dim/references))
	}
	var factor mat.Cholesky
	factor.Factorize(&covariance)

	options := ConformanceOptions{Recipe: Recipe{Steps: []string{"none"}, Depth: 1}}
	got := testkit.Must(Conformance(t.Context(), reference, tracks, options))
	for i, track := range tracks {
		var distances []float64
		for _, known := range reference {
			distances = append(distances, stat.Mahalanobis(move(track), move(known), &factor))
		}
		testkit.Near(t, "the score and the nearest", []float64{got.Scores[i], float64(got.Nearest[i])},
			[]float64{floats.Min(distances), float64(floats.MinIdx(distances))}, 1e-12)
	}
}

func TestTheThresholdFlagsTheShareThatIsAskedFor(t *testing.T) {
	const repeats = 40
	for _, share := range []float64{0.05, 0.2} {
		mean := 0.0
		for seed := range uint64(repeats) {
			reference, tracks := walks(2*seed, 99, 10, 1), walks(2*seed+1, 200, 10, 1)
			got := testkit.Must(Conformance(t.Context(), reference, tracks, ConformanceOptions{FalseAlarms: share}))
			mean += shareFlagged(got) / repeats
			for i, flag := range got.Flagged {
				if flag != (got.PValues[i] <= share) {
					t.Fatalf("a p-value of %v has the flag %v", got.PValues[i], flag)
				}
			}
		}
		within(t, "the share of false alarms", mean, 0.75*share, 1.15*share)
	}
}

func TestPathsThatAreTooRoughOrTooQuietAreFlagged(t *testing.T) {
	reference := fractional(1, 100, 100, 0.5)
	for _, hurst := range []float64{0.3, 0.8} {
		got := testkit.Must(Conformance(t.Context(), reference, fractional(2, 50, 100, hurst), ConformanceOptions{}))
		within(t, "the share that is flagged", shareFlagged(got), 0.95, 1)
	}
}

func TestAReferenceSetOfOneShapeFlagsAnyOther(t *testing.T) {
	tracks := walks(3, 2, 5, 2)
	got := testkit.Must(Conformance(t.Context(), slices.Repeat(tracks[:1], 5), tracks, ConformanceOptions{}))
	if !slices.Equal(got.Flagged, []bool{false, true}) || !strings.Contains(got.Warnings[0], "needs 19 reference") {
		t.Errorf("got %+v", got)
	}
}

func TestConformanceDoesNotDependOnTheWorkers(t *testing.T) {
	reference, tracks := walks(4, 50, 6, 2), walks(5, 300, 6, 2)
	one := testkit.Must(Conformance(t.Context(), reference, tracks, ConformanceOptions{Workers: 1}))
	many := testkit.Must(Conformance(t.Context(), reference, tracks, ConformanceOptions{Workers: 4}))
	if !reflect.DeepEqual(one, many) {
		t.Error("the results differ")
	}
}

func TestConformanceRefusesBadInput(t *testing.T) {
	good := walks(6, 5, 4, 2)
	try := func(reference, tracks []Track, share float64) error {
		return testkit.Err(Conformance(t.Context(), reference, tracks, ConformanceOptions{FalseAlarms: share}))
	}
	for phrase, err := range map[string]error{
		"at least 3 paths":   try(good[:2], good, 0),
		"and 1, not 5":       try(good, good, 5),
		"and 1, not NaN":     try(good, good, math.NaN()),
		"no paths":           try(good, nil, 0),
		"it has 3 channels":  try(good, walks(6, 1, 4, 3), 0),
		"the reference set:": try(append(good[:4:4], Track{}), good, 0),
	} {
		testkit.Refused(t, err, phrase)
	}
}
