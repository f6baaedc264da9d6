package main

import (
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops"
)

var gradientShapes = []shape{{200, 100, 3, 5}, {32, 128, 4, 6}, {5000, 8, 3, 4}}

const gradientRemark = "Every time includes the forward pass. iisignature works in float32, and the others in float64."

// These are the differences between gradients that rounding explains, relative
// to the norm of one path's gradient.
const (
	gradientTolerance        = 1e-12
	float32GradientTolerance = 1e-5
)

func gradientJobs(ctx context.Context, _ *comparison, w workload) ([]job, error) {
	size, err := sigops.Size(w.dim, w.depth)
	if err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(3, 4))
	weights := make([]float64, w.paths*size)
	for i := range weights {
		weights[i] = random.NormFloat64()
	}
	byPath := slices.Collect(slices.Chunk(weights, size))
	compute := func() ([]*mat.Dense, error) {
		return sigops.Gradients(ctx, w.walks, w.depth, byPath, sigops.BatchOptions{})
	}
	check := func(s setting, theirs []float64) (agreement, error) {
		gradients, err := compute()
		if err != nil {
			return agreement{}, err
		}
		var ours [][]float64
		for _, gradient := range gradients {
			ours = append(ours, flatten(gradient))
		}
		found := agreement{difference: largestDifference(ours, theirs), float32: s.float32}
		if s.float32 {
			return found, found.within(float32GradientTolerance)
		}
		return found, found.within(gradientTolerance)
	}
	return []job{{workload: w, weights: weights, call: discarding(compute), check: check}}, nil
}

// flatten returns the values of a matrix, row after row.
func flatten(m mat.Matrix) []float64 { return mat.DenseCopyOf(m).RawMatrix().Data }
