package restore

import (
	"fmt"
	"math"
	"slices"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
)

// A Recipe says how data was made into the path whose signature was taken.
type Recipe struct {
	// Steps are spelt as in package stepname.
	Steps []string
	// Dim is the number of the data's own channels.
	Dim int
	// TimeAt is where a step that adds time puts its channel, counted from 1. Zero means last.
	TimeAt int
	// Span is how long time runs.
	Span float64
	// sums counts the cumulative sums that came before all the Steps. Data holds
	// those sums, which make a path much as any other series does.
	sums int
}

// NewRecipe returns the recipe for steps that led to a signature. It refuses
// an order in which they cannot have been applied.
func NewRecipe(steps []string, sig sigops.Tensor, timeAt int) (Recipe, error) {
	dim, err := stepname.DataDim(sig.Dim(), steps)
	if err != nil {
		return Recipe{}, err
	}
	r := Recipe{Dim: dim, TimeAt: timeAt, Span: 1}
	for _, step := range steps {
		longer := slices.IndexFunc(r.Steps, stepname.AddsPoints)
		switch {
		case stepname.NeedsOwnPoints(step) && longer >= 0:
			return Recipe{}, fmt.Errorf("%s cannot come after %s, which adds points that are not the data's",
				step, r.Steps[longer])
		case step == stepname.Cumsum && !slices.ContainsFunc(r.Steps, changesSums):
			r.sums++
		default:
			r.Steps = append(r.Steps, step)
		}
	}
	r.readClock(sig)
	return r, nil
}

// changesSums reports whether it matters if a cumulative sum comes before or after the step.
func changesSums(step string) bool { return step != stepname.Basepoint }

// readClock takes the place and the span of even time from the signature, since other
// libraries put it first, or count it in samples.
func (r *Recipe) readClock(sig sigops.Tensor) {
	if r.Has(stepname.Timestamps) && !r.Has(stepname.Time) {
		r.Span = sig.Level(1)[r.TimeChannel()]
	}
	position := slices.Index(r.Steps, stepname.Time)
	if position < 0 || (Recipe{Steps: r.Steps[position:]}).Has(stepname.Cumsum, stepname.Invisibility) {
		return // the increment is not the span
	}
	increments := sig.Level(1)
	isUnit := func(c int) bool { return math.Abs(increments[c]-1) < unitSpanTolerance }
	if r.TimeAt == 0 && !isUnit(r.channel(evenTime)) && isUnit(0) {
		r.TimeAt = 1
	}
	if !isUnit(r.channel(evenTime)) {
		r.Span = increments[r.channel(evenTime)]
	}
}

// Has reports whether any of those steps is in the recipe.
func (r Recipe) Has(steps ...string) bool {
	return slices.ContainsFunc(r.Steps, func(step string) bool { return slices.Contains(steps, step) })
}

// Then returns the recipe with one more step.
func (r Recipe) Then(step string) Recipe {
	r.Steps = append(slices.Clip(r.Steps), step)
	return r
}

// Sums reports whether the user's values are the increments of the Data, and so depend on its points.
func (r Recipe) Sums() bool { return r.sums > 0 }

// width returns the number of channels of the recipe's Data.
func (r Recipe) width() int {
	if r.Has(stepname.Timestamps) {
		return r.Dim + 1
	}
	return r.Dim
}

// Apply returns the augmented path.
func (r Recipe) Apply(data Data) (sigops.Path, error) {
	points, err := data.Points()
	if err != nil {
		return sigops.Path{}, err
	}
	path, err := pick(points, count(r.Dim))
	for _, step := range r.Steps {
		if err != nil {
			break
		}
		path, err = r.apply(step, path, points, data.Strokes)
	}
	return path, err
}

// apply takes one step. The data's points are there for their timestamps.
func (r Recipe) apply(step string, path, points sigops.Path, strokes []int) (sigops.Path, error) {
	switch step {
	case stepname.Time:
		return r.withTime(path, evenTimes(path.Len(), r.Span))
	case stepname.Timestamps:
		return r.withTime(path, points.Channel(r.Dim))
	case stepname.Basepoint:
		return augment.Basepoint()(path)
	case stepname.LeadLag:
		return augment.LeadLag()(path)
	case stepname.LagLead:
		return augment.LagLead()(path)
	case stepname.Invisibility:
		return augment.InvisibilityReset()(path)
	case stepname.Cumsum:
		return augment.CumulativeSum()(path)
	default:
		return augment.PenLift(strokes...)(path)
	}
}

// withTime puts the times in their place among the channels. Unlike augment.TimeAt it
// lets them fall, as they may in the course of a fit.
func (r Recipe) withTime(path sigops.Path, times []float64) (sigops.Path, error) {
	place := r.timePlace(path.Dim())
	values := make([]float64, 0, path.Len()*(path.Dim()+1))
	for i, time := range times {
		values = append(values, slices.Insert(path.Point(i), place, time)...)
	}
	return sigops.PathFromFlat(path.Dim()+1, values)
}

// timePlace returns the index at which time joins that many channels. If TimeAt lies
// past them, it names a copy that a later step makes.
func (r Recipe) timePlace(channels int) int {
	if r.TimeAt == 0 {
		return channels
	}
	return (r.TimeAt - 1) % (channels + 1)
}

func evenTimes(points int, span float64) []float64 {
	times := make([]float64, points)
	for i := range times {
		times[i] = span * (float64(i) / float64(max(points-1, 1)))
	}
	return times
}

// pick returns those channels of a path.
func pick(path sigops.Path, channels []int) (sigops.Path, error) {
	values := make([]float64, 0, path.Len()*len(channels))
	for i := range path.Len() {
		for _, c := range channels {
			values = append(values, path.At(i, c))
		}
	}
	return sigops.PathFromFlat(len(channels), values)
}

// count returns the numbers from 0 to n−1.
func count(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}
