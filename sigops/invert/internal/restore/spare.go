package restore

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// independentWords returns how many of the words that fit a model are independent, among
// data of more points than it has. The steps tie the others to them.
func (s *Search) independentWords(m *model) int {
	longer, err := s.newGrid(m.points+minSpare, m.strokes)
	if err != nil {
		return 0
	}
	longer.freeTimes = m.freeTimes
	prior := s.prior(longer, randomWalk)
	problem := s.problemFor(m.unknowns()).Within(longer.image(prior))
	if len(prior.Modes) == 0 {
		return 0
	}
	var svd mat.SVD
	if !svd.Factorize(dense(problem.Jacobian(gaussian(len(prior.Modes), s.random))), mat.SVDNone) {
		return 0
	}
	return svd.Rank(rankTolerance)
}

// confirms reports whether the signature has words to spare, once it has fixed a model's
// unknowns. Data that matches those too can hardly be another.
func (s *Search) confirms(m *model) bool {
	if m.unknowns() >= m.problem.Words() {
		return false
	}
	return m.unknowns() == 0 || s.independentWords(m) > m.unknowns()
}

// swampedByRounding reports whether the misfit of a match leaves room for other data. A
// distant start can shrink the data's detail to the last digits of the signature.
func (s *Search) swampedByRounding(a solution) bool {
	sizes := make([]float64, len(a.z))
	for j, z := range a.z {
		sizes[j] = math.Abs(z)
	}
	slices.Sort(sizes)
	deviations := s.observe(a).deviations
	// The median passes over the coordinates of the start.
	typical := 0.0
	if len(sizes) > 0 {
		typical = sizes[len(sizes)/2]
	}
	return len(deviations) > 0 && typical < smallStep && slices.Max(deviations) > swampedShare*typical
}
