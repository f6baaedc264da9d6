package columns

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/table"
)

// A grouping says which path a row belongs to. The zero value makes one path of all rows.
type grouping struct {
	rule    rule
	columns []int
	counter *clock // for byRestart
}

// A rule is how a grouping uses its columns.
type rule int

const (
	// byValue joins the rows that agree in the columns.
	byValue rule = iota
	// byHeading is for an id that stands only in the first row of its path.
	byHeading
	// byRestart begins a path wherever the counter falls.
	byRestart
	// byRecord joins the rows that came from one record's lists.
	byRecord
)

func (g grouping) equal(other grouping) bool {
	return g.rule == other.rule && slices.Equal(g.columns, other.columns)
}

// fields is how many of a row's first fields give its key.
func (g grouping) fields() int { return 1 + slices.Max(append([]int{0}, g.columns...)) }

// keys returns a function that gives the key of each row of a pass in turn, or "" if it has none.
func (g grouping) keys() func(table.Row) string {
	key := ""
	switch g.rule {
	case byHeading:
		return func(row table.Row) string {
			if row.Fields[g.columns[0]] != "" {
				key = row.Fields[g.columns[0]]
			}
			return key
		}
	case byRestart:
		key = "0"
		restarts, last := 0, math.Inf(-1)
		return func(row table.Row) string {
			value := g.counter.value(row)
			if value < last {
				restarts++
				key = strconv.Itoa(restarts)
			}
			if !math.IsNaN(value) {
				last = value
			}
			return key
		}
	case byRecord:
		line := -1
		return func(row table.Row) string {
			if row.Line != line {
				line = row.Line
				key = strconv.Itoa(line)
			}
			return key
		}
	}
	return func(row table.Row) string { return valueKey(row, g.columns) }
}

func valueKey(row table.Row, ids []int) string {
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

func newGroups() *groups { return &groups{index: map[string]int{}} }

// count adds a row to its key's group, and returns the group's number.
func (g *groups) count(key string) int {
	group := g.find(key)
	g.sizes[group]++
	g.rows++
	return group
}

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
