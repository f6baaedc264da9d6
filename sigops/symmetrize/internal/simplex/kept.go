package simplex

// Earlier releases kept these types inside a used source. Nothing computes with
// them, but a kept value opens only if its types are still declared as they were.

// Chain is the grid of earlier releases.
type Chain struct {
	Stages   [][]Node
	Links    [][]Link
	LogScale float64
	Length   float64
}

// Link is a link of a Chain.
type Link struct {
	From, To int32
	Envelope float64
}

// Node is a node of a Chain.
//
//nolint:unused // see above
type Node struct {
	Point    []float64
	Weight   []float64
	time     float64
	from, to float64
	rule     *rule
	index    int
}
