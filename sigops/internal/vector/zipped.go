package vector

// AddZippedOuter adds a ⊗ b to dst in each lane. If a holds one value for each
// lane, b may overlap dst from further on, and is read before it is written.
func AddZippedOuter(dst, a, b []float64) { ZippedOuter(dst, dst, a, b) }

// ZippedOuter is [Outer] in each lane.
func ZippedOuter(dst, base, a, b []float64) {
	size := len(a) / Lanes * (len(b) / Lanes) * Lanes
	if size > 0 {
		_, _ = dst[size-1], base[size-1] // the kernels check no bounds
		zippedOuter(dst, base, a, b)
	}
}

func zippedOuterPlain(dst, base, a, b []float64) {
	for ; len(a) >= Lanes; a = a[Lanes:] {
		for rest := b; len(rest) >= Lanes; rest = rest[Lanes:] {
			mulAddPlain(dst[:Lanes], a, rest, base)
			dst, base = dst[Lanes:], base[Lanes:]
		}
	}
}

// contractedRows is the most rows that a kernel of ZippedContract takes.
const contractedRows = 6

// A contractionTable holds a kernel for each number of rows.
type contractionTable [contractedRows + 1]func(byRow, byCol, base, matrix, left, right *float64, cols int)

// ZippedContract multiplies a matrix by a vector on each side, in each lane. It adds
// matrix·right to byRow, and sets byCol to base + left·matrix. Neither vector is empty.
// byCol may be base, and the results must overlap nothing else.
func ZippedContract(byRow, byCol, base, matrix, left, right []float64) {
	rows, cols := len(left)/Lanes, len(right)/Lanes
	// The kernels check no bounds.
	_, _, _, _ = byRow[rows*Lanes-1], byCol[cols*Lanes-1], base[cols*Lanes-1], matrix[rows*cols*Lanes-1]
	kernels := contractions()
	if kernels == nil {
		zippedContractPlain(byRow, byCol, base, matrix, left, right)
		return
	}
	for row := 0; row < rows; {
		count := rows - row
		if count > contractedRows {
			// Split evenly: a kernel of few rows has too few sums to hide their latency.
			count = min(contractedRows, (count+1)/2)
		}
		first := row * Lanes
		kernels[count](&byRow[first], &byCol[0], &base[0], &matrix[first*cols], &left[first], &right[0], cols)
		base = byCol
		row += count
	}
}

func zippedContractPlain(byRow, byCol, base, matrix, left, right []float64) {
	copy(byCol, base[:len(right)])
	for row := 0; row < len(left); row += Lanes {
		for col := 0; col < len(right); col += Lanes {
			mulAddPlain(byRow[row:][:Lanes], matrix, right[col:], byRow[row:])
			mulAddPlain(byCol[col:][:Lanes], matrix, left[row:], byCol[col:])
			matrix = matrix[Lanes:]
		}
	}
}
