package learn

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/sigops"
)

// ConformanceOptions control [Conformance]. The zero value flags about 1 in 20 ordinary paths.
type ConformanceOptions struct {
	// Recipe gives the features. Whatever it leaves zero is set by the size of the reference set.
	Recipe Recipe
	// FalseAlarms is the share of paths like the reference set's that may be flagged. The default is 0.05.
	FalseAlarms float64
	// Seed sets the folds that calibrate the threshold.
	Seed uint64
	// Workers is the most goroutines to use. Zero means GOMAXPROCS. The results do not depend on it.
	Workers int
	// Progress, if not nil, is told how much of the work is done.
	Progress sigops.Progress
}

// Anomalies say how far some paths are from a reference set.
type Anomalies struct {
	// Scores holds each path's conformance: the Mahalanobis distance from its features to the
	// nearest of the reference set's. Nearest holds the index of that reference path.
	Scores  []float64
	Nearest []int
	// PValues holds the chance that a path like the reference set's scores as high.
	PValues []float64
	// Flagged says whether each score is above the Threshold.
	Flagged   []bool
	Threshold float64
	// FalseAlarms is the share of paths like the reference set's that the threshold is to flag.
	FalseAlarms float64
	// Calibration holds the score of each reference path, against the folds that it is not in.
	Calibration []float64
	// Recipe is that of the features.
	Recipe Recipe
	// Warnings say if the reference set is too small for the share of false alarms that was asked for.
	Warnings []string
}

const (
	defaultFalseAlarms = 0.05
	// calibrationFolds is large, so that a fold's reference set is nearly the whole.
	calibrationFolds = 20
	// fewestReferences leaves two paths, and so a variance, when one is held out.
	fewestReferences = 3
)

// Conformance scores paths against a reference set of ordinary ones, and flags those that are far from it.
//
// The score is that of Cochrane, Foster, Lyons and Perez Arribas, "Anomaly detection on streamed data", on
// the m-th roots of level m. The threshold is a quantile of the reference paths' own scores, each against
// the others, as in cross-conformal prediction.
func Conformance(ctx context.Context, reference, tracks []Track, options ConformanceOptions) (Anomalies, error) {
	a := Anomalies{FalseAlarms: cmp.Or(options.FalseAlarms, defaultFalseAlarms)}
	if !(a.FalseAlarms > 0 && a.FalseAlarms < 1) {
		return Anomalies{}, fmt.Errorf("the share of false alarms must lie between 0 and 1, not %v", a.FalseAlarms)
	}
	if len(reference) < fewestReferences {
		return Anomalies{}, fmt.Errorf("the reference set needs at least %d paths, but has %d",
			fewestReferences, len(reference))
	}
	if err := parallel.CheckWorkers(options.Workers); err != nil {
		return Anomalies{}, err
	}
	batch := sigops.BatchOptions{Workers: options.Workers}
	extractor, known, err := describe(ctx, reference, options.Recipe, batch)
	if err != nil {
		return Anomalies{}, fmt.Errorf("the reference set: %w", err)
	}
	a.Recipe = extractor.Recipe()
	features, err := extractor.Extract(ctx, tracks, batch)
	if err != nil {
		return Anomalies{}, err
	}
	takeRoots(known, extractor.Columns())
	takeRoots(features, extractor.Columns())
	if err := a.score(ctx, known, features, options); err != nil {
		return Anomalies{}, err
	}
	a.flag()
	return a, nil
}

// takeRoots replaces each feature of level m by its signed m-th root, which grows in proportion to the path.
// Otherwise the high levels of a quiet path are all near 0, in the middle of any reference set.
func takeRoots(features *mat.Dense, columns []Column) {
	features.Apply(func(_, j int, value float64) float64 {
		return math.Copysign(math.Pow(math.Abs(value), 1/float64(columns[j].Level)), value)
	}, features)
}

// score fills in the scores of the features, and those of the known ones by folds.
func (a *Anomalies) score(ctx context.Context, known, features *mat.Dense, options ConformanceOptions) error {
	references, columns := known.Dims()
	paths, _ := features.Dims()
	each := corpusValues(references, columns)
	if err := limit.Check(each, "the covariance of %d features of %d paths", columns, references); err != nil {
		return err
	}
	folds := min(calibrationFolds, references)
	order := seeded(options.Seed, foldStream).Perm(references)
	a.Calibration = make([]float64, references)
	workers := limit.Workers(options.Workers, 0, each)
	// The first job scores the paths, and each other one a fold.
	return parallel.Each(ctx, 1+folds, workers, options.Progress, func(job int) error {
		var heldOut []int
		rest := upTo(references)
		if job > 0 {
			first, end := (job-1)*references/folds, job*references/folds
			heldOut, rest = order[first:end], slices.Concat(order[:first], order[end:])
		}
		c, err := newCorpus(ctx, known, rest)
		if err != nil {
			return err
		}
		if job == 0 {
			a.Scores, a.Nearest, err = c.nearest(ctx, features, upTo(paths))
			return err
		}
		scores, _, err := c.nearest(ctx, known, heldOut)
		for i, score := range scores {
			a.Calibration[heldOut[i]] = score
		}
		return err
	})
}

// flag sets the threshold, so that a path is flagged if its conformal p-value is within the share of false alarms.
func (a *Anomalies) flag() {
	sorted := slices.Sorted(slices.Values(a.Calibration))
	count := len(sorted)
	// A new path is as likely to take any of the count+1 ranks.
	ranksFlagged := min(int(a.FalseAlarms*float64(count+1)+rounding), count)
	if ranksFlagged == 0 {
		a.Warnings = []string{fmt.Sprintf("a share of %g false alarms needs %.0f reference paths: "+
			"with %s, the least is %.2g", a.FalseAlarms, math.Ceil(1/a.FalseAlarms-1-rounding),
			prose.Count(count, "path"), 1/float64(count+1))}
		ranksFlagged, a.FalseAlarms = 1, 1/float64(count+1)
	}
	a.Threshold = sorted[count-ranksFlagged]
	for _, score := range a.Scores {
		asHigh := count - sort.SearchFloat64s(sorted, score)
		a.PValues = append(a.PValues, float64(asHigh+1)/float64(count+1))
		a.Flagged = append(a.Flagged, score > a.Threshold)
	}
}
