package explore

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops/learn"
)

// Train learns to predict the labels of a dataset, which are classes or numbers, as [learn.Train] does.
// [Trials] shows what it compared, and [Evaluate] scores the model on other paths.
func Train(ctx context.Context, data datasets.Dataset, options learn.Options) (learn.Model, error) {
	tracks, err := tracksOf(data)
	if err != nil {
		return learn.Model{}, err
	}
	if err := checkLabelled(data); err != nil {
		return learn.Model{}, err
	}
	model, err := learn.Train(ctx, tracks, data.Labels(), options)
	if err != nil {
		return learn.Model{}, named(err, data)
	}
	overlap := windowOverlap(data)
	if overlap > options.Gap && options.Groups == nil {
		model.Warnings = append(model.Warnings, fmt.Sprintf("the paths are windows that overlap, so the folds share "+
			"points and the cross-validated score is too high: give learn.Options{TimeOrder: true, Gap: %d}, "+
			"or Groups for windows of several tracks", overlap))
	}
	return model, nil
}

// windowOverlap returns the most later tracks that share a segment with one,
// by the ids that [datasets.Dataset.Windows] gives.
func windowOverlap(data datasets.Dataset) (most int) {
	type window struct {
		track    string
		from, to int
	}
	var open []window
	for _, track := range data.Tracks {
		bracket := max(strings.LastIndexByte(track.ID, '['), 0)
		next := window{track: track.ID[:bracket]}
		if _, err := fmt.Sscanf(track.ID[bracket:], "[%d:%d]", &next.from, &next.to); err != nil {
			return 0
		}
		open = slices.DeleteFunc(open, func(w window) bool { return w.track != next.track || w.to-1 <= next.from })
		most = max(most, len(open))
		open = append(open, next)
	}
	return most
}
