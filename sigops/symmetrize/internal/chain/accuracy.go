package chain

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// plainTolerance is the error that an answer may have, as a share of its largest values.
	plainTolerance = 1e-6
	// roundingPerLevel is what each level adds to the error when the path's points are
	// rounded to float64. No method can do better, so past level 5e8 it sets the tolerance.
	roundingPerLevel = 2e-15
	// nodeRounding is the least relative error of a node's part.
	nodeRounding = 1e-15
)

func (c *Chain) tolerance() float64 { return max(plainTolerance, roundingPerLevel*float64(c.level())) }

// errorOf estimates the error of the integral for some forms, in units of e^logUnit.
//
// To first order the errors of the stages add up. Each is that of its nodes, plus that of
// what lies off the grid, where the letters may be stronger than on it. Every stage must
// also give the same total, which shows what rounding has done.
func (c *Chain) errorOf(p passes, forms [][]float64, logUnit float64) float64 {
	estimate := 0.0
	least, most := math.Inf(1), math.Inf(-1)
	for j := 1; j < c.pieces; j++ {
		stage := c.grid.Stages[j]
		topWeight := 0.0
		for q, speed := range c.grid.TopSpeeds {
			topWeight += speed * math.Abs(forms[j-1][q])
		}
		around, logScale := p.around(j)
		own := 0.0
		for i, value := range around {
			own += math.Abs(value*p.weights[j][i]) * (stage.Errors[i] + nodeRounding)
			own += math.Abs(value) * stage.Spans[i] * topWeight * c.grid.Dropped
		}
		estimate += inUnits(own, logScale, logUnit)
		total := inUnits(floats.Dot(around, p.weights[j]), logScale, logUnit)
		least, most = min(least, total), max(most, total)
	}
	return estimate + max(most-least, 0)
}

// inUnits returns value·e^logScale in units of e^logUnit, where the factor alone might overflow.
func inUnits(value, logScale, logUnit float64) float64 {
	if value == 0 {
		return 0
	}
	return math.Copysign(math.Exp(math.Log(math.Abs(value))+logScale-logUnit), value)
}

// warnings says so if an answer of that size, with that error, misses the tolerance.
func (c *Chain) warnings(estimate, size float64, forms [][]float64) []string {
	if size == 0 && estimate == 0 && !c.mayHideSums(forms) {
		return nil
	}
	if size > 0 && estimate <= c.tolerance()*size {
		return nil
	}
	amount := "as much as their size"
	if estimate < size {
		amount = fmt.Sprintf("up to %.2g of their size", estimate/size)
	}
	cause := "they are far smaller than the terms that they add up"
	if c.grid.Limited {
		cause = "it reached its limit on work; fewer points or a larger n would help"
	}
	return []string{fmt.Sprintf("the path source missed its tolerance of %.2g at k = %d with n = %d: "+
		"its sums may be off by %s, because %s", c.tolerance(), c.pieces, c.block, amount, cause)}
}

// mayHideSums reports whether sums that are 0 on the grid could be anything else off it.
func (c *Chain) mayHideSums(forms [][]float64) bool {
	for _, form := range forms {
		if floats.Norm(times(form, c.grid.TopSpeeds), 1) == 0 {
			return false // this separator has only channels that never move
		}
	}
	return c.grid.Dropped > 0 && len(forms) > 0
}
