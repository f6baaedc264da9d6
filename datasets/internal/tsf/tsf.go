// Package tsf reads the .tsf format of the Monash forecasting archive. Each line
// has some attributes and then a series in one channel, with colons between them.
package tsf

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/prose"
)

type reader struct {
	notes     *raw.Notes
	names     []string // of the attributes
	types     []string
	frequency string

	// The attributes' roles. An absent one is -1.
	ids          []int
	label, start int
}

// Read emits a track for each series. It has times if the file gives its start and a known frequency.
func Read(lines *input.Lines, choices raw.Choices, notes *raw.Notes, emit raw.Emit) error {
	r := reader{notes: notes}
	if err := r.readHeader(lines); err != nil {
		return err
	}
	if err := r.settleRoles(choices); err != nil {
		return err
	}
	for count := 0; nextLine(lines); count++ {
		track := raw.Track{ID: strconv.Itoa(count), Place: fmt.Sprint("line ", lines.Number), Dim: 1}
		if err := r.readSeries(lines.Line, &track); err != nil {
			return fmt.Errorf("%s: %w", track.Place, err)
		}
		if err := emit(track); err != nil {
			return err
		}
	}
	return lines.Err()
}

// nextLine moves to the next line that is not blank or a comment.
func nextLine(lines *input.Lines) bool {
	for lines.Next() {
		line := field.Trim(lines.Line)
		if line != "" && !input.HasAnyPrefix(line, "#", "%", "```") {
			return true
		}
	}
	return false
}

func (r *reader) readHeader(lines *input.Lines) error {
	const attributeOverhead = 20 // values
	for nextLine(lines) {
		words := strings.Fields(lines.Line)
		tag := strings.ToLower(words[0])
		switch {
		case tag == "@data":
			return nil
		case tag == "@attribute" && len(words) != 3:
			return fmt.Errorf("line %d: @attribute needs a name and a type", lines.Number)
		case tag == "@attribute":
			r.names = append(r.names, strings.Clone(words[1]))
			r.types = append(r.types, strings.Clone(strings.ToLower(words[2])))
		case tag == "@frequency" && len(words) > 1:
			r.frequency = strings.ToLower(words[1])
		case tag[0] != '@':
			return fmt.Errorf("line %d: %s stands before @data, where only tags and comments may",
				lines.Number, field.Quote(words[0]))
		}
		if err := limit.Check(float64(len(r.names)*attributeOverhead), "the header"); err != nil {
			return err
		}
	}
	if err := lines.Err(); err != nil {
		return err
	}
	return errors.New("there is no @data line")
}

// settleRoles takes for the id series_name and the text before it, which names groups of series.
// The label is the next attribute that is text.
func (r *reader) settleRoles(choices raw.Choices) (err error) {
	lastID := slices.Index(r.names, "series_name")
	if lastID < 0 {
		lastID = slices.Index(r.types, "string")
	}
	r.label = -1
	for j, kind := range r.types {
		switch {
		case j == lastID || j < lastID && kind == "string":
			r.ids = append(r.ids, j)
		case kind == "string" && r.label < 0:
			r.label = j
		}
	}
	if choices.ID != "" {
		r.ids = nil
		for name := range strings.SplitSeq(choices.ID, ",") {
			at, err := r.choose("id", name, -1)
			if err != nil {
				return err
			}
			if at >= 0 {
				r.ids = append(r.ids, at)
			}
		}
	}
	if r.label, err = r.choose("label", choices.Label, r.label); err != nil {
		return err
	}
	if r.label >= 0 && choices.Label == "" {
		r.notes.Add("took the labels from the attribute %s; --label (Options.Label) chooses another",
			field.Quote(r.names[r.label]))
	}
	r.start, err = r.choose("time", choices.Time, slices.Index(r.types, "date"))
	return err
}

// choose returns the attribute of that name, or with no name the guess.
func (r *reader) choose(role, name string, guess int) (int, error) {
	if name == "" {
		return guess, nil
	}
	return raw.FindAttribute(r.names, role, name)
}

func (r *reader) readSeries(line string, track *raw.Track) error {
	parts := strings.Split(field.Trim(line), ":")
	last := len(parts) - 1
	if last != len(r.names) {
		return fmt.Errorf("the series has %s before it, but the header declares %d",
			prose.Count(last, "attribute"), len(r.names))
	}
	for item := range strings.SplitSeq(parts[last], ",") {
		value, err := field.Number(field.Trim(item), '.')
		if err != nil {
			return fmt.Errorf("%s %w", field.Quote(item), err)
		}
		track.Values = append(track.Values, value)
	}
	text := func(j int) string { return field.Name(field.FromText(parts[j])) }
	if r.ids != nil {
		var id []string
		for _, j := range r.ids {
			id = append(id, text(j))
		}
		track.ID = strings.Join(id, "/")
	}
	if r.label >= 0 {
		track.Label = text(r.label)
	}
	if r.start >= 0 && r.frequency != "" {
		var err error
		if track.Times, err = times(text(r.start), r.frequency, track.Len()); err != nil {
			r.notes.Add("left out the times where %v", err)
		}
	}
	return nil
}
