package restore

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// A trial is a fit under the Gaussian of some examples.
type trial struct {
	Outcome
	logEvidence float64
}

// Like returns the data that fits the signature and is most like the examples. It reports
// false if none that fits within the misfit is at all like them.
func (s *Search) Like(l *Library, strokes []int, misfit float64) (Outcome, bool, error) {
	points := l.lines[0].Segments()
	strokes = slices.DeleteFunc(slices.Clone(strokes), func(first int) bool { return first >= points })
	g, err := s.newGrid(points, strokes)
	if err != nil {
		return Outcome{}, false, err
	}
	g.freeTimes = true
	var priors []fit.Family
	var trials []trial
	var groups [][]int
	for _, centre := range l.nearSignature(s.sig) {
		group := l.nearExample(centre)
		slices.Sort(group)
		if slices.ContainsFunc(groups, func(other []int) bool { return slices.Equal(group, other) }) {
			continue
		}
		groups = append(groups, group)
		prior := s.gaussian(l, g, group)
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
	best := s.consensus(trials, misfit)
	best.examples = priors
	for _, other := range trials {
		if other.logEvidence > trials[0].logEvidence-rivalEvidence {
			best.others = append(best.others, other.Data())
		}
	}
	return best, true, nil
}

// gaussian returns the distribution of some examples. It has a little stretch, shear and
// texture added, so that it can match a signature which they do not span.
func (s *Search) gaussian(l *Library, g *grid, group []int) fit.Family {
	prior := s.prior(g, exampleTexture)
	mean := make([]float64, len(prior.Mean.Increments))
	for _, i := range group {
		floats.AddScaled(mean, 1/float64(len(group)), l.lines[i].Increments)
	}
	// A first point that the signature does not see is the caller's to give.
	free := slices.DeleteFunc(count(len(mean)), func(index int) bool {
		return index%g.points == 0 && (s.startKnown || !g.sees(index/g.points))
	})
	for _, index := range free {
		prior.Mean.Increments[index] = mean[index]
	}
	for _, i := range group {
		values := make([]float64, len(free))
		for k, index := range free {
			values[k] = (l.lines[i].Increments[index] - mean[index]) / math.Sqrt(float64(len(group)))
		}
		prior.Modes = append(prior.Modes, fit.Mode{Indices: free, Values: values})
	}
	prior.Modes = append(prior.Modes, s.shears(prior.Mean)...)
	return prior
}

// shears returns the modes that add a little of each of the data's channels to each.
func (s *Search) shears(line polyline.Line) []fit.Mode {
	channels := s.recipe.DataChannels()
	points := line.Segments()
	var modes []fit.Mode
	for to := range channels {
		indices := count((to + 1) * points)[to*points+1:]
		for from := range channels {
			share := exampleShear * s.scales[channels[to]] / s.scales[channels[from]]
			values := floats.ScaleTo(make([]float64, len(indices)), share, line.Channel(from)[1:])
			modes = append(modes, fit.Mode{Indices: indices, Values: values})
		}
	}
	return modes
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
	logEvidence := p.logEvidence() - o.logGain
	return trial{outcome, logEvidence}, !math.IsNaN(logEvidence) && !math.IsInf(logEvidence, 0)
}

// consensus returns the mean of the trials about the one that has the most evidence near
// it, fitted again. That is a step of mean shift, which averages out the chance of each group.
// The trials are in order of evidence.
func (s *Search) consensus(trials []trial, misfit float64) Outcome {
	lines := make([]polyline.Line, len(trials))
	shapes := make([][]float64, len(trials))
	for i, t := range trials {
		lines[i] = t.Data().Line
		shapes[i] = shapeOf(lines[i], s.recipe.Dim)
	}
	var best trial
	bestWeights := []float64{0}
	for i, t := range trials {
		weights := make([]float64, len(trials))
		for j, other := range trials {
			distance := floats.Distance(shapes[i], shapes[j], 2) / consensusWidth
			weights[j] = math.Exp(other.logEvidence - trials[0].logEvidence - distance*distance/2)
		}
		if floats.Sum(weights) > floats.Sum(bestWeights) {
			best, bestWeights = t, weights
		}
	}
	mean := polyline.New(lines[0].Dim, lines[0].Segments())
	for j, weight := range bestWeights {
		floats.AddScaled(mean.Increments, weight/floats.Sum(bestWeights), lines[j].Increments)
	}
	refitted, ok := s.try(s.newModel(best.grid, fit.Family{Mean: mean, Modes: best.prior.Modes}), misfit)
	if !ok {
		return best.Outcome
	}
	return refitted.Outcome
}
