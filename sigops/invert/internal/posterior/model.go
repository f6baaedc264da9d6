package posterior

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/chart"
	"github.com/sigbook/sigbook/sigops/internal/horner"
	"github.com/sigbook/sigbook/sigops/internal/vector"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// A model is linear about a line. Each list has an entry for each Lyndon word.
type model struct {
	// grid is the line in segments of equal length.
	grid  polyline.Line
	prior prior
	// modes are the rows of A until orthogonalize makes them the modes. It likewise turns
	// values, which are the path's A·x, and residuals, which are what the line lacks of
	// those, into amplitudes of the modes.
	modes             [][]float64
	values, residuals []float64
	// resolved is the share of each innovation that is not error. It is zero for the
	// first level, which says nothing of shape.
	resolved []float64
}

// longestTabulated is the most segments that go through an evaluator, whose tables have a
// column for each. It is more than a search gives of itself.
const longestTabulated = 1 << 12

// coordinates returns those of a line in the evaluator's chart. They are not finite if they overflow.
func coordinates(evaluator *chart.Evaluator, line polyline.Line) []float64 {
	values := make([]float64, len(evaluator.Words))
	if line.Segments() <= longestTabulated {
		evaluator.Values(values, line.Increments)
		return values
	}
	path, err := line.Path()
	if err != nil {
		floats.AddConst(math.Inf(1), values)
		return values
	}
	signature := make([]float64, evaluator.Size())
	horner.Signature(context.Background(), evaluator.Shape, signature, path.Flat(), 1)
	return evaluator.Coordinates(signature)
}

// linearize weighs the words of length m by m!, as the search does.
func linearize(sig sigops.Tensor, depth int, line polyline.Line) *model {
	evaluator := chart.Borrow(line.Dim, depth)
	defer evaluator.Release()
	words := evaluator.Chart
	count := len(words.Words)
	n := int(segments(float64(count), line.Dim))
	m := &model{grid: line.Resample(n), prior: newPrior(n)}
	tensor := []float64{1}
	for level := 1; level <= depth; level++ {
		tensor = append(tensor, sig.Level(level)...)
	}
	m.residuals = words.Coordinates(tensor)

	// Resampling cuts corners, so the residuals are those of the line itself.
	m.values = coordinates(evaluator, line)
	floats.Sub(m.residuals, m.values)
	jacobian := make([]float64, count*len(m.grid.Increments))
	weights := words.Factorials()
	floats.Mul(m.residuals, weights)
	evaluator.Jacobian(jacobian, m.grid.Increments, weights)
	m.modes = slices.Collect(slices.Chunk(jacobian, len(m.grid.Increments)))
	for w, row := range m.modes {
		m.values[w] = vector.Dot(row, m.grid.Increments) + m.residuals[w]
		m.prior.pullBack(row)
	}
	return m
}

// rowsAtOnce rows stay in the cache while each earlier one is taken out of them all.
const rowsAtOnce = 4

// orthogonalize runs modified Gram–Schmidt on the rows of [A, ε·I], where ε is each word's
// share of the noise. A Cholesky factor of A·Aᵀ would lose the finest modes to rounding.
func (m *model) orthogonalize(noise float64) {
	count := len(m.modes)
	epsilon := noise / math.Sqrt(float64(count)) / usualRoughness
	// Each row is followed by its row of ε·I, as far as the diagonal. Zeros then fill up
	// a vector, so that every row begins a cache line.
	width := len(m.grid.Increments)
	memory := make([]float64, count*(width+vector.Lanes)+count*count/2)
	rows := make([][]float64, count)
	for w, mode := range m.modes {
		length := (width + w + vector.Lanes) / vector.Lanes * vector.Lanes
		rows[w], memory = memory[:length], memory[length:]
		copy(rows[w], mode)
		rows[w][width+w] = epsilon
		m.modes[w] = rows[w][:width]
	}
	m.resolved = make([]float64, count)
	for first := 0; first < count; first += rowsAtOnce {
		end := min(first+rowsAtOnce, count)
		for v, earlier := range rows[:end] {
			if v >= first {
				m.normalize(v, earlier)
			}
			for w := max(first, v+1); w < end; w++ {
				overlap := vector.Dot(earlier, rows[w])
				vector.Axpy(rows[w], -overlap, earlier)
				m.values[w] -= overlap * m.values[v]
				m.residuals[w] -= overlap * m.residuals[v]
			}
		}
	}
}

// normalize finishes a word, whose row is orthogonal to those before it.
func (m *model) normalize(w int, row []float64) {
	norm := math.Sqrt(vector.Dot(row, row))
	floats.Scale(1/norm, row)
	m.values[w] /= norm
	m.residuals[w] /= norm
	if w >= m.grid.Dim {
		ownError := row[len(m.modes[w])+w]
		m.resolved[w] = max(1-ownError*ownError, 0)
	}
}

// finest returns the roughness that the last resolved words show, and the part of x that they add.
func (m *model) finest() (roughness float64, added []float64) {
	total := floats.Sum(m.resolved)
	window := max(lastShare*total, lastWords)
	// With less than a word resolved, the usual roughness makes up the rest.
	weights := max(1-total, 0)
	squares := weights * usualRoughness * usualRoughness
	amplitudes := make([]float64, len(m.modes))
	following := 0.0
	for w := len(m.modes) - 1; w >= m.grid.Dim; w-- {
		fade := math.Exp(-following / window)
		amplitudes[w] = fade * m.values[w]
		weights += fade * m.resolved[w]
		squares += fade * m.resolved[w] * m.values[w] * m.values[w]
		following += m.resolved[w]
	}
	return math.Sqrt(squares / weights), m.combine(amplitudes)
}

// combine returns the sum of the modes at some amplitudes.
func (m *model) combine(amplitudes []float64) []float64 {
	sum := make([]float64, len(m.grid.Increments))
	for w, mode := range m.modes {
		vector.Axpy(sum, amplitudes[w], mode)
	}
	return sum
}
