package vector

// Lanes is the number of rows in a zipped array, which holds value i of row
// lane at i*Lanes + lane.
const Lanes = 8

// The kernels zip a quad, four rows, at a time. Plain Go does what they leave.

// Zip fills zipped from the start of each row.
func Zip(zipped []float64, rows *[Lanes][]float64) {
	length := len(zipped) / Lanes
	for first := 0; first < Lanes; first += 4 {
		quad := (*[4][]float64)(rows[first:])
		for _, row := range quad {
			_ = row[length:] // the kernels check no bounds
		}
		done := zipQuad(zipped, first, quad, length)
		for lane, row := range quad {
			for i := done; i < length; i++ {
				zipped[i*Lanes+first+lane] = row[i]
			}
		}
	}
}

// ZipDifferences fills zipped with row[i+lag] − row[i] for each row. Where a
// row has run out the differences are zero.
func ZipDifferences(zipped []float64, rows *[Lanes][]float64, lag int) {
	length := len(zipped) / Lanes
	for first := 0; first < Lanes; first += 4 {
		quad := (*[4][]float64)(rows[first:])
		common := length
		for _, row := range quad {
			common = min(common, len(row)-lag)
		}
		done := zipDifferencesQuad(zipped, first, quad, common, lag)
		for lane, row := range quad {
			i := done
			for end := min(length, len(row)-lag); i < end; i++ {
				zipped[i*Lanes+first+lane] = row[i+lag] - row[i]
			}
			for ; i < length; i++ {
				zipped[i*Lanes+first+lane] = 0
			}
		}
	}
}

// Unzip fills each row from its lane of zipped. A row may be nil.
func Unzip(rows *[Lanes][]float64, zipped []float64) {
	for first := 0; first < Lanes; first += 4 {
		quad := (*[4][]float64)(rows[first:])
		common := len(zipped) / Lanes
		for _, row := range quad {
			common = min(common, len(row))
		}
		done := unzipQuad(zipped, first, quad, common)
		for lane, row := range quad {
			for i := done; i < len(row); i++ {
				row[i] = zipped[i*Lanes+first+lane]
			}
		}
	}
}
