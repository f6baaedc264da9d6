package columns

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/table"
)

// Names that hint at a column's role, as keys, the likeliest first.
const (
	idNames = "id path pathid trackid track trajectory traj series case instance sequence trip particle object " +
		"ticker symbol trial run session subject group sample"
	timeNames  = "time timestamp datetime date datum zeit fecha"
	dateNames  = "date datetime datum fecha"
	labelNames = "label class classlabel category target digit word character activity gesture name"
	indexNames = "index idx row rowid rownumber no nr point stroke level0 indexlevel0"
)

// Words within a name that hint at its role.
const (
	// A name that starts with one of these might be a reading's, such as T for temperature.
	doubtfulTimeWords = "t ts time timestamp seconds epoch year day step frame"
	// A column with one of these is a second clock if it rises.
	clockWords = "time timestamp ts clock seconds sec secs ms millis epoch elapsed"
	// An id with one of these may number the points of a path, and not the paths.
	countingWords = "sequence seq sample series instance run point frame step row packet event"
	// Of several columns that give the same paths, one with such a word is the id.
	individualWords = "individual animal person participant patient user"
)

// IsLongitude reports whether a channel of that name is a longitude.
func IsLongitude(name string) bool { return field.OneOf(positionKey(name), "longitude lon lng long") }

func isLatitude(name string) bool { return field.OneOf(positionKey(name), "latitude lat") }

// positionKey drops the prefix of Movebank's names. Other prefixes stay: accel_lat is no latitude.
func positionKey(name string) string { return strings.TrimPrefix(field.Key(name), "location") }

func isCoordinate(name string) bool {
	return field.OneOf(field.Key(name), "x y z") || IsLongitude(name) || isLatitude(name)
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

// hasWord reports whether a column's name has one of the words.
func (r *reader) hasWord(column int, words string) bool {
	isListed := func(word string) bool { return field.OneOf(word, words) }
	return slices.ContainsFunc(nameWords(r.Columns[column].Name), isListed)
}

// hasClockName reports whether a column is named as a clock is, such as "elapsed ms" or "uptime".
func (r *reader) hasClockName(column int) bool {
	return r.hasWord(column, clockWords) || strings.HasSuffix(field.Key(r.Columns[column].Name), "time")
}

// isNamed reports whether a column has one of the names.
func (r *reader) isNamed(column int, names string) bool {
	return field.OneOf(field.Key(r.Columns[column].Name), names)
}

// named lists the free columns that have one of the names, in the names' order.
func (r *reader) named(names string) []int {
	if !r.Named {
		return nil
	}
	order := strings.Fields(names)
	rank := func(j int) int { return slices.Index(order, r.keys[j]) }
	var found []int
	for j := range r.Columns {
		if r.free(j) && rank(j) >= 0 {
			found = append(found, j)
		}
	}
	slices.SortStableFunc(found, func(a, b int) int { return cmp.Compare(rank(a), rank(b)) })
	return found
}

// free reports whether a column has some values, and no role yet.
func (r *reader) free(j int) bool { return !r.taken[j] && r.Columns[j].Kind < table.Missing }

// categorical reports whether a column holds words or whole numbers, as ids and labels do.
func (r *reader) categorical(j int) bool {
	return r.Columns[j].Kind == table.Words || r.Columns[j].Kind == table.Numbers && !r.Columns[j].Fractional
}

// takeNames sets aside the columns whose names say that they are no channels.
func (r *reader) takeNames() {
	r.takeNamedIDs()
	r.takeLabels()
	r.takeStroke()
	r.takeIndexes()
}

// takeNamedIDs lists the columns that are named as ids are. Whether one groups the rows is judged later.
func (r *reader) takeNamedIDs() {
	candidates := r.named(idNames)
	for j, column := range r.Columns {
		if !r.Named || !r.free(j) || !strings.HasSuffix(r.keys[j], "id") {
			continue
		}
		words := nameWords(column.Name)
		if len(words) > 1 && words[len(words)-1] == "id" && !r.isNamed(j, idNames) {
			candidates = append(candidates, j)
		}
	}
	for _, j := range candidates {
		// Fractions are an id only if they repeat: id is also a motor's current.
		fractionalID := r.Columns[j].Fractional && r.hasWord(j, "id")
		if r.categorical(j) || fractionalID && longRun*r.distinctValues(j) <= len(r.Sample) {
			r.taken[j] = true
			r.namedIDs = append(r.namedIDs, j)
		}
	}
}

func (r *reader) takeLabels() {
	for _, j := range r.named(labelNames) {
		if r.categorical(j) {
			r.taken[j] = true
			if r.options.Label == "" && r.label < 0 {
				r.label = j
			}
		}
	}
}

// takeStroke takes a column of whole numbers named stroke, unless they only number the rows.
func (r *reader) takeStroke() {
	for _, j := range r.named("stroke") {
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

// takeIndexes sets aside the row numbers and row names that pandas and R write.
func (r *reader) takeIndexes() {
	for _, j := range r.named(indexNames) {
		r.taken[j] = !r.Columns[j].Fractional
	}
	leading := r.Named
	for j, column := range r.Columns {
		leading = leading && (column.Name == "" || column.Name == "#")
		unnamed := r.Named && !column.Fractional && strings.HasPrefix(r.keys[j], "unnamed")
		marked := column.Index && !isCoordinate(column.Name)
		if leading || unnamed || marked {
			r.taken[j] = true
			r.indexes = append(r.indexes, j)
		}
		r.taken[j] = r.taken[j] || column.Aside
	}
}
