package frames

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

// Symmetrized returns a row for each symmetrized coefficient S(w,ℓ): the word w
// of separators, ℓ for each block, and the coefficient. In the plane a block's ℓ
// is the one number of the paper, half its count of the first letter. In other
// dimensions there is a column for each letter. A table whose values leave the
// range of float64 has one more column, the power of ten to multiply them by.
func Symmetrized(table symmetrize.Table) (dataframe.DataFrame, error) {
	if err := checkSymmetrized(table, table.Len()); err != nil {
		return dataframe.DataFrame{}, err
	}
	return symmetrizedRows(table, table.Len(), func(row int) int { return row })
}

// LargestSymmetrized returns the count rows of [Symmetrized] that are furthest
// from zero, the furthest first.
func LargestSymmetrized(table symmetrize.Table, count int) (dataframe.DataFrame, error) {
	if count < 1 {
		return dataframe.DataFrame{}, fmt.Errorf("the number of rows must be at least 1, not %d", count)
	}
	if err := checkSymmetrized(table, min(count, len(table.Values))); err != nil {
		return dataframe.DataFrame{}, err
	}
	var best []int // indices into the table, the furthest from zero first
	for i, value := range table.Values {
		smaller := func(j int) bool { return math.Abs(table.Values[best[j]]) < math.Abs(value) }
		place := sort.Search(len(best), smaller)
		if place < count {
			best = slices.Insert(best[:min(len(best), count-1)], place, i)
		}
	}
	return symmetrizedRows(table, len(best), func(row int) int { return best[row] })
}

// checkSymmetrized refuses a faulty table, and more of its rows than fit in memory.
func checkSymmetrized(table symmetrize.Table, rows int) error {
	if err := table.Check(); err != nil {
		return err
	}
	// Each block has its counts and a separator. The coefficient and its power make two more.
	return checkSize(rows, table.Shape.Pieces*(table.Shape.Dim+1)+2)
}

func symmetrizedRows(table symmetrize.Table, rows int, index func(row int) int) (dataframe.DataFrame, error) {
	shape := table.Shape
	entries := collect(rows, func(row int) symmetrize.Entry { return table.Entry(index(row)) })
	separators := func(row int) string { return entries[row].Separators.Label(table.Channels) }
	columns := []series.Series{textColumn("w", rows, separators)}
	channels := channelNames(table.Channels, shape.Dim)
	if shape.Dim == 2 {
		channels = channels[:1] // the other letter's count is the rest of n
	}
	for block := range shape.Pieces {
		for letter, channel := range channels {
			name := fmt.Sprintf("ℓ%d", block+1)
			if shape.Dim != 2 {
				name += " " + channel
			}
			count := func(row int) int { return entries[row].Counts[block][letter] }
			columns = append(columns, intColumn(name, rows, count))
		}
	}
	columns = append(columns, floatColumn("coefficient", rows, func(row int) float64 { return entries[row].Value }))
	if table.Exponent != 0 {
		columns = append(columns, intColumn("power of ten", rows, func(int) int { return table.Exponent }))
	}
	return join(columns...)
}

// Pieces returns a row for each piece of a symmetrization, with the steps from
// left to right: the direction ρ in each channel and its window, the letter of
// w* that follows the piece, each channel's sign ratio and sign, and the length.
func Pieces(steps *invert.Symmetrization) (dataframe.DataFrame, error) {
	if err := steps.Check(); err != nil {
		return dataframe.DataFrame{}, err
	}
	pieces := steps.Pieces
	k := len(steps.Pieces)
	channels := channelNames(steps.Path.Channels(), steps.Path.Dim())
	var directions, ratios, signs []series.Series
	for q, channel := range channels {
		direction := func(j int) float64 { return pieces[j].Direction[q] }
		ratio := func(j int) float64 { return pieces[j].SignRatios[q] }
		sign := func(j int) int { return pieces[j].Signs[q] }
		directions = append(directions, floatColumn("ρ "+channel, k, direction))
		ratios = append(ratios, floatColumn("ratio "+channel, k, ratio))
		signs = append(signs, intColumn("sign "+channel, k, sign))
	}
	window := floatColumn("window", k, func(j int) float64 { return pieces[j].Window })
	separator := textColumn("w*", k, func(j int) string {
		if j == k-1 {
			return ""
		}
		return channels[steps.Separators[j]-1]
	})
	length := floatColumn("length", k, func(j int) float64 { return pieces[j].Length })
	return join(slices.Concat(
		[]series.Series{counter("piece", k, 1)},
		directions,
		[]series.Series{window, separator},
		ratios,
		signs,
		[]series.Series{length},
	)...)
}

// Marginals returns a row for each piece and each ℓ from 0 to n, with the share
// of the piece's mass at which its block has each letter 2ℓ times.
//
// A piece that has only bands has rows for the ℓ in those. If a band's step is more
// than 1, each of its shares is that of so many ℓ, and stands at the first of them.
func Marginals(steps *invert.Symmetrization) (dataframe.DataFrame, error) {
	if err := steps.Check(); err != nil {
		return dataframe.DataFrame{}, err
	}
	var pieces, counts []int
	for j, piece := range steps.Pieces {
		own := countsWithShares(piece)
		if err := checkSize(len(counts)+len(own), 2+steps.Path.Dim()); err != nil {
			return dataframe.DataFrame{}, err
		}
		counts = append(counts, own...)
		pieces = append(pieces, slices.Repeat([]int{j}, len(own))...)
	}
	rows := len(counts)
	columns := []series.Series{
		intColumn("piece", rows, func(row int) int { return pieces[row] + 1 }),
		intColumn("ℓ", rows, func(row int) int { return counts[row] }),
	}
	for q, channel := range channelNames(steps.Path.Channels(), steps.Path.Dim()) {
		mass := func(row int) float64 { return shareAt(steps.Pieces[pieces[row]], q, counts[row]) }
		columns = append(columns, floatColumn("mass "+channel, rows, mass))
	}
	return join(columns...)
}

// countsWithShares returns, in order, each ℓ at which some band of a piece has a share.
func countsWithShares(piece invert.Piece) (counts []int) {
	for q := range piece.Direction {
		first, step, shares := piece.Band(q)
		for i := range shares {
			counts = append(counts, first+i*step)
		}
	}
	slices.Sort(counts)
	return slices.Compact(counts)
}

// shareAt returns the share that a channel's band has at one ℓ, or 0 if it has none there.
func shareAt(piece invert.Piece, channel, count int) float64 {
	first, step, shares := piece.Band(channel)
	offset := count - first
	if offset < 0 || offset%step != 0 || offset/step >= len(shares) {
		return 0
	}
	return shares[offset/step]
}
