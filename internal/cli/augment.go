package cli

import (
	"errors"
	"fmt"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
)

// augmentations makes each step for a track, by its name.
var augmentations = map[string]func(datasets.Track) augment.Step{
	stepname.Time:         func(datasets.Track) augment.Step { return augment.Time() },
	stepname.Timestamps:   timestamps,
	stepname.Basepoint:    func(datasets.Track) augment.Step { return augment.Basepoint() },
	stepname.LeadLag:      func(datasets.Track) augment.Step { return augment.LeadLag() },
	stepname.LagLead:      func(datasets.Track) augment.Step { return augment.LagLead() },
	stepname.Invisibility: func(datasets.Track) augment.Step { return augment.InvisibilityReset() },
	stepname.Cumsum:       func(datasets.Track) augment.Step { return augment.CumulativeSum() },
	stepname.PenLift:      func(track datasets.Track) augment.Step { return augment.PenLift(track.Strokes...) },
}

// augmented returns a track's path after the steps, which must be spelled as stepname spells them.
func augmented(track datasets.Track, steps []string) (path sigops.Path, err error) {
	path = track.Path
	if len(steps) == 0 {
		return path, nil
	}
	// No step shrinks a path, so the last takes the most memory.
	size := stepname.Size{Points: float64(path.Len()), Dim: float64(path.Dim())}
	if err := size.After(steps).Check(); err != nil {
		return sigops.Path{}, fmt.Errorf("path %q, after its augmentations: %w", track.ID, err)
	}
	for _, name := range steps {
		if path, err = augmentations[name](track)(path); err != nil {
			return sigops.Path{}, fmt.Errorf("path %q, augmentation %s: %w", track.ID, name, err)
		}
	}
	return path, nil
}

func addsTime(step string) bool { return step == stepname.Time || step == stepname.Timestamps }

// isHidden reports whether the names of the channels fail to show a step, or to tell it from another.
func isHidden(step string) bool {
	return step == stepname.Basepoint || step == stepname.Cumsum || step == stepname.Timestamps
}

// checkStepOrder refuses a step that needs the file's points after another has changed their number.
func checkStepOrder(steps []string) error {
	resized := ""
	for _, step := range steps {
		if resized != "" && stepname.NeedsOwnPoints(step) {
			return fmt.Errorf("the augmentation %s must come before %s, which adds points", step, resized)
		}
		if stepname.AddsPoints(step) {
			resized = step
		}
	}
	return nil
}

func timestamps(track datasets.Track) augment.Step {
	return func(path sigops.Path) (sigops.Path, error) {
		if track.Times == nil {
			return sigops.Path{}, errors.New("the path has no times: " +
				"choose their column with --time, or augment with time")
		}
		scaled := make([]float64, len(track.Times))
		start, end := track.Times[0], track.Times[len(scaled)-1]
		if end > start {
			for i, time := range track.Times {
				scaled[i] = (time - start) / (end - start)
			}
		}
		return augment.TimeAt(scaled)(path)
	}
}
