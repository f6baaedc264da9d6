package arff

import (
	"errors"
	"slices"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/datasets/internal/table"
)

// Names that give an attribute its role, as keys.
const (
	idNames     = "id"
	targetNames = "target class label classlabel"
	// Attributes of these names are the parts of a point, not the steps of a series.
	timeNames = "t time timestamp date datetime"
)

// roles say what the attributes are for when each row is a path. An absent one is -1.
type roles struct {
	id, label int
	// series has the numeric attributes that make the path, or the relational one.
	series []int
}

func (f *file) named(j int, names string) bool {
	return field.OneOf(field.Key(f.attributes[j].name), names)
}

// matching lists the attributes that pass a test.
func (f *file) matching(test func(j int) bool) []int {
	var found []int
	for j := range f.attributes {
		if test(j) {
			found = append(found, j)
		}
	}
	return found
}

func (f *file) ofKind(k kind) []int {
	return f.matching(func(j int) bool { return f.attributes[j].kind == k })
}

func (f *file) names(attributes []int) []string {
	names := make([]string, len(attributes))
	for i, j := range attributes {
		names[i] = f.attributes[j].name
	}
	return names
}

func (f *file) settleRoles(choices raw.Choices) (r roles, err error) {
	if r.id, err = raw.FindAttribute(namesOf(f.attributes), "id", choices.ID); err != nil {
		return r, err
	}
	if r.label, err = raw.FindAttribute(namesOf(f.attributes), "label", choices.Label); err != nil {
		return r, err
	}
	free := func(j int) bool { return j != r.id && j != r.label }
	r.series = f.ofKind(relational)
	if r.series == nil {
		r.series = f.matching(func(j int) bool {
			return f.attributes[j].kind == numeric && free(j) && !f.named(j, idNames)
		})
		r.series = f.withoutTarget(r.series)
	}
	spare := f.matching(func(j int) bool {
		_, inSeries := slices.BinarySearch(r.series, j)
		return free(j) && !inSeries
	})
	if choices.Label == "" {
		r.label = f.guessLabel(spare)
	}
	if choices.ID == "" {
		r.id = f.guessID(slices.DeleteFunc(spare, func(j int) bool { return j == r.label }))
	}
	return r, nil
}

// withoutTarget takes off a first or last attribute that is named as a target, or that breaks the others' numbering.
func (f *file) withoutTarget(series []int) []int {
	if len(series) < 2 || raw.AreNumbered(f.names(series)) {
		return series
	}
	last := len(series) - 1
	if f.named(series[last], targetNames) || raw.AreNumbered(f.names(series[:last])) {
		return series[:last]
	}
	if f.named(series[0], targetNames) || raw.AreNumbered(f.names(series[1:])) {
		return series[1:]
	}
	return series
}

// guessLabel takes the last attribute, as Weka does, or else the last that is nominal or named as a target.
func (f *file) guessLabel(spare []int) int {
	for _, j := range slices.Backward(spare) {
		kind := f.attributes[j].kind
		likely := j == len(f.attributes)-1 || kind == nominal || f.named(j, targetNames)
		// The bags of Weka's multi-instance files have a nominal id before them.
		isBagID := j == 0 && len(f.ofKind(relational)) > 0 && !f.named(j, targetNames)
		if likely && kind != date && !isBagID && !f.named(j, idNames) {
			return j
		}
	}
	return -1
}

func (f *file) guessID(spare []int) int {
	for _, j := range spare {
		kind := f.attributes[j].kind
		first := j == 0 && kind != date && !f.named(j, targetNames)
		if f.named(j, idNames) || kind == text || first {
			return j
		}
	}
	return -1
}

// holdsPoints reports whether the rows of a flat file are plainly points, by its attributes or by an id that repeats.
func (f *file) holdsPoints(r roles) (bool, error) {
	timed := f.matching(func(j int) bool { return f.attributes[j].kind == date || f.named(j, timeNames) })
	placed := slices.ContainsFunc(r.series, func(j int) bool { return f.named(j, field.CoordinateNames) })
	if timed != nil || placed || len(r.series) < 2 {
		return true, nil
	}
	if r.id < 0 {
		return false, nil
	}
	// Several series may share a subject, so an id does not outweigh a long run of numbered steps.
	const mostChannels = 12
	if len(r.series) > mostChannels && raw.AreNumbered(f.names(r.series)) {
		return false, nil
	}
	return f.repeats(r.id)
}

// repeats reports whether an attribute has some value twice in the first rows.
func (f *file) repeats(j int) (bool, error) {
	const mostRows = 10_000
	seen := map[string]bool{}
	repeated := false
	err := f.rows(func(row table.Row) error {
		repeated = seen[row.Fields[j]]
		seen[field.Name(row.Fields[j])] = true
		if repeated || len(seen) >= mostRows {
			return table.ErrStop
		}
		return nil
	})
	if errors.Is(err, table.ErrStop) {
		err = nil
	}
	return repeated, err
}

// numbersSeveralChannels reports whether the names run as x1, y1, x2, y2, which the reader of tables sorts out.
func (f *file) numbersSeveralChannels(series []int) bool {
	const leastPoints = 3
	points := map[string]int{}
	for _, name := range f.names(series) {
		stem, numbered := raw.Stem(name)
		if !numbered {
			return false
		}
		points[stem]++
	}
	return len(points) > 1 && len(series) >= leastPoints*len(points)
}

// areAttributes reports whether the chosen channels are attributes. A series' only channel is x1, or 1.
func (f *file) areAttributes(channels []string) bool {
	if len(channels) == 0 || len(channels) == 1 && field.OneOf(channels[0], "x1 1") {
		return false
	}
	return field.Find(namesOf(f.attributes), channels[0]) >= 0
}
