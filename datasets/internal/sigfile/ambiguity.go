package sigfile

import (
	"fmt"
	"math"

	"github.com/sigbook/sigbook/sigops/lie"
)

// grossDefect is the share of a row's size by which noise is not expected to break the shuffle identities.
const grossDefect = 0.05

// warnIfLogarithms warns of bare rows that were read as signatures, but that do not
// look like any, if their length also fits a log-signature.
func (c *Content) warnIfLogarithms(length int) {
	logDepth, _, err := depthOf(c.Dim, lie.Lyndon, length)
	if err != nil || c.Basis != "" || c.Dim < 2 || c.Depth < 2 {
		return
	}
	broken := 0
	for _, row := range c.Rows {
		if breaksShuffleIdentities(row, c.Dim) {
			broken++
		}
	}
	if 2*broken > len(c.Rows) {
		c.Warnings = append(c.Warnings, fmt.Sprintf("%d values were read as a signature of depth %d, "+
			"which they do not resemble; the length also fits a log-signature of depth %d, "+
			"whose basis --log (SignatureOptions.Basis) names", length, c.Depth, logDepth))
	}
}

// breaksShuffleIdentities tests those of level 2: S(i,j) + S(j,i) = S(i) S(j).
func breaksShuffleIdentities(row []float64, dim int) bool {
	first, second := row[:dim], row[dim:]
	defect, size := 0.0, 0.0
	for i := range dim {
		for j := range dim {
			product := first[i] * first[j]
			defect += math.Abs(second[i*dim+j] + second[j*dim+i] - product)
			size += math.Abs(second[i*dim+j]) + math.Abs(second[j*dim+i]) + math.Abs(product)
		}
	}
	return defect > grossDefect*size
}
