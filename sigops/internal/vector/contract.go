package vector

import "math"

// Contract multiplies a matrix by a vector on each side. It adds matrix·right to byRow,
// and left·matrix to byCol. Neither vector is empty, and the results overlap nothing else.
// With any vector set it gives the bits of [ZippedContract].
func Contract(byRow, byCol, matrix, left, right []float64) {
	cols := len(right)
	for i, factor := range left {
		row := matrix[i*cols:][:cols]
		Axpy(byCol, factor, row)
		if active == Plain { // fusing may be done in software
			byRow[i] += dotPlain(row, right)
		}
	}
	if active == Plain {
		return
	}
	// A lane sums in order, so these do too. Four rows at a time hide the latency.
	last := len(left) - 1
	for i := 0; i <= last; i += 4 {
		j, k, l := min(i+1, last), min(i+2, last), min(i+3, last)
		rowI, rowJ := matrix[i*cols:][:cols], matrix[j*cols:][:cols]
		rowK, rowL := matrix[k*cols:][:cols], matrix[l*cols:][:cols]
		sumI, sumJ, sumK, sumL := byRow[i], byRow[j], byRow[k], byRow[l]
		for col, factor := range right {
			sumI = math.FMA(rowI[col], factor, sumI)
			sumJ = math.FMA(rowJ[col], factor, sumJ)
			sumK = math.FMA(rowK[col], factor, sumK)
			sumL = math.FMA(rowL[col], factor, sumL)
		}
		byRow[i], byRow[j], byRow[k], byRow[l] = sumI, sumJ, sumK, sumL
	}
}

// contractedRows is the most rows that a kernel of ZippedContract takes.
const contractedRows = 6

// A contractionTable holds a kernel for each number of rows.
type contractionTable [contractedRows + 1]func(byRow, byCol, matrix, left, right *float64, cols int)

// ZippedContract is [Contract] in each lane.
func ZippedContract(byRow, byCol, matrix, left, right []float64) {
	rows, cols := len(left)/Lanes, len(right)/Lanes
	_, _, _ = byRow[rows*Lanes-1], byCol[cols*Lanes-1], matrix[rows*cols*Lanes-1] // the kernels check no bounds
	kernels := contractions()
	if kernels == nil {
		zippedContractPlain(byRow, byCol, matrix, left, right)
		return
	}
	for row := 0; row < rows; {
		count := rows - row
		if count > contractedRows {
			// Split evenly: a kernel of few rows has too few sums to hide their latency.
			count = min(contractedRows, (count+1)/2)
		}
		first := row * Lanes
		kernels[count](&byRow[first], &byCol[0], &matrix[first*cols], &left[first], &right[0], cols)
		row += count
	}
}

func zippedContractPlain(byRow, byCol, matrix, left, right []float64) {
	for row := 0; row < len(left); row += Lanes {
		for col := 0; col < len(right); col += Lanes {
			mulAddPlain(byRow[row:][:Lanes], matrix, right[col:], byRow[row:])
			mulAddPlain(byCol[col:][:Lanes], matrix, left[row:], byCol[col:])
			matrix = matrix[Lanes:]
		}
	}
}
