package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
)

// A trial is a set of paths, and how their signatures are made.
type trial struct {
	name  string
	paths []sample
	// segments is told to the methods that take it.
	segments int
	// scale multiplies every channel before the signature, and stretch the first
	// once more. Zero means 1. The results are scaled back.
	scale, stretch float64
	// single rounds the signatures to float32.
	single bool
	// noise is the relative size of a Gaussian error in each coefficient.
	noise float64
	// logs says that a mean is taken of log-signatures.
	logs bool
	// series says that the last channel is time.
	series bool
}

type sample struct {
	name  string
	path  sigops.Path
	depth int
	// members, if any, are the paths whose mean signature is inverted. The path
	// is then their mean, point by point.
	members []sigops.Path
}

func (r request) cases() ([]trial, error) {
	if len(r.files) == 0 {
		cases := slices.DeleteFunc(builtIn(), func(c trial) bool { return !strings.Contains(c.name, r.only) })
		if len(cases) == 0 {
			return nil, fmt.Errorf("no built-in case has %q in its name", r.only)
		}
		return cases, nil
	}
	var cases []trial
	for _, file := range r.files {
		data, err := datasets.Load(file, r.reading)
		if err != nil {
			return nil, err
		}
		paths := data.Paths()
		if r.withTime {
			paths, err = withTime(paths)
			if err != nil {
				return nil, err
			}
		}
		name := fmt.Sprintf("%s (%s), depth %d", data.Name, strings.Join(data.Channels, ", "), r.depth)
		cases = append(cases, trial{
			name: name, paths: samples(paths, r.depth), segments: r.segments, series: r.withTime,
		})
	}
	return cases, nil
}

// cut applies -skip and -first.
func (r request) cut(c trial) trial {
	c.paths = wanted(r, c.paths)
	return c
}

// wanted returns the items that -skip and -first leave.
func wanted[T any](r request, items []T) []T {
	items = items[min(r.skip, len(items)):]
	if r.first > 0 {
		items = items[:min(r.first, len(items))]
	}
	return items
}

// withTime adds time without its name, as a signature from elsewhere would have it.
func withTime(paths []sigops.Path) ([]sigops.Path, error) {
	unnamed := func(path sigops.Path) (sigops.Path, error) { return path.WithChannels() }
	return augment.All(paths, augment.Time(), unnamed)
}

func samples(paths []sigops.Path, depth int) []sample {
	result := make([]sample, len(paths))
	for i, path := range paths {
		result[i] = sample{name: fmt.Sprint("path ", i), path: path, depth: depth}
	}
	return result
}
