package cli

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/sigops"
)

const (
	// batchValues is enough paths and results to keep the cores busy, in little memory.
	batchValues = 1 << 18
	// spooledValues is how many results are kept in memory before they go to a temporary file.
	spooledValues = 1 << 21
	// A batch may need workRatio times the values of its paths and results, and
	// pathOverhead more for each path. Log-signatures need the most.
	workRatio, pathOverhead = 5, 32
)

// limitGarbage makes the collector work sooner as the process nears the memory limit. By
// itself it lets garbage grow as large as what is in use. GOMEMLIMIT, if set, is left in force.
func limitGarbage() {
	// The share leaves room for a large allocation, which is made before the collector runs.
	const share = 2.0 / 3
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(int64(share * float64(max(limit.Bytes(), limit.Default))))
	}
}

// delayFirstCollection lets the heap grow to 8 MiB, twice the usual, before garbage is first
// collected. Light batches then need no collection at all. GOGC, if set, is left in force.
var delayFirstCollection = sync.OnceFunc(func() {
	const percent = 200
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(percent)
		runtime.AddCleanup(new(*int), func(usual int) { debug.SetGCPercent(usual) }, usual)
	}
})

// checkSize refuses, before any is computed, signatures like that of the track if
// they are too large to hold or to write.
func (j *sigJob) checkSize(track datasets.Track) error {
	table := datasets.SignatureTable{Dim: track.Path.Dim(), Basis: j.basis, Channels: track.Path.Channels()}
	if track.Label != "" {
		table.Labels = []string{track.Label}
	}
	return limit.CheckDepth(j.depth, func(depth int) error {
		size, err := sigops.Size(table.Dim, depth)
		if err != nil {
			return err
		}
		values := float64(size + min(size, spooledValues))
		err = limit.Check(values, "writing a signature of dimension %d and depth %d", table.Dim, depth)
		if err != nil {
			return err
		}
		table.Depth = depth
		return table.CheckFile(j.out, 1)
	})
}

// reclaim frees a batch of that many values if it was large. Left to itself, the
// collector would let the next one be allocated beside it.
func reclaim(values int) {
	if values > spooledValues {
		runtime.GC()
	}
}

// checkTensors refuses a table whose rows do not fit in memory beside their signatures,
// which for log-signatures are many times larger.
func checkTensors(table datasets.SignatureTable) error {
	// resultValues is the least that a row's result takes, with its stages.
	const resultValues = 100
	// workTensors is how many more one inversion holds.
	const workTensors = 3
	size, err := sigops.Size(table.Dim, table.Depth)
	if err != nil || table.Len() == 0 {
		return err
	}
	values := float64(table.Len())*float64(len(table.Rows[0])+size+resultValues) + workTensors*float64(size)
	err = limit.Check(values, "inverting %s of dimension %d and depth %d",
		prose.Count(table.Len(), "signature"), table.Dim, table.Depth)
	if err != nil {
		return fmt.Errorf("%s: %w", table.Name, err)
	}
	return nil
}
