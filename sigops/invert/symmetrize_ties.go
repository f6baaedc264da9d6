package invert

import (
	"context"
	"math"
	"slices"

	"github.com/sigbook/sigbook/sigops/internal/sparse"
	"github.com/sigbook/sigbook/sigops/invert/internal/marginal"
)

// A symmetric curve can be cut into k pieces in several equally good ways. The sums then add
// up all of them, and their mean is a path that is none of them. These rules keep one.

const (
	// rivalMass is the least share of a marginal that counts as another cut.
	rivalMass = 0.05
	// leastTieBlock is the n under which a marginal has too few entries to tell cuts apart.
	leastTieBlock = 10
)

// followTies narrows the sums until they show one cut, and returns them. A tie that it cannot
// undo is left for the warnings to name.
func (p *procedure) followTies(ctx context.Context, sums sparse.Sums) (sparse.Sums, error) {
	if p.shape.Block < leastTieBlock {
		return sums, nil
	}
	sums, err := p.followDirections(ctx, sums)
	if err != nil {
		return sums, err
	}
	sums, err = p.followSigns(ctx, sums)
	slices.Sort(p.Ties)
	p.Ties = slices.Compact(p.Ties)
	return sums, err
}

// followDirections handles cuts that give some piece different directions, and so give its
// marginal several peaks. Summing over the ℓ of one peak leaves the cuts that agree with it,
// in every other block too.
func (p *procedure) followDirections(ctx context.Context, sums sparse.Sums) (sparse.Sums, error) {
	for range p.shape.Pieces {
		narrowed, piece := p.narrowToAPeak(sums)
		if narrowed == nil {
			break
		}
		word, err := p.strengthen(ctx, narrowed, p.Separators)
		if err != nil {
			return sums, err
		}
		fewer, err := narrowed.Sums(ctx, word)
		// Past the plane, a window on one letter gives the others' marginals only if it cuts cleanly.
		if err != nil || (p.shape.Dim > 2 && fewer.Warnings != nil && sums.Warnings == nil) {
			return sums, err
		}
		p.sums, p.Separators, sums = narrowed, word, fewer
		p.Ties = append(p.Ties, piece+1)
	}
	return sums, nil
}

// narrowToAPeak returns the source for the heaviest peak of the marginal whose peaks are
// parted best, and its piece. The source is nil if there is none.
func (p *procedure) narrowToAPeak(sums sparse.Sums) (narrowed sparse.Source, piece int) {
	// Valleys under this share of their peak are equally good, so that rounding does not choose.
	const cleanValley = 1e-8
	var best sparse.Window
	deepest := math.Inf(1)
	for j, bands := range sums.Marginals {
		for q, band := range bands {
			least, most, valley, found := marginal.NewBand(band, p.shape.Block).Heaviest(rivalMass)
			valley = max(valley, cleanValley)
			if found && valley < deepest/2 {
				best, deepest = sparse.Window{Piece: j, Letter: q, Least: least, Most: most}, valley
			}
		}
	}
	if math.IsInf(deepest, 1) {
		return nil, 0
	}
	return p.sums.Restrict(best), best.Piece
}

// followSigns handles cuts that differ only in a sign, as on a zigzag. Leaving out the cuts
// that give one piece its less likely slant can make a rival of another, so it goes round.
func (p *procedure) followSigns(ctx context.Context, sums sparse.Sums) (sparse.Sums, error) {
	if strength(sums) <= cancelled {
		return sums, nil
	}
	k := p.shape.Pieces
	for j, unchanged := 0, 0; unchanged < k; j = (j + 1) % k {
		oriented, decided, err := p.orient(ctx, sums, j)
		if err != nil {
			return sums, err
		}
		unchanged++
		if oriented != nil {
			p.sums, sums = oriented, decided
			p.Ties = append(p.Ties, j+1)
			unchanged = 0
		}
	}
	return sums, nil
}

// orient returns the source in which a piece has only its likelier slant, and its sums. The
// source is nil unless a sign has a rival, and this removes it and leaves the sums exact.
func (p *procedure) orient(ctx context.Context, sums sparse.Sums, piece int) (sparse.Source, sparse.Sums, error) {
	q := p.contestedSign(sums, piece)
	if q < 0 {
		return nil, sums, nil
	}
	ratios := signRatios(sums, piece)
	signs, sure := paperSigns(ratios), strongest(ratios)
	oriented := p.sums.Orient(sparse.Slant{Piece: piece, Letters: [2]int{sure, q}, Alike: signs[sure] == signs[q]})
	if oriented == nil {
		return nil, sums, nil
	}
	decided, err := oriented.Sums(ctx, p.Separators)
	if err != nil || decided.Warnings != nil || strength(decided) < nearlyCancelled {
		return nil, sums, err
	}
	if p.contestedSign(decided, piece) == q {
		return nil, sums, nil
	}
	return oriented, decided, nil
}

// contestedSign returns a channel in which a rival cut gives a piece the other sign, or −1.
func (p *procedure) contestedSign(sums sparse.Sums, piece int) int {
	line := p.blocksOf(sums.Marginals[piece : piece+1])[0].line
	return line.contestedSign(signRatios(sums, piece), rivalMass)
}
