package columns

import (
	"slices"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/table"
	"github.com/sigbook/sigbook/internal/limit"
)

// countingShare is about how much of the work it is to count the rows.
const countingShare = 0.25

// groups has the number of rows of each id, so that a track can be handed over
// as soon as its last row is read.
type groups struct {
	index map[string]int
	keys  []string
	sizes []int
	rows  int
	runs  int // of consecutive rows that have one id
	last  int // the group that was found last
}

// repeat reports whether the ids group rows, and do not merely number them.
func (g *groups) repeat() bool { return g.rows > len(g.sizes) || g.rows == 1 }

func groupKey(row table.Row, ids []int) string {
	if len(ids) == 1 {
		return row.Fields[ids[0]]
	}
	if len(ids) == 0 {
		return "0"
	}
	parts := make([]string, len(ids))
	for i, j := range ids {
		parts[i] = row.Fields[j]
		if parts[i] == "" {
			return ""
		}
	}
	return strings.Join(parts, "\x00")
}

func idOf(key string) string { return strings.ReplaceAll(field.Name(key), "\x00", "/") }

// find returns the number of a key's group, adding one if it is new.
func (g *groups) find(key string) int {
	if g.last < len(g.keys) && key == g.keys[g.last] {
		return g.last
	}
	previous := g.last
	// Interleaved ids mostly come round in the same order.
	g.last++
	if g.last >= len(g.keys) || key != g.keys[g.last] {
		g.last = g.lookUp(key)
	}
	// A key that is guarded against formulas, or not normalised, comes this far in every row.
	if g.runs == 0 || g.last != previous {
		g.runs++
	}
	return g.last
}

func (g *groups) lookUp(key string) int {
	if group, ok := g.index[key]; ok {
		return group
	}
	// Accents may be composed in one row and not in the next.
	name := field.Name(key)
	if group, ok := g.index[name]; ok {
		return group
	}
	group := len(g.keys)
	g.index[name] = group
	g.keys = append(g.keys, name)
	g.sizes = append(g.sizes, 0)
	return group
}

// keyFields is how many of a row's first fields give its key.
func keyFields(ids []int) int { return 1 + slices.Max(append([]int{0}, ids...)) }

func (r *reader) countGroups(ids []int) (*groups, error) {
	const valuesPerID = 12 // the memory of an entry in the index
	g := &groups{index: map[string]int{}}
	count := func(row table.Row) bool {
		key := groupKey(row, ids)
		if key != "" {
			group := g.find(key)
			g.sizes[group]++
			g.rows++
		}
		return key != ""
	}
	// The row after each reportEvery is left to the visitor, which can report progress and return an error.
	quickly := func(row table.Row) bool { return g.rows%reportEvery != 0 && count(row) }
	return g, r.Skim(keyFields(ids), quickly, func(row table.Row) error {
		count(row)
		if g.rows%reportEvery != 1 {
			return nil
		}
		r.options.Progress(countingShare * r.Share())
		return limit.Check(valuesPerID*float64(len(g.sizes)), "an index of %d ids", len(g.sizes))
	})
}
