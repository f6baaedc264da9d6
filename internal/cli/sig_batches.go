package cli

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/floatmem"
	"github.com/sigbook/sigbook/internal/handover"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/lie"
)

// A light batch takes one core while the next are read, and stays in its cache. Any
// other batch has every core to itself. Neither choice changes a result.
const (
	// A light batch has a multiple of lightPaths, which fill the lanes of a vector.
	lightPaths = 8
	// It repays a goroutine once it has enoughValues in its paths and results, or
	// enoughWork in points times coefficients.
	enoughValues, enoughWork = 1 << 15, 1 << 23
	// Its most work takes a few milliseconds, so that no core waits long for the last one.
	lightWork = 1 << 27
)

var (
	tabulate = handover.Tabulate.(func(
		data datasets.Dataset, ctx context.Context, depth int, basis lie.Basis, workers int, space []float64,
	) (datasets.SignatureTable, error))
	aimBuffer = handover.AimBuffer.(func(buffer *datasets.SignatureBuffer, file string))
	pathParts = handover.PathParts.(func(sigops.Path) (values []float64, channels, steps []string))
)

// A sigBatch is some tracks whose signatures are computed together.
type sigBatch struct {
	tracks []datasets.Track
	size   int     // of each signature
	values int     // in the paths and the results
	work   float64 // points times coefficients

	done  chan struct{} // closed once a light batch has its table or its error
	space []float64     // for its signatures
	table datasets.SignatureTable
	err   error
}

// add takes a track whose signature has that size.
func (b *sigBatch) add(track datasets.Track, size int) {
	b.tracks = append(b.tracks, track)
	b.size = size
	b.values += size + track.Path.Len()*track.Path.Dim()
	b.work += float64(size) * float64(track.Path.Len())
}

// needs returns the values that the batch would need with one more result.
func (b *sigBatch) needs() float64 {
	return float64(workRatio*(b.values+b.size) + pathOverhead*(len(b.tracks)+1))
}

// isEnough reports whether a light batch should start with the tracks that it has.
func (b *sigBatch) isEnough() bool {
	return len(b.tracks)%lightPaths == 0 && (b.values >= enoughValues || b.work >= enoughWork)
}

// isLight reports whether the batch may be computed beside that many others.
func (b *sigBatch) isLight(others int) bool {
	return b.values < batchValues && b.work <= lightWork && limit.Fits(float64(others+1)*b.needs())
}

// isFull reports whether the batch should be computed before another path joins it.
func (b *sigBatch) isFull() bool { return b.values >= batchValues || !limit.Fits(b.needs()) }

// dispatch starts on the batch if it has enough tracks.
func (j *sigJob) dispatch(ctx context.Context) error {
	switch {
	case j.batch.isEnough() && j.batch.isLight(j.mostRunning+1):
		j.start(ctx)
		return j.collect(j.mostRunning)
	case j.batch.isFull():
		return j.flush(ctx)
	}
	return nil
}

// start computes a light batch on another goroutine.
func (j *sigJob) start(ctx context.Context) {
	batch := j.takeBatch()
	batch.done = make(chan struct{})
	batch.space = j.takeSpace(len(batch.tracks) * (1 + batch.size))
	j.running = append(j.running, batch)
	go func() {
		defer close(batch.done)
		j.compute(ctx, batch, 1)
	}()
}

// mostRunning returns how many light batches may be under way while the next is read. With
// one core there is none, so that each batch is stored while it is still in the cache.
func mostRunning() int {
	cores := runtime.GOMAXPROCS(0)
	if cores == 1 {
		return 0
	}
	return cores
}

func (j *sigJob) takeBatch() *sigBatch {
	batch := j.batch
	j.batch = sigBatch{}
	return &batch
}

// takeSpace returns room for that many values: that of the last batch stored, if it is enough.
func (j *sigJob) takeSpace(values int) []float64 {
	space := j.spare
	j.spare = nil
	if len(space) < values && j.basis == "" {
		return floatmem.Uncleared(values)
	}
	return space
}

func (j *sigJob) compute(ctx context.Context, batch *sigBatch, workers int) {
	data := datasets.Dataset{Tracks: batch.tracks}
	batch.table, batch.err = tabulate(data, ctx, j.depth, j.basis, workers, batch.space)
}

// collect stores the oldest light batches, until at most that many are left. After an
// error it waits for the others, and drops them.
func (j *sigJob) collect(most int) (err error) {
	for len(j.running) > most {
		batch := j.running[0]
		j.running[0] = nil
		j.running = j.running[1:]
		<-batch.done
		if err == nil {
			err = j.store(batch)
		}
		if err != nil {
			most = 0
		}
		j.spare = batch.space
	}
	return err
}

// recycle lets a reader use the memory of a path again.
func recycle(path sigops.Path) {
	values, _, _ := pathParts(path)
	floatmem.Recycle(values)
}

// flush stores the signature of every track so far.
func (j *sigJob) flush(ctx context.Context) error {
	if len(j.batch.tracks) == 0 {
		return j.collect(0)
	}
	if len(j.running) > 0 && j.batch.isLight(j.mostRunning+1) {
		j.start(ctx) // the last few tracks need not wait
		return j.collect(0)
	}
	if err := j.collect(0); err != nil {
		return err
	}
	defer reclaim(j.batch.values)
	batch := j.takeBatch()
	j.compute(ctx, batch, 0)
	return j.store(batch)
}

func (j *sigJob) store(batch *sigBatch) error {
	if batch.err != nil {
		return batch.err
	}
	if len(j.steps) == 0 { // otherwise the paths that were read have been recycled already
		for _, track := range batch.tracks {
			recycle(track.Path)
		}
	}
	j.stored += batch.table.Len()
	// A Parquet file takes more memory with each group of rows, so it may be refused before the last.
	if err := batch.table.CheckFile(j.out, j.stored); err != nil {
		return err
	}
	if err := j.results.Add(batch.table); err != nil {
		return fmt.Errorf("cannot write %s: %w", cmp.Or(j.out, "to standard output"), err)
	}
	return nil
}
