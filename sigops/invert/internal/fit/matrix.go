package fit

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// The systems here are small and are solved thousands of times for one path,
// where gonum's Cholesky spends more on its condition estimate and its
// allocations than on the factors. A square matrix is a slice, row by row.

// One matrix product updates a panel of rows. A band of rows fits in the cache.
// The zeros of a triangle are skipped in strips of columns.
const panel, band, strip = 8, 128, 32

func choleskyWork(n int) int { return n * n * (n/6 + choleskyOverhead) }

// cholesky sets the upper triangle of u so that UᵀU = a + shift·I, and reports whether
// that is positive definite. It reads only the upper triangle of a, which may be u.
func cholesky(u, a []float64, n int, shift float64) bool {
	all := vector.Dense(n, n, u)
	for start := 0; start < n; start += panel {
		// A product can only add. So the panel is negated, and gains what the rows above contribute.
		end := min(start+panel, n)
		for i := start; i < end; i++ {
			floats.ScaleTo(u[i*n+start:(i+1)*n], -1, a[i*n+start:(i+1)*n])
			u[i*n+i] -= shift
		}
		above := block(all, 0, start, start, n-start)
		rows := block(all, start, start, end-start, n-start)
		vector.AddTransposedProduct(rows, block(above, 0, 0, start, rows.Rows), above)
		for i := start; i < end; i++ {
			own := u[i*n+i : (i+1)*n]
			for k := start; k < i; k++ {
				vector.Axpy(own, u[k*n+i], u[k*n+i:(k+1)*n])
			}
			if !(own[0] < 0) {
				return false
			}
			floats.Scale(-1/math.Sqrt(-own[0]), own)
		}
	}
	return true
}

// solveCholesky overwrites b with the x for which UᵀU·x = b.
func solveCholesky(u, b []float64) {
	n := len(b)
	for i := range b {
		b[i] /= u[i*n+i]
		vector.Axpy(b[i+1:], -b[i], u[i*n+i+1:(i+1)*n])
	}
	for i := n - 1; i >= 0; i-- {
		b[i] = (b[i] - vector.Dot(b[i+1:], u[i*n+i+1:(i+1)*n])) / u[i*n+i]
	}
}

// inverseCholesky sets dst to the lower triangle W = U⁻ᵀ, for which W·(a + shift·I)·Wᵀ = I, and
// returns it. u receives U. It raises the shift if rounding calls for it, and returns nil only
// if a is not finite.
func inverseCholesky(dst, u, a []float64, n int, shift float64) []float64 {
	for try := 0; !cholesky(u, a, n, shift); try++ {
		if try > maxJitters {
			return nil
		}
		shift += firstJitter * math.Pow(jitterRise, float64(try))
	}
	clear(dst)
	w := vector.Dense(n, n, dst)
	for start := 0; start < n; start += panel {
		rows := min(panel, n-start)
		for left := 0; left < start; left += strip {
			// These columns of W are zero above row left.
			cols, terms := min(strip, start-left), start-left
			above := block(vector.Dense(n, n, u), left, start, terms, rows)
			vector.AddTransposedProduct(block(w, start, left, rows, cols), above, block(w, left, left, terms, cols))
		}
		for i := start; i < start+rows; i++ {
			own := row(w, i)[:i+1]
			for k := start; k < i; k++ {
				vector.Axpy(own, u[k*n+i], row(w, k)[:k+1])
			}
			own[i] = -1
			floats.Scale(-1/u[i*n+i], own)
		}
	}
	return w.Data
}

// lowerProduct returns lower·b, stored in dst.
func lowerProduct(dst, lower []float64, b vector.Matrix) vector.Matrix {
	clear(dst)
	for start := 0; start < b.Rows; start += panel {
		end := min(start+panel, b.Rows)
		left := block(vector.Dense(b.Rows, b.Rows, lower), start, 0, end-start, end)
		vector.AddProduct(vector.Dense(end-start, b.Cols, dst[start*b.Cols:]), left, block(b, 0, 0, end, b.Cols))
	}
	return vector.Dense(b.Rows, b.Cols, dst)
}

// setGram sets the upper triangle of dst to aᵀ·a.
func setGram(dst []float64, a vector.Matrix) {
	clear(dst)
	addGram(vector.Dense(a.Cols, a.Cols, dst), a)
}

// setLowerGram is setGram for a lower triangle.
func setLowerGram(dst []float64, lower vector.Matrix) {
	clear(dst)
	sum := vector.Dense(lower.Cols, lower.Cols, dst)
	for top := 0; top < lower.Rows; top += strip {
		end := min(top+strip, lower.Rows)
		addGram(block(sum, 0, 0, end, end), block(lower, top, 0, end-top, end))
	}
}

// addGram adds aᵀ·a to the upper triangle of dst.
func addGram(dst, a vector.Matrix) {
	n := a.Cols
	for top := 0; top < a.Rows; top += band {
		terms := min(band, a.Rows-top)
		for start := 0; start < n; start += panel {
			rows := min(panel, n-start)
			sum := block(dst, start, start, rows, n-start)
			vector.AddTransposedProduct(sum, block(a, top, start, terms, rows), block(a, top, start, terms, n-start))
		}
	}
}

// addRows adds aᵀ·x to dst.
func addRows(dst, x []float64, a vector.Matrix) {
	vector.AddProduct(vector.Dense(1, a.Cols, dst), vector.Dense(1, a.Rows, x), a)
}

func row(a vector.Matrix, i int) []float64 { return a.Data[i*a.Stride:][:a.Cols] }

// block returns a part of a, which shares its memory.
func block(a vector.Matrix, top, left, rows, cols int) vector.Matrix {
	return vector.Matrix{Data: a.Data[top*a.Stride+left:], Rows: rows, Cols: cols, Stride: a.Stride}
}

// transpose returns aᵀ, stored in a buffer.
func transpose(buffer *[]float64, a vector.Matrix) vector.Matrix {
	result := vector.Dense(a.Cols, a.Rows, vector.Resize(buffer, a.Rows*a.Cols))
	// Four rows at a time write half a cache line.
	const rows = 4
	i := 0
	for ; i+rows <= a.Rows; i += rows {
		a0, a1, a2, a3 := row(a, i), row(a, i+1), row(a, i+2), row(a, i+3)
		for j := range a0 {
			to := (*[rows]float64)(result.Data[j*a.Rows+i:])
			to[0], to[1], to[2], to[3] = a0[j], a1[j], a2[j], a3[j]
		}
	}
	for ; i < a.Rows; i++ {
		for j, value := range row(a, i) {
			result.Data[j*a.Rows+i] = value
		}
	}
	return result
}
