package sigkernel

import (
	"context"
	"errors"
	"math"
	"sync"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops/internal/goursat"
)

// These constants decide how pairs are shared between workers. They change no result.
const (
	// A chunk has at most mostInChunk pairs, and about chunkSquares squares in their grids.
	// More pairs fill the lanes better, and fewer report their progress sooner.
	mostInChunk, chunkSquares = 256, 1 << 21
	// chunksPerWorker is the fewest chunks for each worker that balance the load.
	chunksPerWorker = 4
)

// probedPairs is how many pairs are tried, after a refusal, to tell whether it is the exception.
const probedPairs = 16

// A pairing lists pairs of a sample's paths, in which i ≤ j.
type pairing struct {
	count int
	pair  func(index int) (i, j int)
}

// A method hands done the kernel of each pair in turn, or the reason for its refusal.
// It stops at the first error from done, or when ctx ends.
type method func(ctx context.Context, pairs [][2]int, done func(pair int, kernel float64, err error) error) error

// each hands store the kernel of each pair, from several goroutines. The error for a
// refusal is that of the first. If whole is true, every pair was stored all the same,
// with NaN for those refused. That is not tried if most pairs seem to be refused.
func (s sample) each(
	ctx context.Context, options Options, pairs pairing, store func(i, j int, k float64),
) (whole bool, err error) {
	if err := options.check(); err != nil {
		return false, err
	}
	if err := s.check(); err != nil {
		return false, err
	}
	r := &run{sample: s, pairs: pairs, store: store, firstRefused: pairs.count}
	// Progress counts pairs, unless there is only one, which reports its own.
	if pairs.count > 1 {
		r.progress, options.Progress = options.Progress, nil
	}
	workers := limit.Workers(options.Workers, 0, 0)
	if s.signaturesFit(options) {
		r.solve, err = s.bySignatures(ctx, options)
	} else {
		r.solve, err = s.byGoursat(options)
		workers = limit.Workers(workers, 0, goursat.MostValues(s.paths[0].Dim(), s.longest(), options.Depth))
	}
	if err != nil {
		return false, err
	}
	r.mostlyRefused = sync.OnceValue(func() bool { return r.probe(ctx) })
	size := s.chunkSize(pairs.count, workers)
	err = parallel.Each(ctx, (pairs.count+size-1)/size, workers, nil, func(chunk int) error {
		return r.solveChunk(ctx, chunk*size, min((chunk+1)*size, pairs.count))
	})
	if err != nil && ctx.Err() != nil {
		return false, ctx.Err()
	}
	return err == nil, r.refusal
}

// longest returns the most points of any path.
func (s sample) longest() int {
	longest := 0
	for _, path := range s.paths {
		longest = max(longest, path.Len())
	}
	return longest
}

func (s sample) chunkSize(pairs, workers int) int {
	longest := s.longest()
	return max(1, min(mostInChunk, chunkSquares/longest/longest, pairs/workers/chunksPerWorker))
}

// A run is the work on the pairs of one call.
type run struct {
	sample
	pairs         pairing
	solve         method
	store         func(i, j int, k float64)
	progress      func(done, total int)
	mostlyRefused func() bool

	mutex        sync.Mutex // guards what follows
	done         int
	firstRefused int
	refusal      error
}

var errGivenUp = errors.New("most pairs are refused")

// solveChunk takes the pairs from first up to end.
func (r *run) solveChunk(ctx context.Context, first, end int) error {
	chunk := make([][2]int, end-first)
	for n := range chunk {
		chunk[n][0], chunk[n][1] = r.pairs.pair(first + n)
	}
	return r.solve(ctx, chunk, func(n int, k float64, err error) error {
		i, j := chunk[n][0], chunk[n][1]
		if err != nil {
			r.refuse(first+n, r.pairError(i, j, err))
			if r.pairs.count == 1 || r.mostlyRefused() {
				return errGivenUp
			}
			k = math.NaN()
		}
		r.store(i, j, k)
		r.report()
		return nil
	})
}

func (r *run) refuse(index int, err error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if index < r.firstRefused {
		r.firstRefused, r.refusal = index, err
	}
}

func (r *run) report() {
	if r.progress == nil {
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.done++
	r.progress(r.done, r.pairs.count)
}

// probe reports whether most of some evenly spread pairs are refused. The paths are then
// too large as a whole, and each pair could take long to refuse.
func (r *run) probe(ctx context.Context) bool {
	probed := make([][2]int, min(probedPairs, r.pairs.count))
	for n := range probed {
		// The middles of equal shares avoid the first pair of each row of a matrix.
		probed[n][0], probed[n][1] = r.pairs.pair((2*n + 1) * r.pairs.count / (2 * len(probed)))
	}
	refused := 0
	err := r.solve(ctx, probed, func(_ int, _ float64, err error) error {
		if err != nil {
			refused++
		}
		if 2*refused > len(probed) {
			return errGivenUp
		}
		return nil
	})
	return err != nil
}
