package columns

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/table"
)

// Names that give a column its role, as keys, the likeliest first.
const (
	idNames = "id path pathid trackid track trajectory traj series case instance sequence trip particle object " +
		"ticker symbol trial run session subject group sample"
	timeNames  = "time timestamp datetime date datum zeit fecha"
	labelNames = "label class classlabel category target digit word character activity gesture name"
	indexNames = "index idx row rowid rownumber no nr point stroke level0 indexlevel0"
	// A name that starts with one of these might be a reading's, such as T for temperature.
	doubtfulTimeNames = "t ts time timestamp seconds epoch year day step frame"
)

// candidates lists the free columns that have one of the names, in their order.
func (r *reader) candidates(names string) []int {
	var found []int
	order := strings.Fields(names)
	rank := map[int]int{}
	for j, column := range r.Columns {
		rank[j] = slices.Index(order, field.Key(column.Name))
		if rank[j] >= 0 && r.free(j) {
			found = append(found, j)
		}
	}
	slices.SortStableFunc(found, func(a, b int) int { return cmp.Compare(rank[a], rank[b]) })
	return found
}

// free reports whether a column has a header, some values, and no role yet.
func (r *reader) free(j int) bool { return r.Named && !r.taken[j] && r.Columns[j].Kind < table.Missing }

// categorical reports whether a column could hold ids or labels.
func (r *reader) categorical(j int) bool {
	return r.Columns[j].Kind == table.Words || r.Columns[j].Kind == table.Numbers && !r.Columns[j].Fractional
}

