package explore

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/learn"
)

// A Morphing is a path that was moved step by step towards a class or a number.
// Its report draws the steps, and has the model's prediction at each.
type Morphing struct {
	Report
	// Paths holds the path as it was, and after each step.
	Paths []sigops.Path
	// Goal is the example whose features the last step was to have.
	Goal datasets.Track
}

// MorphOptions control [Morph].
type MorphOptions struct {
	// Steps is their number. The default fills two rows of the figure, or one for shapes in the plane.
	Steps int
	// Workers is the most goroutines to use. Zero means GOMAXPROCS.
	Workers int
	// Progress, if not nil, is told how many steps are done.
	Progress sigops.Progress
}

// Morph moves a track towards a class, or a number, by inverting the model's features, as [learn.Model.Morph] does.
// The goal is one of the examples, which need no labels.
func Morph(
	ctx context.Context, model learn.Model, track datasets.Track, towards string, examples datasets.Dataset,
	options MorphOptions,
) (Morphing, error) {
	const defaultSteps = shapesAcross - 1
	pool, err := alignToModel(examples, model)
	if err != nil {
		return Morphing{}, fmt.Errorf("the examples: %w", err)
	}
	start, err := alignToModel(datasets.Dataset{Tracks: []datasets.Track{track}, YDown: examples.YDown}, model)
	if err != nil {
		return Morphing{}, fmt.Errorf("the path to move: %w", err)
	}
	steps := cmp.Or(options.Steps, defaultSteps)
	batch := sigops.BatchOptions{Workers: options.Workers, Progress: options.Progress}
	moves, goal, err := model.Morph(ctx, start.tracks[0], towards, steps, pool.tracks, batch)
	if err != nil {
		return Morphing{}, named(err, examples)
	}
	row := moveRow{track: start.data.Tracks[0], moves: moves}
	var table [][]any
	for step, move := range moves {
		s := plotting.Sketch{Title: choose(step == 0, "as it is", fmt.Sprintf("step %d", step))}
		cells := []any{step, move.Prediction[0], move.Residual}
		if model.Classes != nil {
			s.Colour = floats.MaxIdx(move.Prediction)
			probability := move.Prediction[slices.Index(model.Classes, towards)]
			cells = []any{step, model.Classes[s.Colour], probability, move.Residual}
		}
		row.sketches = append(row.sketches, s)
		table = append(table, cells)
	}
	name := choose(track.ID == "", "The path", "Path "+track.ID)
	drawing, err := drawMoves(model, pool.data, name+", moved towards "+towards, []moveRow{row})
	if err != nil {
		return Morphing{}, err
	}
	m := Morphing{Report: drawing.Report, Paths: drawing.Paths, Goal: examples.Tracks[goal]}
	m.Warnings = slices.Concat(pool.warnings, m.Warnings)
	m.Text = fmt.Sprintf("%s takes on the features of path %s in %d steps. %s",
		name, pathName(examples, goal), steps, outcome(model, towards, moves))
	columns := []string{"step", "predicted", "residual"}
	if model.Classes != nil {
		columns = []string{"step", "predicted", "probability of " + towards, "residual"}
	}
	m.Table, err = frames.FromRows(columns, table...)
	return m, err
}

// outcome says where the model's prediction changes.
func outcome(model learn.Model, towards string, moves []learn.Move) string {
	if model.Classes == nil {
		return fmt.Sprintf("The prediction goes from %.3g to %.3g.",
			moves[0].Prediction[0], moves[len(moves)-1].Prediction[0])
	}
	first := slices.IndexFunc(moves, func(move learn.Move) bool {
		return model.Classes[floats.MaxIdx(move.Prediction)] == towards
	})
	switch {
	case first < 0:
		return fmt.Sprintf("The model takes no step for %s: the path may have too few points to get there.", towards)
	case first == 0:
		return fmt.Sprintf("The model takes it for %s already.", towards)
	}
	return fmt.Sprintf("The model first takes it for %s at step %d.", towards, first)
}
