package invert

import (
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/sparse"
)

// A Symmetrization keeps every step of Lyons and Xu's procedure.
type Symmetrization struct {
	// Block is the paper's n: each block has 2n letters.
	Block int
	// Level is the deepest level of the signature that was read, 2nk + k.
	Level int
	// AllWords reports whether the marginals add up |S(w,ℓ)| over every word w,
	// as the paper has it, or are those of Separators alone.
	AllWords bool
	// Separators is the word w*, with a letter between each two blocks.
	Separators sigops.Word
	// Pieces are the k straight pieces, in order.
	Pieces []Piece
	// Unit is the path ζ: the signed directions, each of ℓ¹ length 1/k.
	Unit sigops.Path
	// Path is Unit with each piece at its recovered length.
	Path sigops.Path
	// Ties are the pieces, counted from 1, at which the path could be cut in more
	// than one way, and one was followed. The marginals and the sign ratios are
	// then sums over that cut alone.
	Ties []int
}

// A Piece is what one block of the symmetrized signature says about the path.
type Piece struct {
	// Marginals[q][ℓ] is the share of the mass at which the block has the
	// letter q+1 exactly 2ℓ times. Each row has n+1 entries that sum to 1.
	// It is nil if SymmetrizeOptions.Sparse says so, or if it would pass the
	// memory limit. Band serves in either case.
	Marginals [][]float64
	// Direction is the unsigned direction ρ: each channel's share of the
	// piece's ℓ¹ length.
	Direction []float64
	// Window is the half-width, in ℓ/n, of the narrowest window about
	// Direction that the marginals show to hold more than half of the mass.
	Window float64
	// SignRatios[q] is the paper's ΣS_{k,j,q+1} / ΣS_k for this piece j. Its sign
	// is that of the piece's move in channel q.
	SignRatios []float64
	// Signs are +1 or −1 for each channel.
	Signs []int
	// Length is the ℓ¹ length of the piece.
	Length float64

	// bands stand in for Marginals where that is nil.
	bands []sparse.Band
}

// Band returns the part of a channel's marginal outside which it is 0. shares[i] is
// the mass at the step values of ℓ that begin at first + i·step. The step is 1 unless
// Marginals would pass the memory limit. The shares are the piece's own, not a copy.
func (p Piece) Band(channel int) (first, step int, shares []float64) {
	if p.Marginals != nil {
		return 0, 1, p.Marginals[channel]
	}
	band := p.bands[channel]
	return band.First, band.Step, band.Values
}