// nameWords splits "storm_id" or "stormID" into its words, in lower case.
func nameWords(name string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// guessID takes the first column with an id's name whose values repeat. If they
// never do, the column only numbers the rows. Either way it is not a channel.
func (r *reader) guessID() error {
	candidates := r.candidates(idNames)
	for j, column := range r.Columns {
		words := nameWords(column.Name)
		endsInID := len(words) > 1 && words[len(words)-1] == "id"
		if endsInID && r.free(j) && !slices.Contains(candidates, j) {
			candidates = append(candidates, j)
		}
	}
	for _, j := range candidates {
		if !r.categorical(j) {
			continue
		}
		r.taken[j] = true
		if r.options.ID != "" || r.groups != nil && r.groups.repeat() {
			continue
		}
		groups, err := r.countGroups([]int{j})
		if err != nil {
			return err
		}
		if r.groups == nil || groups.repeat() {
			r.ids, r.groups = []int{j}, groups
		}
	}
	return nil
}

// guessSamples adds the column sample to the id path, as "sigbook invert --samples" writes them.
// A column of that name which numbers a path's points is not added.
func (r *reader) guessSamples() error {
	sample := field.Find(r.Names(), "sample")
	if r.options.ID != "" || len(r.ids) != 1 || field.Key(r.Columns[r.ids[0]].Name) != "path" || sample < 0 {
		return nil
	}
	if !r.categorical(sample) || sample == r.time || sample == r.label || slices.Contains(r.channels, sample) {
		return nil
	}
	ids := []int{r.ids[0], sample}
	groups, err := r.countGroups(ids)
	if err != nil {
		return err
	}
	everyRowHasOne := groups.rows == r.groups.rows
	if everyRowHasOne && groups.rows >= 2*len(groups.sizes) && groups.runs == len(groups.sizes) {
		r.ids, r.groups = ids, groups
	}
	return nil
}

// guessIDFromText looks for an id among the labels and the columns of words, when nothing
// else groups the rows. Each value must have its times in order, or with no times one run of rows.
func (r *reader) guessIDFromText() error {
	if r.options.ID == "" && r.groups != nil && !r.groups.repeat() {
		r.ids, r.groups = nil, nil
	}
	timesInOrder := r.time >= 0 && r.ordered(r.time, nil)
	if r.options.ID != "" || r.ids != nil || timesInOrder {
		return nil
	}
	for j, column := range r.Columns {
		eligible := j == r.label || column.Kind == table.Words && !r.taken[j]
		if !eligible || r.time >= 0 && !r.ordered(r.time, []int{j}) {
			continue
		}
		groups, err := r.countGroups([]int{j})
		if err != nil {
			return err
		}
		count := len(groups.sizes)
		severalPaths := count > 1 && groups.rows >= 2*count
		if severalPaths && (r.time >= 0 || groups.runs == count) {
			r.ids, r.groups = []int{j}, groups
			r.taken[j] = true
			return nil
		}
	}
	return nil
}

func (r *reader) guessTime() {
	if r.options.Time == "" && !r.options.PathPerRow {
		r.time = r.likelyTime()
	}
	if r.time < 0 {
		return
	}
	r.taken[r.time] = true
	if r.Columns[r.time].Kind != table.Dates {
		return
	}
	for j, column := range r.Columns {
		nameFits := !r.Named || field.OneOf(field.Key(column.Name), timeNames)
		if column.Kind == table.TimesOfDay && !r.taken[j] && nameFits {
			r.timeOfDay = j
			r.taken[j] = true
			return
		}
	}
}

func (r *reader) likelyTime() int {
	named := r.candidates(timeNames)
	all := slices.Clone(named)
	for j := range r.Columns {
		all = append(all, j)
	}
	for _, kind := range []table.Kind{table.Dates, table.TimesOfDay} {
		for _, j := range all {
			if r.Columns[j].Kind == kind && !r.taken[j] {
				return j
			}
		}
	}
	if len(r.Columns) == 1 {
		return -1
	}
	// A column of words with a time's name holds dates that cannot be read, which is an error to report.
	if len(named) > 0 {
		return named[0]
	}
	for j, column := range r.Columns {
		words := nameWords(column.Name)
		if !r.free(j) || column.Kind != table.Numbers || len(words) == 0 {
			continue
		}
		doubtful := field.OneOf(words[0], doubtfulTimeNames) && !slices.ContainsFunc(words, isNumeral)
		if column.Name == "t" || doubtful && r.ordered(j, r.repeatingIDs()) {
			return j
		}
	}
	return -1
}

func isNumeral(word string) bool { return unicode.IsDigit([]rune(word)[0]) }

func (r *reader) repeatingIDs() []int {
	if r.groups != nil && !r.groups.repeat() {
		return nil
	}
	return r.ids
}

// ordered reports whether, in the sample, a column strictly rises or strictly
// falls within each group of rows.
func (r *reader) ordered(column int, ids []int) bool {
	times, err := r.newTimeReader(column)
	if err != nil {
		return true // no grouping will mend it, and the error shows later
	}
	last := map[string]float64{}
	var rises, falls bool
	for _, row := range r.Sample {
		time, err := times.read(row)
		if err != nil || math.IsNaN(time) {
			continue
		}
		key := groupKey(row, ids)
		if previous, ok := last[key]; ok {
			if time == previous {
				return false
			}
			rises = rises || time > previous
			falls = falls || time < previous
		}
		last[key] = time
	}
	return rises != falls
}

func (r *reader) guessLabel() {
	for _, j := range r.candidates(labelNames) {
		if r.categorical(j) {
			r.taken[j] = true
			if r.options.Label == "" && r.label < 0 {
				r.label = j
			}
		}
	}
}

// guessStroke takes a column of whole numbers named stroke, unless they only number the rows.
func (r *reader) guessStroke() {
	for _, j := range r.candidates("stroke") {
		repeats := false
		for i, row := range r.Sample[1:] {
			repeats = repeats || row.Fields[j] == r.Sample[i].Fields[j]
		}
		if repeats && r.Columns[j].Kind == table.Numbers && !r.Columns[j].Fractional {
			r.stroke = j
			return
		}
	}
}

// skipIndexes sets aside the row numbers that pandas and R write.
func (r *reader) skipIndexes() {
	for _, j := range r.candidates(indexNames) {
		r.taken[j] = !r.Columns[j].Fractional
	}
	leading := true
	for j, column := range r.Columns {
		leading = leading && (column.Name == "" || column.Name == "#")
		unnamed := strings.HasPrefix(field.Key(column.Name), "unnamed") && !column.Fractional
		if r.Named && (leading || unnamed) {
			r.taken[j] = true
		}
	}
}

// countsRows reports whether a column goes up by one in each row of the sample.
func (r *reader) countsRows(column int) bool {
	const leastRows = 4 // fewer may count up by chance
	first, _ := r.Number(r.Sample[0], column)
	for i, row := range r.Sample {
		if value, err := r.Number(row, column); err != nil || value != first+float64(i) {
			return false
		}
	}
	return len(r.Sample) >= leastRows
}
