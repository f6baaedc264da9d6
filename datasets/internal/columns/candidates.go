package columns

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/datasets/internal/table"
)

const (
	// mostKeys is how many columns are tried as the id, and mostPaired how many of them in pairs.
	mostKeys, mostPaired = 24, 8
	// An id with no name as one may be missing in one row of rowsPerBlank.
	rowsPerBlank = 10
	// A named id that leaves over thinShare of the rows alone in their paths only numbers the rows,
	// with some doubled. That is judged from leastThinRows rows on.
	thinShare, leastThinRows = 0.75, 10
)

// candidates returns the partitions by one column, and those and all others that are worth trying.
// Of several that have the same paths, it keeps the one that says them best.
func (j *judge) candidates() (keys, all []*partition) {
	for _, column := range j.keyColumns() {
		p := j.byColumn(column)
		blanksFit := j.isNamedID(column) || p.blanks*rowsPerBlank <= len(j.rows)
		// Strokes are parts of a path, however far the pen jumps.
		if p.paths > 1 && j.groupsRows(p) && blanksFit && !j.hasWord(column, "stroke") {
			keys = append(keys, p)
		}
	}
	slices.SortStableFunc(keys, func(a, b *partition) int { return j.idRank(a) - j.idRank(b) })
	keys = j.distinct(keys)
	// An id has few runs, or if its paths are interleaved few values.
	slices.SortStableFunc(keys, func(a, b *partition) int {
		return cmp.Or(compareTrueFirst(j.hinted(a), j.hinted(b)), a.paths*a.runs-b.paths*b.runs)
	})
	keys = keys[:min(len(keys), mostKeys)]
	all = slices.Clone(keys)
	paired := keys[:min(len(keys), mostPaired)]
	for i, first := range paired {
		all = append(all, j.joined(first, paired[i+1:])...)
	}
	return keys, j.distinct(append(all, j.byRestarts()...))
}

func compareTrueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

