// Package screen rates how simple a path a signature has, by a fit of a few segments that
// costs a small share of a search. It serves to choose among readings of the same numbers
// those that are worth a search.
package screen

import (
	"math"
	"math/rand/v2"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/chart"
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

const (
	// The fit has this many segments, and takes the levels that have up to mostWords Lyndon
	// words. It takes leastDepth levels whatever their size, since the bases agree below that.
	segments, mostWords, leastDepth = 10, 100, 3
	// A start is perturbed by this many cosines, as a straight line may be a saddle of the cost.
	cosines, perturbation = 4, 0.02
	// A polyline of up to mostPolylineSegments is tried, and counts under exactMisfit.
	mostPolylineSegments, exactMisfit = 6, 1e-5
)

var (
	// penalty is that of the search's loose fit.
	penalty  = fit.Penalty{Weight: 0.01, Bend: 0.02, HuberScale: 10}
	settings = fit.Settings{MaxIterations: 15, MinGain: 0.02}
)

// A Rating is the outcome of a fit.
type Rating struct {
	// Cost is about the squared length of the path, if a path fits, and far more if none does.
	Cost float64
	// Length and Misfit are those of the path.
	Length, Misfit float64

	line    polyline.Line
	problem *fit.Problem
}

// Rate fits sig, which must be about balanced, from each start, and rates the best fit.
func Rate(sig sigops.Tensor, meter *fit.Meter, starts ...sigops.Path) Rating {
	problem := fit.NewProblem(chart.New(sig.Dim(), fittedDepth(sig)).Evaluator(), sig, meter)
	random := rand.New(rand.NewPCG(1, 2))
	best := Rating{Cost: math.Inf(1), Misfit: math.Inf(1)}
	for _, start := range starts {
		line := polyline.Of(start).Resample(segments).WithCosines(cosines, perturbation, random)
		result := problem.Solve(line, penalty, settings)
		cost := result.Cost / (penalty.Weight * penalty.Weight)
		if cost < best.Cost {
			best = Rating{cost, result.Length(), result.Misfit, result.Line, problem}
		}
	}
	return best
}

func fittedDepth(sig sigops.Tensor) int {
	words := 0.0
	for depth := 1; depth <= sig.Depth(); depth++ {
		words += algebra.LyndonWidth(sig.Dim(), depth)
		if depth > leastDepth && words > mostWords {
			return depth - 1
		}
	}
	return sig.Depth()
}

// HasPolyline reports whether a polyline with fewer unknowns than there are words fits too.
func (r Rating) HasPolyline() bool {
	if r.problem == nil {
		return false
	}
	most := min((r.problem.Words()-1)/r.line.Dim, mostPolylineSegments)
	line := r.line
	for line.Segments() > max(most, 1) {
		line, _ = line.Simplify()
	}
	return r.problem.Solve(line, fit.Penalty{}, settings).Misfit < exactMisfit
}
