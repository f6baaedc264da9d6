package chain

import (
	"context"
	"slices"

	"github.com/sigbook/sigbook/sigops/internal/sparse"
	"github.com/sigbook/sigbook/sigops/internal/straight"
)

// Restrict returns the chain that leaves out every ℓ outside a window. It is nil at small n,
// where there are no links, or if the block already has a window for another letter.
func (c *Chain) Restrict(window sparse.Window) sparse.Source {
	old, isLinked := c.blocks[window.Piece].(*linked)
	if !isLinked || (old.window != nil && old.window.Letter != window.Letter) {
		return nil
	}
	if old.window != nil {
		window.Least, window.Most = max(window.Least, old.window.Least), min(window.Most, old.window.Most)
	}
	l := *old
	l.window = &window
	l.values = make([]float64, len(l.whole))
	block := straight.NewBlock(l.dim, l.size)
	direction, unused := make([]float64, l.dim), make([]float64, l.dim)
	l.each(context.Background(), func(link, from, to int) {
		l.grid.Direction(direction, l.index, from, to)
		inside := block.Within(direction, window.Letter, window.Least, window.Most, unused, 0)
		l.values[link] = l.whole[link] * inside / block.Total(direction)
	})
	return c.with(&l)
}

// Orient returns the chain that leaves out the links of one block that have another slant.
// It is nil at small n, where there are no links.
func (c *Chain) Orient(slant sparse.Slant) sparse.Source {
	old, isLinked := c.blocks[slant.Piece].(*linked)
	if !isLinked {
		return nil
	}
	l := *old
	l.whole = slices.Clone(old.whole)
	l.values = slices.Clone(old.values)
	l.unsure = make([]float64, len(l.whole))
	copy(l.unsure, old.unsure)
	block := straight.NewBlock(l.dim, l.size)
	direction := make([]float64, l.dim)
	l.each(context.Background(), func(link, from, to int) {
		l.grid.Direction(direction, l.index, from, to)
		share := block.Alike(direction, slant.Letters[0], slant.Letters[1])
		if !slant.Alike {
			share = 1 - share
		}
		l.whole[link] *= share
		l.values[link] *= share
		l.unsure[link] += 1 - share
	})
	return c.with(&l)
}

// with returns a chain that has another crossing for one block.
func (c *Chain) with(block *linked) *Chain {
	changed := *c
	changed.blocks = slices.Clone(c.blocks)
	changed.blocks[block.index] = block
	return &changed
}
