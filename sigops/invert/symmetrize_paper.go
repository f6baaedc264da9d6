package invert

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/leading"
	"github.com/sigbook/sigbook/sigops/internal/sparse"
)

// This file has the rules of Lyons and Xu as they state them, in their order: Section 4.4
// for the plane, and Section 5 for any dimension.

const (
	// paperMass is the share of the mass that a window must hold more than.
	paperMass = 0.5
	// centresTried is how many of the heaviest ℓ are tried as the centre of a window.
	centresTried = 64
	// windowBisections bring the half-width of a window to the precision of float64.
	windowBisections = 52
)

// paperHalfWidth is that of the window: 2η_k/L in the plane, and 3dη_k/L in other dimensions.
// The signature does not give η_k, so this takes the least that it can be, L/√k.
func paperHalfWidth(dim, pieces int) float64 {
	if dim == 2 {
		return 2 / math.Sqrt(float64(pieces))
	}
	return 3 * float64(dim) / math.Sqrt(float64(pieces))
}

// paperDirections is step 1. A direction ρ passes if more than half of the mass has every
// ℓ/n within the half-width of it, and any that passes will do. It returns where that test
// failed, or was vacuous. excess is the share of the mass that may not be real.
func (p *procedure) paperDirections(excess float64) (doubts []string) {
	halfWidth := cmp.Or(p.rules.HalfWidth, paperHalfWidth(p.shape.Dim, p.shape.Pieces))
	var vacuous, unplaced []int
	for j, block := range p.blocks {
		w := newWindow(block)
		// If all of the excess lay inside the window, half of the rest must still do so.
		passes := func(direction []float64) bool {
			return w.mass(direction, halfWidth) > paperMass+(1-paperMass)*excess
		}
		direction := w.narrowest()
		switch {
		case !passes(direction):
			unplaced = append(unplaced, j+1)
		case passesEveryAxis(passes, p.shape.Dim):
			vacuous = append(vacuous, j+1)
		case p.rules.Direction == PaperWindow && p.shape.Dim == 2:
			centre, found := block.marginals[0].Passing(halfWidth, paperMass)
			if found && passes([]float64{centre, 1 - centre}) {
				direction = []float64{centre, 1 - centre}
			}
		}
		p.Pieces[j].Direction = direction
		p.Pieces[j].Window = w.halfWidth(direction)
	}
	if vacuous != nil {
		doubts = append(doubts, fmt.Sprintf("the paper's test of directions is vacuous at k = %d: its window, of "+
			"half-width %.3g, lets every direction pass in %s; the one given is the centre of the narrowest "+
			"window that passes", p.shape.Pieces, halfWidth, listPieces(vacuous)))
	}
	if unplaced != nil {
		doubts = append(doubts, fmt.Sprintf("no window of half-width %.3g was found to hold enough of the mass in %s, "+
			"so the narrowest that does was used", halfWidth, listPieces(unplaced)))
	}
	return doubts
}

// passesEveryAxis reports whether a test cannot even tell the channels apart.
func passesEveryAxis(passes func(direction []float64) bool, dim int) bool {
	for q := range dim {
		axis := make([]float64, dim)
		axis[q] = 1
		if !passes(axis) {
			return false
		}
	}
	return dim > 1
}

// A window measures the mass of one block near a direction, in all channels at once.
type window struct {
	blockMass
	size float64 // n
	// within[q] gives the mass near a share of channel q alone.
	within []func(centre, halfWidth float64) float64
}

func newWindow(block blockMass) window {
	w := window{blockMass: block, size: float64(block.marginals[0].Block)}
	for _, shares := range block.marginals {
		w.within = append(w.within, shares.Within())
	}
	return w
}

// mass returns the share of the mass that has every ℓ/n within halfWidth of the direction.
// Past the plane and without the classes it returns less, by the union bound.
func (w window) mass(direction []float64, halfWidth float64) float64 {
	if len(direction) <= 2 {
		return w.within[0](direction[0], halfWidth)
	}
	// The paper counts the window's edge in the plane, but not in other dimensions.
	const edge = 1e-6
	halfWidth -= edge / w.size
	if w.classes == nil {
		mass := 1.0
		for q, within := range w.within {
			mass -= 1 - within(direction[q], halfWidth)
		}
		return mass
	}
	var inside, all float64
	for _, class := range w.classes {
		gap := 0.0
		for q, count := range class.Counts {
			gap = max(gap, math.Abs(float64(count)/w.size-direction[q]))
		}
		if gap <= halfWidth {
			inside += class.Mass
		}
		all += class.Mass
	}
	return inside / max(all, math.SmallestNonzeroFloat64)
}

