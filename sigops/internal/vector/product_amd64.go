package vector

// termsPerPass keeps a strip of the right factor in the first-level cache.
const termsPerPass = 128

func product(dst Matrix, a, b []float64, layout productLayout) {
	if active == Plain {
		productPlain(dst, a, b, layout)
		return
	}
	terms := layout.terms
	strip := 2 * active.lanes() // the width of a tile
	for term := 0; term < terms; term += termsPerPass {
		layout.terms = min(termsPerPass, terms-term)
		for col := 0; col < dst.Cols; col += strip {
			right := &b[term*layout.bTerm+col]
			cols := min(strip, dst.Cols-col)
			for row := 0; row < dst.Rows; {
				sums := &dst.Data[row*layout.dstRow+col]
				left := &a[row*layout.aRow+term*layout.aTerm]
				row += tile(sums, left, right, dst.Rows-row, cols, &layout)
			}
		}
	}
}

// tile computes as many of the rows as one kernel can, and returns how many.
func tile(dst, a, b *float64, rows, cols int, layout *productLayout) int {
	switch {
	case rows >= 4 && active == AVX2:
		tile4AVX2(dst, a, b, cols, layout)
	case rows >= 4:
		tile4AVX512(dst, a, b, cols, layout)
	case active == AVX2:
		tile1AVX2(dst, a, b, cols, layout)
		return 1
	default:
		tile1AVX512(dst, a, b, cols, layout)
		return 1
	}
	return 4
}
