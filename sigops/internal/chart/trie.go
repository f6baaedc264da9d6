package chart

// A trie holds words with all their prefixes. Node 0 is the empty word.
type trie []node

type node struct {
	letter int
	// height is the most letters by which a word of the trie extends this one.
	height int
	// child is the first of the node's children, and sibling the next of its parent's. Zero is none.
	child, sibling int
}

// add puts a word in the trie, and returns its node.
func (t *trie) add(word []int) int {
	at := 0
	for i, letter := range word {
		parent := &(*t)[at]
		parent.height = max(parent.height, len(word)-i)
		next := t.find(at, letter)
		if next == 0 {
			next = len(*t)
			child := node{letter: letter, sibling: parent.child}
			parent.child = next
			*t = append(*t, child)
		}
		at = next
	}
	return at
}

// find returns the node that follows another by a letter, or 0.
func (t trie) find(parent, letter int) int {
	at := t[parent].child
	for at != 0 && t[at].letter != letter {
		at = t[at].sibling
	}
	return at
}
