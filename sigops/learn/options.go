package learn

import (
	"cmp"
	"fmt"
	"math"

	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops"
)

// A Method is a kind of model. Each works on columns that are standardised by the training set.
type Method string

// The methods. The linear ones have scikit-learn's objectives.
const (
	// Ridge minimises |y − Xw|² + penalty·|w|². For classes, y is +1 in the class and −1 outside it.
	Ridge Method = "ridge"
	// Lasso minimises |y − Xw|²/(2n) + penalty·|w|₁, with the same y. Most of its weights are 0.
	Lasso Method = "lasso"
	// Logistic minimises the summed cross-entropy of classes + penalty·|w|²/2, so the penalty is 1/C.
	Logistic Method = "logistic"
	// Trees is an ensemble of extremely randomised trees. It has no penalty.
	Trees Method = "trees"
)

// A Target is what labels stand for.
type Target string

// The targets.
const (
	// Classes takes each label as the name of a class.
	Classes Target = "classes"
	// Numbers takes each label as a number to predict.
	Numbers Target = "numbers"
)

// Options control [Train]. Whatever is left zero is chosen by cross-validation, or has a default.
type Options struct {
	// Target is guessed from the labels. Fractions are Numbers, and so are whole numbers that seldom repeat.
	Target Target

	// Steps, Depth, Windows and Channels fix those parts of the [Recipe].
	// For no steps, give "none". For the whole path, give Dyadic(1).
	Steps    []string
	Depth    int
	Windows  Windows
	Channels Channels
	// Method fixes the kind of model, and Penalty its penalty.
	Method  Method
	Penalty float64
	// Voters is the most candidates whose predictions are averaged. The default is 5, and 1 keeps only the best.
	Voters int

	// Folds is their number. The default is 5. They are stratified: each has its share of
	// every class, or of every range of the numbers.
	Folds int
	// Groups names the group of each path, such as its writer. A group is never split between folds.
	Groups []string
	// TimeOrder says that the paths are in the order of time. Each fold is then a run of
	// them, predicted from those before it. The last Gap of those are left out, which
	// keeps paths that overlap the run from taking part.
	TimeOrder bool
	Gap       int
	// Seed sets the folds and the trees.
	Seed uint64

	// Workers is the most goroutines to use. Zero means GOMAXPROCS. The results do not depend on it.
	Workers int
	// Progress, if not nil, is told how much of the work is done.
	Progress sigops.Progress
}

// FitOptions control [Fit].
type FitOptions struct {
	// Target is guessed from the labels, as by [Train].
	Target Target
	// Method defaults to Ridge, and the Penalty of a linear one to 1.
	Method  Method
	Penalty float64
	// Seed sets the trees.
	Seed uint64
	// Workers is the most goroutines to use. Zero means GOMAXPROCS. The results do not depend on it.
	Workers int
	// Progress, if not nil, is told how many trees are grown.
	Progress sigops.Progress
}

// checked returns the options with their defaults, and their steps as we spell them.
func (o Options) checked() (Options, error) {
	const defaultVoters = 5
	recipe, err := Recipe{Steps: o.Steps, Depth: cmp.Or(o.Depth, 1), Windows: o.Windows, Channels: o.Channels}.checked()
	if err = cmp.Or(err, checkMethod(o.Method, o.Penalty), parallel.CheckWorkers(o.Workers)); err != nil {
		return o, err
	}
	if o.Steps != nil {
		o.Steps = recipe.Steps
	}
	if o.Penalty != 0 && o.Method == "" {
		return o, fmt.Errorf("a penalty needs a Method to go with: %s, %s or %s", Ridge, Lasso, Logistic)
	}
	if o.Voters < 0 {
		return o, fmt.Errorf("the number of voters must be at least 1, not %d", o.Voters)
	}
	o.Voters = cmp.Or(o.Voters, defaultVoters)
	return o, nil
}

func checkMethod(method Method, penalty float64) error {
	if !(penalty >= 0) || math.IsInf(penalty, 1) {
		return fmt.Errorf("the penalty must be a positive number, not %v", penalty)
	}
	if method == Trees && penalty != 0 {
		return fmt.Errorf("trees have no penalty, but %v was given", penalty)
	}
	return checkChoice("method", method, Ridge, Lasso, Logistic, Trees)
}
