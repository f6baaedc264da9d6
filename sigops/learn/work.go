package learn

import "math"

// Work is estimated beforehand, in units of about a nanosecond of one core of a recent x86-64 processor.
// It is never timed, so that results do not depend on the machine's speed.
const (
	// searchWork is the most for the whole search.
	searchWork = 18e9
	// nestedWork ends a nested cross-validation, after the fold that reaches it.
	nestedWork = 12e9
	// voterWork is the most for fitting one voter to the whole training set.
	voterWork = 3e9
	// mostValues and mostColumns bound a table of features, and so the memory.
	mostValues, mostColumns = 8e6, 8000
	// The limits for a voter hold for up to so many paths. Past that, they grow in proportion.
	mostPlannedPaths = 20_000
)

// The work of each kind of step.
const (
	perPiece     = 2000 // cutting and augmenting a window
	perPoint     = 30   // a channel of one of its points
	perWordStep  = 0.25 // a word of a signature, along a segment
	perValue     = 6    // writing or standardising a feature
	perProduct   = 0.08 // a multiply-add in a product of matrices
	perFactor    = 0.5  // one in a Cholesky factorisation
	perPass      = 0.12 // one in an iterative fit
	perParameter = 30   // L-BFGS, for a parameter in a pass
	perDraw      = 6    // a case, for a column that a node of a tree compares
	perLogit     = 25   // an exponential
)

// A problem is the size of a fit.
type problem struct{ paths, columns, outputs float64 }

// extractionWork is that of the features of some paths, with that mean number of points and dim channels.
func extractionWork(recipe Recipe, paths, points float64, dim int) float64 {
	spans, _ := recipe.Windows.spans()
	words := recipe.wordCount(dim)
	work := 0.0
	for _, window := range spans {
		parts, size := recipe.layout(2+points*(window.to-window.from), dim)
		work += float64(parts)*(perPiece+perPoint*size.Points*size.Dim) + words*(perValue+perWordStep*size.Points)
	}
	return paths * work
}

// work is that of a fit, for the number of passes over the features that is usual at each penalty.
func (f fitting) work(size problem, y targets) float64 {
	const usualPasses = 100
	n, p, k := size.paths, size.columns, size.outputs
	side := min(n, p)
	penalties := float64(len(f.penalties))
	gram := perProduct * n * p * side / 2
	factor := perFactor * side * side * side / 6
	work := 2 * perValue * n * p
	switch f.method {
	case Ridge:
		work += gram + penalties*(factor+k*side*side+perProduct*k*n*p)
	case Lasso:
		work += penalties * usualPasses * 2 * perPass * k * n * p
	case Logistic:
		if p > n {
			work += gram + factor
		}
		work += penalties * usualPasses * k * (2*perPass*n*side + perParameter*side + perLogit*n)
	case Trees:
		// Each case passes about log₂ n nodes.
		perTree := float64(drawCount(int(p), y)) * n * perDraw * math.Log2(n+1)
		work += float64(f.effort.treeCount(int(n)+1)) * perTree
	}
	return work
}

// scoringWork is that of calibrating and scoring the held-out predictions at each penalty.
func (f fitting) scoringWork(size problem) float64 {
	const logitsPerOutput = 24 // an exponential for each factor that calibrate tries
	return float64(len(f.penalties)) * size.paths * size.outputs * logitsPerOutput * perLogit
}
