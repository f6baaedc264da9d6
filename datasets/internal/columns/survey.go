package columns

import (
	"maps"
	"slices"

	"github.com/sigbook/sigbook/datasets/internal/table"
)

// A reading is the roles that an excerpt suggests.
type reading struct {
	paths  *partition
	rivals []*partition
	time   *clock // or nil
	// unnamedTime says that only its behaviour marks the time as one.
	unnamedTime bool
	// excluded has the columns of numbers that are no channels, and suspects the channels that may be none.
	excluded, suspects map[int]reason
}

// mostRounds is how often a survey may read the table.
const mostRounds = 4

// survey finds a reading that the whole table bears out, and counts the rows of its paths.
func (r *reader) survey(head *excerpt) (reading, error) {
	found := r.newJudge(head).read()
	var surprises []int
	for round := 1; ; round++ {
		checked, err := r.takeCensus(found)
		if err != nil {
			return reading{}, err
		}
		r.groups = checked.groups
		next := r.followUp(found, checked)
		if next.paths == found.paths && len(checked.surprises) > 0 {
			surprises = append(surprises, checked.surprises...)
			next = r.newJudge(r.readExcerpt(surprises)).read()
		}
		if next.paths.equal(found.paths.grouping) {
			return r.nameRecords(checked.correct(next))
		}
		if round == mostRounds {
			r.notes.Add("the guess of the paths did not settle in %d passes over the table; "+
				"to be sure of them, set --id (Options.ID)", mostRounds)
			return checked.correct(found), nil
		}
		found = next
	}
}

// followUp returns the reading by a column that the census followed, if it turns out to be the id.
func (r *reader) followUp(found reading, checked *census) reading {
	for _, f := range checked.followers {
		if len(f.rows) < 2*len(f.values) {
			continue
		}
		e := r.newExcerpt(f.rows, upTo(len(f.rows)), false)
		e.followed = true
		next := r.newJudge(e).read()
		if next.paths.rule == byValue && slices.Contains(next.paths.columns, f.column) {
			return next
		}
	}
	return found
}

// read judges the excerpt.
func (j *judge) read() reading {
	var found reading
	found.paths, found.rivals = j.choosePaths()
	found.time = j.namedTime(found.paths)
	if found.time != nil {
		times := j.timesOf(found.time)
		trend := found.paths.trend(times)
		// Rows that are shuffled show their steps once they are sorted.
		if !j.sorted && trend.share(trend.reversals()) > faultShare && trend.steps >= leastRises {
			return j.newJudge(j.sortedBy(times)).read()
		}
		if trend.falls > trend.rises {
			found.paths = j.sortedBy(times).link(found.paths.grouping, found.paths.path, found.paths.paths)
		}
	}
	if j.options.Transposed || j.holdsSavedPaths() {
		return found
	}
	s := j.newSorter(found.paths)
	// A date that is the same along each path says when it began, and is no time.
	noTime := found.time == nil || found.paths.trend(j.timesOf(found.time)).constant()
	if noTime && j.options.Time == "" && !j.holdsSavedTracks() {
		unnamed := s.unnamedTime()
		if unnamed != nil {
			found.time, found.unnamedTime = unnamed, true
		}
	}
	s.setTime(found.time)
	found.excluded, found.suspects = s.sort()
	if j.holdsSavedTracks() {
		found.excluded, found.suspects = nil, maps.Clone(found.excluded)
	}
	return found
}

// choosePaths goes by evidence, unless the user or the table's form says what the paths are.
func (j *judge) choosePaths() (paths *partition, rivals []*partition) {
	chosen := j.grouping
	switch {
	case chosen.rule == byValue && len(chosen.columns) == 1:
		return j.byColumn(chosen.columns[0]), nil
	case j.options.ID != "":
		return j.partition(chosen), nil
	case j.hasLists():
		return j.partition(grouping{rule: byRecord}), nil
	case j.holdsSavedPaths():
		return j.withSamples(j.byColumn(0)), nil
	}
	favourite := j.namedFavourite()
	switch {
	case favourite == nil && j.options.Transposed:
		return j.single, nil
	case favourite == nil:
		return j.choose(nil)
	}
	sampled := j.withSamples(favourite)
	if sampled != favourite || j.options.Transposed || j.holdsSavedTracks() {
		return sampled, nil
	}
	return j.choose(favourite)
}

func (r *reader) hasLists() bool {
	return slices.ContainsFunc(r.Columns, func(column table.Column) bool { return column.List })
}

// nameRecords gives paths that come from lists the ids of a named column, if it tells all records apart.
func (r *reader) nameRecords(found reading) (reading, error) {
	if found.paths.rule != byRecord {
		return found, nil
	}
	for _, column := range slices.Concat(r.namedIDs, r.indexes) {
		if r.Columns[column].List {
			continue
		}
		named := found
		named.paths = found.paths.partition(grouping{columns: []int{column}})
		checked, err := r.takeCensus(named)
		if err != nil {
			return reading{}, err
		}
		if slices.Equal(checked.groups.sizes, r.groups.sizes) {
			r.groups = checked.groups
			return named, nil
		}
	}
	return found, nil
}
