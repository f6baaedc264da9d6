package arff

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/datasets/internal/table"
	"github.com/sigbook/sigbook/internal/limit"
)

// readSeries reads a flat file whose numeric attributes are the steps of a series.
func (r Reader) readSeries(f *file, found roles) error {
	if len(found.series) == 0 {
		return fmt.Errorf("it has no numeric attribute to make a series; the attributes are %s",
			field.List(namesOf(f.attributes)))
	}
	dim := max(r.Choices.Dim, 1)
	if err := raw.CheckRow(len(found.series), dim); err != nil {
		return err
	}
	reading := "a series in each row, from " + field.List(f.names(found.series))
	if r.Choices.Layout == "" {
		reading += " (--layout points, or Options.Layout, reads a point in each)"
	}
	return r.readPaths(f, found, reading, func(fields []string) (track raw.Track, err error) {
		track = raw.Track{Dim: dim, Values: make([]float64, len(found.series))}
		for i, j := range found.series {
			if track.Values[i], err = f.attributes[j].number(fields[j]); err != nil {
				return track, err
			}
		}
		return track, nil
	})
}

// readBags reads a file with a relational attribute, whose value in each row is a small table.
// In the UEA archive its rows are channels, and its attributes are numbered steps.
func (r Reader) readBags(f *file, found roles) error {
	at := found.series[0]
	bag := f.attributes[at]
	if len(bag.inner) == 0 {
		return fmt.Errorf("the relational attribute %s holds no attributes", field.Quote(bag.name))
	}
	names := namesOf(bag.inner)
	rowsAreChannels := r.Choices.Layout != "points" && raw.AreNumbered(names)
	reading := "a point in each row of " + field.Quote(bag.name)
	if rowsAreChannels {
		reading = "a channel in each row of " + field.Quote(bag.name) +
			" (--layout points, or Options.Layout, reads a point in each)"
	}
	// The collector transposes for this layout.
	transposed := r.Choices.Layout == "channels"
	if transposed {
		reading = "a channel in each row of " + field.Quote(bag.name)
	}
	return r.readPaths(f, found, reading, func(fields []string) (raw.Track, error) {
		values, err := bag.values(fields[at])
		track := raw.Track{Dim: len(names), Channels: names, Values: values}
		if err == nil && rowsAreChannels && !transposed {
			track.Transpose()
		}
		return track, err
	})
}

// values reads the rows of a relational attribute, one after another.
func (a attribute) values(bag string) (values []float64, err error) {
	if field.IsMissing(field.Trim(bag)) {
		return nil, fmt.Errorf("the attribute %s has no value", field.Quote(a.name))
	}
	var fields []string
	for line := range strings.Lines(field.Trim(bag)) {
		if err := limit.Check(float64(len(values)+len(a.inner)), "the path"); err != nil {
			return nil, err
		}
		if fields, err = splitRow(fields[:0], field.Trim(line), a.inner); err != nil {
			return nil, fmt.Errorf("row %d of %s: %w", len(values)/len(a.inner)+1, field.Quote(a.name), err)
		}
		for j, inner := range a.inner {
			value, err := inner.number(fields[j])
			if err != nil {
				return nil, fmt.Errorf("row %d of %s: %w", len(values)/len(a.inner)+1, field.Quote(a.name), err)
			}
			values = append(values, value)
		}
	}
	return values, nil
}

func (a attribute) number(text string) (float64, error) {
	value, err := field.Number(text, '.')
	if err != nil {
		return 0, fmt.Errorf("attribute %s: %s %w", field.Quote(a.name), field.Quote(text), err)
	}
	return value, nil
}

// readPaths emits the path that parse finds in each row, with its id and label.
func (r Reader) readPaths(f *file, found roles, reading string, parse func([]string) (raw.Track, error)) error {
	r.report(f, found, reading)
	count := 0
	err := f.rows(func(row table.Row) error {
		track, err := parse(row.Fields)
		track.Place = fmt.Sprint("line ", row.Line)
		if err != nil {
			return fmt.Errorf("%s: %w", track.Place, err)
		}
		track.ID = strconv.Itoa(count)
		count++
		if found.id >= 0 {
			track.ID = field.Name(field.FromText(row.Fields[found.id]))
		}
		if found.label >= 0 && row.Fields[found.label] != "?" {
			track.Label = field.Name(field.FromText(row.Fields[found.label]))
		}
		if trimPadding(&track) {
			r.Notes.Add("rows that end in missing values were read as shorter paths")
		}
		return r.Emit(track)
	})
	if err == nil && count == 0 {
		return errors.New("no rows follow @data")
	}
	return err
}

// trimPadding takes off the last points that have no value at all, and reports whether there were any.
func trimPadding(track *raw.Track) bool {
	present := func(value float64) bool { return !math.IsNaN(value) }
	points := track.Len()
	for track.Len() > 1 && !slices.ContainsFunc(track.Values[len(track.Values)-track.Dim:], present) {
		track.Values = track.Values[:len(track.Values)-track.Dim]
	}
	return track.Len() < points
}

func (r Reader) report(f *file, found roles, reading string) {
	parts := []string{reading}
	if found.id >= 0 {
		parts = append(parts, "id "+field.Quote(f.attributes[found.id].name))
	}
	if found.label >= 0 {
		parts = append(parts, "label "+field.Quote(f.attributes[found.label].name))
	}
	unused := f.matching(func(j int) bool {
		_, inSeries := slices.BinarySearch(found.series, j)
		return !inSeries && j != found.id && j != found.label
	})
	if unused != nil {
		parts = append(parts, "left out "+field.List(f.names(unused)))
	}
	r.Notes.Add("guessed the attributes: %s", strings.Join(parts, "; "))
}
