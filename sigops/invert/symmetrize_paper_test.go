package invert_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

// A term is one |S(w,ℓ)|, as a share of their sum. counts[j][q] is ℓ of letter q in block j.
type term struct {
	counts [][]int
	share  float64
}

// bruteTerms is the left side of step 1, by the definition: it sorts every word of the level
// by its separators and by the letters of its blocks.
func bruteTerms(sig sigops.Tensor, shape symmetrize.Shape) []term {
	type key struct {
		separators [3]int
		letters    [4][4]int
	}
	length, stride := shape.Level()-1, 2*shape.Block+1
	sums := map[key]float64{}
	for index, coefficient := range sig.Level(length) {
		var k key
		for place := length - 1; place >= 0; place-- {
			if place%stride == stride-1 {
				k.separators[place/stride] = index % shape.Dim
			} else {
				k.letters[place/stride][index%shape.Dim]++
			}
			index /= shape.Dim
		}
		sums[k] += coefficient
	}
	var terms []term
	total := 0.0
	for k, sum := range sums {
		t, even := term{share: math.Abs(sum)}, true
		for _, letters := range k.letters[:shape.Pieces] {
			var counts []int
			for _, count := range letters[:shape.Dim] {
				counts = append(counts, count/2)
				even = even && count%2 == 0
			}
			t.counts = append(t.counts, counts)
		}
		if even {
			terms = append(terms, t)
			total += t.share
		}
	}
	for i := range terms {
		terms[i].share /= total
	}
	return terms
}

// tableTerms lists the entries of a whole table.
func tableTerms(table symmetrize.Table) []term {
	terms := make([]term, len(table.Values))
	total := floats.Norm(table.Values, 1)
	for i, value := range table.Values {
		terms[i] = term{table.Entry(i).Counts, math.Abs(value) / total}
	}
	return terms
}

// massNear is the ratio in the paper's test, for a direction of block j.
func massNear(terms []term, j, block int, direction []float64, halfWidth float64) (mass float64) {
	for _, t := range terms {
		gap := 0.0
		for q, count := range t.counts[j] {
			gap = max(gap, math.Abs(float64(count)/float64(block)-direction[q]))
		}
		if gap < halfWidth {
			mass += t.share
		}
	}
	return mass
}

// checkStepOne compares a run's marginals with the terms, and puts its directions to the paper's test.
func checkStepOne(t *testing.T, what string, result invert.Result, terms []term, halfWidth float64) {
	t.Helper()
	const hair = 1e-5 // more than what the window's edge is drawn in by
	steps := result.Symmetrization
	for j, piece := range steps.Pieces {
		for q, got := range piece.Marginals {
			want := make([]float64, steps.Block+1)
			for _, t := range terms {
				want[t.counts[j][q]] += t.share
			}
			testkit.Near(t, fmt.Sprintf("%s, the marginal of letter %d in block %d", what, q+1, j+1), got, want, 1e-6)
		}
		if math.Abs(floats.Sum(piece.Direction)-1) > 1e-12 {
			t.Errorf("%s: the shares of the direction %v do not add up", what, piece.Direction)
		}
		for _, width := range []float64{halfWidth, piece.Window + hair} {
			mass := massNear(terms, j, steps.Block, piece.Direction, width)
			if mass <= 0.5 {
				t.Errorf("%s: within %v of %v, block %d has the mass %v", what, width, piece.Direction, j+1, mass)
			}
		}
		if massNear(terms, j, steps.Block, piece.Direction, piece.Window-hair) > 0.5 {
			t.Errorf("%s: block %d passes with less than its window, %v", what, j+1, piece.Window)
		}
	}
	if !steps.AllWords || warns(result, "no window") {
		t.Errorf("%s: AllWords is %v, and it warns %q", what, steps.AllWords, result.Warnings)
	}
}

func TestLiteralStepOneMatchesBruteForce(t *testing.T) {
	t.Parallel()
	const halfWidth = 0.7
	for i, triple := range [][3]int{{2, 2, 4}, {2, 3, 2}, {2, 4, 1}, {3, 2, 2}, {3, 3, 1}, {4, 2, 2}, {4, 3, 1}} {
		shape := symmetrize.Shape{Dim: triple[0], Pieces: triple[1], Block: triple[2]}
		path := testpath.Random(testkit.Rand(uint64(i)), 6, shape.Dim)
		sig := testkit.Must(sigops.Signature(path, shape.Level()))
		terms := bruteTerms(sig, shape)
		for name, source := range map[string]symmetrize.Source{
			"tensor": testkit.Must(symmetrize.FromTensor(sig, shape.Pieces, shape.Block)),
			"path":   testkit.Must(symmetrize.FromPath(path, shape.Pieces, shape.Block)),
		} {
			options := invert.Options{Symmetrize: invert.SymmetrizeOptions{Literal: true, HalfWidth: halfWidth}}
			result := testkit.Must(invert.FromSource(t.Context(), source, options))
			checkStepOne(t, fmt.Sprintf("d = %d, %v, from the %s", shape.Dim, shape, name), result, terms, halfWidth)
		}
	}
}

