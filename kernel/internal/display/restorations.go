package display

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/explore"
	"github.com/sigbook/sigbook/internal/overlay"
	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/kernel/internal/output"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/invert"
)

// mostRestored is how many restored paths are drawn. The table has them all.
const mostRestored = 8

// restoration shows restored tracks, each over its original if there are any.
func (p *page) restoration(r explore.Restoration, originals []datasets.Track) {
	if len(originals) > len(r.Results) {
		originals = withIDsOf(r.Data, originals)
	}
	paths, err := originalsOf(r.Results, originals)
	if p.failed(err) {
		return
	}
	table, err := r.Table(paths...)
	if p.failed(err) {
		return
	}
	p.say("%s", batchSummary(r.Results))
	p.figure(restorationFigure(r, paths))
	p.remark("Warning", r.Data.Notes)
	output.Warned(r.Data.Notes)
	p.batchWarnings(r.Results, func(i int) string { return r.Data.Tracks[i].ID })
	p.table(table, nil)
}

// restorationFigure titles each path by its id, in place of its number.
func restorationFigure(r explore.Restoration, originals []sigops.Path) (figure plotting.Figure, err error) {
	retitle := func(title *string, track datasets.Track) {
		_, scores, _ := strings.Cut(*title, "\n")
		*title = strings.Join(strings.Fields(trackName(track)), " ") + "\n" + scores
	}
	shown := min(len(r.Results), mostRestored)
	originals = originals[:min(shown, len(originals))]
	if shown == 1 {
		var original sigops.Path
		if len(originals) > 0 {
			original = originals[0]
		}
		figure, err = plotting.Reconstruction(r.Results[0], original)
		retitle(&figure.Title, r.Data.Tracks[0])
	} else {
		figure, err = plotting.Results(r.Results[:shown], originals)
		for i, panel := range figure.Panels {
			retitle(&panel.Title.Text, r.Data.Tracks[i])
		}
	}
	if shown < len(r.Results) {
		title := fmt.Sprintf("the first %d of %d paths\n%s", shown, len(r.Results), figure.Title)
		figure.Title = strings.TrimSuffix(title, "\n")
	}
	for i, panel := range figure.Panels[:min(shown, len(figure.Panels))] {
		if r.Data.YDown && r.Results[i].Data.Path.Dim() == 2 {
			panel.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
		}
	}
	return figure, err
}

// withIDsOf picks the track with each of the data's ids, or returns them all if one is missing.
func withIDsOf(data datasets.Dataset, tracks []datasets.Track) []datasets.Track {
	byID := map[string]datasets.Track{}
	for _, track := range slices.Backward(tracks) {
		byID[track.ID] = track
	}
	var picked []datasets.Track
	for _, wanted := range data.Tracks {
		track, ok := byID[wanted.ID]
		if !ok {
			return tracks
		}
		picked = append(picked, track)
	}
	return picked
}

// originalsOf returns each track as the original of its result. Any surplus is left for
// the figure or table to refuse.
func originalsOf(results []invert.Result, tracks []datasets.Track) ([]sigops.Path, error) {
	paths := datasets.Dataset{Tracks: tracks}.Paths()
	for i := range min(len(results), len(tracks)) {
		var err error
		if paths[i], err = originalOf(results[i].Path, results[i].Data, tracks[i]); err != nil {
			return nil, fmt.Errorf("the original %q: %w", tracks[i].ID, err)
		}
	}
	return paths, nil
}

// originalOf gives a track's path its own times and strokes, if the steps of the augmented
// path read them. The step time spaces points evenly, whatever their times.
func originalOf(augmented sigops.Path, data invert.Data, track datasets.Track) (path sigops.Path, err error) {
	path = track.Path
	readTimes := len(track.Times) > 0 && slices.Contains(augmented.Steps(), stepname.Timestamps)
	if readTimes && data.Path.Dim() == path.Dim()+1 && overlay.EndsWithTime(data.Path) {
		if path, err = overlay.WithTimes(path, track.Times, data.Path); err != nil {
			return sigops.Path{}, err
		}
	}
	if len(data.Strokes) > 0 && len(track.Strokes) > 0 && path.Steps() == nil {
		return augment.PenLift(track.Strokes...)(path)
	}
	return path, nil
}
