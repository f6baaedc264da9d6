package learn

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/label"
	"github.com/sigbook/sigbook/internal/moments"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/sigops"
)

// targets are labels as the methods take them.
type targets struct {
	// classes names the classes, or is nil for numbers.
	classes []string
	// values holds each path's number, or the index of its class.
	values []float64
}

// The squares of numbers must stay within the range of a float64.
const leastDeviation, mostDeviation = 1e-100, 1e100

// newTargets reads labels for a method, which may be empty. The warning, if any, is of a doubtful guess.
func newTargets(labels []string, target Target, method Method) (y targets, warnings []string, err error) {
	if err := checkChoice("target", target, Classes, Numbers); err != nil {
		return targets{}, nil, err
	}
	unlabelled := slices.Index(labels, "")
	if unlabelled >= 0 {
		return targets{}, nil, &sigops.RowError{Index: unlabelled, Err: errors.New("it has no label")}
	}
	distinct := label.Distinct(labels)
	if len(distinct) == 1 {
		return targets{}, nil, fmt.Errorf("every path has the label %q, so there is nothing to tell apart: "+
			"to find paths unlike these, use Conformance", distinct[0])
	}
	if target == "" && method != Logistic {
		target, warnings = guessTarget(labels, len(distinct))
	}
	if target != Numbers {
		return classTargets(labels, distinct), warnings, nil
	}
	if method == Logistic {
		return targets{}, nil, fmt.Errorf("logistic regression is for classes: for numbers choose %s, %s or %s",
			Ridge, Lasso, Trees)
	}
	y, err = numberTargets(labels)
	return y, warnings, err
}

func guessTarget(labels []string, distinct int) (Target, []string) {
	kind := label.Guess(labels)
	target, other := Classes, "Numbers"
	if kind.Measured {
		target, other = Numbers, "Classes"
	}
	if !kind.Doubtful {
		return target, nil
	}
	return target, []string{fmt.Sprintf("the %d different labels were taken as %s: "+
		"if they are not, give the option Target: learn.%s", distinct, target, other)}
}

func classTargets(labels, classes []string) targets {
	y := targets{classes: classes, values: make([]float64, len(labels))}
	for i, name := range labels {
		class, _ := slices.BinarySearchFunc(classes, name, label.Compare)
		y.values[i] = float64(class)
	}
	return y
}

func numberTargets(labels []string) (targets, error) {
	y := targets{values: make([]float64, len(labels))}
	for i, text := range labels {
		value, isNumber := label.Number(text)
		if !isNumber {
			return targets{}, &sigops.RowError{Index: i, Err: fmt.Errorf("its label %q is not a number", text)}
		}
		y.values[i] = value
	}
	if slices.Min(y.values) == slices.Max(y.values) {
		return targets{}, fmt.Errorf("every label is the number %v, so there is nothing to predict", y.values[0])
	}
	if y.deviation() < leastDeviation || y.deviation() > mostDeviation {
		return targets{}, fmt.Errorf("the labels have a standard deviation of %.3g, too far from 1 to square: "+
			"give them in other units", y.deviation())
	}
	return y, nil
}

func (y targets) deviation() float64 {
	_, deviation := moments.MeanAndDeviation(y.values)
	return deviation
}

// outputs is the number of values in a prediction.
func (y targets) outputs() int { return max(len(y.classes), 1) }

func (y targets) subset(rows []int) targets { return targets{y.classes, pick(y.values, rows)} }

// indices returns the class of each path.
func (y targets) indices() []int {
	indices := make([]int, len(y.values))
	for i, class := range y.values {
		indices[i] = int(class)
	}
	return indices
}

// sizes counts the paths of each class.
func (y targets) sizes() []int {
	sizes := make([]int, len(y.classes))
	for _, class := range y.indices() {
		sizes[class]++
	}
	return sizes
}

// matrix has the numbers as one column, or a column for each class, which is +1 in the class and −1 outside.
func (y targets) matrix() *mat.Dense {
	if y.classes == nil {
		return mat.NewDense(len(y.values), 1, y.values)
	}
	signs := mat.NewDense(len(y.values), len(y.classes), slices.Repeat([]float64{-1}, len(y.values)*len(y.classes)))
	for i, class := range y.indices() {
		signs.Set(i, class, 1)
	}
	return signs
}

// checkRepeats refuses classes that all have one path, and warns of any that has.
func (y targets) checkRepeats() (warnings []string, err error) {
	if y.classes == nil {
		return nil, nil
	}
	if len(y.classes) == len(y.values) {
		return nil, fmt.Errorf("each of the %d paths has a label of its own, so no prediction can be checked: "+
			"a class needs at least two paths", len(y.values))
	}
	var lone []string
	for class, size := range y.sizes() {
		if size == 1 {
			lone = append(lone, y.classes[class])
		}
	}
	if lone == nil {
		return nil, nil
	}
	const mostNamed = 5
	names := prose.Some(lone, mostNamed)
	return []string{fmt.Sprintf("only one path has each of %s (%s): the model learns it, "+
		"but cross-validation must count it as a mistake", prose.Count(len(lone), "label"), names)}, nil
}

func pick[T any](values []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = values[index]
	}
	return picked
}

func upTo(count int) []int {
	numbers := make([]int, count)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}
