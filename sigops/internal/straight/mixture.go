package straight

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/internal/sparse"
)

const (
	// interpolationError is the error of each bin, as a share of the whole mixture.
	// mostKnots reach that across one standard deviation.
	interpolationError = 1e-11
	mostKnots          = 14
	// A thinned band has valuesPerDeviation values for each standard deviation of its
	// narrowest binomial, but at most mostValues in all.
	valuesPerDeviation = 32
	mostValues         = 8192
	// leastRoom is how many lines a mixture holds at first.
	leastRoom = 1 << 16
)

// A Mixture is a weighted sum of the marginals of many lines.
//
// Each is the even terms of a binomial, which changes smoothly with the line's direction.
// So those of nearly the same direction are replaced by a few at Chebyshev points, and the
// cost of a line does not grow with n.
type Mixture struct {
	size int
	// places are √p − √(1−p), in which every binomial has about the same width.
	places, weights []float64
	// room is how many lines are gathered before they are replaced by their knots.
	room int
}

// NewMixture returns an empty mixture for blocks of 2·size letters, which expects that many lines.
func NewMixture(size, lines int) *Mixture {
	lines = min(lines, leastRoom)
	return &Mixture{size: size, places: make([]float64, 0, lines), weights: make([]float64, 0, lines), room: leastRoom}
}

func (m *Mixture) add(own, rest, weight float64) {
	m.places = append(m.places, (math.Sqrt(own)-math.Sqrt(rest))/math.Sqrt(own+rest))
	m.weights = append(m.weights, weight)
	if len(m.places) >= m.room {
		m.condense()
		m.room = max(m.room, 2*len(m.places))
	}
}

// condense replaces the lines of each bin by its knots.
func (m *Mixture) condense() {
	bins := m.bins()
	m.places, m.weights = m.places[:0], m.weights[:0]
	for _, b := range bins {
		for knot := range b.moments {
			place, weight := b.knot(knot)
			m.places = append(m.places, place)
			m.weights = append(m.weights, weight)
		}
	}
}

// sharesAt returns p and 1−p for a place.
func sharesAt(place float64) (own, rest float64) {
	place = min(max(place, -1), 1)
	sum := math.Sqrt(2 - place*place)
	return (sum + place) * (sum + place) / 4, (sum - place) * (sum - place) / 4
}

// A bin gathers the lines whose places lie within one standard deviation.
type bin struct {
	low, high float64
	mass      float64 // the sum of the weights' magnitudes
	// moments are the sums of the weights times each Chebyshev polynomial on that range.
	moments []float64
}

// Band adds up the mixture. If it is thinned, neighbouring ℓ share a value.
func (m *Mixture) Band(thinned bool) sparse.Band {
	if len(m.places) == 0 {
		return sparse.ZeroBand(m.size, thinned)
	}
	m.condense()
	band := m.emptyBand(thinned)
	var terms binomial
	for i, place := range m.places {
		own, rest := sharesAt(place)
		first := terms.fill(m.size, own, rest)
		addTerms(band, first, terms, m.weights[i])
	}
	return band
}

func (m *Mixture) emptyBand(thinned bool) sparse.Band {
	lowOwn, lowRest := sharesAt(floats.Min(m.places))
	highOwn, highRest := sharesAt(floats.Max(m.places))
	low, _ := reach(m.size, lowOwn, lowRest)
	_, high := reach(m.size, highOwn, highRest)
	step := 1
	if thinned {
		narrowest := min(deviation(m.size, lowOwn, lowRest), deviation(m.size, highOwn, highRest))
		step = max(int(narrowest/valuesPerDeviation), (high-low)/mostValues+1)
	}
	count := min((high-low)/step+1, (m.size+1)/step)
	return sparse.Band{First: min(low, m.size+1-count*step), Step: step, Values: make([]float64, count)}
}

// addTerms adds the terms from m = first on, times a weight, to the values that cover them.
func addTerms(band sparse.Band, first int, terms []float64, weight float64) {
	from := max(first, band.First)
	end := min(first+len(terms), band.Last()+1)
	if band.Step == 1 {
		floats.AddScaled(band.Values[from-band.First:end-band.First], weight, terms[from-first:end-first])
		return
	}
	for i := (from - band.First) / band.Step; from < end; i++ {
		to := min(band.First+(i+1)*band.Step, end)
		band.Values[i] += weight * floats.Sum(terms[from-first:to-first])
		from = to
	}
}

func (m *Mixture) bins() []bin {
	width := 1 / math.Sqrt(8*float64(m.size)) // the least standard deviation, in places
	origin := floats.Min(m.places)
	indexOf := func(place float64) int { return int((place - origin) / width) }
	bins := slices.Repeat([]bin{{low: math.Inf(1), high: math.Inf(-1)}}, indexOf(floats.Max(m.places))+1)
	for i, place := range m.places {
		b := &bins[indexOf(place)]
		b.low, b.high = min(b.low, place), max(b.high, place)
		b.mass += math.Abs(m.weights[i])
	}
	mass := floats.Norm(m.weights, 1)
	for i, place := range m.places {
		b := &bins[indexOf(place)]
		if b.moments == nil {
			b.moments = make([]float64, knotsFor((b.high-b.low)/width, b.mass/mass))
		}
		b.add(place, m.weights[i])
	}
	return bins
}

// knotsFor returns how many Chebyshev points interpolate over so many standard deviations, for
// a bin with that share of the mass. The r-th derivative of a Gaussian is about √r!, and a rare
// letter's binomial is half as wide.
func knotsFor(deviations, share float64) int {
	estimate := share
	for knots := 1; knots < mostKnots; knots++ {
		estimate *= deviations / 2 / math.Sqrt(float64(knots))
		if estimate <= interpolationError {
			return knots
		}
	}
	return mostKnots
}

func (b *bin) add(place, weight float64) {
	b.moments[0] += weight
	if len(b.moments) == 1 {
		return
	}
	x := 2*(place-b.low)/(b.high-b.low) - 1
	previous, current := weight, weight*x
	for r := 1; r < len(b.moments); r++ {
		b.moments[r] += current
		previous, current = current, 2*x*current-previous
	}
}

// knot returns the place of a Chebyshev point, and the weight that falls to it.
func (b *bin) knot(i int) (place, weight float64) {
	knots := float64(len(b.moments))
	angle := math.Pi * (float64(i) + 0.5) / knots
	weight = b.moments[0]
	for r := 1; r < len(b.moments); r++ {
		weight += 2 * b.moments[r] * math.Cos(float64(r)*angle)
	}
	return b.low + (b.high-b.low)*(1+math.Cos(angle))/2, weight / knots
}
