package forest

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// ticks is the number of steps into which the range of a column, or of y, is divided.
const ticks = 1 << 30

// cases are the training data in fixed point. Integers are compared and added without
// branches, which the processor would mispredict half the time.
type cases struct {
	columns [][]int32
	rulers  []ruler
	y       []float64
	numeric bool
	// amounts holds what a case adds to a node's sums: 1 to that of its class, or its
	// number to the only one. Either impurity then falls as Σ sum²/size rises.
	amounts []int64
	// byClass lists the cases, those of a class together.
	byClass []int32
}

// A ruler turns the values of a range into ticks.
type ruler struct{ low, tick float64 }

func newRuler(low, high float64) ruler { return ruler{low, cmp.Or((high-low)/ticks, 1)} }

func (r ruler) toTicks(value float64) int32 { return int32(math.Round((value - r.low) / r.tick)) }

// above returns the value that parts a tick from the next.
func (r ruler) above(tick int32) float64 { return r.low + (float64(tick)+0.5)*r.tick }

func newCases(x *mat.Dense, y []float64, classes int) *cases {
	rows, columns := x.Dims()
	c := &cases{y: y, numeric: classes == 0, amounts: slices.Repeat([]int64{1}, rows), byClass: upTo(rows)}
	lows, highs := mat.Row(nil, 0, x), mat.Row(nil, 0, x)
	for i := range rows {
		for j, value := range x.RawRowView(i) {
			lows[j], highs[j] = min(lows[j], value), max(highs[j], value)
		}
	}
	for j := range columns {
		c.rulers = append(c.rulers, newRuler(lows[j], highs[j]))
	}
	c.columns = slices.Collect(slices.Chunk(make([]int32, rows*columns), rows))
	for i := range rows {
		for j, value := range x.RawRowView(i) {
			c.columns[j][i] = c.rulers[j].toTicks(value)
		}
	}
	if !c.numeric {
		slices.SortStableFunc(c.byClass, func(a, b int32) int { return cmp.Compare(y[a], y[b]) })
		return c
	}
	numbers := newRuler(floats.Min(y), floats.Max(y))
	for i, value := range y {
		c.amounts[i] = int64(numbers.toTicks(value))
	}
	return c
}

func upTo(count int) []int32 {
	numbers := make([]int32, count)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}
