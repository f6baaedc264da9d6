package learn

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/sigkernel"
)

// MMDOptions control [MMDTest]. The zero value suits paths in any units.
type MMDOptions struct {
	// Recipe gives the features, as for [Conformance]. The kernel is Gaussian in those, once they are
	// standardised, with the median distance between two paths as its width.
	Recipe Recipe
	// Kernel, if not nil, asks instead for that signature kernel of the paths as they are.
	// The statistic is then that of [sigkernel.MMD].
	Kernel *sigkernel.Options
	// Permutations is their number. The default is 999, so the least p-value is 0.001.
	Permutations int
	// Seed sets the permutations.
	Seed uint64
	// Workers is the most goroutines to use. Zero means GOMAXPROCS. The results do not depend on it.
	Workers int
	// Progress, if not nil, is told how much of the work is done.
	Progress sigops.Progress
}

// A Shift is the evidence that two samples of paths differ.
type Shift struct {
	// MMD is the unbiased estimate of the squared maximum mean discrepancy. It can be negative.
	MMD float64
	// PValue is the chance of so large an MMD if both samples come from one process.
	PValue float64
	// Permuted holds the MMD after each random reassignment of the paths to the samples.
	Permuted []float64
	// Recipe is that of the features, and Columns describes those that vary. Differences holds the
	// second sample's mean of each less the first's, in standard deviations. All are empty with a Kernel.
	Recipe      Recipe
	Columns     []Column
	Differences []float64
}

const defaultPermutations = 999

// MMDTest asks whether two samples of paths come from one process, by a permutation test on the
// maximum mean discrepancy (Gretton, Borgwardt, Rasch, Schölkopf and Smola, 2012).
//
// The kernel is made without regard to which sample a path is in, so the test is exact if the paths are
// independent. In an error, the paths of the second sample count on from those of the first.
func MMDTest(ctx context.Context, xs, ys []Track, options MMDOptions) (Shift, error) {
	permutations := cmp.Or(options.Permutations, defaultPermutations)
	if permutations < 0 {
		return Shift{}, fmt.Errorf("the number of permutations must be at least 1, not %d", permutations)
	}
	if min(len(xs), len(ys)) < 2 {
		return Shift{}, fmt.Errorf("each sample needs at least 2 paths, but they have %d and %d", len(xs), len(ys))
	}
	pooled := slices.Concat(xs, ys)
	size := float64(len(pooled))
	values := size*size + float64(permutations)
	if options.Kernel != nil {
		values += size * size // its Gram matrix is copied
	}
	err := limit.Check(values, "a test of %d paths with %d permutations", len(pooled), permutations)
	if err = cmp.Or(err, parallel.CheckWorkers(options.Workers)); err != nil {
		return Shift{}, err
	}
	const gramShare = 0.5 // of the progress bar
	var shift Shift
	gram, err := shift.gram(ctx, pooled, len(xs), options, stage(options.Progress, 0, gramShare))
	if err != nil {
		return Shift{}, err
	}
	err = shift.permute(ctx, gram, len(xs), permutations, options, stage(options.Progress, gramShare, 1))
	if err != nil {
		return Shift{}, err
	}
	return shift, nil
}

// inShares turns a report of shares into one of counts.
func inShares(report func(share float64)) sigops.Progress {
	return func(done, total int) { report(float64(done) / float64(total)) }
}

// gram returns the kernel between each two paths, of which the first sample has so many.
func (s *Shift) gram(
	ctx context.Context, pooled []Track, first int, options MMDOptions, report func(share float64),
) (*mat.Dense, error) {
	if options.Kernel != nil {
		if !options.Recipe.isZero() {
			return nil, errors.New("give either a Recipe or a Kernel, not both")
		}
		kernel := *options.Kernel
		kernel.Workers, kernel.Progress = cmp.Or(kernel.Workers, options.Workers), inShares(report)
		paths := make([]sigops.Path, len(pooled))
		for i, track := range pooled {
			paths[i] = track.Path
		}
		gram, err := sigkernel.Gram(ctx, paths, kernel)
		if err != nil {
			return nil, err
		}
		return mat.DenseCopyOf(gram), nil
	}
	batch := sigops.BatchOptions{Workers: options.Workers, Progress: inShares(report)}
	extractor, features, err := describe(ctx, pooled, options.Recipe, batch)
	if err != nil {
		return nil, err
	}
	all := upTo(len(pooled))
	scaler, err := newScaler(features, all)
	if err != nil {
		return nil, err
	}
	s.Recipe = extractor.Recipe()
	if len(scaler.Columns) == 0 {
		return mat.NewDense(len(all), len(all), nil), nil // no two paths differ
	}
	scores := scaler.apply(features, all)
	s.Columns = pick(extractor.Columns(), scaler.Columns)
	s.Differences = make([]float64, len(s.Columns))
	for i := range all {
		weight := 1 / float64(len(all)-first)
		if i < first {
			weight = -1 / float64(first)
		}
		floats.AddScaled(s.Differences, weight, scores.RawRowView(i))
	}
	return gaussianGram(ctx, scores, options)
}
