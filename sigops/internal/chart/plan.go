package chart

import (
	"slices"

	"github.com/sigbook/sigbook/sigops/internal/strip"
)

// Write P_k for the signature of the first k segments and z for step k. By
// Horner's rule P_{k+1}(w) = H(w,0), where for a word w = ua
//
//	H(w,r) = P_k(w) + H(u,r+1)·z_a/(r+1),  H(∅,r) = 1.
//
// So P_k(w) is a running sum of H(u,1)·z_a along the path. Let E(w,r) be r+1 times the
// derivative of H(w,r) in z_c. Then
//
//	E(w,r) = [a = c]·H(u,r+1) + E(u,r+1)·z_a/(r+2).
//
// With Q_k the signature of the segments after k, the derivative of the whole signature at w
// is the sum of E(u,0)·Q_k(v) over the cuts w = uv. Q_k(v) is found as P_k is, for the mirror
// image of v and from the other end of the path.
//
// Each of these is a row with a column for each k. The programs visit the words depth first,
// so that few rows are alive at once, and those fit in the cache.

// Every memory has a row of ones, after the one that can be no base. In the factors the steps follow.
const ones, firstStep = strip.NoBase + 1, strip.NoBase + 2

// step returns the factor z_letter/(r+1).
func (c *Chart) step(letter, r int) int { return firstStep + r*c.Dim + letter }

// afterSteps returns the first factor that is not a step.
func (c *Chart) afterSteps() int { return c.step(0, c.Depth) }

// A valuePlan leaves the coefficient of word w in scalar ends[w].
type valuePlan struct {
	program strip.Program
	scalars int
	ends    []int
}

// A jacobianPlan has two programs. backward works within the factors of a strip, where it
// leaves Q_k. forward emits the derivative of word w in channel c as output w·Dim + c, times
// scalar w. The later scalars are running sums.
type jacobianPlan struct {
	backward, forward strip.Program
	scalars           int
	// lacking lists the words that lack some letter, for which nothing is emitted.
	lacking []int
}

// A prefix is a node that is being visited, with the rows that hold what is known of it.
type prefix struct {
	node
	// h[r] is the row of H(w,r), but h[0] is that of P_k(w).
	h []int
	// slopes has an entry for each distinct letter, in order of appearance.
	slopes []slope
	// free is the first row that is not in use.
	free int
}

// A slope has the row of E(w,r) for each r, in one channel.
type slope struct {
	channel int
	e       []int
}

func (p *prefix) takeRow() int {
	p.free++
	return p.free - 1
}

// walk calls visit for each word but the empty one. The trail ends with the word, whose rows
// visit is to fill, from row free on. All of a word's children are visited before any of theirs,
// since a running sum is slow to finish and the processor can overlap those of siblings.
func (t trie) walk(free int, visit func(at int, trail []prefix)) {
	trail := make([]prefix, t[0].height+1)
	trail[0] = prefix{node: t[0], h: slices.Repeat([]int{ones}, len(trail))}
	var descend func(length, free int)
	descend = func(length, free int) {
		var parents []prefix
		for at := trail[length-1].child; at != 0; at = t[at].sibling {
			trail[length] = prefix{node: t[at], h: make([]int, 0, t[at].height+1), free: free}
			visit(at, trail[:length+1])
			if t[at].height > 0 {
				parents = append(parents, trail[length])
				free = trail[length].free
			}
		}
		for _, parent := range parents {
			trail[length] = parent
			descend(length+1, free)
		}
	}
	descend(1, free)
}

// lastTwo returns the word at the end of a trail, and its parent.
func lastTwo(trail []prefix) (word, parent *prefix) {
	return &trail[len(trail)-1], &trail[len(trail)-2]
}

// growth returns what each segment adds to the coefficient of the trail's word.
func (c *Chart) growth(trail []prefix) strip.Sum {
	word, parent := lastTwo(trail)
	return strip.Sum{Base: strip.NoBase, Terms: []strip.Term{{Row: parent.h[1], Factor: c.step(word.letter, 0)}}}
}

// horner records H for the trail's word, given the row of its running sum.
func (c *Chart) horner(program *strip.Program, trail []prefix, running int) {
	word, parent := lastTwo(trail)
	word.h = append(word.h, running)
	for r := 1; r <= word.height; r++ {
		word.h = append(word.h, word.takeRow())
		term := strip.Term{Row: parent.h[r+1], Factor: c.step(word.letter, r)}
		program.Store(word.h[r], strip.Sum{Base: running, Terms: []strip.Term{term}})
	}
}

