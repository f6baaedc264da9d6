package linear

import (
	"context"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// block is the side of the tiles in which products are taken, so that they stay in the cache.
// The products run on our vector kernels, which are several times as fast as gonum's.
const block = 128

// tile returns the tile of m that begins at a row and a column.
func tile(m *mat.Dense, row, column int) vector.Matrix {
	raw := m.RawMatrix()
	return vector.Matrix{
		Data: raw.Data[row*raw.Stride+column:], Stride: raw.Stride,
		Rows: min(block, raw.Rows-row), Cols: min(block, raw.Cols-column),
	}
}

// Product returns a·b.
func Product(a, b *mat.Dense) *mat.Dense {
	rows, terms := a.Dims()
	_, columns := b.Dims()
	result := mat.NewDense(rows, columns, nil)
	for i := 0; i < rows; i += block {
		for k := 0; k < terms; k += block {
			for j := 0; j < columns; j += block {
				vector.AddProduct(tile(result, i, j), tile(a, i, k), tile(b, k, j))
			}
		}
	}
	return result
}

// columnGram returns xᵀ·x.
func columnGram(ctx context.Context, x *mat.Dense) (*mat.SymDense, error) {
	terms, size := x.Dims()
	upper := mat.NewDense(size, size, nil)
	for k := 0; k < terms && ctx.Err() == nil; k += block {
		for i := 0; i < size; i += block {
			for j := i; j < size; j += block {
				vector.AddTransposedProduct(tile(upper, i, j), tile(x, k, i), tile(x, k, j))
			}
		}
	}
	return mat.NewSymDense(size, upper.RawMatrix().Data), ctx.Err()
}

// RowGram returns x·xᵀ.
func RowGram(ctx context.Context, x *mat.Dense) (*mat.SymDense, error) {
	size, terms := x.Dims()
	upper := mat.NewDense(size, size, nil)
	strip := mat.NewDense(block, size, nil) // some columns of x, transposed
	for k := 0; k < terms && ctx.Err() == nil; k += block {
		count := min(block, terms-k)
		transposed := strip.Slice(0, count, 0, size).(*mat.Dense)
		transposed.Copy(x.Slice(0, size, k, k+count).T())
		for i := 0; i < size; i += block {
			for j := i; j < size; j += block {
				vector.AddProduct(tile(upper, i, j), tile(x, i, k), tile(transposed, 0, j))
			}
		}
	}
	return mat.NewSymDense(size, upper.RawMatrix().Data), ctx.Err()
}

// cholesky returns the upper triangle U for which UᵀU is gram plus shift on the diagonal.
func cholesky(gram *mat.SymDense, shift float64) (blas64.Triangular, error) {
	size := gram.SymmetricDim()
	shifted := mat.NewSymDense(size, nil)
	shifted.CopySym(gram)
	for i := range size {
		shifted.SetSym(i, i, shifted.At(i, i)+shift)
	}
	factor, positive := lapack64.Potrf(shifted.RawSymmetric())
	if !positive {
		return factor, errSingular
	}
	return factor, nil
}

// solveRows replaces each row v of m by U⁻¹v, or by U⁻ᵀv if transpose is blas.Trans.
func solveRows(m *mat.Dense, u blas64.Triangular, transpose blas.Transpose) {
	rows, _ := m.Dims()
	for k := range rows {
		blas64.Trsv(transpose, u, blas64.Vector{N: u.N, Data: m.RawRowView(k), Inc: 1})
	}
}

// Whitening returns the matrix W for which x·W has the identity as its covariance,
// once shift is added to the diagonal of the covariance of x.
func Whitening(ctx context.Context, x *mat.Dense, shift float64) (*mat.Dense, error) {
	cases, _ := x.Dims()
	covariance, err := columnGram(ctx, x)
	if err != nil {
		return nil, err
	}
	covariance.ScaleSym(1/float64(cases), covariance)
	factor, err := cholesky(covariance, shift)
	if err != nil {
		return nil, err
	}
	if !lapack64.Trtri(factor) {
		return nil, errSingular
	}
	return mat.DenseCopyOf(triangle(factor)), nil
}

func triangle(raw blas64.Triangular) *mat.TriDense {
	var t mat.TriDense
	t.SetRawTriangular(raw)
	return &t
}
