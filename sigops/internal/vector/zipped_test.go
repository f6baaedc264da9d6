package vector

import (
	"math/rand/v2"
	"slices"
	"testing"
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
			base := integers(random, len(right))
			wantByRow, wantByCol := slices.Clone(byRow), slices.Concat(base, byCol[len(base):])
			for i, entry := range matrix {
				row, col := i/Lanes/cols*Lanes+i%Lanes, i/Lanes%cols*Lanes+i%Lanes
				wantByRow[row] += entry * right[col]
				wantByCol[col] += entry * left[row]
			}
			ZippedContract(byRow, byCol, base, matrix, left, right)
			if !slices.Equal(byRow, wantByRow) || !slices.Equal(byCol, wantByCol) {
				t.Fatalf("%d by %d: got %v and %v, want %v and %v", rows, cols, byRow, byCol, wantByRow, wantByCol)
			}
		}
	})
}
