package explore

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

// nearlyRound returns the depth-1 features of straight lines, whose principal variances
// lie within a few percent. Each channel is a cosine over the paths, with a little noise.
func nearlyRound(paths, channels int) Features {
	random := testkit.Rand(1)
	lines := make([]sigops.Path, paths)
	for i := range lines {
		points := make([]float64, 2*channels)
		for c := range channels {
			frequency := float64(1 + c%(paths-1))
			angle := math.Pi * frequency * (float64(i) + 0.5) / float64(paths)
			points[channels+c] = math.Cos(angle) + 0.005*random.NormFloat64()
		}
		lines[i] = pathOf(channels, points...)
	}
	return featuresOf(dataset(lines), 1)
}

func TestPCAOfNearlyEqualVariancesConvergesOrSaysSo(t *testing.T) {
	for _, size := range [][2]int{{40, 30}, {31, 60}} { // more and fewer paths than words
		name := fmt.Sprint(size)
		features := nearlyRound(size[0], size[1])
		standard, _, _ := features.standardised()
		var svd mat.SVD
		var vectors mat.Dense
		svd.Factorize(standard, mat.SVDThinV)
		svd.VTo(&vectors)
		want := magnitudes(mat.Col(nil, 0, &vectors))
		share := math.Pow(svd.Values(nil)[0], 2) / float64(size[0]*size[1])

		got := testkit.Must(PCA(t.Context(), features, 1))
		testkit.Near(t, name+" share", got.Shares, []float64{share}, 1e-12)
		testkit.Near(t, name+" loadings", magnitudes(mat.Col(nil, 0, got.Loadings)), want, 1e-10)
		if got.Warnings != nil {
			t.Errorf("%s converged, but warns %q", name, got.Warnings)
		}

		cut := testkit.Must(pca(t.Context(), features, 1, 0))
		gap := floats.Distance(magnitudes(mat.Col(nil, 0, cut.Loadings)), want, 2)
		t.Logf("%s: iteration alone is %.1g off, and warns %q", name, gap, cut.Warnings)
		if len(cut.Warnings) != 1 || !strings.Contains(cut.Warnings[0], "did not converge in 300 rounds") {
			t.Errorf("%s is %.1g off, but warns %q", name, gap, cut.Warnings)
		}
	}
}
