package explore

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/internal/rowerr"
	"github.com/sigbook/sigbook/internal/label"
)

// A class is the tracks that share a label, by their positions.
type class struct {
	label   string
	members []int
}

func (c class) name() string { return labelName(c.label) }

func labelName(label string) string { return cmp.Or(label, "(no label)") }

// classesOf groups positions by label.
func classesOf(labels []string) []class {
	members := map[string][]int{}
	for i, name := range labels {
		members[name] = append(members[name], i)
	}
	var classes []class
	for _, name := range label.Distinct(labels) {
		classes = append(classes, class{name, members[name]})
	}
	return classes
}

// positions gives the position of each label among the classes.
func positions(classes []class) map[string]int {
	position := make(map[string]int, len(classes))
	for i, class := range classes {
		position[class.label] = i
	}
	return position
}

func classNames(classes []class) []string {
	names := make([]string, len(classes))
	for i, class := range classes {
		names[i] = class.name()
	}
	return names
}

func hasLabels(data datasets.Dataset) bool {
	return slices.ContainsFunc(data.Tracks, func(track datasets.Track) bool { return track.Label != "" })
}

// checkLabelled refuses a dataset in which some track has no label.
func checkLabelled(data datasets.Dataset) error {
	if !hasLabels(data) {
		return errors.New("the paths have no labels: " +
			"name the column that holds them with the option Label of datasets.Load")
	}
	i := slices.Index(data.Labels(), "")
	if i >= 0 {
		return rowerr.At(i, fmt.Errorf("path %q has no label: Select the labels to study", data.Tracks[i].ID))
	}
	return nil
}

// checkData refuses a dataset whose paths cannot be studied together.
func checkData(data datasets.Dataset) error {
	if len(data.Tracks) == 0 {
		return errors.New("the dataset has no paths")
	}
	first := data.Tracks[0]
	for i, track := range data.Tracks {
		if track.Path.Len() == 0 {
			return rowerr.At(i, fmt.Errorf("path %q has no points", track.ID))
		}
		if track.Path.Dim() != first.Path.Dim() {
			return rowerr.At(i, fmt.Errorf("path %q has %d channels, but path %q has %d",
				track.ID, track.Path.Dim(), first.ID, first.Path.Dim()))
		}
	}
	return nil
}
