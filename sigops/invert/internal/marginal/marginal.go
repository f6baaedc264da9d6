// Package marginal reads positions from a distribution over ℓ = 0, …, n. All
// positions and widths are in ℓ/n.
package marginal

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// A Marginal has n+1 shares that add up to 1.
type Marginal []float64

// New returns the shares of the magnitudes of sums. If all are zero, so that
// they say nothing, the shares are equal.
func New(sums []float64) Marginal {
	shares := make(Marginal, len(sums))
	total := floats.Norm(sums, 1)
	for i, sum := range sums {
		shares[i] = 1 / float64(len(sums))
		if total > 0 {
			shares[i] = math.Abs(sum) / total
		}
	}
	return shares
}

// n is the largest ℓ.
func (m Marginal) n() float64 { return float64(len(m) - 1) }

// Mean returns the mean position.
func (m Marginal) Mean() float64 {
	mean := 0.0
	for i, share := range m {
		mean += share * float64(i)
	}
	return mean / m.n()
}

// below returns the running totals: element i is the mass before entry i.
func (m Marginal) below() []float64 {
	totals := make([]float64, len(m)+1)
	floats.CumSum(totals[1:], m)
	return totals
}

// Narrowest returns the middle of the narrowest window that holds more than the
// given mass, and of several such, the heaviest.
func (m Marginal) Narrowest(mass float64) float64 {
	below := m.below()
	from, to := 0, len(m) // the best window so far is the entries from to to−1
	for start, end := 0, 1; end <= len(m); {
		held := below[end] - below[start]
		if held <= mass {
			end++
			continue
		}
		narrower := end-start < to-from
		heavier := end-start == to-from && held > below[to]-below[from]
		if narrower || heavier {
			from, to = start, end
		}
		start++
	}
	return float64(from+to-1) / 2 / m.n()
}

// within returns a function that gives the mass of a window.
func (m Marginal) within() func(centre, halfWidth float64) float64 {
	below := m.below()
	return func(centre, halfWidth float64) float64 {
		const rounding = 1e-9 // keeps an entry that lies on the window's edge
		from := max(math.Ceil((centre-halfWidth)*m.n()-rounding), 0)
		to := min(math.Floor((centre+halfWidth)*m.n()+rounding), m.n())
		if from > to {
			return 0
		}
		return below[int(to)+1] - below[int(from)]
	}
}

// Passing returns the middle one of the centres ℓ/n about which a window of that
// half-width holds more than the given mass, if there is any.
func (m Marginal) Passing(halfWidth, mass float64) (centre float64, found bool) {
	var centres []float64
	within := m.within()
	for i := range m {
		centre := float64(i) / m.n()
		if within(centre, halfWidth) > mass {
			centres = append(centres, centre)
		}
	}
	if len(centres) == 0 {
		return 0, false
	}
	return centres[len(centres)/2], true
}

// HalfWidth returns that of the narrowest window about centre that holds more
// than the given mass.
func (m Marginal) HalfWidth(centre, mass float64) float64 {
	within := m.within()
	least := max(centre, 1-centre)
	// The narrowest window has an edge on an entry, to the right or to the left.
	// Each function gives the half-width that reaches the i-th entry in its direction.
	rightwards := func(i int) float64 { return float64(i)/m.n() - centre }
	leftwards := func(i int) float64 { return centre - (1 - float64(i)/m.n()) }
	for _, reach := range []func(int) float64{rightwards, leftwards} {
		first := sort.Search(len(m), func(i int) bool { return within(centre, reach(i)) > mass })
		if first < len(m) {
			least = min(least, math.Abs(reach(first)))
		}
	}
	return least
}

// Peaks counts the peaks that each hold a twentieth of the mass.
func (m Marginal) Peaks() int {
	const notable = 0.05
	return len(m.peaks(notable))
}

// A peak has its highest entry at summit.
type peak struct {
	summit int
	mass   float64
}

// peaks returns those that each hold the notable mass, and are parted by a valley under half
// the height of both.
func (m Marginal) peaks(notable float64) []peak {
	var found []peak
	var current peak
	var top, valley float64 // the current peak's height, and the lowest share since its summit
	for i, share := range m {
		if valley < top/2 && valley < share/2 {
			if current.mass >= notable {
				found = append(found, current)
			}
			current, top = peak{}, 0
		}
		if share >= top {
			top, valley = share, share
			current.summit = i
		}
		current.mass += share
		valley = min(valley, share)
	}
	if current.mass >= notable {
		found = append(found, current)
	}
	return found
}

// lowest returns the lowest entry between two, and of a flat stretch, its middle.
func (m Marginal) lowest(from, to int) int {
	first := from + floats.MinIdx(m[from:to])
	last := first
	for last < to && m[last+1] == m[first] {
		last++
	}
	return (first + last) / 2
}
