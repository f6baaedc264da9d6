package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
)

// loadExamples reads the paths of --examples, in the form that the inversion takes.
func (j *invertJob) loadExamples(
	ctx context.Context, console *Console, table datasets.SignatureTable,
) ([]sigops.Path, error) {
	var steps []string
	if j.options.Restore {
		steps = table.Steps
	}
	dim, err := stepname.DataDim(table.Dim, steps)
	if err != nil {
		return nil, err
	}
	data, err := j.readExamples(ctx, console, j.exampleChannels(table, dim))
	for _, note := range data.Notes {
		console.note("--examples: " + note)
	}
	if err != nil {
		return nil, examplesError(err)
	}
	if len(data.Channels) != dim {
		return nil, j.wrongChannels(data, dim)
	}
	paths := make([]sigops.Path, len(data.Tracks))
	for i, track := range data.Tracks {
		if paths[i], err = examplePath(track, steps); err != nil {
			return nil, fmt.Errorf("--examples: %w", err)
		}
	}
	return paths, nil
}

// examplesError names the flag. A reader may offer one of sig's flags, which invert lacks.
func examplesError(err error) error {
	if strings.Contains(err.Error(), " --") {
		return fmt.Errorf("--examples: %w; invert has no such flag, so mend the file itself", err)
	}
	return fmt.Errorf("--examples: %w", err)
}

// exampleChannels returns the names of the dim channels that the examples need, or nil if the table does not say.
func (j *invertJob) exampleChannels(table datasets.SignatureTable, dim int) []string {
	names := slices.Clone(table.Channels)
	if names == nil || names[0] == "x1" {
		return nil
	}
	timeChosen := j.options.Time > 0 && j.options.Time <= len(names) && dim < len(names)
	if timeChosen && slices.ContainsFunc(table.Steps, addsTime) {
		names = slices.Delete(names, j.options.Time-1, j.options.Time)
	}
	// Without --restore, a file's own column t is not the channel that a step gave that name.
	if !j.options.Restore && slices.Contains(names, "t") {
		return nil
	}
	return names[:dim]
}

// readExamples takes the named channels if the file has them, and otherwise those that are guessed.
func (j *invertJob) readExamples(ctx context.Context, console *Console, channels []string) (datasets.Dataset, error) {
	read := func(options datasets.Options) (datasets.Dataset, error) {
		return console.scanQuietly(ctx, []string{j.examples}, options, nil)
	}
	guessed, err := read(datasets.Options{})
	if channels == nil || slices.Equal(guessed.Channels, channels) || !canReread(j.examples) {
		return guessed, err
	}
	if chosen, chosenErr := read(datasets.Options{Channels: channels}); chosenErr == nil {
		return chosen, nil
	}
	return guessed, err
}

func (j *invertJob) wrongChannels(data datasets.Dataset, dim int) error {
	have := fmt.Sprintf("--examples: %s has %s (%s)",
		data.Name, prose.Count(len(data.Channels), "channel"), strings.Join(data.Channels, ", "))
	if j.options.Restore {
		return fmt.Errorf("%s, but the data had %d before its augmentations", have, dim)
	}
	return fmt.Errorf("%s, but the signatures have %d; for examples from before an augmentation, "+
		"add --restore or --augment", have, dim)
}

// examplePath returns an example as data from before the steps. A path cannot carry strokes or times,
// so a track's own are put in by applying the steps as far as the last that reads them.
func examplePath(track datasets.Track, steps []string) (sigops.Path, error) {
	applied := 0
	for i, step := range steps {
		if step == stepname.PenLift || step == stepname.Timestamps && track.Times != nil {
			applied = i + 1
		}
	}
	if err := checkStepOrder(steps[:applied]); err != nil {
		return sigops.Path{}, err
	}
	return augmented(track, steps[:applied])
}
