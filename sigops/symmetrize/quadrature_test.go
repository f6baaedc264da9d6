package symmetrize_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

// A plainNode is a point of a path in the plane, with its share of the increment.
type plainNode struct{ point, weight [2]float64 }

// plainNodes cuts the path evenly into about that many panels, with a Gauss rule on each.
func plainNodes(path sigops.Path, panels, order int) (nodes []plainNode) {
	places, weights := make([]float64, order), make([]float64, order)
	quad.Legendre{}.FixedLocations(places, weights, 0, 1)
	slices.Sort(places)
	longest := path.Length() / float64(panels)
	for i := 1; i < path.Len(); i++ {
		start := path.Point(i - 1)
		move := floats.SubTo(make([]float64, 2), path.Point(i), start)
		parts := math.Ceil(floats.Norm(move, 1) / longest)
		for part := 0.0; part < parts; part++ {
			for g, place := range places {
				along, share := (part+place)/parts, weights[g]/parts
				point := [2]float64{start[0] + along*move[0], start[1] + along*move[1]}
				nodes = append(nodes, plainNode{point, [2]float64{share * move[0], share * move[1]}})
			}
		}
	}
	return nodes
}

// plainSums integrates Proposition 2.2 in the plane over every pair of nodes, dropping nothing.
// Increments are divided by scale, to keep their powers within float64.
func plainSums(path sigops.Path, nodes []plainNode, word sigops.Word, block int, scale float64) symmetrize.Sums {
	k, n := len(word)+1, float64(block)
	stages := slices.Repeat([][]plainNode{nodes}, k+1)
	stages[0] = []plainNode{{point: [2]float64(path.Point(0))}}
	stages[k] = []plainNode{{point: [2]float64(path.Point(path.Len() - 1))}}
	// eachPair visits the two ends of block j, with its sum over ℓ as the mean of two powers.
	eachPair := func(j int, visit func(a, b int, x, y, plus, minus float64)) {
		for b, late := range stages[j+1] {
			for a, early := range stages[j] {
				if j > 0 && j < k-1 && a >= b {
					break
				}
				x, y := (late.point[0]-early.point[0])/scale, (late.point[1]-early.point[1])/scale
				visit(a, b, x, y, math.Pow(x+y, 2*n)/2, math.Pow(x-y, 2*n)/2)
			}
		}
	}
	before, after := make([][]float64, k+1), make([][]float64, k+1)
	before[0], after[k] = []float64{1}, []float64{1}
	for j := 1; j < k; j++ {
		before[j], after[k-j] = make([]float64, len(nodes)), make([]float64, len(nodes))
		eachPair(j-1, func(a, b int, _, _, plus, minus float64) {
			before[j][b] += before[j-1][a] * (plus + minus) * nodes[b].weight[word[j-1]-1]
		})
		eachPair(k-j, func(a, b int, _, _, plus, minus float64) {
			after[k-j][a] += nodes[a].weight[word[k-j-1]-1] * (plus + minus) * after[k-j+1][b]
		})
	}
	logWays := make([]float64, block+1)
	for m := range logWays {
		all, _ := math.Lgamma(2*n + 1)
		xs, _ := math.Lgamma(2*float64(m) + 1)
		ys, _ := math.Lgamma(2*(n-float64(m)) + 1)
		logWays[m] = all - xs - ys
	}
	var sums symmetrize.Sums
	eachPair(0, func(_, b int, _, _, plus, minus float64) { sums.Total += (plus + minus) * after[1][b] })
	for j := range k {
		signs, marginal := make([]float64, 2), make([]float64, block+1)
		eachPair(j, func(a, b int, x, y, plus, minus float64) {
			weight := before[j][a] * after[j+1][b]
			signs[0] += weight * scale * (plus*(x+y) + minus*(x-y))
			signs[1] += weight * scale * (plus*(x+y) - minus*(x-y))
			if math.Abs(weight*(plus+minus)) > 1e-14*math.Abs(sums.Total) {
				logX, logY := math.Log(math.Abs(x)+1e-300), math.Log(math.Abs(y)+1e-300)
				for m, ways := range logWays {
					marginal[m] += weight * math.Exp(ways+2*float64(m)*logX+2*(n-float64(m))*logY)
				}
			}
		})
		sums.Signs = append(sums.Signs, signs)
		sums.Marginals = append(sums.Marginals, [][]float64{marginal})
	}
	return sums
}

