package columns

import (
	"hash/maphash"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/table"
	"github.com/sigbook/sigbook/internal/limit"
)

const (
	// countingShare is about how much of the work it is to count the rows.
	countingShare = 0.25
	// valuesPerID is the memory of an entry in the index of ids.
	valuesPerID = 12
	// A census reports up to enoughJumps surprises for each cause, and mostSurprises in all.
	mostSurprises = 50
	// A clock or a counter rises in at least leastRisingShare of the steps.
	leastRisingShare = 0.4
	// Dates are slow to read, and one in every dateStride rows shows a restart.
	dateStride = 64
	// A column with fewer than rowsPerValue rows for each value in the excerpt may be the id of more
	// interleaved paths than that has room for. The rows of its first followedValues are collected.
	rowsPerValue, followedValues, mostFollowers = 8, 200, 3
)

// A census is a pass over the whole table. It counts the rows of each path, and checks
// that the columns go on as they did in the excerpt.
type census struct {
	excerpt   *excerpt
	groups    *groups
	watches   []*watch
	followers []*follower
	// surprises has the numbers of rows outside the excerpt at which something else happens.
	surprises []int

	number int // of the current row
	// A new run is a surprise if the excerpt had one path, or if it is not a path's first and they had one each.
	onePath, contiguous bool
	runSurprises        int
}

// A watch checks that a column is constant along each path, or that it rises.
type watch struct {
	column int
	value  func(table.Row) float64
	rises  bool
	stride int
	// throughout is the column's only value in the excerpt, or NaN.
	throughout float64

	latest                    []float64 // in each path
	steps, ties, faults, gaps int
	surprises                 int
}

// A follower collects the rows that have one of a column's first values.
type follower struct {
	column int
	values map[string]bool
	rows   []table.Row
	room   int
}

func (r *reader) takeCensus(found reading) (*census, error) {
	paths := found.paths
	c := &census{excerpt: paths.excerpt, groups: newGroups()}
	if !paths.whole {
		c.watches = r.watches(found)
		c.followers = r.followers(paths)
		c.onePath = paths.paths == 1
		c.contiguous = paths.contiguous() && !paths.sorted && r.options.ID == ""
	}
	fields := paths.fields()
	for _, w := range c.watches {
		fields = max(fields, w.column+1)
	}
	for _, f := range c.followers {
		fields = max(fields, f.column+1)
	}
	key := paths.keys()
	// The row after each reportEvery is left to the visitor, which can report progress and return an error.
	quickly := func(row table.Row) bool {
		if c.number%reportEvery == 0 || c.follows(row) {
			return false
		}
		text := key(row)
		if text != "" {
			c.count(row, text)
		}
		return text != ""
	}
	return c, r.Skim(fields, quickly, func(row table.Row) error {
		c.collect(row)
		c.count(row, key(row))
		if c.number%reportEvery != 1 {
			return nil
		}
		r.options.Progress(countingShare * r.Share())
		ids := len(c.groups.sizes)
		return limit.Check(float64(ids)*float64(valuesPerID+len(c.watches)), "an index of %d ids", ids)
	})
}

func (c *census) count(row table.Row, key string) {
	c.number++
	if key == "" {
		c.surprise(&c.runSurprises)
		return
	}
	runs := c.groups.runs
	group := c.groups.count(key)
	if c.groups.runs > runs && (c.onePath || c.contiguous && c.groups.sizes[group] > 1) {
		c.surprise(&c.runSurprises)
	}
	for _, w := range c.watches {
		if group == len(w.latest) {
			w.latest = append(w.latest, math.NaN())
		}
		settled := !w.rises && w.faults > 0 && w.surprises >= enoughJumps
		if !settled && (w.stride == 1 || c.number%w.stride == 0) && w.see(row, group) {
			c.surprise(&w.surprises)
		}
	}
}

// surprise records the current row, if its cause has not been seen often enough.
func (c *census) surprise(seen *int) {
	*seen++
	inExcerpt := c.excerpt.whole || c.excerpt.followed || *seen <= enoughJumps && c.excerpt.has(c.number-1)
	if *seen <= enoughJumps && len(c.surprises) < mostSurprises && !inExcerpt {
		c.surprises = append(c.surprises, c.number-1)
	}
}

// see takes the next row of a path, and reports whether it is a surprise.
func (w *watch) see(row table.Row, group int) bool {
	value := w.value(row)
	if math.IsNaN(value) {
		w.gaps++
		return false
	}
	previous := w.latest[group]
	w.latest[group] = value
	if math.IsNaN(previous) {
		return value != w.throughout && !math.IsNaN(w.throughout)
	}
	w.steps++
	if value == previous {
		w.ties++
		return false
	}
	fault := !w.rises || value < previous
	if fault {
		w.faults++
	}
	return fault
}

