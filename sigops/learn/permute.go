package learn

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/learn/internal/linear"
)

// permute fills in the statistic, and its rank among those of random permutations. It changes gram.
func (s *Shift) permute(
	ctx context.Context, gram *mat.Dense, first, permutations int, options MMDOptions, report func(share float64),
) error {
	const atOnce = 128 // permutations in one product
	size, _ := gram.Dims()
	totals := make([]float64, size)
	for i := range size {
		gram.Set(i, i, 0) // which makes the estimate unbiased
		totals[i] = floats.Sum(gram.RawRowView(i))
	}
	// The statistic 0 is that of the samples as they are.
	statistics := make([]float64, 1+permutations)
	jobs := (len(statistics) + atOnce - 1) / atOnce
	err := parallel.Each(ctx, jobs, options.Workers, inShares(report), func(job int) error {
		some := statistics[job*atOnce : min((job+1)*atOnce, len(statistics))]
		random := seeded(options.Seed, permutationStream+uint64(job))
		members := mat.NewDense(len(some), size, nil)
		for i := range some {
			order := random.Perm(size)
			if job == 0 && i == 0 {
				order = upTo(size)
			}
			for _, path := range order[:first] {
				members.Set(i, path, 1)
			}
		}
		sums := linear.Product(members, gram)
		for i := range some {
			some[i] = unbiasedMMD(members.RawRowView(i), sums.RawRowView(i), totals, first)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if algebra.FirstNonFinite(statistics) >= 0 {
		return errors.New("the kernel is too large to add up: scale the paths down")
	}
	// A permutation that only reorders a sample ties with the statistic, up to rounding.
	tie := rounding * mat.Norm(gram, math.Inf(1)) / float64(size)
	s.MMD, s.Permuted = statistics[0], statistics[1:]
	asLarge := floats.Count(func(statistic float64) bool { return statistic >= s.MMD-tie }, statistics)
	s.PValue = float64(asLarge) / float64(len(statistics))
	return nil
}

// unbiasedMMD takes which paths are in the first sample, as ones, with each path's sum of the kernel
// over that sample and over both.
func unbiasedMMD(members, sums, totals []float64, first int) float64 {
	m, n := float64(first), float64(len(members)-first)
	withinFirst := floats.Dot(members, sums)
	across := floats.Dot(members, totals) - withinFirst
	withinSecond := floats.Sum(totals) - withinFirst - 2*across
	return withinFirst/(m*(m-1)) + withinSecond/(n*(n-1)) - 2*across/(m*n)
}
