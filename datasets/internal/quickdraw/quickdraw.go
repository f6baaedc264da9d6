// Package quickdraw reads Quick, Draw! sketches, one JSON object to a line.
package quickdraw

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/prose"
)

type sketch struct {
	Key  json.RawMessage `json:"key_id"` // a string, or a number
	Word string          `json:"word"`
	// Each stroke has its x, its y and, in the raw files, its milliseconds.
	Drawing [][][]coordinate `json:"drawing"`
}

// A coordinate reads null as missing, where a float64 would silently stay 0.
type coordinate float64

func (c *coordinate) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		*c = coordinate(math.NaN())
		return nil
	}
	value, err := strconv.ParseFloat(strings.Trim(string(text), `"`), 64)
	if err != nil {
		return fmt.Errorf("%.40s is not a coordinate", text)
	}
	*c = coordinate(value)
	return nil
}

// Read emits a track for each sketch that has points.
func Read(lines *input.Lines, notes *raw.Notes, emit raw.Emit) error {
	count, empty := 0, 0
	firstEmpty := ""
	for lines.Next() {
		line := strings.TrimSpace(lines.Line)
		if line == "" || input.HasAnyPrefix(line, "#", "//", "```") {
			continue
		}
		track, err := parse(line)
		if err != nil {
			return fmt.Errorf("line %d is not a Quick, Draw! sketch: %w", lines.Number, err)
		}
		track.ID = cmp.Or(track.ID, strconv.Itoa(count))
		track.Place = fmt.Sprint("line ", lines.Number)
		count++
		if track.Len() == 0 {
			empty++
			firstEmpty = cmp.Or(firstEmpty, track.Place)
			continue
		}
		if err := emit(track); err != nil {
			return err
		}
	}
	switch {
	case empty == 0 || lines.Err() != nil:
		return lines.Err()
	case empty == count:
		return fmt.Errorf("%s: the path has no points, and no other sketch has any", firstEmpty)
	}
	notes.Add("skipped %s with no points, the first at %s", prose.Count(empty, "drawing"), firstEmpty)
	return nil
}

func parse(line string) (raw.Track, error) {
	if line[0] == '[' {
		return raw.Track{}, errors.New("it starts a JSON array, and each sketch needs a line of its own: " +
			"convert it with jq -c '.[]' FILE")
	}
	var s sketch
	if err := json.Unmarshal([]byte(line), &s); err != nil {
		if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			err = fmt.Errorf("%s cannot be a JSON %s", cmp.Or(mismatch.Field, "the line"), mismatch.Value)
		}
		return raw.Track{}, err
	}
	if s.Drawing == nil {
		return raw.Track{}, errors.New(`it has no "drawing"`)
	}
	track := raw.Track{Label: field.Name(field.FromText(s.Word)), Dim: 2, Channels: []string{"x", "y"}}
	if json.Unmarshal(s.Key, &track.ID) != nil {
		track.ID = string(s.Key)
	}
	for k, stroke := range s.Drawing {
		if len(stroke) != len(s.Drawing[0]) || !isStroke(stroke) {
			return raw.Track{}, fmt.Errorf("stroke %d is not lists of x and y, and perhaps of times, of one length",
				k+1)
		}
		if len(stroke[0]) > 0 {
			track.Strokes = append(track.Strokes, track.Len())
		}
		for i, x := range stroke[0] {
			track.Values = append(track.Values, float64(x), float64(stroke[1][i]))
			if len(stroke) == 3 {
				track.Times = append(track.Times, float64(stroke[2][i])/1000)
			}
		}
	}
	return track, nil
}

// isStroke reports whether there are two or three lists, of one length.
func isStroke(lists [][]coordinate) bool {
	if len(lists) != 2 && len(lists) != 3 {
		return false
	}
	return !slices.ContainsFunc(lists, func(list []coordinate) bool { return len(list) != len(lists[0]) })
}
