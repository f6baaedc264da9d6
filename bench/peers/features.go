package main

import (
	"context"
	"fmt"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/window"
)

var (
	leadLagShapes = []shape{{1000, 100, 2, 4}, {200, 250, 3, 4}, {5000, 20, 2, 3}}
	windowShapes  = []shape{{1, 20000, 3, 4}, {500, 60, 3, 3}}
)

const (
	leadLagRemark = "Every time includes the transform. A shape is that of the paths before it."
	windowRemark  = "A width and a stride count steps. Our time includes building the index of each path."
)

// A sliding lays windows of one width along a path, with a stride between their starts.
type sliding struct{ Width, Stride int }

// slidings are a short rolling window at every point, and a long one less often.
var slidings = []sliding{{20, 1}, {200, 10}}

func leadLagJobs(ctx context.Context, _ *comparison, w workload) ([]job, error) {
	return []job{tensorJob(w, func() ([]sigops.Tensor, error) {
		// pySigLib puts the lagging channels first.
		paths, err := augment.All(w.walks, augment.LagLead())
		if err != nil {
			return nil, err
		}
		return sigops.Signatures(ctx, paths, w.depth, sigops.BatchOptions{})
	})}, nil
}

func windowJobs(ctx context.Context, _ *comparison, w workload) ([]job, error) {
	var jobs []job
	for _, s := range slidingsWithin(w.points - 1) {
		j := tensorJob(w, func() ([]sigops.Tensor, error) { return w.windows(ctx, s) })
		j.variant = fmt.Sprintf("%d, %d", s.Width, s.Stride)
		j.sliding = s
		jobs = append(jobs, j)
	}
	return jobs, nil
}

// slidingsWithin returns those that fit a path of so many steps. If none does,
// the window is half of the path.
func slidingsWithin(steps int) []sliding {
	var fitting []sliding
	for _, s := range slidings {
		if s.Width <= steps {
			fitting = append(fitting, s)
		}
	}
	if fitting == nil {
		return []sliding{{Width: (steps + 1) / 2, Stride: 1}}
	}
	return fitting
}

// windows returns the signatures of the first walk's windows, then the second's, and so on.
func (w workload) windows(ctx context.Context, s sliding) ([]sigops.Tensor, error) {
	perWalk := (w.points-1-s.Width)/s.Stride + 1
	signatures := make([]sigops.Tensor, 0, w.paths*perWalk)
	for _, walk := range w.walks {
		index, err := window.New(ctx, walk, w.depth, window.Options{})
		if err != nil {
			return nil, err
		}
		windows, err := index.Sliding(ctx, float64(s.Width), float64(s.Stride))
		if err != nil {
			return nil, err
		}
		for _, one := range windows {
			signatures = append(signatures, one.Signature)
		}
	}
	return signatures, nil
}

// windowColumns also name the way that was fastest, as the peers have several.
var windowColumns = columns{
	first: shapeHeader + "; width, stride",
	last:  []string{"Values differ", "Fastest peer's way"},
	fields: func(r row, index int) []string {
		way := "none"
		if r.best[index] != nil {
			way = r.best[index].setting.Method
		}
		return append(differenceFields(r, index), way)
	},
}
