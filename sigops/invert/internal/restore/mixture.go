package restore

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
)

// A mixture is several priors, each as likely as its evidence.
type mixture struct {
	observation observation
	priors      []fit.Family
	// cumulative holds the running sum of their weights.
	cumulative []float64
	posteriors map[int]*posterior
}

// believe returns the mixture for an outcome: that of the examples if it came from them,
// and otherwise that of every texture.
func (s *Search) believe(outcome Outcome) *mixture {
	doubted := outcome.solution
	doubted.misfit *= max(outcome.margin, 1)
	m := &mixture{observation: s.observe(doubted), priors: outcome.examples, posteriors: map[int]*posterior{}}
	logOdds := make([]float64, max(len(m.priors), 1))
	switch {
	case outcome.Ending == Exact:
		m.priors = []fit.Family{s.prior(outcome.grid, randomWalk)}
	case m.priors == nil:
		m.priors, logOdds = s.textures(outcome.grid)
	}
	strongest := m.observation.strongest(evidenceDirections)
	weights := make([]float64, len(m.priors))
	for i, prior := range m.priors {
		weights[i] = -math.MaxFloat64
		p, ok := strongest.condition(prior)
		if ok && !math.IsNaN(p.logEvidence()) {
			weights[i] = max(p.logEvidence()+logOdds[i], weights[i])
		}
	}
	most := floats.Max(weights)
	for i, weight := range weights {
		weights[i] = math.Exp(weight - most)
	}
	m.cumulative = floats.CumSum(weights, weights)
	return m
}

// textures returns a prior for each smoothness and size that data is thought to have, and
// the log of its odds.
func (s *Search) textures(g *grid) (priors []fit.Family, logOdds []float64) {
	perSmoothness := 0.0
	if !s.recipe.Gridded() && s.recipe.TimeChannel() < 0 {
		perSmoothness = curveSmoothOdds
	}
	for _, smoothness := range smoothnesses {
		for size := largestSize; size > smallestSize; size /= sizeStep {
			priors = append(priors, s.prior(g, texture{smoothness, size}))
			logOdds = append(logOdds, perSmoothness*smoothness)
		}
	}
	return priors, logOdds
}

// pick returns the posterior of the prior at a quantile of the weights.
func (m *mixture) pick(quantile float64) *posterior {
	i := 0
	for i < len(m.priors)-1 && m.cumulative[i] < quantile*m.cumulative[len(m.priors)-1] {
		i++
	}
	if m.posteriors[i] == nil {
		p, ok := m.observation.condition(m.priors[i])
		if !ok {
			p, _ = observation{}.condition(m.priors[i])
		}
		m.posteriors[i] = p
	}
	return m.posteriors[i]
}

// Rivals returns data that explains the signature about as well as the outcome's: draws
// from the posterior to first order, and the other minima that the search found.
func (s *Search) Rivals(outcome Outcome) (draws, minima []Data) {
	belief := s.believe(outcome)
	for i := range rivalDraws {
		line := belief.pick((float64(i) + 0.5) / rivalDraws).draw(s.random)
		draws = append(draws, Data{line, outcome.strokes})
	}
	return draws, slices.Concat(outcome.others, s.otherPauses(outcome.Data()))
}

// otherPauses returns the data with its repeats of a point moved to its start and to its
// end, if there is no time to show where they belong.
func (s *Search) otherPauses(data Data) []Data {
	if s.recipe.TimeChannel() >= 0 || len(data.Strokes) > 0 {
		return nil
	}
	without := withoutPauses(data)
	if without.Len() == data.Len() {
		return nil
	}
	pauses := slices.Repeat([][]float64{make([]float64, data.Dim)}, data.Len()-without.Len())
	end := without.Len()
	return []Data{{Line: without.Replace(1, 1, pauses...)}, {Line: without.Replace(end, end, pauses...)}}
}
