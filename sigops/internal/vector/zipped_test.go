package vector

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestZippedOuterFromAnotherBase(t *testing.T) {
	eachSet(t, func(t *testing.T, random *rand.Rand) {
		const rows, cols = 3, 5
		a, b := integers(random, rows*Lanes), integers(random, cols*Lanes)
		base := integers(random, rows*cols*Lanes)
		got := integers(random, len(base)+margin)
		want := slices.Clone(got)
		for i := range base {
			entry, lane := i/Lanes, i%Lanes
			want[i] = base[i] + a[entry/cols*Lanes+lane]*b[entry%cols*Lanes+lane]
		}
		ZippedOuter(got, base, a, b)
		if !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestZippedContractAtEverySmallSize(t *testing.T) {
	eachSet(t, func(t *testing.T, random *rand.Rand) {
		for size := range 20 * 5 {
			rows, cols := 1+size/5, 1+size%5
			matrix := integers(random, rows*cols*Lanes)
			left, right := integers(random, rows*Lanes), integers(random, cols*Lanes)
			byRow, byCol := integers(random, len(left)+margin), integers(random, len(right)+margin)
			wantByRow, wantByCol := slices.Clone(byRow), slices.Clone(byCol)
			for i, entry := range matrix {
				row, col := i/Lanes/cols*Lanes+i%Lanes, i/Lanes%cols*Lanes+i%Lanes
				wantByRow[row] += entry * right[col]
				wantByCol[col] += entry * left[row]
			}
			ZippedContract(byRow, byCol, matrix, left, right)
			if !slices.Equal(byRow, wantByRow) || !slices.Equal(byCol, wantByCol) {
				t.Fatalf("%d by %d: got %v and %v, want %v and %v", rows, cols, byRow, byCol, wantByRow, wantByCol)
			}
		}
	})
}

func TestContractGivesTheBitsOfALane(t *testing.T) {
	eachSet(t, func(t *testing.T, random *rand.Rand) {
		for size := range 10 * 20 {
			rows, cols := 1+size/20, 1+size%20
			var alone, zipped [5][]float64
			for i, length := range []int{rows, cols, rows * cols, rows, cols} {
				alone[i] = integers(random, length)
				if active != Plain { // fractions show the order of the operations
					floats.Scale(1.0/7, alone[i])
				}
				zipped[i] = make([]float64, length*Lanes)
				Zip(zipped[i], (*[Lanes][]float64)(slices.Repeat(alone[i:i+1], Lanes)))
			}
			Contract(alone[0], alone[1], alone[2], alone[3], alone[4])
			ZippedContract(zipped[0], zipped[1], zipped[2], zipped[3], zipped[4])
			for i, result := range alone[:2] {
				lane := make([]float64, len(result))
				Unzip(&[Lanes][]float64{5: lane}, zipped[i])
				if !slices.Equal(result, lane) {
					t.Fatalf("%d by %d: got %v alone and %v in a lane", rows, cols, result, lane)
				}
			}
		}
	})
}
