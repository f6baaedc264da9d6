// Package posterior estimates how far from a fitted line the path behind a signature may run.
//
// # The model
//
// Near the line, the coefficients of the Lyndon words are linear in its increments. The
// path's velocity is given a Gaussian prior, an Ornstein–Uhlenbeck process, so that
//
//	coefficients = A·x + errors
//
// where x is white noise of an unknown size σ, the roughness. This is regression with a
// Gaussian process (Rasmussen and Williams, "Gaussian Processes for Machine Learning", 2006).
//
// Gram–Schmidt orthogonalization of the rows of A, shortest word first, gives a mode for each
// word: the change of path that this word sees and no earlier one does. The path's amplitude
// in a mode is that word's innovation. Three estimates follow, at each vertex:
//
//   - What no word sees. The last innovations are samples of σ, at the finest scale that the
//     signature reaches. The posterior deviation is σ times what the modes leave of the prior's.
//   - What the last words added. This is about the gap between the answers at this depth and
//     the one before, without a second search.
//   - What the line misses: the step that would remove its residual.
//
// Only displacement across the line counts, since sliding along it changes no curve.
//
// A linear model cannot see a rival of another shape, such as one with a nearly retraced
// stroke. Those are likelier the more the line turns, the more of its length cancels, and the
// fewer words are resolved. So the first two estimates are multiplied by an empirical factor of these.
package posterior

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// The tuning values. Judge a change to one by bench/inversion with -uncertainty.
const (
	// The model has unknownsPerWord directions across the line for each word, in at least minSegments.
	unknownsPerWord, minSegments = 1.5, 24
	// correlation is the share of the line over which the prior's velocity stays alike. It is
	// about that of the search's penalty on bending.
	correlation = 0.14
	// usualRoughness is σ for a balanced path, before any innovation is known.
	usualRoughness = 0.3
	// The coefficients' errors are the noise, but at least misfitShare of the line's misfit,
	// which covers what the linear model misses, and at least leastNoise.
	misfitShare, leastNoise = 0.3, 1e-10
	// Errors of mostNoise leave nothing resolved, and their square does not overflow.
	mostNoise = 1e100
	// An innovation's weight falls by e for each lastShare of the resolved words that follow it,
	// or for each lastWords if those are more.
	lastShare, lastWords = 0.1, 1.5
	// lastGain weighs what the last words added against what no word sees.
	lastGain = 0.6
	// The factor for rivals of another shape is rivalGain·tangle / √(1 + resolved words for each
	// direction across the line). The tangle is the length times one more than the whole turns.
	rivalGain = 1.75
	// A series can retrace nothing, so its tangle counts as at most mostSeriesTangle.
	mostSeriesTangle = 4
	// The step that would remove the residual is damped, so the way is about stepGain times longer.
	stepGain = 4.5
)

// Gains multiply the two independent parts of an estimate.
type Gains struct {
	// Open is for how far the paths that fit as well as the line may be from one another.
	Open float64
	// Missed is for how far the line is from one that would fit better.
	Missed float64
}

// Depth returns the most levels of sig that an estimate can read with about that many multiply-adds.
func Depth(sig sigops.Tensor, work float64) int {
	words := 0.0
	for depth := range sig.Depth() {
		words += algebra.LyndonWidth(sig.Dim(), depth+1)
		if words*words*float64(sig.Dim())*segments(words, sig.Dim()) > work {
			return depth
		}
	}
	return sig.Depth()
}

func segments(words float64, dim int) float64 {
	return max(minSegments, math.Floor(unknownsPerWord*words/float64(dim-1)))
}

// A Fit is a line that was fitted to a signature.
type Fit struct {
	// Signature is balanced, and has two or more channels. Its errors have the norm Noise.
	Signature sigops.Tensor
	Noise     float64
	// Line is in the same channels. Distances from it are measured after the map Back.
	Line polyline.Line
	Back *mat.Dense
	// IsSeries says that the path is known never to turn back in some direction.
	IsSeries bool
}

// Spread returns a distance for each vertex of the line, from that many levels.
// They are not finite if the line's signature overflows.
func (f Fit) Spread(depth int, gains Gains) []float64 {
	m := linearize(f.Signature, depth, f.Line)
	noise := max(f.Noise, misfitShare*floats.Norm(m.residuals, 2), leastNoise)
	m.orthogonalize(min(noise, mostNoise))
	across := newGauge(m.grid, m.prior, f.Back)
	roughness, added := m.finest()
	open, missed := gains.Open*f.rivals(floats.Sum(m.resolved)), gains.Missed*stepGain

	// What no word sees is the prior's part less that of every mode.
	squares := across.priorSquares()
	for _, mode := range m.modes {
		across.addSquares(squares, -1, mode)
	}
	floats.Scale(open*open*roughness*roughness, squares)
	across.addSquares(squares, open*open*lastGain*lastGain, added)
	across.addSquares(squares, missed*missed, m.combine(m.residuals))

	spread := make([]float64, len(squares)+1)
	for k, square := range squares {
		spread[k+1] = math.Sqrt(max(square, 0))
	}
	return f.Line.Gather(spread, m.grid)
}

// rivals returns the factor for rivals of another shape, given how many words are resolved.
func (f Fit) rivals(resolved float64) float64 {
	tangle := f.Line.Length() * (1 + f.Line.Turning()/(2*math.Pi))
	if f.IsSeries {
		tangle = min(tangle, mostSeriesTangle)
	}
	return rivalGain * tangle / math.Sqrt(1+resolved/float64(f.Line.Dim-1))
}
