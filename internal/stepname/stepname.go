// Package stepname spells the built-in augmentations, for paths and signatures
// that remember them, for files that record them and for flags.
package stepname

import (
	"fmt"
	"slices"
	"strings"
)

// The name of each step.
const (
	Time         = "time"
	Timestamps   = "timestamps"
	Basepoint    = "basepoint"
	LeadLag      = "lead-lag"
	LagLead      = "lag-lead"
	Invisibility = "invisibility"
	Cumsum       = "cumsum"
	PenLift      = "pen-lift"
)

var all = []string{Time, Timestamps, Basepoint, LeadLag, LagLead, Invisibility, Cumsum, PenLift}

var withoutJoiners = strings.NewReplacer("-", "", "_", "", " ", "")

// Parse returns the steps as the constants spell them, or nil for none. It takes any
// letter case, with or without hyphens, and several steps in one string with commas between.
func Parse(names ...string) ([]string, error) {
	var steps []string
	for _, list := range names {
		for name := range strings.SplitSeq(list, ",") {
			i := find(name)
			if i < 0 {
				last := len(all) - 1
				return nil, fmt.Errorf("%q is not an augmentation: choose %s or %s",
					name, strings.Join(all[:last], ", "), all[last])
			}
			steps = append(steps, all[i])
		}
	}
	return steps, nil
}

// find returns the index of a step in all, or −1.
func find(name string) int {
	i := slices.Index(all, name) // the usual case, which is met for every path
	if i >= 0 {
		return i
	}
	key := withoutJoiners.Replace(strings.ToLower(name))
	return slices.IndexFunc(all, func(step string) bool { return withoutJoiners.Replace(step) == key })
}

// AddsPoints reports whether a step gives a path points that are not the data's.
func AddsPoints(step string) bool { return step != Time && step != Timestamps && step != Cumsum }

// NeedsOwnPoints reports whether a step reads the times or the strokes of the data's own
// points, and so cannot follow one that adds points.
func NeedsOwnPoints(step string) bool { return step == Timestamps || step == PenLift }

// DataDim returns how many channels data has, if it has dim after the steps.
func DataDim(dim int, steps []string) (int, error) {
	left := dim
	for _, step := range slices.Backward(steps) {
		switch step {
		case Time, Timestamps, Invisibility, PenLift:
			left--
		case LeadLag, LagLead:
			if left%2 != 0 {
				left = 0
			}
			left /= 2
		}
		if left < 1 {
			return 0, fmt.Errorf("no data has %d channels after %s, which would give one channel %.12g and two %.12g",
				dim, strings.Join(steps, ","), Size{Dim: 1}.After(steps).Dim, Size{Dim: 2}.After(steps).Dim)
		}
	}
	return left, nil
}

// AugmentedDim returns how many channels data of dim channels has after the steps.
func AugmentedDim(dim int, steps []string) int { return int(Size{Dim: float64(dim)}.After(steps).Dim) }

// Check is Parse for steps that must have led to dim channels.
func Check(dim int, names ...string) ([]string, error) {
	steps, err := Parse(names...)
	if err != nil {
		return nil, err
	}
	if _, err := DataDim(dim, steps); err != nil {
		return nil, err
	}
	return steps, nil
}
