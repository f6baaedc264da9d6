package search

import (
	"math"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/chart"
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
)

// lyndonWords counts those up to a depth.
func lyndonWords(dim, depth int) (words float64) {
	for level := 1; level <= depth; level++ {
		words += algebra.LyndonWidth(dim, level)
	}
	return words
}

// depthWithin returns the greatest depth of sig that has at most that many Lyndon
// words. It takes the first two levels whatever their size.
func depthWithin(sig sigops.Tensor, words float64) int {
	depth := min(2, sig.Depth())
	for depth < sig.Depth() && lyndonWords(sig.Dim(), depth+1) <= words {
		depth++
	}
	return depth
}

// Depth returns how many levels of sig a search can take in.
func Depth(sig sigops.Tensor) int { return depthWithin(sig, maxWords) }

// Memory returns about how many values a search for sig may hold at once.
func Memory(sig sigops.Tensor) float64 {
	words := min(lyndonWords(sig.Dim(), Depth(sig)), maxWords)
	return heldJacobians * words * min(maxUnknowns(words), float64(maxSegments*sig.Dim()))
}

// tooWide reports whether even two levels have too many words to fit.
func (s *Search) tooWide() bool { return lyndonWords(s.sig.Dim(), min(2, s.sig.Depth())) > maxWords }

// maxUnknowns returns how many keep the dual or the primal equations within iterationWork.
func maxUnknowns(words float64) float64 {
	return max(2*iterationWork/(words*words), math.Sqrt(2*iterationWork/words))
}

// segments returns the count wanted, or as many as can be afforded, but at least two.
func (s *Search) segments(problem *fit.Problem, wanted int) int {
	return max(min(wanted, int(maxUnknowns(float64(problem.Words())))/s.sig.Dim()), 2)
}

// lyndonProblem fits the Lyndon words up to a depth, which fix all the others.
func (s *Search) lyndonProblem(depth int) *fit.Problem {
	return s.problem(chart.Borrow(s.sig.Dim(), depth))
}

// problem returns one that lasts until release is called.
func (s *Search) problem(words *chart.Evaluator) *fit.Problem {
	problem := fit.NewProblem(words, s.sig, s.meter)
	s.problems = append(s.problems, problem)
	return problem
}

// firstProblem has the levels in which the path's shape is sought.
func (s *Search) firstProblem() *fit.Problem {
	return s.lyndonProblem(max(depthWithin(s.sig, firstWords), min(firstDepth, Depth(s.sig))))
}

// noisyProblem fits every word, since those of a noisy tensor are not fixed by its
// Lyndon words. If two levels have too many, it makes do with the Lyndon words.
func (s *Search) noisyProblem() *fit.Problem {
	depth := noisyDepth(s.sig)
	if depth == 1 {
		return s.lyndonProblem(min(2, s.sig.Depth()))
	}
	return s.problem(chart.Full(s.sig.Dim(), depth).Evaluator())
}

// noisyDepth returns the greatest depth of sig that has at most noisyWords words, or 1.
func noisyDepth(sig sigops.Tensor) int {
	depth := 1
	for depth < sig.Depth() && algebra.NewShape(sig.Dim(), depth+1).Size()-1 <= noisyWords {
		depth++
	}
	return depth
}

// Depth returns how many levels this search can fit, which is fewer if they are noisy.
func (s *Search) Depth() int {
	if s.noise > HighNoise {
		return max(noisyDepth(s.sig), min(2, s.sig.Depth()))
	}
	return Depth(s.sig)
}