// advance records P_k and H for the trail's word. The scalar carries its running sum.
func (c *Chart) advance(program *strip.Program, trail []prefix, scalar int) {
	running := trail[len(trail)-1].takeRow()
	program.ScanForward(running, scalar, c.growth(trail))
	c.horner(program, trail, running)
}

// prefixes returns the trie of the words, and the node of each.
func (c *Chart) prefixes() (words trie, ends []int) {
	words = trie{{}}
	for _, word := range c.Words {
		ends = append(ends, words.add(word))
	}
	return words, ends
}

func (c *Chart) planValues() *valuePlan {
	prefixes, ends := c.prefixes()
	plan := &valuePlan{scalars: len(prefixes), ends: ends}
	prefixes.walk(firstStep, func(at int, trail []prefix) { c.advance(&plan.program, trail, at) })
	return plan
}

func (c *Chart) planJacobian() *jacobianPlan {
	plan := new(jacobianPlan)
	suffixes := c.planSuffixes(&plan.backward)
	prefixes, ends := c.prefixes()
	plan.scalars = len(c.Words) + max(len(prefixes), len(suffixes))
	wordsAt := make([][]int, len(prefixes))
	for w, at := range ends {
		wordsAt[at] = append(wordsAt[at], w)
	}
	var terms []strip.Term
	prefixes.walk(firstStep, func(at int, trail []prefix) {
		word, _ := lastTwo(trail)
		// The derivative of a word reads only the rows of its parent.
		if word.height > 0 {
			c.advance(&plan.forward, trail, len(c.Words)+at)
		}
		c.differentiate(&plan.forward, trail)
		for _, w := range wordsAt[at] {
			for slot, s := range word.slopes {
				terms = c.appendCuts(terms[:0], trail, slot, suffixes)
				plan.forward.Emit(w*c.Dim+s.channel, w, strip.Sum{Base: s.e[0], Terms: terms})
			}
			if len(word.slopes) < c.Dim {
				plan.lacking = append(plan.lacking, w)
			}
		}
	})
	return plan
}

// suffix returns the factor Q_k for a node of the suffixes.
func (c *Chart) suffix(at int) int { return c.afterSteps() + at }

// planSuffixes records Q_k for all that follows a letter in some word, and returns the trie of
// the mirror images.
func (c *Chart) planSuffixes(program *strip.Program) trie {
	suffixes := trie{{}}
	var mirrored []int
	for _, word := range c.Words {
		mirrored = append(mirrored[:0], word[1:]...)
		slices.Reverse(mirrored)
		suffixes.add(mirrored)
	}
	suffixes.walk(c.suffix(len(suffixes)), func(at int, trail []prefix) {
		program.ScanBackward(c.suffix(at), len(c.Words)+at, c.growth(trail))
		c.horner(program, trail, c.suffix(at))
	})
	return suffixes
}

// differentiate records E for the trail's word.
func (c *Chart) differentiate(program *strip.Program, trail []prefix) {
	word, parent := lastTwo(trail)
	seen := false
	for _, above := range parent.slopes {
		e := make([]int, word.height+1)
		for r := range e {
			term := strip.Term{Row: above.e[r+1], Factor: c.step(word.letter, r+1)}
			sum := strip.Sum{Base: strip.NoBase, Terms: []strip.Term{term}}
			if above.channel == word.letter {
				sum.Base, seen = parent.h[r+1], true
			}
			e[r] = word.takeRow()
			program.Store(e[r], sum)
		}
		word.slopes = append(word.slopes, slope{above.channel, e})
	}
	if !seen {
		word.slopes = append(word.slopes, slope{word.letter, parent.h[1:]})
	}
}

// appendCuts appends E(u,0)·Q_k(v), in the channel of one slope, for each cut of the trail's
// word that leaves something on the right.
func (c *Chart) appendCuts(terms []strip.Term, trail []prefix, slot int, suffixes trie) []strip.Term {
	rest := 0
	for length := len(trail) - 2; slot < len(trail[length].slopes); length-- {
		rest = suffixes.find(rest, trail[length+1].letter)
		terms = append(terms, strip.Term{Row: trail[length].slopes[slot].e[0], Factor: c.suffix(rest)})
	}
	return terms
}
