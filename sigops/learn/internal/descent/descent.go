// Package descent runs gonum's L-BFGS on a function that gives its value and gradient together.
package descent

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/optimize"
)

const (
	// history is how many steps the estimate of the Hessian remembers.
	history = 10
	// The value has stopped falling if stallSteps steps lower it by less than a share of itself,
	// which by default is rounding.
	stallSteps, rounding = 10, 1e-15
)

// Limits end a descent.
type Limits struct {
	// Gradient is the largest entry of the gradient at which it has converged.
	Gradient float64
	// Stall is the share of the value by which ten steps must lower it, or it has converged.
	Stall float64
	// Evaluations is the most calls of the function.
	Evaluations int
}

// Minimise moves point downhill, and reports whether it converged within the limit on evaluations.
// The objective fills in the gradient at a point, and returns the value there.
func Minimise(
	ctx context.Context, objective func(gradient, point []float64) float64, point []float64, limits Limits,
) bool {
	// gonum asks for the value and the gradient at a point separately.
	var last []float64
	var value float64
	slope := make([]float64, len(point))
	evaluate := func(at []float64) float64 {
		if !slices.Equal(at, last) {
			last = append(last[:0], at...)
			value = objective(slope, at)
		}
		return value
	}
	problem := optimize.Problem{
		Func: evaluate,
		Grad: func(gradient, at []float64) {
			evaluate(at)
			copy(gradient, slope)
		},
		Status: func() (optimize.Status, error) { return optimize.NotTerminated, ctx.Err() },
	}
	settings := &optimize.Settings{
		GradientThreshold: limits.Gradient,
		FuncEvaluations:   limits.Evaluations,
		Converger:         &optimize.FunctionConverge{Relative: max(limits.Stall, rounding), Iterations: stallSteps},
	}
	// A line search fails where rounding hides any further descent. The best point so far then stands.
	start := evaluate(point)
	result, _ := optimize.Minimize(problem, point, settings, &optimize.LBFGS{Store: history})
	if result == nil {
		return false
	}
	if result.F < start {
		copy(point, result.X)
	}
	return result.Status != optimize.FunctionEvaluationLimit
}
