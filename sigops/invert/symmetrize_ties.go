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
	_, plain := p.sums.(plainSource)
	if plain || p.shape.Block < leastTieBlock {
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
		p.sums = narrowed
		p.Ties = append(p.Ties, piece+1)
		var err error
		p.Separators, err = p.strengthen(ctx, p.Separators)
		if err != nil {
			return sums, err
		}
		sums, err = p.sums.Sums(ctx, sparse.Forms(p.Separators, p.shape.Dim))
		if err != nil {
			return sums, err
		}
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
	// Past the plane, a window on one letter gives the others' marginals only if it cuts cleanly.
	if math.IsInf(deepest, 1) || (p.shape.Dim > 2 && deepest > 2*cleanValley) {
		return nil, 0
	}
	narrowed, _ = p.sums.Restrict(best)
	return narrowed, best.Piece
}

// followSigns handles cuts that differ only in a sign, as on a zigzag. The separators beside
// the piece become forms that are blind to one of its two directions. That is kept if it
// decides the sign.
func (p *procedure) followSigns(ctx context.Context, sums sparse.Sums) (sparse.Sums, error) {
	forms := sparse.Forms(p.Separators, p.shape.Dim)
	if strength(sums) <= cancelled {
		return sums, nil
	}
	for j := range p.shape.Pieces {
		line, ratios := p.blocksOf(sums.Marginals[j : j+1])[0].line, signRatios(sums, j)
		q := line.undecidedSign(ratios)
		if q < 0 {
			continue
		}
		trial := slices.Clone(forms)
		for _, separator := range []int{j - 1, j} {
			if separator >= 0 && separator < len(trial) {
				trial[separator] = blindForm(line.direction, ratios, q)
			}
		}
		decided, err := p.sums.Sums(ctx, trial)
		if err != nil {
			return sums, err
		}
		if strength(decided) > nearlyCancelled && line.undecidedSign(signRatios(decided, j)) != q {
			forms, sums = trial, decided
			p.Ties = append(p.Ties, j+1)
		}
	}
	return sums, nil
}

// blindForm returns a form that is 0 for the direction with the less likely sign in channel q.
// It sets that channel against the one whose sign is surest.
func blindForm(direction, ratios []float64, q int) []float64 {
	sure := strongest(ratios)
	signs := paperSigns(ratios)
	form := make([]float64, len(direction))
	form[sure] = float64(signs[sure]) * direction[q]
	form[q] = float64(signs[q]) * direction[sure]
	return form
}
