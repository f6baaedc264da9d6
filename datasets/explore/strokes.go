package explore

import (
	"slices"
	"strconv"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/internal/rowerr"
	"github.com/sigbook/sigbook/sigops/augment"
)

// LiftPen returns the dataset after [augment.PenLift], with each track's own strokes.
// Its features then see the strokes, and [Restore] gives them back. The tracks lose their
// Strokes and Times, which no longer fit their points.
func LiftPen(data datasets.Dataset) (datasets.Dataset, error) {
	if err := checkData(data); err != nil {
		return datasets.Dataset{}, err
	}
	data.Tracks = slices.Clone(data.Tracks)
	for i, track := range data.Tracks {
		path, err := augment.PenLift(track.Strokes...)(track.Path)
		if err != nil {
			return datasets.Dataset{}, rowerr.Named(i, "path "+strconv.Quote(track.ID), err)
		}
		data.Tracks[i] = datasets.Track{ID: track.ID, Label: track.Label, Path: path}
	}
	data.Channels = data.Tracks[0].Path.Channels()
	return data, nil
}
