package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/lie"
)

var signatureShapes = []shape{
	{32, 128, 4, 7}, {1000, 100, 2, 10}, {1000, 100, 3, 5}, {100, 1000, 8, 4},
	{1, 1000, 2, 16}, {1, 300, 2, 3}, {1, 1000000, 3, 4}, {2000, 41, 4, 4}, {5000, 2, 4, 5},
}

const (
	// signatureTolerance is the difference between signatures that rounding explains.
	signatureTolerance = 1e-12
	// A logarithm cancels more digits with each level, in every library. Its
	// tolerance is logTolerance·logGrowth^depth, if that is the larger.
	logTolerance, logGrowth = 1e-14, 4
	// closerBy is how many times more closely our brackets must give the signature
	// back than a peer's, for a difference to count as the peer's.
	closerBy = 10
	// bchWords is the most top-level words at which a Baker-Campbell-Hausdorff
	// formula is tried. Its size explodes with the depth.
	bchWords = 5000
)

func (w workload) signatures(ctx context.Context) ([]sigops.Tensor, error) {
	return sigops.Signatures(ctx, w.walks, w.depth, sigops.BatchOptions{})
}

func signatureJobs(ctx context.Context, _ *comparison, w workload) ([]job, error) {
	return []job{tensorJob(w, func() ([]sigops.Tensor, error) { return w.signatures(ctx) })}, nil
}

// tensorJob is a job whose results are signatures.
func tensorJob(w workload, compute func() ([]sigops.Tensor, error)) job {
	return job{
		workload: w,
		call:     discarding(compute),
		check: func(_ setting, theirs []float64) (agreement, error) {
			ours, err := compute()
			if err != nil {
				return agreement{}, err
			}
			found := agreement{difference: largestDifference(levels(ours), theirs)}
			return found, found.within(signatureTolerance)
		},
	}
}

// logJobs makes the jobs of log-signatures in one basis.
func logJobs(basis lie.Basis) jobMaker {
	return func(ctx context.Context, _ *comparison, w workload) ([]job, error) {
		tooLarge := math.Pow(float64(w.dim), float64(w.depth)) > bchWords
		return []job{{
			workload: w,
			call: discarding(func() ([]lie.LogSignature, error) {
				return lie.FromPaths(ctx, w.walks, w.depth, basis, sigops.BatchOptions{})
			}),
			check: func(s setting, theirs []float64) (agreement, error) {
				return w.checkLogs(ctx, cmp.Or(s.checkIn, basis), theirs)
			},
			choose: func(settings []setting, _ trial) ([]setting, error) {
				return slices.DeleteFunc(slices.Clone(settings), func(s setting) bool { return s.bch && tooLarge }), nil
			},
		}}, nil
	}
}

// checkLogs compares a peer's flat log-signatures with ours.
func (w workload) checkLogs(ctx context.Context, basis lie.Basis, theirs []float64) (agreement, error) {
	logs, err := lie.FromPaths(ctx, w.walks, w.depth, basis, sigops.BatchOptions{})
	if err != nil {
		return agreement{}, err
	}
	signatures, err := w.signatures(ctx)
	if err != nil {
		return agreement{}, err
	}
	ours := levels(logs)
	scales := ours
	if w.points == 2 {
		// The logarithm of a straight line is zero above level 1, and so gives no scale.
		scales = levels(signatures)
	}
	found := agreement{difference: largestDifferenceBeside(scales, ours, theirs)}
	allowed := max(signatureTolerance, logTolerance*math.Pow(logGrowth, float64(w.depth)))
	disagreement := found.within(allowed)
	if disagreement == nil || basis != lie.Lyndon || math.IsInf(found.difference, 1) {
		return found, disagreement
	}
	// Solving for brackets can lose every digit. The accurate result is the one
	// whose exponential gives the signature back.
	ourError := roundTrip(signatures, slices.Concat(ours...))
	theirError := roundTrip(signatures, theirs)
	if ourError > allowed || closerBy*ourError >= theirError {
		return found, disagreement
	}
	found.note = fmt.Sprintf("loses digits: turned back into a signature, its result is off %s, and ours %s",
		offBy(theirError), offBy(ourError))
	return found, nil
}

// roundTrip returns how far the exponentials of flat Lyndon brackets are from the signatures.
func roundTrip(signatures []sigops.Tensor, brackets []float64) float64 {
	var flat []float64
	size := len(brackets) / len(signatures)
	for i, signature := range signatures {
		l, err := lie.New(signature.Dim(), signature.Depth(), lie.Lyndon, brackets[i*size:][:size])
		if err == nil {
			signature, err = l.Signature()
		}
		if err != nil {
			return math.Inf(1)
		}
		flat = append(flat, signature.Flat()...)
	}
	return largestDifference(levels(signatures), flat)
}

// A result is a signature or a log-signature.
type result interface {
	Depth() int
	Level(level int) []float64
}

// levels lists every level of every result, in the order of the flat values.
func levels[R result](results []R) [][]float64 {
	var all [][]float64
	for _, r := range results {
		for level := 1; level <= r.Depth(); level++ {
			all = append(all, r.Level(level))
		}
	}
	return all
}
