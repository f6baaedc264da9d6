package invert

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

const (
	// The vertices of an exact polyline are within about vertexGain times the input's
	// errors, which are at least vertexRounding.
	vertexGain, vertexRounding = 100, 1e-14
	// symmetryTolerance is how far a polyline may be from symmetric, as a share of its moves.
	symmetryTolerance = 1e-6
)

// confirmed reports whether the result is a polyline that matches to rounding, with
// coefficients to spare. No other path is then likely to match.
func (a *assessment) confirmed() bool {
	if a.result.Reason != ExactPolyline && !a.matchesToRounding() {
		return false
	}
	line := a.line.Scale(1 / a.size).Straighten()
	if line.Segments() == 1 {
		return true
	}
	// A path that is symmetric about its midpoint has nothing at the even levels of its
	// log-signature. Those then confirm the symmetry, and nothing else.
	segments, step := line.Segments(), 1
	if isSymmetric(line) {
		segments, step = (segments+1)/2, 2
	}
	words := 0.0
	for level := 1; level <= a.balanced.Depth(); level += step {
		words += algebra.LyndonWidth(a.balanced.Dim(), level)
	}
	unknowns := segments * a.balanced.Dim()
	if followsAxes(line) {
		unknowns = segments
	}
	return float64(unknowns) < words
}

// matchesToRounding is for the closed forms, which do not say when they are exact.
func (a *assessment) matchesToRounding() bool {
	matched := a.result.Reason == ClosedForm && a.result.Verdict == Matched && a.noise < loosestMatch
	return matched && a.result.Residual < exactResidual+exactNoiseMultiple*a.noise
}

// isSymmetric reports whether a line has the same increments from either end.
func isSymmetric(line polyline.Line) bool {
	for c := range line.Dim {
		moves := line.Channel(c)
		reversed := slices.Clone(moves)
		slices.Reverse(reversed)
		if floats.Distance(moves, reversed, 1) > symmetryTolerance*floats.Norm(moves, 1) {
			return false
		}
	}
	return true
}

// followsAxes reports whether each segment moves in one channel alone.
func followsAxes(line polyline.Line) bool {
	for k := range line.Segments() {
		increment := line.Increment(k)
		if floats.Norm(increment, 1) > floats.Norm(increment, math.Inf(1)) {
			return false
		}
	}
	return true
}
