package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// A Search holds the state of the search for one signature.
type Search struct {
	sig    sigops.Tensor
	noise  float64
	meter  *fit.Meter
	random *rand.Rand
	// problems have yet to be released.
	problems []*fit.Problem
}

// New returns a search for sig, whose errors have about the given norm on the
// scale of sigops.Residual. The seed is fixed, so that every run is the same.
func New(sig sigops.Tensor, noise float64, meter *fit.Meter) *Search {
	return &Search{sig: sig, noise: noise, meter: meter, random: rand.New(rand.NewPCG(1, 2))}
}

// release gives up the work space of the problems after the first few.
func (s *Search) release(kept int) {
	for _, problem := range s.problems[kept:] {
		problem.Release()
	}
	s.problems = slices.Delete(s.problems, kept, len(s.problems))
}

// A Node is a line that the search has reached, and the way there.
type Node struct {
	polyline.Line
	// Name says what was done to the parent, which is nil for a start. Users see it.
	Name   string
	Parent *Node
}

// then returns a child of n. Children of one name in a row count as one.
func (n *Node) then(name string, line polyline.Line) *Node {
	if n.Parent != nil && n.Name == name {
		n = n.Parent
	}
	return &Node{line, name, n}
}

// An Ending says why a search stopped. Each is described at the invert.Reason of
// its name. Those before Stalled are successes.
type Ending int

// The endings.
const (
	Converged Ending = iota
	ExactPolyline
	IncrementOnly
	NoiseLimit
	Underdetermined
	Stalled
	WorkLimit
	Overfitted
	SegmentLimit
)

// An Outcome is where a search ended, and why.
type Outcome struct {
	*Node
	Ending Ending
}

// A candidate is a node whose line is a local minimum. Its cost is in units of
// energy, so that candidates of different weights can be compared.
type candidate struct {
	*Node
	energy, cost float64
	// unresolved is that of the whitening under which it was fitted.
	unresolved float64
}

// close reports whether the misfit adds little to the cost.
func (c candidate) close() bool { return c.cost < closeCost*c.energy }

func cheapest(candidates ...candidate) candidate {
	return slices.MinFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.cost, b.cost) })
}

// minimize fits a node's line. The result takes the node's name and parent.
func minimize(problem *fit.Problem, from *Node, penalty fit.Penalty, settings fit.Settings) candidate {
	result := problem.Solve(from.Line, penalty, settings)
	cost := result.Cost / (penalty.Weight * penalty.Weight)
	return candidate{&Node{result.Line, from.Name, from.Parent}, result.Energy, cost, problem.Whitening.Unresolved}
}

// within reports whether there is time left, and no more than that work is spent.
func (s *Search) within(work float64) bool { return !s.meter.Stopped() && s.meter.Spent() <= work }

// residual compares a line with every word of the signature, by sigops.Residual.
func (s *Search) residual(line polyline.Line) float64 {
	path, pathErr := line.Path()
	sig, sigErr := sigops.Signature(path, s.sig.Depth())
	residual, err := sigops.Residual(s.sig, sig)
	if cmp.Or(pathErr, sigErr, err) != nil {
		return math.Inf(1) // the line overflows
	}
	return residual
}

// randomVector returns one in any direction. Its length is log-uniform between two
// shares of the line's length.
func (s *Search) randomVector(line polyline.Line, least, most float64) []float64 {
	length := max(line.Length(), 1) * least * math.Pow(most/least, s.random.Float64())
	vector := make([]float64, line.Dim)
	for c := range vector {
		vector[c] = s.random.NormFloat64()
	}
	floats.Scale(length/floats.Norm(vector, 2), vector)
	return vector
}
