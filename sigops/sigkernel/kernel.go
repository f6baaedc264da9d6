package sigkernel

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/goursat"
)

// Value returns the kernel of two paths, which may differ in length.
func Value(ctx context.Context, x, y sigops.Path, options Options) (float64, error) {
	var value float64
	onlyPair := pairing{1, func(int) (i, j int) { return 0, 1 }}
	store := func(_, _ int, k float64) { value = k }
	_, err := twoPaths(x, y).each(ctx, options, onlyPair, store)
	return value, err
}

// Gram returns the kernel of each path with each. If the kernel of a pair is
// refused, the error is a [sigops.RowError] for the later of the two, and all the
// paths before that one have a Gram matrix.
//
// The matrix is returned with that error, and has NaN for each refused pair. It is
// nil only if most pairs are refused, or after any other error.
func Gram(ctx context.Context, paths []sigops.Path, options Options) (*mat.SymDense, error) {
	s, err := oneSet(paths)
	if err != nil {
		return nil, err
	}
	return s.gram(ctx, options)
}

func (s sample) gram(ctx context.Context, options Options) (*mat.SymDense, error) {
	n := len(s.paths)
	if err := checkMatrix(n, n); err != nil {
		return nil, err
	}
	gram := mat.NewSymDense(n, nil)
	whole, err := s.each(ctx, options, pairing{n * (n + 1) / 2, upperPair}, gram.SetSym)
	if !whole {
		return nil, err
	}
	return gram, err
}

// upperPair lists the pairs i ≤ j, one j after another.
func upperPair(pair int) (i, j int) {
	j = int((math.Sqrt(float64(8*pair+1)) - 1) / 2)
	return pair - j*(j+1)/2, j
}

// CrossGram returns the kernel of each path of xs, by rows, with each of ys. Like
// [Gram], it returns the matrix with the error if only some pairs are refused.
func CrossGram(ctx context.Context, xs, ys []sigops.Path, options Options) (*mat.Dense, error) {
	s, err := twoSets(xs, ys, 1)
	if err != nil {
		return nil, err
	}
	rows, columns := len(xs), len(ys)
	if err := checkMatrix(rows, columns); err != nil {
		return nil, err
	}
	gram := mat.NewDense(rows, columns, nil)
	pair := func(index int) (i, j int) { return index / columns, rows + index%columns }
	store := func(i, j int, k float64) { gram.Set(i, j-rows, k) }
	whole, err := s.each(ctx, options, pairing{rows * columns, pair}, store)
	if !whole {
		return nil, err
	}
	return gram, err
}

func checkMatrix(rows, columns int) error {
	return limit.Check(float64(rows)*float64(columns), "a Gram matrix of %d by %d paths", rows, columns)
}

// MMD returns the unbiased estimate of the squared maximum mean discrepancy,
//
//	mean k(x, x′) + mean k(y, y′) − 2·mean k(x, y),
//
// where x ≠ x′ and y ≠ y′. It is near 0, on either side, when the two sets come
// from one distribution. Each set needs two paths or more.
func MMD(ctx context.Context, xs, ys []sigops.Path, options Options) (float64, error) {
	s, err := twoSets(xs, ys, 2)
	if err != nil {
		return 0, err
	}
	gram, err := s.gram(ctx, options)
	if err != nil {
		return 0, err
	}
	n, m := float64(len(xs)), float64(len(ys))
	// Pairs are of three kinds, by how many of the two paths are in ys.
	weights := [3]float64{2 / (n * (n - 1)), -2 / (n * m), 2 / (m * (m - 1))}
	var sum [3]float64
	for i := range s.paths {
		for j := i + 1; j < len(s.paths); j++ {
			kind := min(i/len(xs), 1) + min(j/len(xs), 1)
			// The scalar's 1 cancels between the kinds. Leaving it out saves digits.
			sum[kind] += weights[kind] * (gram.At(i, j) - 1)
		}
	}
	mmd := sum[0] + sum[1] + sum[2]
	if !algebra.Finite(mmd) {
		return 0, goursat.ErrOverflow
	}
	return mmd, nil
}
