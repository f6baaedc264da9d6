package window

import (
	"context"
	"fmt"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/horner"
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
	return x.between(context.Background(), from, to)
}

// workValues returns what finding one window holds, besides its result.
func (x *Index) workValues() float64 {
	tensors := 1 // for the signature of a run of points
	longestRun := x.run(0, min(2*x.block, len(x.options.Times)-1))
	if horner.NeedsSpareTensor(x.layout.Shape, longestRun) {
		tensors++
	}
	return x.layout.runningValues() + float64(tensors*x.layout.Size())
}

func (x *Index) between(ctx context.Context, from, to float64) (sigops.Tensor, error) {
	start, end := x.Span()
	if !(from >= start && to <= end && from <= to) {
		return sigops.Tensor{}, fmt.Errorf(
			"the window from %v to %v must run forwards, within the path's times from %v to %v", from, to, start, end)
	}
	values := x.layout.Identity()
	if from < to {
		x.fill(ctx, values, from, to)
	}
	if err := ctx.Err(); err != nil {
		return sigops.Tensor{}, err
	}
	tensor, err := x.layout.tensor(values)
	if err != nil {
		return sigops.Tensor{}, fmt.Errorf("the window from %v to %v: %w", from, to, err)
	}
	return tensor, nil
}

// fill turns values from the identity into the signature of a window.
//
// The part of a segment at either end is found as a share of its increment.
// Interpolating a point instead would lose digits far from the origin.
func (x *Index) fill(ctx context.Context, values []float64, from, to float64) {
	times := x.options.Times
	scratch := x.layout.Scratch()
	appendPart := func(segment int, duration float64) {
		if duration > 0 {
			increment := x.layout.increment(make([]float64, x.layout.Dim), x.points, segment)
			floats.Scale(duration/(times[segment+1]-times[segment]), increment)
			x.layout.MulExp(values, increment, scratch)
		}
	}
	first, last := x.pointAt(from), x.pointAt(to)
	if first == last {
		appendPart(first, to-from)
		return
	}
	if from > times[first] {
		appendPart(first, times[first+1]-from)
		first++
	}
	x.appendSegments(ctx, values, first, last)
	appendPart(last, to-times[last])
}

// pointAt returns the last point that is reached by some time. At the start time
// it returns point 0, so that a move that takes no time there is not lost.
func (x *Index) pointAt(time float64) int {
	times := x.options.Times
	if time == times[0] {
		return 0
	}
	return sort.Search(len(times), func(i int) bool { return times[i] > time }) - 1
}

// appendSegments multiplies values by the signature from one point to a later one,
// by Chen's identity. Whole blocks come from the tree, in the longest runs that it
// holds, and the segments before and after them are computed afresh.
func (x *Index) appendSegments(ctx context.Context, values []float64, first, last int) {
	part := make([]float64, len(values))
	appendRun := func(first, last int) {
		if first < last {
			horner.Signature(ctx, x.layout.Shape, part, x.run(first, last), 1)
			x.layout.Append(values, part)
		}
	}
	// The whole blocks are block to end−1.
	block := (first + x.block - 1) / x.block
	end := last / x.block
	if block >= end {
		appendRun(first, last)
		return
	}
	appendRun(first, block*x.block)
	for block < end {
		height := 0
		for longer := 2; block%longer == 0 && block+longer <= end; longer *= 2 {
			height++
		}
		x.layout.Append(values, x.tree[height][block>>height])
		block += 1 << height
	}
	appendRun(end*x.block, last)
}
