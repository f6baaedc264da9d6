package chain

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops/internal/sparse"
)

// Responses gives the total for each letter in the place of each form.
func (c *Chain) Responses(ctx context.Context, forms [][]float64) (sparse.Responses, error) {
	p, err := c.passWith(ctx, forms)
	if err != nil {
		return sparse.Responses{}, err
	}
	totals := make([][]float64, len(forms))
	groups := make([][][]float64, len(forms))
	logScales := make([]float64, len(forms))
	for j := range totals {
		totals[j], logScales[j] = c.response(p, j+1)
		groups[j] = totals[j : j+1]
	}
	logUnit := commonScale(groups, logScales)
	size := 0.0
	for j, form := range forms {
		size = max(size, floats.Norm(totals[j], math.Inf(1))*floats.Norm(form, 1))
	}
	warnings := c.warnings(c.errorOf(p, forms, logUnit), size, forms)
	return sparse.Responses{Totals: totals, LogScale: c.logScale() + logUnit, Warnings: warnings}, nil
}

// response returns the total for each letter at one stage, and the logarithm of their scale.
func (c *Chain) response(p passes, stage int) (totals []float64, logScale float64) {
	totals = make([]float64, c.dim)
	around, logScale := p.around(stage)
	for i, value := range around {
		floats.AddScaled(totals, value, c.grid.Stages[stage].Weight(i))
	}
	return totals, logScale
}

// Sums adds up the tables over ℓ. Where dense marginals would pass the memory limit, the
// bands are thinned.
func (c *Chain) Sums(ctx context.Context, word []int) (sparse.Sums, error) {
	forms := sparse.Forms(word, c.dim)
	p, err := c.passWith(ctx, forms)
	if err != nil {
		return sparse.Sums{}, err
	}
	return c.sums(ctx, p, forms)
}

func (c *Chain) sums(ctx context.Context, p passes, forms [][]float64) (sparse.Sums, error) {
	thinned := sparse.CheckDense(c.dim, c.pieces, c.block) != nil
	sums := sparse.Sums{Marginals: make([][]sparse.Band, c.pieces), Signs: make([][]float64, c.pieces)}
	groups := make([][][]float64, c.pieces)
	logScales := make([]float64, c.pieces)
	doubts := make([]float64, c.pieces)
	err := parallel.Each(ctx, c.pieces, 0, nil, func(j int) error {
		block := c.blocks[j].sums(ctx, p.before(j), p.after(j), thinned)
		sums.Marginals[j], sums.Signs[j], doubts[j] = block.marginals, block.signs, block.doubt
		groups[j] = [][]float64{block.signs, doubts[j : j+1]}
		for _, band := range block.marginals {
			groups[j] = append(groups[j], band.Values)
		}
		logScales[j] = p.forward[j].logScale + p.backward[j+1].logScale
		return ctx.Err()
	})
	if err != nil {
		return sparse.Sums{}, err
	}
	logUnit := commonScale(groups, logScales)
	size := 0.0
	for j, signs := range sums.Signs {
		floats.Scale(c.grid.Unit, signs) // for their one letter more
		size = max(size, floats.Norm(sums.Marginals[j][0].Values, 1))
	}
	sums.Total = floats.Sum(sums.Marginals[0][0].Values)
	sums.LogScale = c.logScale() + logUnit
	sums.Warnings = c.warnings(c.errorOf(p, forms, logUnit)+floats.Max(doubts), size, forms)
	return sums, nil
}

// commonScale brings groups of rows, each group on its own logarithmic scale, to one on which
// the largest value is 1. It returns the logarithm of that scale.
func commonScale(groups [][][]float64, logScales []float64) float64 {
	top := math.Inf(-1)
	largest := make([]float64, len(groups))
	for g, rows := range groups {
		for _, row := range rows {
			largest[g] = max(largest[g], floats.Norm(row, math.Inf(1)))
		}
		top = max(top, logScales[g]+math.Log(largest[g]))
	}
	if math.IsInf(top, -1) {
		return 0
	}
	for g, rows := range groups {
		for _, row := range rows {
			if largest[g] > 0 {
				floats.Scale(math.Exp(logScales[g]-top), row)
			}
		}
	}
	return top
}
