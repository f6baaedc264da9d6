package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
)

// mostLevels is how many rows a header's names may be spread over.
const mostLevels = 4

// A heading is the rows from start up to end, which name the columns.
type heading struct {
	start, end int
	names      []string
	// plain is the one row that best names the columns.
	plain []string
	// indexes counts the first columns that are pandas' index.
	indexes int
}

// findHeading finds the header, which may have several rows.
func (b body) findHeading(rows []Row, delimiter byte) (heading, bool) {
	best := b.header(rows)
	if best < 0 {
		// R leaves out the name of the first column, so that the others are not above their values.
		best = max(b.preamble(rows)-1, 0)
		names := rows[best].Fields
		if delimiter == 0 || slices.ContainsFunc(names, isValue) || !hasRowNames(names, rows[best+1:], delimiter) {
			return heading{}, false
		}
	}
	found := heading{start: best, end: best + 1, names: rows[best].Fields, plain: rows[best].Fields}
	for _, upper := range []int{best - 1, best} {
		if !adjacent(rows, upper) {
			continue
		}
		names := b.markerNames(rows[upper], rows[upper+1])
		if names != nil {
			return heading{start: upper, end: upper + 2, names: names, plain: found.plain}, true
		}
	}
	if !b.addIndexRow(&found, rows) {
		b.addLevels(&found, rows)
	}
	return found, true
}

func isValue(text string) bool { return kindOf(text) < Words }

func adjacent(rows []Row, upper int) bool {
	return upper >= 0 && upper+1 < len(rows) && rows[upper].Line+1 == rows[upper+1].Line
}

// topLevel returns the first of the rows that may be levels of a header together with the one given.
func topLevel(rows []Row, level int) int {
	top := level
	for level-top < mostLevels-1 && adjacent(rows, top-1) && filledWidth(rows[top-1].Fields) > 1 {
		top--
	}
	return top
}

// addIndexRow reads pandas' header for columns with several levels of names. A row for each
// level is followed by one that names only the index.
func (b body) addIndexRow(found *heading, rows []Row) bool {
	for at := found.start + 1; at <= found.start+mostLevels && at+1 < len(rows) && adjacent(rows, at-1); at++ {
		index := rows[at].Fields[:filledWidth(rows[at].Fields)]
		onlyWords := !slices.ContainsFunc(index, func(text string) bool { return kindOf(text) != Words })
		if len(index) >= len(b) || !onlyWords || !b.isData(rows[at+1]) {
			continue
		}
		top := topLevel(rows, at-1)
		levels := rows[top:at]
		notLevel := func(row Row) bool {
			values, words, _ := b.tally(row)
			return values > 0 && words == 0 && row.Fields[0] != "" || looksLikeUnits(row.Fields[1:])
		}
		repeats := func(row Row) bool { return !allDiffer(b.fit(row.Fields)[len(index):]) }
		grouped := len(b) == len(index)+1 || slices.ContainsFunc(levels, repeats)
		if len(levels) < 2 || !grouped || slices.ContainsFunc(levels, notLevel) {
			return false
		}
		names := b.fit(found.plain)
		if !allDiffer(names[len(index):]) {
			names, _ = b.joinLevels(levels, len(index))
		}
		copy(names, index)
		*found = heading{start: top, end: at + 1, names: names, plain: found.plain, indexes: len(index)}
		return true
	}
	return false
}

// addLevels joins the rows around a header to it, if its names repeat or are missing and theirs tell them apart.
func (b body) addLevels(found *heading, rows []Row) {
	plain := b.fit(found.plain)
	from := slices.IndexFunc(plain, func(name string) bool { return name != "" })
	top := topLevel(rows, found.start)
	if from < 0 || allDiffer(plain[from:]) {
		return
	}
	end := found.end
	for end-top < mostLevels && end+1 < len(rows) && adjacent(rows, end-1) && b.isLowerLevel(rows[end], from) {
		end++
	}
	if end-top < 2 {
		return
	}
	names, used := b.joinLevels(rows[top:end], b.firstGrouped(rows[top:end]))
	named := slices.IndexFunc(names, func(name string) bool { return name != "" })
	if named >= 0 && allDiffer(names[named:]) {
		found.start, found.end, found.names = min(end-used, found.start), end, names
	}
}

// isLowerLevel reports whether a row below a header has names: words other than units, or anything
// if it too is empty above the index, which has that many columns.
func (b body) isLowerLevel(row Row, indexes int) bool {
	values, words, _ := b.tally(row)
	emptyIndex := indexes > 0 && row.Fields[0] == "" && b[0] < Missing
	return (values == 0 && words > 0 || emptyIndex) && !looksLikeUnits(row.Fields)
}

// firstGrouped counts the first columns that are outside any group: those before the first name that
// the upper levels repeat or spread over several columns.
func (b body) firstGrouped(levels []Row) int {
	first := len(b)
	for _, level := range levels[:len(levels)-1] {
		names := b.fit(level.Fields)
		for j := range min(first, len(names)-1) {
			following := names[j+1 : min(len(names), j+mostGroup)]
			if names[j] != "" && (following[0] == "" || slices.Contains(following, names[j])) {
				first = j
				break
			}
		}
	}
	if first == len(b) {
		return 0
	}
	return first
}

// mostGroup is how far apart two columns of a group are looked for.
const mostGroup = 100

// joinLevels names each column from the one given by its levels, from the lowest up to the first that tells all apart.
// An empty name continues the one to its left, and a level with a single name adds nothing. The columns
// before take their lowest name. It also returns how many levels it went through.
func (b body) joinLevels(levels []Row, from int) (names []string, used int) {
	names = make([]string, len(b))
	for used < len(levels) && !allDiffer(names[from:]) {
		used++
		level := b.fit(levels[len(levels)-used].Fields)
		varies := distinct(level[from:]) > 1
		group := ""
		for j, name := range level {
			if j < from {
				names[j] = cmp.Or(names[j], name)
				continue
			}
			if name != "" || used == 1 {
				group = name
			}
			if varies {
				names[j] = strings.TrimSpace(group + " " + names[j])
			}
		}
	}
	return names, used
}

// markerNames reads the header of a motion capture file, which has X1, Y1, Z1, X2 under the names of
// the markers, and the frame and time before them. Any other rows give nil.
func (b body) markerNames(upper, lower Row) []string {
	if lower.Fields[0] != "" {
		return nil
	}
	names := b.fit(upper.Fields)
	markers, marker := 0, ""
	for j, name := range b.fit(lower.Fields) {
		if name == "" {
			continue
		}
		if names[j] != "" {
			markers++
			marker = names[j]
		}
		axis, numbered := strings.CutSuffix(name, strconv.Itoa(markers))
		if !numbered || !field.OneOf(strings.ToLower(axis), "x y z") {
			return nil
		}
		names[j] = marker + " " + axis
	}
	if markers == 0 {
		return nil
	}
	return names
}

// fit copies a row's fields, with one for each column.
func (b body) fit(fields []string) []string {
	fitted := make([]string, len(b))
	copy(fitted, fields)
	return fitted
}

// allDiffer reports whether no name is empty, and none repeats.
func allDiffer(names []string) bool { return distinct(names) == len(names) }

// keepNames leaves a column the name that it has in the plain row, if the user chose it by that name alone.
func (h *heading) keepNames(chosen []string) {
	for _, name := range chosen {
		at := field.Find(h.plain, name)
		lost := at >= 0 && at < len(h.names) && field.Find(h.names, name) < 0
		if lost && !slices.Contains(h.plain[at+1:], h.plain[at]) {
			h.names[at] = h.plain[at]
		}
	}
}
