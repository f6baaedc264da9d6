package forest

import (
	"math"
	"math/rand/v2"
	"slices"
)

// leastToSplit is the fewest cases of a node that is split when y holds numbers. It is the paper's default.
const leastToSplit = 5

// A grower builds one tree.
type grower struct {
	*cases
	draws  int
	random *rand.Rand
	tree   Tree
	// gains holds the impurity that each node removed.
	gains []float64
	// order is a permutation of the columns, whose start is shuffled at each node.
	order []int32
	// The rest is work space for a node: the rows that go right, its cases' amounts, and its runs.
	spare []int32
	held  []int64
	runs  []run
}

// A run is the cases of a node that add to one sum, which end before end.
type run struct {
	end int
	sum int64
}

type split struct {
	column, threshold int32
	gain              float64
}

func grow(data *cases, draws int, random *rand.Rand) (Tree, []float64) {
	g := grower{
		cases: data, draws: draws, random: random, order: upTo(len(data.columns)),
		spare: make([]int32, len(data.y)), held: make([]int64, len(data.y)),
	}
	g.addNode(slices.Clone(data.byClass))
	return Tree{slices.Clone(g.tree.Column), slices.Clone(g.tree.Value), slices.Clone(g.tree.Right)}, g.gains
}

// addNode appends the subtree of some cases.
func (g *grower) addNode(rows []int32) {
	best := g.bestSplit(rows)
	node := len(g.tree.Column)
	g.tree.Column = append(g.tree.Column, best.column)
	g.tree.Right = append(g.tree.Right, 0)
	g.gains = append(g.gains, max(best.gain, 0))
	if best.column == leaf {
		g.tree.Value = append(g.tree.Value, g.leafValue(rows))
		return
	}
	g.tree.Value = append(g.tree.Value, g.rulers[best.column].above(best.threshold))
	left, right := g.partition(rows, best)
	g.addNode(left)
	g.tree.Right[node] = int32(len(g.tree.Column))
	g.addNode(right)
}

// partition reorders the rows by a split. Each side keeps its order, so its classes stay together.
func (g *grower) partition(rows []int32, by split) (left, right []int32) {
	left, right = rows[:0], g.spare[:0]
	for _, row := range rows {
		if g.columns[by.column][row] <= by.threshold {
			left = append(left, row)
		} else {
			right = append(right, row)
		}
	}
	copy(rows[len(left):], right)
	return left, rows[len(left):]
}

func (g *grower) leafValue(rows []int32) float64 {
	if !g.numeric {
		// Cases that no column tells apart may differ in class. Over many trees, each gets its share of votes.
		return g.y[rows[g.random.IntN(len(rows))]]
	}
	sum := 0.0
	for _, row := range rows {
		sum += g.y[row]
	}
	return sum / float64(len(rows))
}

// bestSplit returns the best of some random splits, or a leaf if the cases are not to be split.
func (g *grower) bestSplit(rows []int32) split {
	best := split{column: leaf, gain: math.Inf(-1)}
	mixed := slices.ContainsFunc(rows, func(row int32) bool { return g.y[row] != g.y[rows[0]] })
	if !mixed || (g.numeric && len(rows) < leastToSplit) {
		return best
	}
	g.findRuns(rows)
	draws := g.draws
	if len(rows) == 2 {
		draws = 1 // every split is as good as another
	}
	for i := 0; i < len(g.order) && draws > 0; i++ {
		j := i + g.random.IntN(len(g.order)-i)
		g.order[i], g.order[j] = g.order[j], g.order[i]
		candidate, varies := g.randomSplit(rows, g.order[i])
		if varies {
			draws--
		}
		if varies && candidate.gain > best.gain {
			best = candidate
		}
	}
	return best
}

func (g *grower) findRuns(rows []int32) {
	g.runs = g.runs[:0]
	for i, row := range rows {
		if i == 0 || (!g.numeric && g.y[row] != g.y[rows[i-1]]) {
			g.runs = append(g.runs, run{})
		}
		g.held[i] = g.amounts[row]
		g.runs[len(g.runs)-1].end = i + 1
		g.runs[len(g.runs)-1].sum += g.held[i]
	}
}

func (g *grower) randomSplit(rows []int32, column int32) (candidate split, varies bool) {
	values := g.columns[column]
	low, high := rangeOf(values, rows)
	if low == high {
		return split{}, false
	}
	threshold := low + g.random.Int32N(high-low)
	var left, right, whole float64
	start, size := 0, 0
	for _, run := range g.runs {
		count, sum := sumAbove(values, rows[start:run.end], g.held[start:run.end], threshold)
		right += square(sum)
		left += square(run.sum - sum)
		whole += square(run.sum)
		size += count
		start = run.end
	}
	gain := right/float64(size) + left/float64(len(rows)-size) - whole/float64(len(rows))
	return split{column, threshold, gain}, true
}

// rangeOf returns the least and the greatest of some rows of a column.
func rangeOf(column, rows []int32) (low, high int32) {
	low = math.MaxInt32
	for _, row := range rows {
		low = min(low, column[row])
		high = max(high, column[row])
	}
	return low, high
}

// sumAbove counts the rows whose value passes the threshold, and adds up their amounts.
func sumAbove(column, rows []int32, amounts []int64, threshold int32) (count int, sum int64) {
	for i, row := range rows {
		mask := (threshold - column[row]) >> 31 // all ones if the value passes, and otherwise none
		count -= int(mask)
		sum += amounts[i] & int64(mask)
	}
	return count, sum
}

func square(sum int64) float64 { return float64(sum) * float64(sum) }
