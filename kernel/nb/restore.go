package nb

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/explore"
	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/kernel/internal/output"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

// Restore turns a table of signatures back into the dataset that it came from: the
// series or strokes from before any augmentation, with their ids, labels and names. The
// table remembers its steps. After it may come invert.Options, and a dataset of examples.
//
//	back := nb.Restore(nb.LogFeatures(windows, 4, augment.LeadLag()))
//	back = nb.Restore(features, train, invert.Options{Samples: 5})
//	nb.Show(back, windows)
func Restore[T explore.Features | datasets.SignatureTable](table T, settings ...any) explore.Restoration {
	var options []invert.Options
	var examples []datasets.Dataset
	for _, setting := range settings {
		switch setting := setting.(type) {
		case invert.Options:
			options = append(options, setting)
		case datasets.Dataset:
			examples = append(examples, setting)
		default:
			check(fmt.Errorf("after its table nb.Restore takes invert.Options and a dataset of examples, "+
				"but not a value of type %T", setting))
		}
	}
	chosen := optional(options)
	if len(examples) > 0 {
		chosen.Examples = slices.Concat(chosen.Examples, examplesFor(stepsOf(table, chosen), optional(examples)))
	}
	defer addBar(&chosen.Progress, "Inverting")()
	restoration := must(explore.Restore(Context(), table, chosen))
	output.Warn(restoration.Data.Notes)
	warnOfAll(restoration.Results)
	return restoration
}

// stepsOf returns the steps that restoring the table will undo.
func stepsOf(table any, options invert.Options) []string {
	features, isFeatures := table.(explore.Features)
	switch {
	case options.Steps != nil:
		return must(stepname.Parse(options.Steps...))
	case isFeatures:
		return features.Steps
	}
	return table.(datasets.SignatureTable).Steps
}

// examplesFor adds the pen channel where it is needed, as a bare path does not know its strokes.
func examplesFor(steps []string, data datasets.Dataset) []sigops.Path {
	if len(data.Tracks) == 0 {
		check(errors.New("the dataset of examples has no paths"))
	}
	lift := slices.Index(steps, stepname.PenLift)
	switch {
	case lift < 0 || data.Tracks[0].Path.Steps() != nil:
	case lift == 0:
		data = LiftPen(data)
	default:
		output.Warn([]string{"each example counts as one stroke, as pen-lift is not the first step; " +
			"to keep their strokes, give examples that have had the steps up to it"})
	}
	return data.Paths()
}

// LiftPen adds to each path of a dataset a channel that is 1 between its strokes, so that
// signatures see them and [Restore] gives them back.
//
//	features := nb.Features(nb.LiftPen(drawings), 6)
func LiftPen(data datasets.Dataset) datasets.Dataset { return must(explore.LiftPen(data)) }
