package vector

// A tile has tileRows rows or one, and tileCols columns or two.
const tileRows, tileCols = 4, 8

func product(dst Matrix, a, b []float64, layout productLayout) {
	whole := inPairs(dst.Cols)
	if whole < dst.Cols {
		rest := Matrix{Data: dst.Data[whole:], Rows: dst.Rows, Cols: dst.Cols - whole, Stride: dst.Stride}
		productPlain(rest, a, b[whole:], layout)
	}
	for col := 0; col < whole; {
		wide := whole-col >= tileCols
		for row := 0; row < dst.Rows; {
			row += tile(&dst.Data[row*layout.dstRow+col], &a[row*layout.aRow], &b[col], dst.Rows-row, wide, &layout)
		}
		if wide {
			col += tileCols
		} else {
			col += 2
		}
	}
}

// tile computes as many of the rows as one kernel can, and returns how many.
func tile(dst, a, b *float64, rows int, wide bool, layout *productLayout) int {
	switch {
	case rows >= tileRows && wide:
		tile4x8NEON(dst, a, b, layout)
	case rows >= tileRows:
		tile4x2NEON(dst, a, b, layout)
	case wide:
		tile1x8NEON(dst, a, b, layout)
		return 1
	default:
		tile1x2NEON(dst, a, b, layout)
		return 1
	}
	return tileRows
}
