package chain

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/internal/sparse"
	"github.com/sigbook/sigbook/sigops/internal/straight"
	"github.com/sigbook/sigbook/sigops/symmetrize/internal/simplex"
)

// swept crosses a block whose two ends share their nodes, or that has an end of the curve.
//
// A block's sum is a polynomial in its increment. So one sweep along the curve, carrying the
// moments of what it has passed, serves every pair of nodes, and the cost grows only as the
// number of the path's points.
type swept struct {
	plan        *momentPlan
	early, late *simplex.Stage
}

func (s *swept) work() float64 { return float64(max(s.early.Len(), s.late.Len()) * s.plan.block) }

func (s *swept) target(backwards bool) *simplex.Stage {
	if backwards {
		return s.early
	}
	return s.late
}

func (s *swept) total(values []float64, backwards bool) []float64 {
	out := make([]float64, s.target(backwards).Len())
	s.sweep(values, s.plan.even, backwards, func(node int, sums []float64) { out[node] += floats.Sum(sums) })
	return out
}

func (s *swept) branch(ctx context.Context, in bundle, classes []straight.Class, backwards bool) bundle {
	out := newBundle(s.target(backwards).Len(), in.count*len(classes))
	for i := 0; i < in.count && ctx.Err() == nil; i++ {
		s.sweep(in.vector(i), classes, backwards, func(node int, sums []float64) {
			for c, sum := range sums {
				out.at(node)[c*in.count+i] += sum
			}
		})
	}
	return out
}

func (s *swept) sums(_ context.Context, before, after []float64, _ bool) blockSums {
	dim, block := len(s.plan.shifts), s.plan.block
	counts := allCounts(dim, block)
	add := func(classes []straight.Class) []float64 {
		totals := make([]float64, len(classes))
		s.sweep(before, classes, false, func(node int, sums []float64) { floats.AddScaled(totals, after[node], sums) })
		return totals
	}
	var result blockSums
	totals := add(s.plan.even)
	for q := range dim {
		marginal := make([]float64, block+1)
		for c, total := range totals {
			marginal[counts[c][q]] += total
		}
		result.marginals = append(result.marginals, sparse.BandOf(marginal))
		result.signs = append(result.signs, floats.Sum(add(classesOf(counts, q))))
	}
	return result
}

// sweep carries values over the block under each class, all of which have as many letters.
// It may visit a node more than once, with parts that are to be added.
func (s *swept) sweep(values []float64, classes []straight.Class, backwards bool, visit func(int, []float64)) {
	source, target := s.target(!backwards), s.target(backwards)
	w := newWalker(s.plan, classes, backwards)
	if source != target {
		for i := range values {
			w.absorb(source.Point(i), values[i])
		}
		for i := range target.Len() {
			// The nodes are taken outwards from the source, which is an end of the curve.
			node := w.inTurn(i, target.Len())
			visit(node, w.read(target.Point(node)))
		}
		return
	}
	for i := range values {
		node := w.inTurn(i, len(values))
		visit(node, w.read(target.Point(node)))
		w.moments[0] += values[node]
	}
	first := 0
	for _, order := range target.Orders {
		w.correctPanel(target, first, values[first:first+order], visit)
		first += order
	}
}

// A walker holds the moments during one sweep.
type walker struct {
	plan      *momentPlan
	classes   []straight.Class
	backwards bool
	numbers   []int     // of the classes' monomials
	ways      []float64 // of the classes
	point     []float64
	moments   []float64
	sums      []float64 // work space, as is chordSums
	chordSums []float64
}

func newWalker(plan *momentPlan, classes []straight.Class, backwards bool) *walker {
	w := &walker{plan: plan, classes: classes, backwards: backwards, moments: make([]float64, len(plan.numbers))}
	for _, class := range classes {
		w.numbers = append(w.numbers, plan.number(class.Letters))
		w.ways = append(w.ways, class.Ways())
	}
	w.sums = make([]float64, len(classes))
	w.chordSums = make([]float64, len(classes))
	return w
}

// inTurn returns the node that the sweep comes to i-th.
func (w *walker) inTurn(i, count int) int {
	if w.backwards {
		return count - 1 - i
	}
	return i
}

// moveTo goes to a point. Increments run from the earlier point to the later, either way.
func (w *walker) moveTo(point []float64) {
	switch {
	case w.point == nil:
	case w.backwards:
		w.plan.shift(w.moments, point, w.point)
	default:
		w.plan.shift(w.moments, w.point, point)
	}
	w.point = point
}

func (w *walker) absorb(point []float64, value float64) {
	w.moveTo(point)
	w.moments[0] += value
}

// read returns each class's sum from all that was absorbed, to a point.
func (w *walker) read(point []float64) []float64 {
	w.moveTo(point)
	for c, number := range w.numbers {
		w.sums[c] = w.ways[c] * w.moments[number]
	}
	return w.sums
}

// correctPanel mends the pairs of nodes on one panel. The sweep gave each the whole weight
// of the earlier node and none of the later, but each has a share before the other.
func (w *walker) correctPanel(stage *simplex.Stage, first int, values []float64, visit func(int, []float64)) {
	order := len(values)
	start, end := stage.Point(first), stage.Point(first+order-1)
	for c, class := range w.classes {
		w.chordSums[c] = w.ways[c]
		for q, count := range class.Letters {
			w.chordSums[c] *= straight.Power(end[q]-start[q], count)
		}
	}
	places, shares := simplex.Places(order), simplex.Shares(order)
	letters := lettersOf(w.classes[0])
	for node := range order {
		correction := 0.0
		for other, value := range values {
			early, late := other, node
			if w.backwards {
				early, late = node, other
			}
			share := shares[early][late]
			if early < late {
				share--
			}
			along := (places[late] - places[early]) / (places[order-1] - places[0])
			correction += value * share * straight.Power(along, letters)
		}
		visit(first+node, floats.ScaleTo(w.sums, correction, w.chordSums))
	}
}
