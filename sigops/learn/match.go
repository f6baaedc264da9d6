package learn

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/learn/internal/descent"
)

// This file inverts features: it finds the points of a path from the signatures of its windows.
// Many paths fit, so it takes the least change to a path that the caller gives. The change to each
// channel has the prior of an autoregressive process as rough as the data, so smooth data stays smooth.
// The unknowns are that process's innovations.

const (
	// priorWeight is that of the mean squared innovation, beside a misfit that starts at 1.
	priorWeight = 2e-3
	// A fit ends when ten steps gain less than the share matchStall, or after matchWork.
	matchStall, matchWork = 2e-2, 2e9
	// It takes at least fewestEvaluations if it needs them, and at most mostEvaluations.
	fewestEvaluations, mostEvaluations = 30, 1000
	// gradientWork is that of features and their gradient, over that of the features alone.
	gradientWork = 6
)

// A term asks that an extractor's features be near some values, each with a weight on its squared misfit.
type term struct {
	extractor       Extractor
	values, weights []float64
}

// A matcher moves a track's points, and keeps their number and times.
type matcher struct {
	track Track
	units units
	// start holds the track's scaled points.
	start []float64
	// roughness holds each channel's usual increment, as a share of its standard deviation.
	roughness   []float64
	innovations []float64
}

func newMatcher(track Track, examples []Track, measured units) *matcher {
	dim := track.Path.Dim()
	m := &matcher{track: track, units: measured, start: measured.scale(track.Path), roughness: make([]float64, dim)}
	m.innovations = make([]float64, len(m.start))
	increments := 0
	for _, example := range examples {
		values := measured.scale(example.Path)
		for i := dim; i < len(values); i++ {
			m.roughness[i%dim] += (values[i] - values[i-dim]) * (values[i] - values[i-dim])
		}
		increments += example.Path.Len() - 1
	}
	for j, sum := range m.roughness {
		m.roughness[j] = min(math.Sqrt(sum/float64(max(increments, 1))), 1)
	}
	return m
}

// memory is the share of a channel's change that lasts to the next point. It keeps the variance at 1.
func (m *matcher) memory(channel int) float64 {
	return math.Sqrt(1 - m.roughness[channel]*m.roughness[channel])
}

// points returns the scaled points that some innovations give.
func (m *matcher) points(innovations []float64) []float64 {
	dim := len(m.roughness)
	change := slices.Clone(innovations)
	for i := dim; i < len(change); i++ {
		change[i] = m.memory(i%dim)*change[i-dim] + m.roughness[i%dim]*innovations[i]
	}
	floats.Add(change, m.start)
	return change
}

// toInnovations turns a gradient in the points into that in the innovations.
func (m *matcher) toInnovations(gradient []float64) {
	dim := len(m.roughness)
	for i := len(gradient) - 1; i >= dim; i-- {
		gradient[i-dim] += m.memory(i%dim) * gradient[i]
		gradient[i] *= m.roughness[i%dim]
	}
}

// misfit returns the weighted squared misfit of the terms at some points, and fills in its gradient in them.
func (m *matcher) misfit(ctx context.Context, gradient, points []float64, terms []term) (float64, error) {
	clear(gradient)
	sum := 0.0
	for _, t := range terms {
		features := make([]float64, len(t.values))
		err := t.extractor.eachBatch(m.track, points, func(batch []piece) error {
			if err := t.extractor.fill(ctx, features, batch); err != nil {
				return err
			}
			for _, p := range batch {
				part, err := t.addGradient(gradient, features, p)
				if err != nil {
					return err
				}
				sum += part
			}
			return nil
		})
		if err != nil {
			return 0, err
		}
	}
	return sum, nil
}

// addGradient returns the misfit of one piece's features, and adds its gradient in the points.
func (t term) addGradient(gradient, features []float64, p piece) (float64, error) {
	recipe := t.extractor.recipe
	size, err := sigops.Size(p.augmented().Dim(), recipe.Depth)
	if err != nil {
		return 0, err
	}
	slopes := make([]float64, size)
	sum := 0.0
	for i, word := range p.kept {
		column := p.offset + i
		miss := features[column] - t.values[column]
		sum += t.weights[column] * miss * miss
		slopes[word] = 2 * t.weights[column] * miss
	}
	if sum == 0 {
		return 0, nil
	}
	inPath, err := sigops.Gradient(p.augmented(), recipe.Depth, slopes)
	if err != nil {
		return 0, err
	}
	for i, step := range slices.Backward(recipe.Steps) {
		inPath = pullBack(step, p.stages[i], inPath)
	}
	p.part.scatter(gradient, len(t.extractor.units.Channels), p.positions, inPath.RawMatrix().Data)
	return sum, nil
}

// match moves on from the last match towards the terms. The move has no prediction yet.
func (m *matcher) match(ctx context.Context, terms []term) (Move, error) {
	gradient := make([]float64, len(m.start))
	first, err := m.misfit(ctx, gradient, m.start, terms)
	if err != nil || first == 0 {
		return Move{Path: m.track.Path}, err
	}
	prior := priorWeight / float64(len(m.start))
	objective := func(gradient, innovations []float64) float64 {
		misfit, err := m.misfit(ctx, gradient, m.points(innovations), terms)
		if err != nil {
			return math.Inf(1) // a step so long that it overflows
		}
		m.toInnovations(gradient)
		floats.Scale(1/first, gradient)
		floats.AddScaled(gradient, 2*prior, innovations)
		return misfit/first + prior*floats.Dot(innovations, innovations)
	}
	length, dim := m.track.Path.Dims()
	work := 0.0
	for _, t := range terms {
		work += gradientWork * extractionWork(t.extractor.recipe, 1, float64(length), dim)
	}
	evaluations := int(min(max(matchWork/work, fewestEvaluations), mostEvaluations))
	converged := descent.Minimise(ctx, objective, m.innovations,
		descent.Limits{Stall: matchStall, Evaluations: evaluations})
	points := m.points(m.innovations)
	last, err := m.misfit(ctx, gradient, points, terms)
	if err != nil {
		return Move{}, err
	}
	path, err := m.units.unscale(points, m.track.Path.Channels())
	return Move{Path: path, Residual: math.Sqrt(last / first), Limited: !converged}, err
}

// unscale returns the path of some scaled points, in the data's own units. It changes the values.
func (u units) unscale(values []float64, channels []string) (sigops.Path, error) {
	for point := range slices.Chunk(values, len(u.Means)) {
		floats.Mul(point, u.Scales)
		floats.Add(point, u.Means)
	}
	path, err := sigops.PathFromFlat(len(u.Means), values)
	if err != nil {
		return sigops.Path{}, err
	}
	return path.WithChannels(channels...)
}
