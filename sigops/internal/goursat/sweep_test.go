package goursat

import (
	"fmt"
	"math"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

func randomGrids(bandwidth float64) (grids []*grid) {
	random := testkit.Rand(1)
	for i, size := range [][2]int{{1, 1}, {2, 9}, {7, 7}, {8, 8}, {9, 20}, {17, 18}, {3, 90}} {
		x := NewPath(3, testkit.Walk(random, size[0]+1, 3))
		y := NewPath(3, testkit.Walk(random, size[1]+1, 3))
		g := newGrid(x, y, bandwidth)
		g.reversed = i%2 == 1
		grids = append(grids, &g)
	}
	return grids
}

func TestEveryUseOfTheLanesGivesTheSameBits(t *testing.T) {
	for set := range vector.EachSet {
		for _, bandwidth := range []float64{0, 1} {
			grids := randomGrids(bandwidth)
			var together, alone zippedSolver
			together.sideBySide(grids)
			found := testkit.Must(together.survey(t.Context()))
			rough := together.solutions
			if err := together.solve(t.Context(), 9, nil); err != nil {
				t.Fatal(err)
			}
			for i, g := range grids {
				alone.inBands(g)
				same := testkit.Must(alone.survey(t.Context()))[0] == found[i] && alone.solutions[0] == rough[i]
				if err := alone.solve(t.Context(), 9, nil); err != nil {
					t.Fatal(err)
				}
				if !same || alone.solutions[0] != together.solutions[i] {
					t.Errorf("%v, bandwidth %v: grid %d differs in bands and side by side", set, bandwidth, i)
				}
			}
		}
	}
}

// The three use derivatives, coefficients and fixed point.
func TestTheSolversAgree(t *testing.T) {
	const terms = 20
	for i, g := range randomGrids(0)[:5] {
		var z zippedSolver
		z.inBands(g)
		if err := z.solve(t.Context(), terms, nil); err != nil {
			t.Fatal(err)
		}
		for depth, scheme := range map[int]scheme{0: newAllLevels(terms), 5: newByLevel(5)} {
			want, affordable := solvePrecisely(t.Context(), g, depth)
			got, _, err := z.solveBySquares(t.Context(), g, scheme, nil)
			if err != nil || !affordable {
				t.Fatalf("grid %d, depth %d: got the error %v, or it was not affordable", i, depth, err)
			}
			testkit.Near(t, fmt.Sprint(i, depth), []float64{got.kernel}, []float64{want}, 1e-13)
			if depth == 0 {
				testkit.Near(t, fmt.Sprint(i, " zipped"), []float64{z.solutions[0].kernel}, []float64{want}, 1e-13)
			}
		}
	}
}

func TestSurveyFindsTheRanges(t *testing.T) {
	// The rows of c are 1, −3, 1 and 2, −6, 2. Their ranges are 3 and 6, and the columns' 3, 9 and 3.
	g := newGrid(NewPath(1, []float64{0, 1, 3}), NewPath(1, []float64{0, 1, -2, -1}), 0)
	var z zippedSolver
	z.inBands(&g)
	got := testkit.Must(z.survey(t.Context()))[0]
	want := ranges{widest: 9, fourthPowers: 3*math.Pow(3, 4) + math.Pow(6, 4) + math.Pow(9, 4)}
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
