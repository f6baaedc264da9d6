package fit

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/internal/vector"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// A Spike is a stroke that goes out from a vertex and comes straight back. The
// signature cannot see it, but it can see the thin loop that opens when its two
// sides part, and no small change to the line would find that loop.
type Spike struct {
	Vertex int
	// Reach is the move from the vertex to the tip.
	Reach []float64
	// Gain is the energy that opening the spike would save, less that of its length.
	Gain float64
}

// Rate sets the Gain of each spike, as the linear model predicts it when the
// rest of the line moves too. The spikes must be in order of vertex.
//
// Let the columns of A be the changes of residuals as a spike opens, and let the rows of V
// span what the line can do without it. Eliminating the line's own unknowns leaves the Schur
// complement S = AᵀA − (VA)ᵀVA and the slope g = Aᵀ(r − VᵀVr). The best opening saves
// gᵀ(S + ridge)⁻¹g.
func (p *Problem) Rate(spikes []Spike, line polyline.Line, penalty Penalty) {
	m := p.linearize(p.evaluate(line, penalty), penalty)
	words, unknowns := m.jacobian.Rows, m.jacobian.Cols
	e := p.primal(m)
	lower := inverseCholesky(vector.Resize(&p.buffers.within, len(e.normal)), e.upper, e.normal, unknowns, 0)
	if lower == nil {
		return
	}
	transposed := transpose(&p.buffers.normal, m.jacobian)
	span := lowerProduct(vector.Resize(&p.buffers.product, unknowns*words), lower, transposed)
	beyond := slices.Clone(m.residuals)
	for i := range unknowns {
		vector.Axpy(beyond, -vector.Dot(row(span, i), m.residuals), row(span, i))
	}

	openings := p.openings(spikes, line)
	within := vector.Dense(unknowns, openings.Cols, vector.Resize(&p.buffers.within, unknowns*openings.Cols))
	clear(within.Data)
	vector.AddProduct(within, span, openings)
	p.meter.charge(unknowns * words * openings.Cols)
	weight := penalty.Weight * penalty.Weight
	slopes := make([]float64, openings.Cols)
	addRows(slopes, beyond, openings)
	floats.Scale(1/weight, slopes)

	ways := openings.Cols / len(spikes)
	length := line.Length()
	schur, opening := make([]float64, ways*ways), make([]float64, ways)
	for s, spike := range spikes {
		setGram(schur, block(within, 0, s*ways, unknowns, ways))
		floats.Scale(-1, schur)
		addGram(vector.Dense(ways, ways, schur), block(openings, 0, s*ways, words, ways))
		floats.Scale(1/weight, schur)
		longer := length + 2*floats.Norm(spike.Reach, 2)
		spikes[s].Gain = length*length - longer*longer
		if cholesky(schur, schur, ways, 1/(spikeWidth*spikeWidth)) {
			slope := slopes[s*ways:][:ways]
			copy(opening, slope)
			solveCholesky(schur, opening)
			spikes[s].Gain += vector.Dot(slope, opening)
		}
	}
}

// openings returns the derivative of the residuals as each spike is widened, at its
// tip or at its base, with those two columns for each channel. It lies in a buffer.
//
// A closed spike changes no signature, so it does not change the effect of opening
// another. One Jacobian, of the line with all the spikes, therefore serves for each.
func (p *Problem) openings(spikes []Spike, line polyline.Line) vector.Matrix {
	// Each spike adds these segments. Those at the tip and the base have no length yet.
	const out, tip, back, base, added = 0, 1, 2, 3, 4
	n := line.Segments() + added*len(spikes)
	spiked := polyline.New(line.Dim, n)
	for c := range line.Dim {
		from, to := line.Channel(c), spiked.Channel(c)
		copy(to, from[:spikes[0].Vertex])
		for s, spike := range spikes {
			own := to[spike.Vertex+added*s:]
			own[out], own[tip], own[back], own[base] = spike.Reach[c], 0, -spike.Reach[c], 0
			// The next spike overwrites what lies beyond it.
			copy(own[added:], from[spike.Vertex:])
		}
	}
	jacobian := p.plainJacobian(spiked)
	plain := vector.Dense(p.Words(), 2*len(spikes)*line.Dim, nil)
	plain.Data = vector.Resize(&p.buffers.normal, plain.Rows*plain.Cols)[:0]
	for w := range plain.Rows {
		slopes := row(jacobian, w)
		for s, spike := range spikes {
			for k := spike.Vertex + added*s; k < len(slopes); k += n {
				plain.Data = append(plain.Data, slopes[k+tip]-slopes[k+out], slopes[k+base]-slopes[k+out])
			}
		}
	}
	return p.whiten(plain)
}
