package adjoint

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// A Size is what a gradient needs, with the values that its caller holds beside it.
type Size struct {
	Shape  algebra.Shape
	Points int
	Beside float64
}

func (s Size) values() float64 { return gradientValues(s.Shape, s.Points) + s.Beside }

// A Batch is the gradients of some paths, which need a row of weights each.
type Batch struct {
	Paths, Rows, Workers int
	Progress             func(done, total int)
	// Measure is called for one path after another, before any work.
	Measure func(path int) (Size, error)
	// Prepare is called from several goroutines, for paths that Measure has passed.
	Prepare func(path int, shape algebra.Shape) (Job, error)
}

// A batchRun is a batch at work.
type batchRun struct {
	Batch
	sizes     []Size
	gradients []*mat.Dense

	mutex   sync.Mutex // guards what follows
	done    int
	failed  int // the first path that has failed, or the number of paths
	failure error
}

// Run returns each path's gradient. The error is that of ctx if it has ended, since no path
// is then at fault, and otherwise what blame makes of the first path to fail. A path past
// the memory limit fails before any work, and only as many workers are used as have room.
func (b Batch) Run(ctx context.Context, blame func(path int, err error) error) ([]*mat.Dense, error) {
	if b.Rows != b.Paths {
		return nil, fmt.Errorf("%d rows of weights were given for %d paths", b.Rows, b.Paths)
	}
	if err := parallel.CheckWorkers(b.Workers); err != nil {
		return nil, err
	}
	r := &batchRun{Batch: b, gradients: make([]*mat.Dense, b.Paths), failed: b.Paths}
	for path := range b.Paths {
		size, err := b.Measure(path)
		if err != nil {
			r.fail(path, err) // an earlier path may still fail first
			break
		}
		r.sizes = append(r.sizes, size)
		if !limit.Fits(size.values()) {
			return nil, blame(path, CheckGradient(size.Shape, size.Points, size.Beside))
		}
	}
	groups, most := r.groups()
	err := parallel.Each(ctx, len(groups), limit.Workers(b.Workers, 0, most), nil, func(group int) error {
		r.solve(ctx, groups[group])
		return nil
	})
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	if r.failure != nil {
		return nil, blame(r.failed, r.failure)
	}
	return r.gradients, nil
}

// groups puts paths of like lengths together, longest first, which balances the workers.
// It also returns the most values that a group holds.
func (r *batchRun) groups() (groups [][]int, most float64) {
	order := make([]int, len(r.sizes))
	for path := range order {
		order[path] = path
	}
	slices.SortFunc(order, func(i, j int) int {
		return cmp.Or(r.sizes[j].Shape.Dim-r.sizes[i].Shape.Dim, r.sizes[j].Points-r.sizes[i].Points)
	})
	for len(order) > 0 {
		first := r.sizes[order[0]]
		count := 1
		for count < min(lanes, len(order)) && r.sizes[order[count]].Shape.Dim == first.Shape.Dim {
			count++
		}
		if suitsLanes(first.Shape, first.Points, count) {
			most = max(most, lanes*first.values())
		} else {
			count = 1
			most = max(most, first.values())
		}
		groups = append(groups, order[:count])
		order = order[count:]
	}
	return groups, most
}

// solve finds the gradients of a group, but for paths that come after one that has failed.
func (r *batchRun) solve(ctx context.Context, group []int) {
	r.mutex.Lock()
	failed := r.failed
	r.mutex.Unlock()
	jobs, paths := make([]Job, 0, lanes), make([]int, 0, lanes)
	for _, path := range group {
		if path > failed {
			continue
		}
		job, err := r.Prepare(path, r.sizes[path].Shape)
		if err != nil {
			r.fail(path, err)
			continue
		}
		jobs, paths = append(jobs, job), append(paths, path)
	}
	if len(jobs) == 0 {
		return
	}
	gradients := signatureGradients(ctx, jobs)
	if ctx.Err() != nil {
		return
	}
	for i, path := range paths {
		var err error
		r.gradients[path], err = jobs[i].result(gradients[i])
		if err != nil {
			r.fail(path, err)
			continue
		}
		r.report()
	}
}

func (r *batchRun) fail(path int, err error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if path < r.failed {
		r.failed, r.failure = path, err
	}
}

func (r *batchRun) report() {
	if r.Progress == nil {
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.done++
	r.Progress(r.done, r.Paths)
}