// watches returns a watch for each column whose constancy or order the reading rests on.
func (r *reader) watches(found reading) []*watch {
	paths := found.paths
	var watches []*watch
	add := func(w watch) { watches = append(watches, &w) }
	seed := maphash.MakeSeed()
	for _, j := range paths.examined {
		inID := paths.rule != byRestart && slices.Contains(paths.columns, j)
		if inID || slices.Contains(r.chosen, j) {
			continue
		}
		s := paths.column(j)
		value := func(row table.Row) float64 { return r.numberOrNaN(row, j) }
		if s == nil {
			value = func(row table.Row) float64 { return hashOf(seed, row.Fields[j]) }
			s = paths.read(j, value)
		}
		unnamedTime := found.unnamedTime && found.time.columns[0] == j
		clocklike := unnamedTime || found.excluded[j] == counter || found.excluded[j] == secondClock
		switch {
		case paths.trend(s).constant() && s.varies():
			add(watch{column: j, value: value, stride: 1, throughout: math.NaN()})
		case paths.trend(s).constant():
			only, _ := s.span()
			add(watch{column: j, value: value, stride: 1, throughout: only})
		case clocklike && !paths.sorted && paths.trend(s).rises > paths.trend(s).falls:
			add(watch{column: j, value: value, stride: 1, throughout: math.NaN(), rises: true})
		}
	}
	// A time that restarts may be all that shows a second path.
	if found.time != nil && !found.unnamedTime && paths.paths == 1 && !paths.sorted && r.options.ID == "" {
		last := slices.Max(found.time.columns)
		add(watch{column: last, value: found.time.value, stride: dateStride, throughout: math.NaN(), rises: true})
	}
	return watches
}

// hashOf stands for a text as a number, or is NaN for none.
func hashOf(seed maphash.Seed, text string) float64 {
	const spareBits = 64 - 53 // a float64 holds the rest exactly
	if text == "" {
		return math.NaN()
	}
	return float64(maphash.String(seed, text) >> spareBits)
}

// followers returns a follower for each column that may be an id whose values have hardly come round yet.
func (r *reader) followers(paths *partition) []*follower {
	settled := paths.paths > 1 && !slices.ContainsFunc(paths.columns, func(j int) bool { return !r.isNamedID(j) })
	if r.options.ID != "" || settled || paths.followed {
		return nil
	}
	single := paths.single
	var followers []*follower
	unnamed := slices.DeleteFunc(slices.Clone(paths.examined), r.isNamedID)
	for _, j := range slices.Concat(r.namedIDs, unnamed) {
		s := paths.column(j)
		comesRound := s != nil && s.whole && float64(single.trend(s).rises) >= mostShare*float64(len(single.steps))
		likely := r.isNamedID(j) || r.Columns[j].Kind == table.Words || comesRound
		if !likely || r.inClock(j) || slices.Contains(r.chosen, j) || len(followers) == mostFollowers {
			continue
		}
		own := paths.partition(grouping{columns: []int{j}})
		if own.paths*rowsPerValue < len(paths.rows) || own.contiguous() && own.singles < own.paths {
			continue
		}
		f := &follower{column: j, values: map[string]bool{}, room: r.headLength()}
		for _, row := range paths.rows[:min(followedValues, len(paths.rows))] {
			f.values[row.Fields[j]] = true
		}
		followers = append(followers, f)
	}
	return followers
}

func (f *follower) wants(row table.Row) bool {
	return len(f.rows) < f.room && f.values[row.Fields[f.column]]
}

func (c *census) follows(row table.Row) bool {
	return slices.ContainsFunc(c.followers, func(f *follower) bool { return f.wants(row) })
}

func (c *census) collect(row table.Row) {
	for _, f := range c.followers {
		if !f.wants(row) {
			continue
		}
		// A field shares its memory with many rows, which are not to be kept.
		kept := cloneRow(row)
		for j, text := range kept.Fields {
			kept.Fields[j] = strings.Clone(text)
		}
		f.rows = append(f.rows, kept)
	}
}

// correct makes channels of the columns that did not go on as they began.
func (c *census) correct(found reading) reading {
	found.excluded = maps.Clone(found.excluded)
	for _, w := range c.watches {
		isTime := found.unnamedTime && found.time.columns[0] == w.column
		switch {
		case isTime && w.faults+w.gaps > 0:
			found.time, found.unnamedTime = nil, false
		case w.stride == 1 && !w.holds() && found.excluded[w.column] != partOfDate:
			delete(found.excluded, w.column)
		}
	}
	return found
}

// holds reports whether the column stayed constant, or kept rising but for some ties and wraps.
func (w *watch) holds() bool {
	if !w.rises {
		return w.faults == 0
	}
	return float64(w.steps-w.ties-w.faults) >= leastRisingShare*float64(w.steps) &&
		float64(w.faults) <= (1-mostShare)*float64(w.steps)
}
