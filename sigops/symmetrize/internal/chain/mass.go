package chain

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops/internal/sparse"
	"github.com/sigbook/sigbook/sigops/internal/straight"
)

const (
	// omittedShare is the share of the tolerance that each thinning of the terms may use.
	omittedShare = 1e-2
	// mostProducts bounds the work of taking the terms one by one, before any are thinned out.
	// It is some seconds. A table that fits the memory limit is always taken.
	mostProducts = 5e11
	// slowProduct is the cost of a product in crossing a block, over one in joining the halves.
	slowProduct = 20
	// mostClasses bounds the ℓ of one block that are listed.
	mostClasses = 1e6
)

// Mass adds up |S(w,ℓ)| over every w and ℓ, without storing them.
//
// With the speed Σ|γ̇| at each separator, the chain gives an upper bound, term by term. With
// each letter given the sign that it mostly has there, it gives a lower bound on the whole.
// The two meet if no channel turns back where a separator may stand, and then any k is in
// reach. Otherwise the terms that are not negligible are taken one by one, if they are few
// enough, and failing that the answer is the upper bound, with its possible excess.
func (c *Chain) Mass(ctx context.Context) (sparse.Mass, error) {
	speed := func(_ int, increment []float64) float64 { return floats.Norm(increment, 1) }
	upper, err := c.pass(ctx, c.weigh(speed))
	if err != nil {
		return sparse.Mass{}, err
	}
	signs := c.usualSigns(upper)
	lower, err := c.passWith(ctx, signs)
	if err != nil {
		return sparse.Mass{}, err
	}
	bound, err := c.sums(ctx, upper, signs)
	if err != nil {
		return sparse.Mass{}, err
	}
	mass := sparse.Mass{Marginals: bound.Marginals, Warnings: bound.Warnings}
	certain := math.Exp(lower.logTotal() - upper.logTotal())
	if certain < 1-c.tolerance() {
		mass.Excess = 1 - certain
	}
	// In the plane the marginals are all that there is to know of a block.
	if bound.Total == 0 || (mass.Excess == 0 && c.dim <= 2) {
		return mass, nil
	}

	omitted := omittedShare * c.tolerance() * certain
	counts, affordable := c.liveCounts(bound, omitted)
	if !affordable {
		return mass, nil
	}
	classes, logScale, err := c.termByTerm(ctx, counts, upper, omitted)
	if errors.Is(err, limit.ErrExceeded) {
		return mass, nil
	}
	if err != nil {
		return sparse.Mass{}, err
	}
	mass = sparse.MassOf(classes, c.dim, c.block)
	mass.Warnings = c.warnings(c.errorOf(lower, signs, logScale), floats.Sum(mass.Marginals[0][0].Values), signs)
	return mass, nil
}

// usualSigns returns, as forms, the sign that each letter mostly has at each separator.
func (c *Chain) usualSigns(upper passes) [][]float64 {
	signs := make([][]float64, c.pieces-1)
	for j := range signs {
		signs[j], _ = c.response(upper, j+1)
		for q, total := range signs[j] {
			signs[j][q] = math.Copysign(1, total)
		}
	}
	return signs
}

// liveCounts lists the ℓ of each block that the upper bound does not rule out, and reports
// whether the terms that they make can be taken one by one.
func (c *Chain) liveCounts(bound sparse.Sums, omitted float64) (counts [][][]int, affordable bool) {
	entries, whole := 1/float64(c.dim), 1/float64(c.dim)
	for _, bands := range bound.Marginals {
		least, most := make([]int, c.dim), make([]int, c.dim)
		listed, all := 1.0, 1.0
		for q, band := range bands {
			least[q], most[q] = liveRange(band, omitted*bound.Total/float64(c.pieces))
			if q > 0 {
				all *= float64(c.block+q) / float64(q)
				listed *= float64(most[q] - least[q] + 1)
			}
		}
		if min(listed, all) > mostClasses {
			return nil, false
		}
		counts = append(counts, countsWithin(least, most, c.block))
		entries *= float64(c.dim * len(counts[len(counts)-1]))
		whole *= float64(c.dim) * all
		if entries > mostProducts {
			return nil, false
		}
	}
	middle := c.grid.Stages[(c.pieces+1)/2]
	products := entries * float64(middle.Len())
	for _, block := range c.blocks {
		products += slowProduct * block.work() * math.Sqrt(entries)
	}
	return counts, products <= mostProducts || limit.Fits(whole)
}

// liveRange returns the ℓ of a band without its tails, each of which holds less than omitted.
func liveRange(band sparse.Band, omitted float64) (least, most int) {
	first, last := 0, len(band.Values)-1
	for tail := math.Abs(band.Values[first]); tail < omitted && first < last; tail += math.Abs(band.Values[first]) {
		first++
	}
	for tail := math.Abs(band.Values[last]); tail < omitted && first < last; tail += math.Abs(band.Values[last]) {
		last--
	}
	return band.First + first*band.Step, band.First + (last+1)*band.Step - 1
}

// termByTerm returns the mass in each of the given ℓ of each block, and the logarithm of its scale.
func (c *Chain) termByTerm(
	ctx context.Context, counts [][][]int, upper passes, omitted float64,
) (classes [][]sparse.Class, logScale float64, err error) {
	choices := make([][]straight.Class, c.pieces)
	classes = make([][]sparse.Class, c.pieces)
	for j := range counts {
		choices[j] = classesOf(counts[j], -1)
		for _, class := range counts[j] {
			classes[j] = append(classes[j], sparse.Class{Counts: class})
		}
	}
	left, right, err := c.halves(ctx, choices, func(b bundle, stage int, backwards bool) bundle {
		if backwards {
			return b.heaviest(upper.before(stage), omitted)
		}
		return b.heaviest(upper.after(stage-1), omitted)
	})
	if err != nil {
		return nil, 0, err
	}
	leftMass, rightMass := make([]float64, left.count), make([]float64, right.count)
	err = join(ctx, left, right, func(i int, integrals []float64) {
		for other, value := range integrals {
			leftMass[i] += math.Abs(value)
			rightMass[other] += math.Abs(value)
		}
	})
	middle := (c.pieces + 1) / 2
	for i, code := range left.codes {
		if middle < c.pieces {
			code /= c.dim // the middle separator
		}
		c.credit(classes[:middle], code, leftMass[i])
	}
	for i, code := range right.codes {
		c.credit(classes[middle:], code, rightMass[i])
	}
	return classes, left.logScale + right.logScale, err
}

// credit adds mass to the class that a code gives each of some neighbouring blocks.
func (c *Chain) credit(classes [][]sparse.Class, code int, mass float64) {
	for _, block := range slices.Backward(classes) {
		block[code%len(block)].Mass += mass
		code /= len(block) * c.dim
	}
}

// heaviest drops vectors that together lead to less than a share of the mass. rest bounds, for
// each node, all that lies on the other side of it.
func (b bundle) heaviest(rest []float64, omitted float64) bundle {
	bounds := make([]float64, b.count)
	for node, weight := range rest {
		for i, value := range b.at(node) {
			bounds[i] += math.Abs(value * weight)
		}
	}
	floor := omitted * floats.Sum(bounds) / float64(b.count)
	var chosen []int
	for i, bound := range bounds {
		if bound >= floor {
			chosen = append(chosen, i)
		}
	}
	return b.only(chosen)
}
