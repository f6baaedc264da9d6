package fit

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/internal/vector"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// A Mode is a way to change a line: it adds Values[i] to increment Indices[i].
// Most modes touch few increments, so the others are left out.
type Mode struct {
	Indices []int
	Values  []float64
}

// Dot returns the inner product of the mode with a line's increments.
func (m Mode) Dot(increments []float64) float64 {
	sum := 0.0
	for i, index := range m.Indices {
		sum += m.Values[i] * increments[index]
	}
	return sum
}

// A Family is the lines Mean + Σ z[j]·Modes[j]. With standard normal coordinates z,
// it is a Gaussian distribution on lines.
type Family struct {
	Mean  polyline.Line
	Modes []Mode
}

// Line returns the member that has the coordinates z.
func (f Family) Line(z []float64) polyline.Line {
	line := f.Mean.Clone()
	for j, mode := range f.Modes {
		for i, index := range mode.Indices {
			line.Increments[index] += z[j] * mode.Values[i]
		}
	}
	return line
}

// A Restricted problem looks only among the members of a Family. It minimizes
//
//	cost(z) = ‖residuals‖² + weight²·‖z − centre‖²
//
// To the solver, (z − centre)/k for k modes is a line of one channel, whose energy
// is ‖z − centre‖²/k.
type Restricted struct {
	problem *Problem
	family  Family
}

// Within returns the problem restricted to a family. The two share their buffers.
func (p *Problem) Within(family Family) Restricted { return Restricted{p.Plain(), family} }

// Whitened returns the problem with its residuals mixed by w.
func (r Restricted) Whitened(w Whitening) Restricted {
	whitened := r.problem.Plain()
	whitened.Whitening = w
	return Restricted{whitened, r.family}
}

// Words returns the number of coefficients that are fitted.
func (r Restricted) Words() int { return r.problem.Words() }

// Misfit returns the norm of the residuals of a member, or +Inf if they overflow.
func (r Restricted) Misfit(z []float64) float64 {
	misfit := r.problem.Misfit(r.family.Line(z))
	if math.IsNaN(misfit) {
		return math.Inf(1)
	}
	return misfit
}

// Jacobian returns the derivative of the residuals by the coordinates. It lies in a
// buffer, and so is valid until the problem is next used.
func (r Restricted) Jacobian(z []float64) vector.Matrix {
	p := r.about(z)
	jacobian := p.jacobian(polyline.New(1, len(z)))
	floats.Scale(1/float64(len(z)), jacobian.Data)
	return jacobian
}

// Solve lowers the cost from a start, and returns the coordinates and the cost
// that it reaches. A nil centre is zero.
func (r Restricted) Solve(start, centre []float64, weight float64, settings Settings) (z []float64, cost float64) {
	if len(start) == 0 {
		misfit := r.Misfit(nil)
		return nil, misfit * misfit
	}
	if centre == nil {
		centre = make([]float64, len(start))
	}
	modes := float64(len(start))
	offset := floats.SubTo(make([]float64, len(start)), start, centre)
	floats.Scale(1/modes, offset)
	penalty := Penalty{Weight: weight * math.Sqrt(modes)}
	result := r.about(centre).Solve(polyline.Line{Dim: 1, Increments: offset}, penalty, settings)
	return floats.AddScaledTo(make([]float64, len(start)), centre, modes, result.Increments), result.Cost
}

// about returns a problem whose lines stand for offsets from a member.
func (r Restricted) about(centre []float64) *Problem {
	p := *r.problem
	p.family = &Family{r.family.Line(centre), r.family.Modes}
	return &p
}

// member returns the line that an offset stands for, or the line itself if the problem has no family.
func (p *Problem) member(line polyline.Line) polyline.Line {
	if p.family == nil {
		return line
	}
	modes := len(line.Increments)
	return p.family.Line(floats.ScaleTo(make([]float64, modes), float64(modes), line.Increments))
}

// alongModes turns a derivative by a member's increments into one by its offset.
func (p *Problem) alongModes(jacobian vector.Matrix) vector.Matrix {
	if p.family == nil {
		return jacobian
	}
	modes := len(p.family.Modes)
	along := vector.Dense(jacobian.Rows, modes, vector.Resize(&p.buffers.alongModes, jacobian.Rows*modes))
	entries := 0
	for w := range jacobian.Rows {
		from, to := row(jacobian, w), row(along, w)
		for j, mode := range p.family.Modes {
			to[j] = float64(modes) * mode.Dot(from)
			entries += len(mode.Indices)
		}
	}
	p.meter.charge(sparseWork * entries)
	return along
}

// Covariance returns that of the plain residuals among members whose coordinates
// stray from z with the deviation spread. It is the mean of J·Jᵀ over some of them.
func (r Restricted) Covariance(z []float64, spread float64, random *rand.Rand) Covariance {
	plain := r.Whitened(Whitening{})
	words := r.Words()
	count := min(max(neighbours, rankMargin*words/max(len(z), 1)), maxMemberNeighbours)
	covariance := make([]float64, words*words)
	for i := 0; i < count && len(z) > 0; i++ {
		neighbour := make([]float64, len(z))
		for j := range neighbour {
			neighbour[j] = z[j] + spread*random.NormFloat64()
		}
		transposed := transpose(&r.problem.buffers.product, plain.Jacobian(neighbour))
		addGram(vector.Dense(words, words, covariance), transposed)
	}
	floats.Scale(1/float64(count), covariance)
	r.problem.meter.charge(words * words * count * len(z) / 2)
	return Covariance{covariance, words, r.problem.meter}
}
