// Package horner computes signatures as fast as the processor can multiply and add.
//
// # One step
//
// Appending a segment z to a path multiplies its signature S by exp(z). Write
// Horner's rule for that product one word at a time. A word w that has h levels
// below it, its height, hands h terms down to each of its children wi:
//
//	term_j(∅)  = 1/j
//	term_j(wi) = (S(wi) + z_i·term_{j+1}(w)) / j     for j = 1, …, h
//	S(wi)     += z_i·term_1(w)
//
// # Many steps
//
// A word depends on its ancestors alone. So the tree of words is walked depth
// first, once for a whole block of steps: a word turns its parent's terms for
// the block into its own, and its coefficient stays in a register meanwhile.
//
// Four kinds of kernel take words through a block:
//
//   - A branch takes one word, and writes its terms for its children.
//   - Leaves are neighbouring words of height 0, which hand nothing down.
//   - A twig is a word of small height with all its descendants. Most of the work
//     lies in the last levels, and a twig's terms never leave the registers.
//   - A fork is a word and its two children, in dimension 2.
//
// # Eight lanes
//
// Every operation is on eight independent lanes. These are either eight runs,
// each some consecutive points of a path (byRuns), or eight subtrees of words
// along one run (byWords). Each coefficient meets the same operations in the same
// order either way, so neither the choice nor the sharing of subtrees between
// cores changes a bit of a result.
//
// # Fewer words
//
// A third to a half of the words follow from the others by a shuffle identity,
// at the cost of a few steps. For a long run, byRuns prunes those words from the
// tree and fills them in at the end. byWords computes them, and they are then
// replaced, so that the bits agree. A path whose signature may have exact zeros
// is walked in full.
//
// # Segments
//
// The signature of one step is exp(z), and storing it is most of the work. So
// unless the tensor is tiny, it is written straight to its place, a level at a time.
//
// # Long paths
//
// A path is cut into spans, and a span of a small tensor into eight runs, whose
// signatures are multiplied in a fixed order by Chen's identity. The cuts depend
// only on the length of the path and the shape of the tensor.
//
// Letters count from 0 here. Paths are flat slices of one or more points.
// Nothing here checks its arguments or allocates in a step.
package horner
