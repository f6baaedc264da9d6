package learn

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
)

// variation is the one step that package augment lacks. It is not affine, so no inversion could undo it.
const variation = "variation"

var stepNames = []string{
	stepname.Time, stepname.Timestamps, stepname.Basepoint, stepname.LeadLag, stepname.LagLead,
	stepname.Invisibility, stepname.Cumsum, variation,
}

// parseSteps takes any letter case, and several steps in one string with commas between.
func parseSteps(names []string) ([]string, error) {
	steps := []string{}
	for name := range strings.FieldsFuncSeq(strings.Join(names, ","), func(r rune) bool { return r == ',' }) {
		step := strings.ToLower(strings.TrimSpace(name))
		known, err := stepname.Parse(name)
		if err == nil {
			step = known[0]
		}
		if step == stepname.PenLift {
			return nil, errors.New("pen-lift needs each track's strokes: apply LiftPen to the dataset instead")
		}
		if step == "none" {
			continue
		}
		if err := checkChoice("step", step, stepNames...); err != nil {
			return nil, err
		}
		if step == stepname.Timestamps && slices.ContainsFunc(steps, addsPoints) {
			return nil, fmt.Errorf("timestamps must come before %s, which adds points that have no time",
				steps[slices.IndexFunc(steps, addsPoints)])
		}
		if step != "" {
			steps = append(steps, step)
		}
	}
	return steps, nil
}

func addsPoints(step string) bool { return step != variation && stepname.AddsPoints(step) }

// augmentedSize returns the size of a window after the steps.
func augmentedSize(window stepname.Size, steps []string) stepname.Size {
	own := window.Dim
	for _, step := range steps {
		if step == variation {
			window.Dim += own
		} else {
			window = window.After([]string{step})
		}
	}
	return window
}

// A clock gives the time of each point of a window.
type clock struct {
	// shares run from 0 to 1.
	shares []float64
	// duration is that of the window, in units of the training set's mean duration.
	duration float64
}

// stages returns a window, and the path after each of the steps.
func stages(window sigops.Path, steps []string, times clock) ([]sigops.Path, error) {
	paths := append(make([]sigops.Path, 0, len(steps)+1), window)
	for i, name := range steps {
		var step augment.Step
		switch name {
		case stepname.Time:
			step = augment.Time()
			if paths[i].Len() == window.Len() {
				step = augment.TimeAt(times.shares)
			}
		case stepname.Timestamps:
			step = augment.TimeAt(floats.ScaleTo(make([]float64, window.Len()), times.duration, times.shares))
		case stepname.Basepoint:
			step = augment.Basepoint()
		case stepname.LeadLag:
			step = augment.LeadLag()
		case stepname.LagLead:
			step = augment.LagLead()
		case stepname.Invisibility:
			step = augment.InvisibilityReset()
		case stepname.Cumsum:
			step = augment.CumulativeSum()
		case variation:
			step = withVariation(window.Dim())
		}
		next, err := step(paths[i])
		if err != nil {
			return nil, err
		}
		paths = append(paths, next)
	}
	return paths, nil
}

// withVariation adds the running quadratic variation of each of the first count channels.
func withVariation(count int) augment.Step {
	return func(path sigops.Path) (sigops.Path, error) {
		points, dim := path.Dims()
		values := make([]float64, 0, points*(dim+count))
		sums := make([]float64, count)
		flat := path.Flat()
		previous := flat[:dim]
		for point := range slices.Chunk(flat, dim) {
			for j := range sums {
				increment := point[j] - previous[j]
				sums[j] += increment * increment
			}
			values = append(append(values, point...), sums...)
			previous = point
		}
		augmented, err := sigops.PathFromFlat(dim+count, values)
		names := path.Channels()
		if err != nil || names == nil {
			return augmented, err
		}
		for j := range count {
			name := names[j] + "_qv"
			for slices.Contains(names, name) {
				name += "'"
			}
			names = append(names, name)
		}
		return augmented.WithChannels(names...)
	}
}

// pullBack turns a gradient in the path after a step into the gradient in the path before it.
func pullBack(step string, before sigops.Path, after *mat.Dense) *mat.Dense {
	points, dim := before.Dims()
	gradient := mat.NewDense(points, dim, nil)
	afterPoints, afterDim := after.Dims()
	for i := range afterPoints {
		own, added := after.RawRowView(i)[:dim], after.RawRowView(i)[dim:]
		source := i // the point that gave this one its own channels, if any did
		switch step {
		case stepname.Basepoint:
			source = i - 1
		case stepname.LeadLag:
			source = (i + 1) / 2
			floats.Add(gradient.RawRowView(i/2), added)
		case stepname.LagLead:
			source = i / 2
			floats.Add(gradient.RawRowView((i+1)/2), added)
		case stepname.Invisibility:
			if i >= points {
				source = i - 1 // the last point again, and then the origin
			}
		}
		if source >= 0 && source < points {
			floats.Add(gradient.RawRowView(source), own)
		}
	}
	switch step {
	case stepname.Cumsum:
		for i := points - 1; i > 0; i-- {
			floats.Add(gradient.RawRowView(i-1), gradient.RawRowView(i))
		}
	case variation:
		for j := range afterDim - dim {
			later := 0.0 // the gradient in the sums that hold an increment
			for i := points - 1; i > 0; i-- {
				later += after.At(i, dim+j)
				slope := 2 * later * (before.At(i, j) - before.At(i-1, j))
				gradient.RawRowView(i)[j] += slope
				gradient.RawRowView(i - 1)[j] -= slope
			}
		}
	}
	return gradient
}
