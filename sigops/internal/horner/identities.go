package horner

import (
	"iter"
	"math"
	"sync"

	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/circuit"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// These constants decide which words come from the identities, and so the last
// bits of results.
const (
	// identityDepth is the least depth at which the identities save time.
	identityDepth = 4
	// The fewest steps at which they are used, for a small tensor and for a larger
	// one. These weigh the gain for paths in lanes against the loss for a path that
	// goes by words, where the identities only add work.
	identityStepsSmall, identityStepsLarge = 64, 256
	// allIdentitiesDepth is the greatest depth at which every identity is used.
	allIdentitiesDepth = 6
)

func fewestIdentitySteps(shape algebra.Shape) int {
	if shape.Size() > smallTensor {
		return identityStepsLarge
	}
	return identityStepsSmall
}

// fewestIdentityValues returns the length of the shortest points that may use the identities.
func fewestIdentityValues(shape algebra.Shape) int {
	if shape.Depth < identityDepth || shape.Size() > largestInLanes {
		return math.MaxInt
	}
	return (fewestIdentitySteps(shape) + 1) * shape.Dim
}

// usesIdentities reports whether the signature of the points takes some words from
// the identities. Those blur an exact zero, so the path must be unlikely to have any.
func usesIdentities(shape algebra.Shape, points []float64) bool {
	if len(points) < fewestIdentityValues(shape) {
		return false
	}
	return spellsEveryWord(shape, points) || movesInAllChannelsAtOnce(shape.Dim, points)
}

// roundBits are the bits that are zero in a round number, such as a whole one or a half.
const roundBits = 1<<26 - 1

// spellsEveryWord reports whether the path moves in each channel in turn, as many times over
// as the depth. Each word then has its letters in order among the moves, as in a lead-lag
// path. Moves by round amounts do not count, since on a lattice terms can cancel exactly.
func spellsEveryWord(shape algebra.Shape, points []float64) bool {
	dim := shape.Dim
	at := 0 // the value at which the next move may start
	for range shape.Depth {
		for range dim {
			for at+dim < len(points) && math.Float64bits(points[at+dim]-points[at])&roundBits == 0 {
				at += dim
			}
			if at+dim >= len(points) {
				return false
			}
			at++
		}
		at -= dim // the same step may serve the next round
	}
	return true
}

func movesInAllChannelsAtOnce(dim int, points []float64) bool {
	for ; len(points) > dim; points = points[dim:] {
		moved := 0
		for moved < dim && points[dim+moved] != points[moved] {
			moved++
		}
		if moved == dim {
			return true
		}
	}
	return false
}

// derivable reports whether the identities give the words that start with k equal
// letters and then a smaller one. Rounding errors compound from one k to the
// next, so a deep tensor derives only those of odd k.
func derivable(shape algebra.Shape, k int) bool { return k%2 == 1 || shape.Depth <= allIdentitiesDepth }

// applyIdentities gives one signature the bits that a pruned walk would.
func (t *tree) applyIdentities(signature []float64) {
	c := identities(t.shape)
	vector.Resize(&t.memory, c.Slots())
	copy(t.memory, signature)
	c.RunInPlace(t.memory)
	copy(signature, t.memory)
}

// circuits holds the identities by dimension and depth. Fewer than thirty shapes have any.
var circuits sync.Map

// identities returns the circuit that sets words iᵏjv, with j < i, from words
// that come before them. The shuffle of the letter i with iᵏ⁻¹jv gives
//
//	k·S(iᵏjv) = S(i)·S(iᵏ⁻¹jv) − Σ S(iᵏ⁻¹jv′)
//
// where v′ is v with i put in each place.
func identities(shape algebra.Shape) *circuit.Circuit {
	key := shape.Dim*len(reciprocals) + shape.Depth // no depth reaches len(reciprocals)
	known, ok := circuits.Load(key)
	if !ok {
		known, _ = circuits.LoadOrStore(key, recordIdentities(shape))
	}
	return known.(*circuit.Circuit)
}

func recordIdentities(shape algebra.Shape) *circuit.Circuit {
	c := circuit.New(shape.Size())
	dim := shape.Dim
	slot := func(level, word int) circuit.Slot { return circuit.Slot(shape.Offset(level) + word) }
	var factors []circuit.Slot
	for i := 1; i < dim; i++ {
		for k := 1; k < shape.Depth; k++ {
			if !derivable(shape, k) {
				continue
			}
			share := c.Sum(slot(1, i), c.Constant(1/float64(k)))
			for level := k + 1; level <= shape.Depth; level++ {
				length := level - k - 1 // of v
				// The words iᵏ⁻¹jv stand together, from the one whose j and v are all 0.
				// Within its level, the word iᵏ⁻¹ is at i·(1 + dim + ⋯ + dimᵏ⁻²).
				first := i * shape.Offset(k-1) * dim * shape.Width(length)
				for shorter := first; shorter < first+i*shape.Width(length); shorter++ {
					factors = append(factors[:0], share, slot(level-1, shorter))
					for word, count := range insertions(shape, shorter, i, length) {
						factors = append(factors, c.Constant(-float64(count)/float64(k)), slot(level, word))
					}
					c.Replace(slot(level, i*shape.Width(level-1)+shorter), factors...)
				}
			}
		}
	}
	return c
}

// insertions yields each word that comes from putting the letter into a word
// before at most that many of its last letters, with the number of ways.
func insertions(shape algebra.Shape, word, letter, most int) iter.Seq2[int, int] {
	return func(yield func(word, count int) bool) {
		count := 1
		for after := range most + 1 {
			width := shape.Width(after)
			if after < most && word/width%shape.Dim == letter {
				count++ // the next place gives the same word
				continue
			}
			if !yield((word/width*shape.Dim+letter)*width+word%width, count) {
				return
			}
			count = 1
		}
	}
}
