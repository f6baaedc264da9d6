package main

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

// A score is how one method did on one path.
type score struct {
	// refused says that the method does not apply, and the rest are then empty.
	refused, matched bool
	// distance is the reconstruction error, and vertex the furthest that a vertex
	// is from its own, on the same scale, or +Inf if their counts differ.
	distance, vertex float64
	// uncertainty is the result's own estimate of distance, and doubtful its verdict on that.
	uncertainty float64
	doubtful    bool
	// ratio is a series' RMS error over that of the best polynomial of degree
	// depth − 2, or +Inf if its time does not increase.
	ratio   float64
	elapsed time.Duration
}

func (c trial) measure(ctx context.Context, method invert.Method) ([]score, error) {
	options := invert.Options{Method: method}
	if method == invert.Auto || method == invert.Refine {
		options.Segments = c.segments
	}
	scores := make([]score, len(c.paths))
	for i, sample := range c.paths {
		var err error
		if scores[i], err = c.score(ctx, sample, options); err != nil {
			return nil, err
		}
	}
	return scores, nil
}

func (c trial) score(ctx context.Context, s sample, options invert.Options) (score, error) {
	scales := slices.Repeat([]float64{cmp.Or(c.scale, 1)}, s.path.Dim())
	scales[0] *= cmp.Or(c.stretch, 1)
	sig, err := c.signature(ctx, s, mat.NewDiagDense(len(scales), scales))
	if err != nil {
		return score{}, err
	}
	began := processorTime()
	result, err := invert.Invert(ctx, sig, options)
	elapsed := processorTime() - began
	if err != nil {
		return score{refused: true}, ctx.Err()
	}
	for channel, scale := range scales {
		scales[channel] = 1 / scale
	}
	back, err := result.Path.Transform(mat.NewDiagDense(len(scales), scales))
	if err != nil {
		return score{}, err
	}
	scored, err := c.compare(s, back)
	scored.matched = result.Verdict == invert.Matched
	scored.uncertainty = result.Uncertainty
	scored.doubtful = result.Doubtful()
	scored.elapsed = elapsed
	return scored, err
}

func (c trial) compare(s sample, back sigops.Path) (score, error) {
	original, err := s.path.StartAt()
	if err != nil {
		return score{}, err
	}
	result := score{vertex: math.Inf(1)}
	if result.distance, err = sigops.ReconstructionError(original, back); err != nil {
		return score{}, err
	}
	if back.Len() == original.Len() {
		result.vertex = 0
		for i := 1; i < back.Len() && result.distance > 0; i++ {
			gap := floats.Distance(back.Point(i), original.Point(i), 2)
			result.vertex = max(result.vertex, gap/original.Diagonal())
		}
	}
	if c.series {
		result.ratio, err = againstPolynomial(original, back, max(s.depth-2, 0))
	}
	return result, err
}

// againstPolynomial compares two series at the times of the original, which are
// in the last channel and run from 0 to 1.
func againstPolynomial(original, back sigops.Path, degree int) (float64, error) {
	last := original.Dim() - 1
	times, backTimes := original.Channel(last), back.Channel(last)
	repeats := len(slices.Compact(slices.Clone(backTimes))) < len(backTimes)
	if len(backTimes) < 2 || !slices.IsSorted(backTimes) || repeats {
		return math.Inf(1), nil
	}
	basis := mat.NewDense(len(times), min(degree+1, len(times)), nil)
	chebyshev := func(i, j int, _ float64) float64 { return math.Cos(float64(j) * math.Acos(2*times[i]-1)) }
	basis.Apply(chebyshev, basis)
	var ours, theirs float64
	for c := range last {
		var series interp.PiecewiseLinear
		var coefficients, polynomial mat.VecDense
		values := original.Channel(c)
		if err := series.Fit(backTimes, back.Channel(c)); err != nil {
			return 0, err
		}
		if err := coefficients.SolveVec(basis, mat.NewVecDense(len(values), values)); err != nil {
			return 0, err
		}
		polynomial.MulVec(basis, &coefficients)
		for i, value := range values {
			ours = math.Hypot(ours, series.Predict(times[i])-value)
			theirs = math.Hypot(theirs, polynomial.AtVec(i)-value)
		}
	}
	return ours / theirs, nil
}
