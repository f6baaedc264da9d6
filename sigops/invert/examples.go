package invert

import (
	"fmt"
	"slices"
	"sync"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/restore"
)

// A signature that fixes its path within fixedUncertainty has nothing to learn from examples.
const fixedUncertainty = doubtfulUncertainty

// mostLibraries bounds the memory that a batch spends on its examples.
const mostLibraries = 4

const unsuitedWarning = "no path like the examples fits the signature, so they were not used"

// libraries holds the examples as each recipe needs them, so that a batch prepares them once.
type libraries struct {
	lock sync.Mutex
	made map[string]*restore.Library
}

// library returns the examples on a grid of that many points.
func (r *restoration) library(points int) (*restore.Library, error) {
	r.libraries.lock.Lock()
	defer r.libraries.lock.Unlock()
	depth := r.fitted.sig.Depth()
	key := fmt.Sprint(r.options.Steps, r.recipe, points, depth)
	if r.libraries.made[key] != nil {
		return r.libraries.made[key], nil
	}
	examples, err := r.exampleData()
	if err != nil {
		return nil, err
	}
	library, err := restore.NewLibrary(r.ctx, r.recipe, examples, points, depth)
	if err != nil {
		return nil, fmt.Errorf("the examples: %w", err)
	}
	// A recipe holds the span of its time, which may be another for every signature.
	if r.libraries.made == nil || len(r.libraries.made) >= mostLibraries {
		r.libraries.made = map[string]*restore.Library{}
	}
	r.libraries.made[key] = library
	return library, nil
}

// exampleData returns the examples as the recipe's data.
func (r *restoration) exampleData() ([]restore.Data, error) {
	examples := make([]restore.Data, len(r.options.Examples))
	for i, example := range r.options.Examples {
		var err error
		if examples[i], err = r.asData(example); err != nil {
			return nil, fmt.Errorf("example %d (counted from 0) %w", i, err)
		}
	}
	return examples, nil
}

// asData returns an example as the recipe's data. Its error goes after the example's name.
func (r *restoration) asData(example sigops.Path) (restore.Data, error) {
	taken := example.Steps()
	wanted := r.recipe.Dim
	switch {
	case len(r.options.Steps) == 0:
		wanted = r.sig.Dim()
		if example.Dim() == wanted {
			return r.recipe.ReadOff(example, true, r.recipe.DataPoint(example.Point(0)))
		}
	case len(taken) > 0 && len(taken) <= len(r.options.Steps) && slices.Equal(taken, r.options.Steps[:len(taken)]):
		wanted = stepname.AugmentedDim(r.recipe.Dim, taken)
		if example.Dim() == wanted {
			return r.recipe.Undo(example, taken)
		}
	case example.Dim() == wanted || (example.Dim() == wanted+1 && r.recipe.Has(stepname.Timestamps)):
		return r.recipe.Summed(example), nil
	}
	return restore.Data{}, fmt.Errorf("has %d channels, but should have %d", example.Dim(), wanted)
}

// augmentedExamples returns the examples after the recipe's steps.
func (r *restoration) augmentedExamples() ([]sigops.Path, error) {
	examples, err := r.exampleData()
	if err != nil {
		return nil, err
	}
	paths := make([]sigops.Path, len(examples))
	for i, example := range examples {
		if paths[i], err = r.recipe.Apply(example); err != nil {
			return nil, fmt.Errorf("example %d (counted from 0): %w", i, err)
		}
	}
	return paths, nil
}

// like returns the outcome that is most like the examples. It reports false, and if there
// is cause adds a warning, where a result that was found without them should stand.
func (r *restoration) like(
	s *restore.Search, result *Result, points int, strokes []int,
) (restore.Outcome, bool, error) {
	// Bad examples are refused even where none are needed.
	library, err := r.library(points)
	if err != nil || result.Uncertainty <= fixedUncertainty {
		return restore.Outcome{}, false, err
	}
	// What the result misses by, one that is like the examples may too.
	misfit := 0.0
	if result.Verdict == Unmatched {
		if misfit, err = r.balancedResidual(result.Path); err != nil {
			return restore.Outcome{}, false, err
		}
	}
	outcome, suits, err := s.Like(library, strokes, misfit)
	if err == nil && !suits {
		result.Warnings = append(result.Warnings, unsuitedWarning)
	}
	return outcome, suits, err
}

// likeExamples returns the series that is most like the examples, or the one that was found without them.
func (r *restoration) likeExamples(
	s *restore.Search, result Result, outcome restore.Outcome,
) (Result, restore.Outcome, error) {
	data := outcome.Data()
	points := data.Len()
	if outcome.Guessed {
		points = r.medianExampleLength()
	}
	like, suits, err := r.like(s, &result, points, data.Strokes)
	if err != nil || !suits {
		return result, outcome, err
	}
	like.Guessed = outcome.Guessed
	like.StrokeLimit = outcome.StrokeLimit
	better, err := r.resultOf(s, like)
	better.Stages = append(notChosen(result.Stages), better.Stages...)
	return better, like, err
}

func (r *restoration) medianExampleLength() int {
	var lengths []int
	for _, example := range r.options.Examples {
		lengths = append(lengths, example.Len())
	}
	slices.Sort(lengths)
	return min(max(lengths[len(lengths)/2], 2), restore.MaxValues/r.recipe.Dim)
}

// notChosen returns the last of some stages, as one that did not lead to the result.
func notChosen(stages []Stage) []Stage {
	last := stages[len(stages)-1]
	last.Name, last.Chosen = "without the examples", false
	return []Stage{last}
}
