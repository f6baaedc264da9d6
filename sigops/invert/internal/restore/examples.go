package restore

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// A Library is examples on one grid, with what it takes to find those near a signature.
// It is never changed, so goroutines may share it.
type Library struct {
	lines []polyline.Line
	// shapes holds the points of each line, as it would be if it began at the origin.
	shapes [][]float64
	// features holds the first levels of each signature, and deviations their spread among the examples.
	features   [][]float64
	deviations []float64
	depth      int
}

// ExamplePoints returns the number of points that suits examples of curves.
func (s *Search) ExamplePoints() int {
	return min(max(s.problemFor(0).Words(), minExamplePoints), maxExamplePoints)
}

// NewLibrary puts examples on a grid of that many points, for signatures of up to that depth.
func NewLibrary(ctx context.Context, recipe Recipe, examples []Data, points, depth int) (*Library, error) {
	space := polyline.Line.Resample
	if recipe.Gridded() || recipe.Has(stepname.Timestamps) {
		space = polyline.Line.Divide
	}
	l := &Library{depth: 1}
	for l.depth < depth && algebra.NewShape(len(recipe.roles()), l.depth+1).Size() <= featureWords {
		l.depth++
	}
	for i, example := range examples {
		path, err := recipe.Apply(example)
		var sig sigops.Tensor
		if err == nil {
			sig, err = sigops.Signature(path, l.depth)
		}
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return nil, &sigops.RowError{Index: i, Err: err}
		}
		line := example.regrid(points, space).Line
		l.lines = append(l.lines, line)
		l.shapes = append(l.shapes, shapeOf(line, recipe.Dim))
		l.features = append(l.features, features(sig))
	}
	column := make([]float64, len(examples))
	for w := range l.features[0] {
		for i := range column {
			column[i] = l.features[i][w]
		}
		mean, deviation := stat.PopMeanStdDev(column, nil)
		// A word on which all agree must not magnify its rounding.
		l.deviations = append(l.deviations, max(deviation, leastDeviation*math.Abs(mean), polyline.Tiny))
	}
	return l, nil
}

// features returns the coefficients with each level as a length, so that none has heavy tails.
func features(sig sigops.Tensor) []float64 {
	var values []float64
	for m := 1; m <= sig.Depth(); m++ {
		values = append(values, sig.Level(m)...)
	}
	return values
}

func shapeOf(line polyline.Line, channels int) []float64 {
	shape := make([]float64, 0, len(line.Increments))
	for c := range channels {
		steps := line.Channel(c)[1:]
		shape = append(shape, floats.CumSum(make([]float64, len(steps)), steps)...)
	}
	return shape
}

// nearest returns the indices of the few examples at the least distance.
func (l *Library) nearest(few int, distance func(i int) float64) []int {
	var order []int
	distances := make([]float64, len(l.lines))
	for i := range distances {
		distances[i] = distance(i)
		place, _ := slices.BinarySearchFunc(order, distances[i], func(j int, d float64) int {
			return cmp.Compare(distances[j], d)
		})
		if place < few {
			order = slices.Insert(order, place, i)
			order = order[:min(len(order), few)]
		}
	}
	return order
}

// gaussian returns the distribution of an example's neighbours, with some texture added.
func (s *Search) gaussian(l *Library, g *grid, centre int) fit.Family {
	near := l.nearest(neighbours, func(i int) float64 { return floats.Distance(l.shapes[i], l.shapes[centre], 2) })
	prior := s.prior(g, exampleTexture)
	mean := make([]float64, len(prior.Mean.Increments))
	for _, i := range near {
		floats.AddScaled(mean, 1/float64(len(near)), l.lines[i].Increments)
	}
	// A first point that the signature does not see is the caller's to give.
	free := slices.DeleteFunc(count(len(mean)), func(index int) bool {
		return index%g.points == 0 && (s.startKnown || !g.sees(index/g.points))
	})
	for _, index := range free {
		prior.Mean.Increments[index] = mean[index]
	}
	for _, i := range near {
		values := make([]float64, len(free))
		for k, index := range free {
			values[k] = (l.lines[i].Increments[index] - mean[index]) / math.Sqrt(float64(len(near)))
		}
		prior.Modes = append(prior.Modes, fit.Mode{Indices: free, Values: values})
	}
	return prior
}

// A trial is a fit under one of the examples' Gaussians.
type trial struct {
	Outcome
	logEvidence float64
}

// Like returns the data that fits the signature and is most like the examples. It reports
// false if none that fits within the misfit is at all like them.
func (s *Search) Like(l *Library, strokes []int, misfit float64) (Outcome, bool, error) {
	g, err := s.newGrid(l.lines[0].Segments(), strokes)
	if err != nil {
		return Outcome{}, false, err
	}
	g.freeTimes = true
	shallow, err := s.sig.Truncate(l.depth)
	if err != nil {
		return Outcome{}, false, err
	}
	target := features(shallow)
	gaps := make([]float64, len(target))
	var priors []fit.Family
	var trials []trial
	for _, centre := range l.nearest(centres, func(i int) float64 {
		floats.SubTo(gaps, l.features[i], target)
		floats.Div(gaps, l.deviations)
		return floats.Norm(gaps, 2)
	}) {
		prior := s.gaussian(l, g, centre)
		priors = append(priors, prior)
		t, plausible := s.try(s.newModel(g, prior), misfit)
		if plausible {
			trials = append(trials, t)
		}
	}
	if len(trials) == 0 {
		return Outcome{}, false, nil
	}
	slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(b.logEvidence, a.logEvidence) })
	best := trials[0]
	best.examples = priors
	for _, other := range trials[1:] {
		if other.logEvidence > best.logEvidence-rivalEvidence {
			best.others = append(best.others, other.Data())
		}
	}
	return best.Outcome, true, nil
}

// try fits a model from its mean, and reports whether the data is near enough to both
// the signature and the mean.
func (s *Search) try(m *model, misfit float64) (trial, bool) {
	outcome := s.keepTimeRising(Outcome{Ending: Underdetermined, solution: s.project(m, "like the examples", misfit)})
	if s.noise > HighNoise {
		outcome.Ending = NoiseLimit
	}
	if !s.fitsAsWell(outcome.solution, misfit) {
		return trial{}, false
	}
	o := s.observe(outcome.solution)
	p, ok := o.condition(m.prior)
	if !ok || floats.Dot(outcome.z, outcome.z) > implausible*float64(len(o.values)+1) {
		return trial{}, false
	}
	return trial{outcome, p.logEvidence() - o.logGain}, true
}
