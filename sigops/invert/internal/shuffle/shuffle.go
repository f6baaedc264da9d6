// Package shuffle evaluates a tensor on shuffle products, S(u ш v), for all words
// at once. For the signature of a path that equals S(u)·S(v).
package shuffle

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// All the identities are checked at levels of up to everySplitWidth words, and at the first
// everySplitDepth levels. Others are checked against single letters only, which is far
// cheaper, but blind to a mean of paths that share their increment. Level 4 shows that
// mean, by the variance of the areas.
const (
	everySplitWidth = 1 << 16
	everySplitDepth = 4
)

// Defect returns the shuffle defect: the norm of those of the levels.
func Defect(sig sigops.Tensor) float64 { return floats.Norm(levelDefects(sig), 2) }

// levelDefects returns how far each level, from 1 up, is from satisfying the shuffle
// identities S(u)·S(v) = S(u ш v), on the scale of sigops.Residual.
//
// For each pair of lengths it takes the norm of the violations over all u and v,
// divided by the number of interleavings, and keeps the worst. An error E in a
// level gives at most ‖E‖, so no rounding is amplified.
func levelDefects(sig sigops.Tensor) []float64 {
	defects := make([]float64, sig.Depth())
	length := sig.LengthEstimate()
	if length == 0 {
		return defects
	}
	// With level m scaled by m!, the identities say that the mean over
	// interleavings is the product.
	levels := make([][]float64, sig.Depth()+1)
	for m := range levels {
		levels[m] = sig.Level(m)
		algebra.Weigh(levels[m], m, length)
	}
	for m := 2; m < len(levels); m++ {
		longest := m / 2
		if len(levels[m]) > everySplitWidth && m > everySplitDepth {
			longest = 1
		}
		sums := Sums(levels[m], sig.Dim(), m, longest)
		interleavings := 1.0
		for p := 1; p <= longest; p++ {
			interleavings *= float64(m-p+1) / float64(p)
			squares := 0.0
			right := levels[m-p]
			for u, left := range levels[p] {
				for v, sum := range sums[p][u*len(right):][:len(right)] {
					gap := sum/interleavings - left*right[v]
					squares += gap * gap
				}
			}
			defects[m-1] = max(defects[m-1], math.Sqrt(squares))
		}
	}
	return defects
}

// Sums returns, for each p up to longest, the table of S(u ш v) over the
// words u of length p and v of length m−p, laid out as the words uv.
//
// It deals out the letters one at a time. In tables[p] the words read: p letters
// dealt to u, then those dealt to v, then those still to deal. A letter dealt to
// v stays where it is, and one dealt to u moves in front of v.
func Sums(level []float64, dim, m, longest int) [][]float64 {
	tables := [][]float64{level}
	for range longest {
		tables = append(tables, make([]float64, len(level)))
	}
	rest := len(level)
	for dealt := range m {
		rest /= dim
		for p := min(dealt, longest-1); p >= 0; p-- {
			wordsV := int(math.Round(math.Pow(float64(dim), float64(dealt-p))))
			for run := range len(level) / rest {
				letter := run % dim
				v := run / dim % wordsV
				u := run / dim / wordsV
				floats.Add(tables[p+1][((u*dim+letter)*wordsV+v)*rest:][:rest], tables[p][run*rest:][:rest])
			}
		}
	}
	return tables
}
