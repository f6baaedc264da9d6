package invert

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/internal/straight"
	"github.com/sigbook/sigbook/sigops/invert/internal/marginal"
)

// This file has our rules for directions and lengths, which measure a block against a
// straight piece. They are the default, since the paper's are made for very large k.

const (
	// undecided is the share of the mass with the other sign that puts a sign in doubt.
	undecided = 0.25
	// slightShare is the share of a piece under which a channel's sign is of no
	// consequence.
	slightShare = 0.05
)

// A meanLine is the line of ℓ¹ length 1 whose marginals have the same means as a block's.
type meanLine struct{ direction, ratios []float64 }

func lineWithMeans(marginals []marginal.Band) (line meanLine) {
	means := make([]float64, len(marginals))
	for q, shares := range marginals {
		means[q] = shares.Mean()
	}
	line.direction, line.ratios = straight.Line(normalized(means), marginals[0].Block)
	return line
}

// lengthFrom is our step 3: a sign ratio is the piece's length times the line's.
func (l meanLine) lengthFrom(ratios []float64) float64 {
	return floats.Norm(ratios, math.Inf(1)) / floats.Max(l.ratios)
}

// contestedSign returns a channel in which more than the given mass has the other sign, or −1.
// That weakens its sign ratio beside the line's by twice as much. Both count as a share of the
// largest, and are cross-multiplied, since either may be 0/0.
func (l meanLine) contestedSign(ratios []float64, mass float64) int {
	largest := math.Abs(ratios[strongest(ratios)])
	for q, ratio := range ratios {
		matters := l.direction[q] > slightShare
		weak := math.Abs(ratio)*slices.Max(l.ratios) < (1-2*mass)*l.ratios[q]*largest
		if matters && weak {
			return q
		}
	}
	return -1
}

// robustDirections is our step 1.
func (p *procedure) robustDirections() {
	mass := marginalMass(p.shape.Dim)
	for j, block := range p.blocks {
		piece := &p.Pieces[j]
		piece.Direction = block.line.direction
		if p.rules.Direction == NarrowestWindow {
			piece.Direction = narrowestCentres(block.marginals, mass)
		}
		for q, shares := range block.marginals {
			piece.Window = max(piece.Window, shares.HalfWidth(piece.Direction[q], mass))
		}
	}
}

// marginalMass is the share of each marginal that a window must hold. By the union
// bound, the box of d such windows then holds more than half of the mass. In the
// plane one marginal determines the other, so a half is enough.
func marginalMass(dim int) float64 {
	if dim <= 2 {
		return paperMass
	}
	return 1 - (1-paperMass)/float64(dim)
}

// narrowestCentres returns the direction from the narrowest window of each marginal that
// holds more than the given mass.
func narrowestCentres(marginals []marginal.Band, mass float64) []float64 {
	direction := make([]float64, len(marginals))
	for q, shares := range marginals {
		direction[q] = shares.Narrowest(mass)
	}
	if len(direction) == 2 {
		direction[1] = 1 - direction[0] // the same window, whichever way ties fell
	}
	return normalized(direction)
}

// normalized scales shares to add up to 1, or makes them equal if all are 0.
func normalized(shares []float64) []float64 { return marginal.New(shares) }
