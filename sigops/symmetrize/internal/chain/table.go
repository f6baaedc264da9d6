package chain

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/internal/sparse"
	"github.com/sigbook/sigbook/sigops/internal/straight"
)

// A Table is S(w,ℓ) for every w and ℓ, to be multiplied by e^LogScale.
type Table struct {
	Values   []float64
	LogScale float64
	Warnings []string
}

// Table returns the table in which the block piece has a letter once more. Both count from 1,
// and piece 0 has no extra letter.
func (c *Chain) Table(ctx context.Context, piece, letter int) (Table, error) {
	counts := allCounts(c.dim, c.block)
	classes := slices.Repeat([][]straight.Class{classesOf(counts, -1)}, c.pieces)
	if piece > 0 {
		classes[piece-1] = classesOf(counts, letter-1)
	}
	left, right, err := c.halves(ctx, classes, func(b bundle, _ int, _ bool) bundle { return b })
	if err != nil {
		return Table{}, err
	}
	table := Table{Values: make([]float64, left.span*right.span), LogScale: left.logScale + right.logScale}
	err = join(ctx, left, right, func(i int, integrals []float64) {
		row := table.Values[left.codes[i]*right.span:]
		for other, value := range integrals {
			row[right.codes[other]] = value
		}
	})
	if err != nil {
		return Table{}, err
	}
	table.Warnings, err = c.judgeTable(ctx, table, len(counts))
	table.LogScale += c.logScale()
	if piece > 0 {
		table.LogScale += math.Log(c.grid.Unit)
	}
	return table, err
}

// judgeTable estimates the error for the word of the largest entry, against all of that word's
// entries. An extra letter changes neither much, since blocks on the grid are about 1 long.
func (c *Chain) judgeTable(ctx context.Context, table Table, classes int) ([]string, error) {
	largest := floats.MaxIdx(table.Values)
	lowest := floats.MinIdx(table.Values)
	if -table.Values[lowest] > table.Values[largest] {
		largest = lowest
	}
	word := make([]int, c.pieces-1)
	for j := range slices.Backward(word) {
		largest /= classes
		word[j] = largest%c.dim + 1
		largest /= c.dim
	}
	var sizeFrom func(j, prefix int) float64
	sizeFrom = func(j, prefix int) (size float64) {
		if j == len(word) {
			return floats.Norm(table.Values[prefix*classes:(prefix+1)*classes], 1)
		}
		for class := range classes {
			size += sizeFrom(j+1, (prefix*classes+class)*c.dim+word[j]-1)
		}
		return size
	}
	forms := sparse.Forms(word, c.dim)
	p, err := c.passWith(ctx, forms)
	if err != nil {
		return nil, err
	}
	size := sizeFrom(0, 0)
	if size == 0 {
		return nil, nil // no word has anything on the grid, so the block's own extra letter is still
	}
	return c.warnings(c.errorOf(p, forms, table.LogScale), size, forms), nil
}
