package sigkernel

import (
	"context"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/horner"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// largestSignature is the most coefficients for which a truncated kernel is found
// from the signatures. Past it, solving level by level takes less memory.
const largestSignature = 1 << 20

// A pairKernel returns the kernel of two paths of a sample.
type pairKernel func(i, j int) (float64, error)

// each hands store the kernel of each of count pairs, from several goroutines.
func (s sample) each(
	ctx context.Context, options Options,
	count int, pair func(index int) (i, j int), store func(i, j int, k float64),
) error {
	if err := options.check(); err != nil {
		return err
	}
	if err := s.check(); err != nil {
		return err
	}
	prepare := s.bySignatures
	if !s.signaturesFit(options) {
		prepare = s.byGoursat
		options.Workers = limit.Workers(options.Workers, 0, s.mostGridValues(options))
	}
	// Progress counts pairs, unless there is only one, which reports its own.
	progress := options.Progress
	if count == 1 {
		progress = nil
	} else {
		options.Progress = nil
	}
	kernel, err := prepare(ctx, options)
	if err != nil {
		return err
	}
	return parallel.Each(ctx, count, options.Workers, progress, func(index int) error {
		i, j := pair(index)
		k, err := kernel(i, j)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil:
			return s.pairError(i, j, err)
		case !finite(k):
			return s.pairError(i, j, errOverflow)
		}
		store(i, j, k)
		return nil
	})
}

// signaturesFit reports whether the kernel is an inner product of signatures that
// can all be held.
func (s sample) signaturesFit(options Options) bool {
	if options.Depth == 0 || options.Bandwidth > 0 {
		return false
	}
	size, err := sigops.Size(s.paths[0].Dim(), options.Depth)
	return err == nil && size <= largestSignature && limit.Fits(float64(size+1)*float64(len(s.paths)))
}

// mostGridValues bounds the memory for solving one pair.
func (s sample) mostGridValues(options Options) float64 {
	longest := 0
	for _, path := range s.paths {
		longest = max(longest, path.Len())
	}
	width := mostTerms
	if options.Depth > 0 {
		width = byLevel{depth: options.Depth}.width()
	}
	return gridValues(s.paths[0].Dim(), longest, width)
}

// bySignatures computes each signature once, so that a pair costs one dot product.
func (s sample) bySignatures(ctx context.Context, options Options) (pairKernel, error) {
	shape := algebra.NewShape(s.paths[0].Dim(), options.Depth)
	values := make([][]float64, len(s.paths))
	err := parallel.Each(ctx, len(values), options.Workers, options.Progress, func(i int) error {
		values[i] = make([]float64, shape.Size())
		horner.Signature(ctx, shape, values[i], s.paths[i].Flat(), 1)
		return ctx.Err()
	})
	return func(i, j int) (float64, error) { return 1 + vector.Dot(values[i][1:], values[j][1:]), nil }, err
}

// byGoursat solves the Goursat problem for each pair.
func (s sample) byGoursat(ctx context.Context, options Options) (pairKernel, error) {
	points := make([][]float64, len(s.paths))
	for i, path := range s.paths {
		points[i] = path.Flat()
	}
	return func(i, j int) (float64, error) {
		return solve(ctx, newGrid(s.paths[0].Dim(), points[i], points[j], options.Bandwidth), options)
	}, nil
}