// At these n the sum leaves out what is negligible, and the window is far from vacuous.
func TestLiteralStepOneMatchesTheWholeTable(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		path          sigops.Path
		pieces, block int
		halfWidth     float64
	}{
		{datasets.Sine(21), 3, 30, 0.15},
		{datasets.Helix(21), 2, 20, 0.2},
		{testpath.Random(testkit.Rand(2), 3, 4), 2, 10, 0.25},
	} {
		source := testkit.Must(symmetrize.FromPath(c.path, c.pieces, c.block))
		terms := tableTerms(testkit.Must(source.Table(t.Context())))
		rules := invert.SymmetrizeOptions{Literal: true, Block: c.block, HalfWidth: c.halfWidth}
		result := symmetrized(c.path, c.pieces, rules)
		checkStepOne(t, fmt.Sprintf("%d channels", c.path.Dim()), result, terms, c.halfWidth)
	}
}

func TestLiteralProcedureRunsAtThePapersSize(t *testing.T) {
	t.Parallel()
	result, distance := roundTrip(datasets.Semicircle(201), 4, invert.SymmetrizeOptions{Literal: true})
	steps := result.Symmetrization
	if steps.Block != 89 || !steps.AllWords || distance > 0.06 {
		t.Errorf("n = %d gives the error %v", steps.Block, distance)
	}
	// The window has a half-width of 1, and is all that there is to doubt.
	if len(result.Warnings) != 1 || !warns(result, "vacuous at k = 4") {
		t.Errorf("it warns %q", result.Warnings)
	}
	for j, piece := range steps.Pieces {
		sameLength := piece.Length == steps.Pieces[0].Length
		if !sameLength || (j < 3 && steps.Separators[j] != floats.MaxIdx(piece.Direction)+1) {
			t.Errorf("piece %d is %v long along %v, in the word %v",
				j+1, piece.Length, piece.Direction, steps.Separators)
		}
	}
}

func TestVacuousWindowIsNamedAndThePathStillRead(t *testing.T) {
	t.Parallel()
	rules := invert.SymmetrizeOptions{Direction: invert.PaperWindow, PaperSeparators: true, PaperLength: true}
	result, distance := roundTrip(datasets.Helix(201), 8, rules)
	if !warns(result, "vacuous at k = 8") || distance > 0.05 {
		t.Errorf("the helix has the error %v, with the warnings %q", distance, result.Warnings)
	}
}

func TestThePapersWindowFindsAnAxisInAnyDimension(t *testing.T) {
	for dim := 2; dim <= 5; dim++ {
		values := make([]float64, 2*dim)
		values[dim] = 1
		for _, rules := range []invert.SymmetrizeOptions{{Direction: invert.PaperWindow}, {Literal: true}} {
			rules.HalfWidth = 0.1
			result := symmetrized(testpath.Of(dim, values...), 2, rules)
			for _, piece := range result.Symmetrization.Pieces {
				// All of the mass is on the axis, so a direction passes only if it is that near.
				gap := floats.Distance(piece.Direction, values[dim:], math.Inf(1))
				if gap > rules.HalfWidth || result.Warnings != nil {
					t.Errorf("%+v gives %v, with the warnings %q", rules, piece.Direction, result.Warnings)
				}
			}
		}
	}
}

func TestMarginalsAreThoseOfTheWordReported(t *testing.T) {
	const pieces = 6
	path := datasets.Spiral(51)
	ours := symmetrized(path, pieces, invert.SymmetrizeOptions{})
	papers := symmetrized(path, pieces, invert.SymmetrizeOptions{PaperSeparators: true})
	if slices.Equal(ours.Symmetrization.Separators, papers.Symmetrization.Separators) {
		t.Fatal("the two words are the same, so they cannot be told apart")
	}
	source := testkit.Must(symmetrize.FromPath(path, pieces, 0))
	for _, steps := range []*invert.Symmetrization{ours.Symmetrization, papers.Symmetrization} {
		sums := testkit.Must(source.Sums(t.Context(), steps.Separators))
		for j, piece := range steps.Pieces {
			want := sums.Marginals[j][0]
			total := floats.Norm(want, 1)
			for count, value := range want {
				want[count] = math.Abs(value) / total
			}
			testkit.Near(t, fmt.Sprint("the word ", steps.Separators), piece.Marginals[0], want, 1e-9)
		}
	}
}

func TestLiteralRefusesOurRules(t *testing.T) {
	source := testkit.Must(symmetrize.FromPath(datasets.Sine(9), 2, 2))
	rules := invert.SymmetrizeOptions{Literal: true, Direction: invert.MeanDirection}
	_, err := invert.FromSource(t.Context(), source, invert.Options{Symmetrize: rules})
	testkit.Refused(t, err, "literal", `"mean"`)
}

func ExampleFromSource_literal() {
	source, err := symmetrize.FromPath(datasets.Semicircle(201), 4, 0)
	if err != nil {
		log.Fatal(err)
	}
	rules := invert.SymmetrizeOptions{Literal: true, HalfWidth: 0.1}
	result, err := invert.FromSource(context.Background(), source, invert.Options{Symmetrize: rules})
	if err != nil {
		log.Fatal(err)
	}
	for _, piece := range result.Symmetrization.Pieces {
		fmt.Printf("%.2f %+d\n", piece.Direction, piece.Signs)
	}
	// Output:
	// [0.29 0.71] [-1 +1]
	// [0.71 0.29] [-1 +1]
	// [0.71 0.29] [-1 -1]
	// [0.29 0.71] [-1 -1]
}
