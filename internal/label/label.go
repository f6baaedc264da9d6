// Package label holds the rules for the labels of a dataset: their order, and
// whether they name classes or are measurements.
package label

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

const (
	// Up to so many different fractions, such as 0.3, 0.5 and 0.7, are settings that name classes.
	mostFractionalClasses = 4
	// Up to so many different whole numbers are classes, wherever they lie.
	mostWholeClasses = 20
	// More are classes if they count up from 0 or 1, and take this share of the numbers on the way.
	countedShare = 0.9
	// A class has at least so many members on average.
	leastMembers = 2
)

// Number returns the finite number that a label spells, if it spells one.
func Number(label string) (float64, bool) {
	value, err := strconv.ParseFloat(strings.TrimSpace(label), 64)
	return value, err == nil && !math.IsNaN(value) && !math.IsInf(value, 0)
}

// Compare puts numbers first, by value, so that 2 comes before 10.
func Compare(a, b string) int {
	x, aIsNumber := Number(a)
	y, bIsNumber := Number(b)
	switch {
	case aIsNumber && bIsNumber:
		return cmp.Or(cmp.Compare(x, y), strings.Compare(a, b))
	case aIsNumber:
		return -1
	case bIsNumber:
		return 1
	}
	return strings.Compare(a, b)
}

// Distinct returns each label once, in the order of [Compare].
func Distinct(labels []string) []string {
	distinct := slices.Clone(labels)
	slices.Sort(distinct)
	distinct = slices.Compact(distinct)
	slices.SortFunc(distinct, Compare)
	return slices.Clip(distinct)
}

// A Kind is what some labels look like.
type Kind struct {
	// Measured says that they are measurements, and not the names of classes.
	Measured bool
	// Doubtful says that they could well be the other.
	Doubtful bool
}

// Guess tells measurements from classes. A few labels that are not numbers, such
// as NA, do not make classes of measurements.
func Guess(labels []string) Kind {
	var values []float64
	for _, label := range labels {
		value, isNumber := Number(label)
		if isNumber {
			values = append(values, value)
		}
	}
	count := len(values)
	if 2*count <= len(labels) {
		return Kind{}
	}
	slices.Sort(values)
	values = slices.Compact(values)
	distinct := len(values)
	repeated := count >= leastMembers*distinct
	if distinct <= 2 {
		return Kind{}
	}
	if slices.ContainsFunc(values, func(value float64) bool { return value != math.Trunc(value) }) {
		few := repeated && distinct <= mostFractionalClasses
		return Kind{Measured: !few, Doubtful: few}
	}
	first, last := values[0], values[distinct-1]
	counted := (first == 0 || first == 1) && float64(distinct) >= countedShare*(last-first+1)
	switch {
	case !repeated:
		return Kind{Measured: true, Doubtful: counted}
	case distinct <= mostWholeClasses:
		return Kind{}
	}
	return Kind{Measured: !counted, Doubtful: true}
}
