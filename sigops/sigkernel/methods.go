package sigkernel

import (
	"context"
	"sync"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/goursat"
)

// largestSignature is the most coefficients for which a truncated kernel is found
// from the signatures. Past it, solving level by level takes less memory.
const largestSignature = 1 << 20

// signaturesFit reports whether the kernel is an inner product of signatures that
// can all be held.
func (s sample) signaturesFit(options Options) bool {
	if options.Depth == 0 || options.Bandwidth > 0 {
		return false
	}
	size, err := sigops.Size(s.paths[0].Dim(), options.Depth)
	return err == nil && size <= largestSignature && limit.Fits(float64(size+1)*float64(len(s.paths)))
}

// bySignatures computes each signature once, so that a pair costs one dot product.
func (s sample) bySignatures(ctx context.Context, options Options) (method, error) {
	shape := algebra.NewShape(s.paths[0].Dim(), options.Depth)
	signatures := make([]*signature, len(s.paths))
	err := parallel.Each(ctx, len(signatures), options.Workers, options.Progress, func(i int) error {
		signatures[i] = newSignature(ctx, shape, s.paths[i])
		return ctx.Err()
	})
	solve := func(ctx context.Context, pairs [][2]int, done func(int, float64, error) error) error {
		for n, pair := range pairs {
			kernel, refusal := signatures[pair[0]].kernel(ctx, signatures[pair[1]])
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := done(n, kernel, refusal); err != nil {
				return err
			}
		}
		return nil
	}
	return solve, err
}

// byGoursat solves the Goursat problem for each pair.
func (s sample) byGoursat(options Options) (method, error) {
	values := 0.0
	for _, path := range s.paths {
		values += goursat.PathValues(path.Dim(), path.Len())
	}
	if err := limit.Check(values, "the kernel of %d paths of up to %d points", len(s.paths), s.longest()); err != nil {
		return nil, err
	}
	paths := make([]*goursat.Path, len(s.paths))
	for i, path := range s.paths {
		paths[i] = goursat.NewPath(path.Dim(), path.Flat())
	}
	solvers := sync.Pool{New: func() any {
		return &goursat.Solver{
			Depth:     options.Depth,
			Bandwidth: options.Bandwidth,
			Tolerance: options.Tolerance,
			Progress:  options.Progress,
		}
	}}
	solve := func(ctx context.Context, pairs [][2]int, done func(int, float64, error) error) error {
		chosen := make([][2]*goursat.Path, len(pairs))
		for n, pair := range pairs {
			chosen[n] = [2]*goursat.Path{paths[pair[0]], paths[pair[1]]}
		}
		solver := solvers.Get().(*goursat.Solver)
		defer solvers.Put(solver)
		return solver.Solve(ctx, chosen, done)
	}
	return solve, nil
}