// keyColumns lists the columns that could hold ids.
func (j *judge) keyColumns() []int {
	columns := slices.Clone(j.namedIDs[:min(len(j.namedIDs), mostKeys)])
	for _, column := range j.examined {
		ownRole := column == j.stroke || slices.Contains(j.chosen, column) || isCoordinate(j.Columns[column].Name)
		if !ownRole && !j.isNamedID(column) && !j.isFineClock(column) && !j.isReading(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

// isFineClock reports whether a column is part of a time. A date with no time of day may name a recording.
func (j *judge) isFineClock(column int) bool {
	return slices.ContainsFunc(j.clocks, func(c *clock) bool {
		mayBeID := len(c.columns) == 1 && (c.doubtful || c.dated)
		return slices.Contains(c.columns, column) && !mayBeID
	})
}

// isReading reports whether a column has fractions of which too many differ for an id.
// It spares most columns of a table the work of a partition.
func (j *judge) isReading(column int) bool {
	s := j.column(column)
	if s == nil || s.whole {
		return false
	}
	return 2*len(slices.Compact(slices.Sorted(slices.Values(s.values)))) > len(s.values)
}

// byColumn partitions the rows by a column's values, or by its headings if it is a named id that has them.
func (j *judge) byColumn(column int) *partition {
	p := j.partition(grouping{columns: []int{column}})
	headings := p.path[0] >= 0 && p.singles == p.paths && p.blanks >= p.paths && p.paths > 1
	if headings && (j.isNamedID(column) || j.options.ID != "") {
		return j.partition(grouping{rule: byHeading, columns: p.columns})
	}
	return p
}

// groupsRows reports whether a partition has more than a stray path of several rows.
func (j *judge) groupsRows(p *partition) bool {
	rows := len(j.rows) - p.blanks
	if !j.hinted(p) {
		return rows >= 2*p.paths
	}
	thin := rows >= leastThinRows && float64(p.singles) > thinShare*float64(rows)
	return rows == 1 || rows > p.paths && !thin
}

// joined returns the partitions by the columns of p and one more.
func (j *judge) joined(p *partition, keys []*partition) []*partition {
	var found []*partition
	for _, key := range keys {
		if p.rule != byValue || key.rule != byValue {
			continue
		}
		pair := p.join(key)
		if pair.paths > max(p.paths, key.paths) && len(j.rows) >= 2*pair.paths {
			found = append(found, pair)
		}
	}
	return found
}

// asIDs returns the same paths by the values of some keys, which name them, or else p.
func (j *judge) asIDs(p *partition, keys []*partition) *partition {
	joint := j.single
	for _, key := range keys {
		if key.rule == byValue && key.blanks == 0 && p.refines(key) && !joint.refines(key) {
			joint = joint.join(key)
		}
		if joint.same(p) && len(joint.columns) <= mostIDColumns {
			return joint
		}
	}
	return p
}

// byRestarts returns the partitions by each clock or counter that goes back to its start.
func (j *judge) byRestarts() []*partition {
	if j.sorted || raw.IsNone(j.options.Time) {
		return nil
	}
	var found []*partition
	try := func(counter *clock, s *series) {
		trend := j.single.trend(s)
		if trend.falls == 0 || trend.falls >= trend.rises || trend.share(trend.ties()) > glitchShare {
			return
		}
		for _, step := range j.single.steps {
			if j.single.change(s, step) < 0 && s.values[step] != s.values[0] {
				return
			}
		}
		found = append(found, j.partition(grouping{rule: byRestart, columns: counter.columns, counter: counter}))
	}
	for _, clock := range j.clocks {
		if len(clock.columns) == 1 {
			try(clock, j.timesOf(clock))
		}
	}
	for _, s := range j.series {
		if !isCoordinate(j.Columns[s.column].Name) && !slices.Contains(j.chosen, s.column) && !j.isFineClock(s.column) {
			try(j.numberClock(s.column), s)
		}
	}
	return found
}

// distinct keeps the first of the partitions that have the same paths.
func (j *judge) distinct(all []*partition) []*partition {
	var kept []*partition
	for _, p := range all {
		if !slices.ContainsFunc(kept, p.same) {
			kept = append(kept, p)
		}
	}
	return kept
}

// idRank orders columns that give the same paths by how well they name them. Less is better.
func (j *judge) idRank(p *partition) int {
	column := p.columns[0]
	if j.isNamedID(column) {
		return slices.Index(j.namedIDs, column) - len(j.namedIDs)
	}
	return slices.Index([]bool{
		slices.Contains(j.indexes, column),
		j.hasWord(column, individualWords),
		column != j.label && j.numbersPaths(p),
		column == j.label || j.Columns[column].Kind == table.Words,
		j.categorical(column),
		true,
	}, true)
}

// numbersPaths reports whether a column counts the paths from 0 or 1.
func (j *judge) numbersPaths(p *partition) bool {
	first, err := strconv.Atoi(j.rows[0].Fields[p.columns[0]])
	s := j.column(p.columns[0])
	return err == nil && s != nil && s.whole && s.within(float64(first), float64(first+p.paths-1)) && first <= 1
}

func (r *reader) isNamedID(column int) bool { return slices.Contains(r.namedIDs, column) }

// hinted reports whether names, or the file's own marks, point to all of a partition's columns.
func (j *judge) hinted(p *partition) bool { return p.rule != byRestart && j.allHinted(p.columns) }

func (j *judge) allHinted(columns []int) bool {
	return !slices.ContainsFunc(columns, func(column int) bool {
		return !j.isNamedID(column) && !slices.Contains(j.indexes, column)
	})
}

// namedFavourite returns the partition by the likeliest named id that groups the rows, or nil.
func (j *judge) namedFavourite() *partition {
	for _, column := range j.namedIDs[:min(len(j.namedIDs), mostKeys)] {
		p := j.byColumn(column)
		if j.groupsRows(p) && !j.countsPoints(p) {
			return p
		}
	}
	return nil
}

// countsPoints reports whether an id has a counter's name, and counts up from row to row.
func (j *judge) countsPoints(p *partition) bool {
	s := j.column(p.columns[0])
	if s == nil || p.contiguous() || !j.hasWord(s.column, countingWords) {
		return false
	}
	trend := j.single.trend(s)
	return trend.units > trend.steps-trend.units
}

// textFavourite returns the partition by the first column of words, or the labels, that has one
// run for each value or else puts the times in order. It returns nil if there is none.
func (j *judge) textFavourite() *partition {
	for _, column := range j.examined {
		if column != j.label && (j.Columns[column].Kind != table.Words || j.taken[column]) {
			continue
		}
		p := j.byColumn(column)
		if p.paths < 2 || !j.groupsRows(p) {
			continue
		}
		time := comparison{judge: j, own: p}.time()
		timed := time != nil && !time.doubtful
		if !timed && p.contiguous() && p.blanks*rowsPerBlank <= len(j.rows) {
			return p
		}
		if timed && !j.isCalendar(column) && p.trend(j.timesOf(time)).strict() && j.weigh(p, j.single).order > 0 {
			return p
		}
	}
	return nil
}
