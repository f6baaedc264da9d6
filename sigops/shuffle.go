package sigops

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/sigbook/sigbook/internal/limit"
)

// A Term is a word with a coefficient.
type Term struct {
	Word        Word
	Coefficient float64
}

// Shuffle returns the shuffle product u ш v: each interleaving of the two
// words, in alphabetical order, with the number of ways in which it arises.
// Every signature S satisfies S(u)·S(v) = Σ coefficient·S(word).
//
// Two words of 16 distinct letters have 600 million interleavings. If the result
// would pass the memory limit, Shuffle panics before it allocates it, with an error
// that wraps [ErrTooLarge]. Repeated letters make fewer terms, and only those count.
func Shuffle(u, v Word) []Term {
	s := shuffler{u, v}
	length := len(u) + len(v)
	count := s.count()
	terms := make([]Term, 0, count)
	letters := make([]int, 0, count*length)
	word := make(Word, length)
	// The search is depth first, so word holds the start of each prefix that it takes up.
	for stack := []prefix{emptyPrefix}; len(stack) > 0; {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if p.length > 0 {
			word[p.length-1] = p.last
		}
		if p.length < length {
			stack = s.appendLonger(stack, p)
			continue
		}
		letters = append(letters, word...)
		terms = append(terms, Term{slices.Clip(letters[len(letters)-length:]), p.origins[0].ways})
	}
	return terms
}

// A shuffler spells the interleavings of two words, a letter at a time.
type shuffler struct{ u, v Word }

// A prefix is the start of some interleavings.
type prefix struct {
	length, last int
	origins      []origin // by ascending fromU
}

// An origin says in how many ways a prefix comes from that many letters of u, and the rest of v.
type origin struct {
	fromU int
	ways  float64
}

var emptyPrefix = prefix{origins: []origin{{0, 1}}}

// appendLonger appends the prefixes that add a letter to p, the last in the alphabet first.
func (s shuffler) appendLonger(prefixes []prefix, p prefix) []prefix {
	first := len(prefixes)
	add := func(letter int, o origin) {
		i, found := slices.BinarySearchFunc(prefixes[first:], letter, descendingByLast)
		i += first
		if !found {
			prefixes = slices.Insert(prefixes, i, prefix{length: p.length + 1, last: letter})
		}
		prefixes[i].add(o)
	}
	for _, o := range p.origins {
		fromV := p.length - o.fromU
		if fromV < len(s.v) {
			add(s.v[fromV], o)
		}
		if o.fromU < len(s.u) {
			add(s.u[o.fromU], origin{o.fromU + 1, o.ways})
		}
	}
	return prefixes
}

func descendingByLast(p prefix, letter int) int { return cmp.Compare(letter, p.last) }

// add takes origins in ascending order.
func (p *prefix) add(o origin) {
	last := len(p.origins) - 1
	if last >= 0 && p.origins[last].fromU == o.fromU {
		p.origins[last].ways += o.ways
		return
	}
	p.origins = append(p.origins, o)
}

// key is the same for prefixes of one length that can go on in the same ways.
func (p prefix) key() string {
	var key []byte
	for _, o := range p.origins {
		key = binary.AppendUvarint(key, uint64(o.fromU))
	}
	return string(key)
}

// count returns the number of terms, or panics if they pass the memory limit. This is
// the subset construction: prefixes that have the same key are counted together.
func (s shuffler) count() int {
	type class struct {
		example prefix
		size    float64
	}
	length := len(s.u) + len(s.v)
	termValues := float64(limit.SliceHeader + 1 + length)
	classes := map[string]class{"": {emptyPrefix, 1}}
	total := 1.0
	for range length {
		next := map[string]class{}
		total = 0
		for _, c := range classes {
			for _, longer := range s.appendLonger(nil, c.example) {
				key := longer.key()
				next[key] = class{longer, next[key].size + c.size}
				total += c.size
			}
		}
		// Every prefix starts a term of its own, so there is no need to count on past the limit.
		limit.Require(total*termValues,
			"the shuffle of words of %d and %d letters has %.0f terms or more, and for so many it",
			len(s.u), len(s.v), total)
		classes = next
	}
	return int(total)
}
