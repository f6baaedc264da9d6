package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops/sigkernel"
)

// kernelShapes have no depth, as the kernel is untruncated.
var kernelShapes = []shape{{40, 100, 3, 0}, {100, 20, 8, 0}}

// kernelPrecisions are the rows of each shape: the largest error that any side
// may have, and the options that ask us for it. The first is what rounding allows.
var kernelPrecisions = []struct {
	allowed float64
	options sigkernel.Options
}{
	{1e-14, sigkernel.Options{}},
	{1e-9, sigkernel.Options{Tolerance: 1e-9}},
}

// referenceSetting gives the kernel that errors are measured against. Its order
// is above any that is timed.
var referenceSetting = setting{Method: "polynomial", Order: 24}

// kernelBatches are the limits on a peer's batch that are tried. Zero is no limit.
var kernelBatches = []int{0, 32, 8}

var kernelRemark = fmt.Sprintf("An error is the largest of any entry k, relative to max(1, |k|), against "+
	"pySigLib's polynomial solver at order %d, whose own rounding thus counts against us and not against pySigLib. "+
	"A peer has the lowest order that meets the row's precision.", referenceSetting.Order)

func kernelJobs(ctx context.Context, c *comparison, w workload) ([]job, error) {
	// A kernel grows exponentially with the extent, so that is made about 1 in all
	// channels together, as sigkernel advises.
	w, err := w.scaled(1 / math.Sqrt(float64(w.dim)))
	if err != nil {
		return nil, err
	}
	w.depth = 0
	reference, err := c.referenceKernel(w)
	if err != nil {
		return nil, fmt.Errorf("the reference kernel: %w", err)
	}
	var jobs []job
	for _, precision := range kernelPrecisions {
		jobs = append(jobs, kernelJob(ctx, w, precision.options, reference, precision.allowed))
	}
	return jobs, nil
}

// referenceKernel returns the flat Gram matrix, or nil if no peer can give it.
func (c *comparison) referenceKernel(w workload) ([]float64, error) {
	for _, p := range c.peers {
		if p.missing != nil || p.settings[kernelWork] == nil {
			continue
		}
		t, err := c.writeTask(kernelWork, job{workload: w})
		if err != nil {
			return nil, err
		}
		who := &candidate{peer: p, task: t, setting: referenceSetting}
		values, _, err := c.evaluate(who, request{Threads: 1}, prepareLimit)
		return values, err
	}
	return nil, nil
}

func kernelJob(ctx context.Context, w workload, options sigkernel.Options, reference []float64, allowed float64) job {
	compute := func() (*mat.SymDense, error) { return sigkernel.Gram(ctx, w.walks, options) }
	judge := func(values []float64) (agreement, error) {
		found := agreement{difference: kernelError(values, reference)}
		return found, found.within(allowed)
	}
	j := job{
		workload:   w,
		variant:    fmt.Sprintf("%.0e", allowed),
		call:       discarding(compute),
		check:      func(_ setting, theirs []float64) (agreement, error) { return judge(theirs) },
		choose:     chooseKernelSettings,
		ourSetting: "default",
	}
	if options.Tolerance > 0 {
		j.ourSetting = fmt.Sprintf("tolerance %.0e", options.Tolerance)
	}
	if reference != nil {
		j.checkOurs = func() (agreement, error) {
			gram, err := compute()
			if err != nil {
				return agreement{}, err
			}
			return judge(flatten(gram))
		}
	}
	return j
}

// kernelError returns the largest error of any entry k, relative to max(1, |k|).
// It is infinite if the lengths differ or a value is NaN.
func kernelError(values, reference []float64) float64 {
	if len(values) != len(reference) {
		return math.Inf(1)
	}
	largest := 0.0
	for i, k := range reference {
		largest = max(largest, math.Abs(values[i]-k)/max(1, math.Abs(k)))
	}
	if math.IsNaN(largest) {
		return math.Inf(1)
	}
	return largest
}

// chooseKernelSettings returns each method at its lowest order that is precise
// enough, in every way of sharing out the work. If there is none, the error is
// the first method's.
func chooseKernelSettings(methods []setting, try trial) ([]setting, error) {
	var chosen []setting
	var firstMiss error
	fastest := math.Inf(1)
	for _, method := range methods {
		s, seconds, err := lowestOrder(method, try, slowestRetimed*fastest)
		if errors.Is(err, errDisagrees) || errors.Is(err, errTooSlow) {
			firstMiss = cmp.Or(firstMiss, err)
			continue
		}
		if err != nil {
			return nil, err
		}
		fastest = min(fastest, seconds)
		for _, batch := range kernelBatches {
			s.Batch = batch
			// PyTorch's threads share out the inner products, but can also get in the solver's way.
			for _, serial := range []bool{false, true} {
				s.SerialTorch = serial
				chosen = append(chosen, s)
			}
		}
	}
	if chosen == nil {
		return nil, firstMiss
	}
	return chosen, nil
}

// lowestOrder raises a method's order until its values pass. Higher orders only
// cost more, so it gives up at one that takes over slowest seconds.
func lowestOrder(s setting, try trial, slowest float64) (setting, float64, error) {
	for {
		seconds, err := try(s)
		if !errors.Is(err, errDisagrees) || s.Order >= s.highestOrder || seconds > slowest {
			return s, seconds, err
		}
		s.Order++
	}
}

// precisionColumns show that the two sides are equally precise, and how.
var precisionColumns = columns{
	first: "Paths, points, dimension; precision",
	last:  []string{"sigbook's setting", "Its error", "Peer's setting", "Its error"},
	fields: func(r row, index int) []string {
		ours := "unchecked"
		if r.ourCheck != nil {
			ours = fmt.Sprintf("%.1e", r.ourCheck.difference)
		}
		best := r.best[index]
		if best == nil {
			return []string{r.ourSetting, ours, "none", "unchecked"}
		}
		described := fmt.Sprintf("%s, order %d", best.setting.Method, best.setting.Order)
		if best.setting.Batch > 0 {
			described += fmt.Sprintf(", batch %d", best.setting.Batch)
		}
		if best.setting.SerialTorch && threadCounts[index] > 1 {
			described += ", serial PyTorch"
		}
		return []string{r.ourSetting, ours, described, fmt.Sprintf("%.1e", best.difference)}
	},
}
