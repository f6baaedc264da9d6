package learn

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/learn/internal/forest"
	"github.com/sigbook/sigbook/sigops/learn/internal/linear"
)

// A fitted is one method's model of standardised features. It has either of its parts.
type fitted struct {
	Linear *linear.Model  `json:"linear,omitempty"`
	Forest *forest.Forest `json:"forest,omitempty"`
}

func (f fitted) predict(scores *mat.Dense) *mat.Dense {
	if f.Forest != nil {
		return f.Forest.Predict(scores)
	}
	return f.Linear.Predict(scores)
}

func (f fitted) limited() bool { return f.Linear != nil && f.Linear.Limited }

// An effort says how thoroughly to fit.
type effort struct {
	limits linear.Limits
	// trees is the most of them, and pathsInTrees the most paths that they take together.
	trees, pathsInTrees int
}

var (
	// searchEffort is for the folds, where fits are many and are only compared. Its tolerance is scikit-learn's.
	searchEffort = effort{linear.Limits{Tolerance: 1e-4, Passes: 100}, 100, 50_000}
	// finalEffort is for the voters.
	finalEffort = effort{linear.Limits{Tolerance: 1e-4, Passes: 1000}, 300, 1_000_000}
	// exactEffort is for a caller who asks for one fit.
	exactEffort = effort{linear.Limits{Tolerance: 1e-10, Passes: 20_000}, 300, 1_000_000}
)

// treeCount has fewer trees for many paths, as each then takes longer and is more accurate.
func (e effort) treeCount(paths int) int {
	const fewestTrees = 40
	return min(max(e.pathsInTrees/paths, fewestTrees), e.trees)
}

// drawCount is how many columns a node of a tree compares: as Geurts and others advise, the
// square root of their number for classes, and all of them for numbers, though only up to a limit.
func drawCount(columns int, y targets) int {
	const mostForNumbers = 100
	draws := int(math.Sqrt(float64(columns)))
	if y.classes == nil {
		draws = max(draws, min(columns, mostForNumbers))
	}
	return max(draws, 1)
}

// A fitting is a request to fit one method at each of its penalties, from the strongest down.
type fitting struct {
	method    Method
	penalties []float64
	effort    effort
	seed      uint64
	batch     sigops.BatchOptions
}

// penaltyGrid returns the penalties that are tried for a method. Those of the squared norm
// grow with the number of columns, as the eigenvalues of XᵀX do.
func penaltyGrid(method Method, columns float64, y targets) []float64 {
	switch method {
	case Ridge:
		return []float64{columns, columns / 10, columns / 100, columns / 1e3, columns / 1e4, columns / 1e6}
	case Logistic:
		return []float64{columns / 100, columns / 1e3, columns / 1e4}
	case Lasso:
		unit := 1.0
		if y.classes == nil {
			unit = y.deviation()
		}
		return []float64{unit / 10, unit / 30, unit / 100, unit / 300, unit / 1000}
	}
	return []float64{0}
}

// run fits standardised features, and returns a model for each penalty.
func (f fitting) run(ctx context.Context, scores *mat.Dense, y targets) ([]fitted, error) {
	var models []linear.Model
	var err error
	switch f.method {
	case Ridge:
		models, err = linear.Ridge(ctx, scores, y.matrix(), f.penalties)
	case Lasso:
		models, err = linear.Lasso(ctx, scores, y.matrix(), f.penalties, f.effort.limits)
	case Logistic:
		models, err = linear.Logistic(ctx, scores, y.indices(), len(y.classes), f.penalties, f.effort.limits)
	case Trees:
		paths, columns := scores.Dims()
		trees, err := forest.Grow(ctx, scores, y.values, len(y.classes), forest.Options{
			Trees: f.effort.treeCount(paths), Draws: drawCount(columns, y), Seed: f.seed,
			Workers: f.batch.Workers, Progress: f.batch.Progress,
		})
		return []fitted{{Forest: &trees}}, err
	}
	all := make([]fitted, len(models))
	for i, model := range models {
		all[i].Linear = &model
	}
	return all, err
}
