package invert

import (
	"slices"
	"strconv"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/restore"
)

// finish adds stages to a result, takes the last for its path and its data, and judges them all.
func (r *restoration) finish(result *Result, stages []restore.Stage) error {
	for _, stage := range stages {
		path, err := r.augmented(stage.Data)
		if err != nil {
			return err
		}
		if result.Data, err = r.present(stage.Data); err != nil {
			return err
		}
		result.Stages = append(result.Stages, Stage{Name: stage.Name, Path: path, Data: result.Data, Chosen: true})
	}
	return r.judgeStages(r.ctx, result)
}

// present returns data as the user had it, with its names.
func (r *restoration) present(data restore.Data) (Data, error) {
	path, err := r.recipe.Own(data)
	if err != nil {
		return Data{}, err
	}
	names := r.dataNames()
	times := r.recipe.Times(data)
	if times != nil && (r.options.Points == 0 || r.recipe.Has(stepname.Timestamps)) {
		var values []float64
		for i, time := range times {
			values = append(append(values, path.Point(i)...), time)
		}
		if path, err = sigops.PathFromFlat(path.Dim()+1, values); err != nil {
			return Data{}, err
		}
		names = append(names, r.nameOf(r.recipe.TimeChannel(), "t"))
	}
	var strokes []int
	if r.recipe.Has(stepname.PenLift) {
		strokes = slices.Concat([]int{0}, data.Strokes)
	}
	path, err = path.WithChannels(names...)
	return Data{Path: path, Strokes: strokes}, err
}

func (r *restoration) dataNames() []string {
	var names []string
	for c, channel := range r.recipe.DataChannels() {
		names = append(names, r.nameOf(channel, "x"+strconv.Itoa(c+1)))
	}
	return names
}

// nameOf returns the name of one of the signature's channels, or another if they have none.
func (r *restoration) nameOf(channel int, otherwise string) string {
	names := r.sig.Channels()
	if len(names) == 0 {
		return otherwise
	}
	return names[channel]
}