// halfWidth returns the least at which a direction passes.
func (w window) halfWidth(direction []float64) float64 {
	if len(direction) <= 2 {
		return w.marginals[0].HalfWidth(direction[0], paperMass)
	}
	low, high := 0.0, 1.0
	for range windowBisections {
		middle := (low + high) / 2
		if w.mass(direction, middle) > paperMass {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// narrowest returns the direction that passes with the least half-width, and so with every
// greater one. Past the plane it is the best of some likely ones.
func (w window) narrowest() []float64 {
	candidates := [][]float64{narrowestCentres(w.marginals, paperMass)}
	if len(w.marginals) <= 2 {
		return candidates[0]
	}
	candidates = append(candidates, narrowestCentres(w.marginals, marginalMass(len(w.marginals))), w.line.direction)
	heavier := func(a, b sparse.Class) int { return cmp.Compare(b.Mass, a.Mass) }
	heaviest := slices.SortedStableFunc(slices.Values(w.classes), heavier)
	for _, class := range heaviest[:min(len(heaviest), centresTried)] {
		centre := make([]float64, len(class.Counts))
		for q, count := range class.Counts {
			centre[q] = float64(count) / w.size
		}
		candidates = append(candidates, centre)
	}
	best, least := candidates[0], w.halfWidth(candidates[0])
	for _, candidate := range candidates[1:] {
		if w.mass(candidate, least) > paperMass {
			best, least = candidate, w.halfWidth(candidate)
		}
	}
	return best
}

// paperSeparators is the word w* of step 2: each letter is the largest share of the
// direction before it.
func paperSeparators(pieces []Piece) sigops.Word {
	word := make(sigops.Word, len(pieces)-1)
	for j := range word {
		word[j] = strongest(pieces[j].Direction) + 1
	}
	return word
}

// signRatios returns ΣS_{k,j,q} / ΣS_k for each letter q of a piece. The paper has the
// reciprocal, which has the same sign.
func signRatios(sums sparse.Sums, piece int) []float64 {
	ratios := make([]float64, len(sums.Signs[piece]))
	for q, sum := range sums.Signs[piece] {
		ratios[q] = sum / sums.Total
	}
	return ratios
}

// paperSigns is the rest of step 2: each sign is that of its ratio.
func paperSigns(ratios []float64) []int {
	signs := slices.Repeat([]int{1}, len(ratios))
	largest := floats.Norm(ratios, math.Inf(1))
	for q, ratio := range ratios {
		// The paper gives a tie the sign +1, and rounding must not undo that.
		if ratio < -cancelled*largest {
			signs[q] = -1
		}
	}
	return signs
}

// paperLength is step 3 as the paper has it. Where that is undefined, the
// lengths stay as they are.
func (p *procedure) paperLength() {
	total := 0.0
	for _, piece := range p.Pieces {
		total += piece.Length
	}
	if total == 0 {
		return
	}
	length, err := p.lengthByScaling(total)
	if err != nil {
		p.warnf("the paper's length rule is undefined, since %v; the sign ratios gave the lengths", err)
		return
	}
	for j := range p.Pieces {
		p.Pieces[j].Length = length / float64(len(p.Pieces))
	}
}

// lengthByScaling returns (C_γ(w̃) / C_ζ(w̃))^(1/m). The rough length only tells
// a zero coefficient from rounding.
func (p *procedure) lengthByScaling(rough float64) (float64, error) {
	term, err := leading.Term(p.source.Signature, rough)
	if err != nil {
		return 0, err
	}
	unit, err := sigops.Signature(p.Unit, len(term.Word))
	if err != nil {
		return 0, err
	}
	own, err := unit.Coefficient(term.Word)
	if err != nil {
		return 0, err
	}
	// The unit path's coefficient must have the same sign, and be more than rounding
	// beside 1/m!, which is the most that it can be.
	level := float64(len(term.Word))
	if own*math.Copysign(math.Gamma(level+1), term.Coefficient) > cancelled {
		return math.Pow(term.Coefficient/own, 1/level), nil
	}
	return 0, fmt.Errorf("the word %s has the coefficient %.3g in the signature and %.3g in that of the unit path",
		term.Word.Label(p.channels), term.Coefficient, own)
}