// matchPlainQuadrature compares the source with plainSums, for the word of strongest letters.
func matchPlainQuadrature(t *testing.T, name string, path sigops.Path, pieces, block, panels, order int) {
	t.Helper()
	source := testkit.Must(symmetrize.FromPath(path, pieces, block))
	word := make(sigops.Word, pieces-1)
	mixture := slices.Repeat([][]float64{{1, 0.6}}, pieces-1)
	for j, totals := range testkit.Must(source.Responses(t.Context(), mixture)).Totals {
		word[j] = 1
		if math.Abs(totals[1]) > math.Abs(totals[0]) {
			word[j] = 2
		}
	}
	got := testkit.Must(source.Sums(t.Context(), word))
	logTotal := logMagnitude(got.Total, got.Exponent)
	letters := 2 * float64(block*pieces)
	want := plainSums(path, plainNodes(path, panels, order), word, block, math.Exp(logTotal/letters))
	// The scale was chosen to make the total ±1.
	shares := func(sums symmetrize.Sums, unit float64) (marginals, signs []float64) {
		for j := range pieces {
			marginals = append(marginals, sums.Marginals[j][0]...)
		}
		signs = slices.Concat(sums.Signs...)
		floats.Scale(1/unit, marginals)
		floats.Scale(1/unit, signs)
		return marginals, signs
	}
	gotMarginals, gotSigns := shares(got, math.Abs(got.Total))
	wantMarginals, wantSigns := shares(want, 1)
	what := fmt.Sprintf("%s, k = %d with n = %d", name, pieces, block)
	testkit.Near(t, what+", marginals", gotMarginals, wantMarginals, 1e-6)
	testkit.Near(t, what+", signs", gotSigns, wantSigns, 1e-6)
	if got.Warnings != nil {
		t.Errorf("%s: %q", what, got.Warnings)
	}
}

func TestLongBlocksMatchPlainQuadratureOverAllPairs(t *testing.T) {
	t.Parallel()
	rough := func(seed uint64, points int) sigops.Path { return testpath.Random(testkit.Rand(seed), points, 2) }
	matchPlainQuadrature(t, "a rough path", rough(1, 5000), 2, 12, 1, 6)
	matchPlainQuadrature(t, "a rough path", rough(2, 3000), 2, 300, 1, 20)
	matchPlainQuadrature(t, "a rough path", rough(3, 60), 3, 40, 100, 12)
	matchPlainQuadrature(t, "a few corners", rough(4, 6), 4, 30, 60, 12)
	matchPlainQuadrature(t, "a square", testpath.Of(2, 0, 0, 1, 0, 1, 1, 0, 1, 0, 0), 5, 20, 60, 12)
	matchPlainQuadrature(t, "a short leg", testpath.Of(2, 0, 0, 1.1, 0, 1.1, 1), 2, 400, 400, 12)
	matchPlainQuadrature(t, "a dense curve", datasets.Spiral(50_001), 2, 50, 1, 2)
}

// Each cut of the zigzag halves another segment, so its blocks differ in length from cut to cut.
func TestTiedCutsMatchPlainQuadrature(t *testing.T) {
	t.Parallel()
	matchPlainQuadrature(t, "a zigzag", testpath.Of(2, 0, 0, 1, 5, 2, 0, 3, 5), 4, 300, 60, 24)
}

// Whole-number steps give blocks that lie along an axis, where a second term counts and is steep.
func TestLatticePathsMatchPlainQuadrature(t *testing.T) {
	t.Parallel()
	matchPlainQuadrature(t, "a hook", testpath.Of(2, 0, 0, 1, 0, 0, 2), 3, 300, 50, 24)
	random := testkit.Rand(5)
	for range 60 {
		// No step goes down, so that none is retraced.
		values := []float64{0, 0, float64(1 + random.IntN(3)), 0}
		for range 1 + random.IntN(3) {
			last := values[len(values)-2:]
			values = append(values, last[0]+float64(random.IntN(5)-2), last[1]+float64(1+random.IntN(2)))
		}
		matchPlainQuadrature(t, fmt.Sprint(values), testpath.Of(2, values...), 2, 50+random.IntN(200), 100, 24)
	}
}
