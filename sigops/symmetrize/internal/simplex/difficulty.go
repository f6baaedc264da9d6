package simplex

import (
	"math"
	"sort"
)

const (
	// dropClass is the range of drops over which only the steepest chain is kept, and
	// dropClasses such ranges reach the precision of float64.
	dropClass   = 3
	dropClasses = 12
	deepestDrop = dropClass * dropClasses
)

// A difficulty describes the integrand on one panel, for the estimate of a rule's error.
type difficulty struct {
	// slopes[i] is the most that its logarithm changes across the panel, among the
	// chains that lie i classes under the panel's best.
	slopes [dropClasses]float64
	// curvature is the second derivative of its logarithm, the panel being of length 1.
	curvature float64
	// sensitivity is the most that its logarithm changes when a node moves by one unit.
	sensitivity float64
	// floor is the error that no order removes.
	floor float64
}

// worstCase is the difficulty of a panel beside blocks of a given length, whichever
// way they point. Each of the two has that many letters.
func worstCase(p panel, letters, length float64) difficulty {
	d := difficulty{sensitivity: 2 * letters / length}
	d.slopes[0] = d.sensitivity * p.extent()
	return d
}

// addSlope allows for a term that starts so far under the panel's best, and falls by slope.
func (d *difficulty) addSlope(under, slope float64) {
	if under < deepestDrop {
		class := int(max(under, 0) / dropClass)
		d.slopes[class] = max(d.slopes[class], slope)
	}
}

// estimate returns the relative error of the rule of an order.
func (d *difficulty) estimate(series *projection, order int) float64 {
	// A bulge b changes the logarithm by up to a parabola of height b·sensitivity.
	smooth := peakedError(order, d.curvature+8*series.bulge*d.sensitivity)
	for class, slope := range d.slopes {
		if slope > 0 {
			smooth = max(smooth, steepError(order, slope)*math.Exp(-dropClass*float64(class)))
		}
	}
	if series.straight() {
		return smooth + d.floor
	}
	// The error is the product of what the series miss of the integrand and of the velocity.
	position, velocity := series.residuals(order)
	missed := math.Sqrt(smooth) + d.sensitivity*position
	return missed*(missed+velocity) + d.floor
}

// order returns the least order whose error is within a target, if there is one.
func (d *difficulty) order(series *projection, target float64) (order int, found bool) {
	suffices := func(i int) bool { return d.estimate(series, minOrder+i) <= target }
	order = minOrder + sort.Search(maxOrder-minOrder+1, suffices)
	return min(order, maxOrder), order <= maxOrder
}
