package window

import (
	"context"
	"fmt"
	"sync"

	"github.com/sigbook/sigbook/internal/floatmem"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/horner"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// Between returns the signature of the path from one time to the same or a later
// one. Both must lie within the [Index.Span].
func (x *Index) Between(from, to float64) (sigops.Tensor, error) {
	if x.empty() {
		return sigops.Tensor{}, errEmpty
	}
	if err := x.layout.checkCount(1, x.workValues()); err != nil {
		return sigops.Tensor{}, err
	}
	windows := []Window{{From: from, To: to}}
	err := x.fill(context.Background(), windows, floatmem.Uncleared(x.layout.Size()))
	return windows[0].Signature, err
}

// workValues returns what finding one window holds, besides its result.
func (x *Index) workValues() float64 {
	longestRun := x.pointsFrom(0, min(2*x.block, len(x.options.Times)-1))
	tensors := min(len(x.tree), 1) // for a tail
	if horner.NeedsSpareTensor(x.layout.Shape, longestRun) {
		tensors++
	}
	return float64(len(longestRun) + tensors*x.layout.Size())
}

// A workspace holds what is needed on the way to some windows.
type workspace struct {
	cuts         []cut
	heads, tails [][]float64
	points       []float64 // of the runs that end within a segment
	signatures   []float64 // of the tails
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// release empties the work space, and keeps it for other windows unless it is large.
func (s *workspace) release() {
	if cap(s.points)+cap(s.signatures) > 2*batchValues {
		return
	}
	clear(s.heads) // they would keep the path alive
	clear(s.tails)
	*s = workspace{s.cuts[:0], s.heads[:0], s.tails[:0], s.points[:0], s.signatures}
	workspaces.Put(s)
}

// fill gives signatures to windows that have their ends, and keeps the values of these
// one after another. The runs of all the windows share the vector lanes, and are
// then joined to the blocks between them by Chen's identity.
func (x *Index) fill(ctx context.Context, windows []Window, values []float64) error {
	start, end := x.Span()
	space := workspaces.Get().(*workspace)
	defer space.release()
	for i := range windows {
		w := &windows[i]
		if !(w.From >= start && w.To <= end && w.From <= w.To) {
			return fmt.Errorf("the window from %v to %v must run forwards, within the path's times from %v to %v",
				w.From, w.To, start, end)
		}
		c := x.cut(w.From, w.To)
		space.cuts = append(space.cuts, c)
		space.heads = append(space.heads, x.pointsOf(c.head, &space.points))
		if c.tail.moves() {
			space.tails = append(space.tails, x.pointsOf(c.tail, &space.points))
		}
	}
	size := x.layout.Size()
	tails := vector.Resize(&space.signatures, len(space.tails)*size)
	horner.Batch(ctx, x.layout.Shape, values, space.heads, 1, nil)
	horner.Batch(ctx, x.layout.Shape, tails, space.tails, 1, nil)
	if err := ctx.Err(); err != nil {
		return err
	}
	for i := range space.cuts {
		c := &space.cuts[i]
		signature := values[i*size:][:size:size]
		x.appendBlocks(signature, c.firstBlock, c.endBlock)
		if c.tail.moves() {
			x.layout.Append(signature, tails[:size])
			tails = tails[size:]
		}
		w := &windows[i]
		if err := x.layout.set(&w.Signature, signature); err != nil {
			return fmt.Errorf("the window from %v to %v: %w", w.From, w.To, err)
		}
	}
	return nil
}

// appendBlocks multiplies a signature by that of the blocks from first up to end. They
// come from the tree, in the longest runs that it holds.
func (x *Index) appendBlocks(signature []float64, first, end int) {
	for first < end {
		height := 0
		for longer := 2; first&(longer-1) == 0 && first+longer <= end; longer *= 2 {
			height++
		}
		x.layout.Append(signature, x.tree[height][first>>height])
		first += 1 << height
	}
}
