// Package ts reads the .ts time series format of the UEA archive, sktime and aeon.
package ts

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/prose"
)

type header struct {
	timestamps, labelled, equalLength bool
	classes                           []string
	dim, length                       int
	// labelSettled says that a tag, or the first case, has shown whether cases end in a label.
	labelSettled, univariate bool
}

// Read emits a track for each case. A channel that is shorter than the others,
// or has no value at one of their times, has missing values there.
func Read(lines *input.Lines, notes *raw.Notes, emit raw.Emit) error {
	var h header
	inData := false
	cases := 0
	for lines.Next() {
		line := strings.TrimSpace(lines.Line)
		var track raw.Track
		var err error
		switch {
		case line == "" || input.HasAnyPrefix(line, "#", "%", "```"):
			continue
		case inData:
			track, err = h.readCase(line, notes)
		default:
			inData, err = h.readTag(strings.Fields(line))
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", lines.Number, err)
		}
		if track.Dim > 0 {
			track.ID = strconv.Itoa(cases)
			track.Place = fmt.Sprint("line ", lines.Number)
			cases++
			if err := emit(track); err != nil {
				return err
			}
		}
	}
	if !inData && lines.Err() == nil {
		return errors.New("there is no @data line")
	}
	return lines.Err()
}

func (h *header) readTag(fields []string) (data bool, err error) {
	value := ""
	if len(fields) > 1 {
		value = strings.ToLower(fields[1])
	}
	flag := func() bool {
		if value != "true" && value != "false" {
			err = fmt.Errorf("%s must be true or false", fields[0])
		}
		return value == "true"
	}
	count := func() int {
		number, fault := strconv.Atoi(value)
		if fault != nil {
			err = fmt.Errorf("%s must be a whole number", fields[0])
		}
		return number
	}
	tag := strings.ToLower(fields[0])
	switch tag {
	case "@data":
		return true, nil
	case "@timestamps":
		h.timestamps = flag()
	case "@equallength":
		h.equalLength = flag()
	case "@univariate":
		h.univariate = value == "true"
	case "@classlabel":
		h.labelSettled = true
		if flag() {
			h.labelled = true
			h.classes = slices.Clone(fields[2:])
		}
	case "@targetlabel":
		h.labelled = flag() || h.labelled
		h.labelSettled = h.labelSettled || h.labelled
	case "@dimension", "@dimensions":
		h.dim = count()
	case "@serieslength":
		h.length = count()
	default:
		if tag[0] != '@' {
			err = fmt.Errorf("%s stands before @data, where only tags and comments may", field.Quote(fields[0]))
		}
	}
	return false, err
}

// splitOutsideBrackets cuts at each separator that no bracket encloses, since
// timestamps hold colons.
func splitOutsideBrackets(text string, separator byte) []string {
	var parts []string
	start := 0
	inside := false
	for i := range len(text) {
		c := text[i]
		switch {
		case c == '(' || c == ')':
			inside = c == '('
		case c == separator && !inside:
			parts = append(parts, strings.TrimSpace(text[start:i]))
			start = i + 1
		}
	}
	return append(parts, strings.TrimSpace(text[start:]))
}

type series struct{ times, values []float64 }

// endsInLabel judges the first case of a file that has no tag for labels. The last part is one
// if the header leaves no channel for it, or if it is a single value and cannot be a channel.
func (h *header) endsInLabel(parts []string) bool {
	last := parts[len(parts)-1]
	switch {
	case len(parts) < 2 || last == "" || strings.Contains(last, ","):
		return false
	case h.dim > 0:
		return len(parts) == h.dim+1
	case h.univariate && len(parts) == 2:
		return true
	}
	return strings.Contains(parts[0], ",") || !field.IsNumber(last) && !field.IsMissing(last)
}

func (h *header) readCase(line string, notes *raw.Notes) (raw.Track, error) {
	parts := splitOutsideBrackets(line, ':')
	if !h.labelSettled && h.endsInLabel(parts) {
		h.labelled = true
		notes.Add("took the last value of each case for its label, though the header has no @classLabel")
	}
	h.labelSettled = true
	var label string
	if h.labelled {
		last := len(parts) - 1
		label = strings.Clone(parts[last])
		parts = parts[:last]
		declared := func(class string) bool { return strings.EqualFold(class, label) }
		if last == 0 || len(h.classes) > 0 && !slices.ContainsFunc(h.classes, declared) {
			return raw.Track{}, fmt.Errorf("the case ends in %s, which is not a label that the header declares",
				field.Quote(label))
		}
	}
	if h.dim <= 0 {
		h.dim = len(parts)
	}
	if len(parts) != h.dim {
		return raw.Track{}, fmt.Errorf("the case has %s, but the file has %d",
			prose.Count(len(parts), "channel"), h.dim)
	}
	channels := make([]series, len(parts))
	for j, part := range parts {
		var err error
		if channels[j], err = h.readSeries(part); err != nil {
			return raw.Track{}, fmt.Errorf("channel %d: %w", j+1, err)
		}
	}
	track, err := align(channels)
	track.Label = label
	if !h.timestamps {
		track.Times = nil
	}
	return track, err
}

func (h *header) readSeries(text string) (series, error) {
	var s series
	if text == "" {
		return s, nil
	}
	for i, item := range splitOutsideBrackets(text, ',') {
		time := float64(i)
		if h.timestamps {
			comma := strings.LastIndexByte(item, ',')
			if comma < 0 || item[0] != '(' || item[len(item)-1] != ')' {
				return s, fmt.Errorf("%s is not a pair (time,value)", field.Quote(item))
			}
			var err error
			if time, err = readStamp(item[1:comma]); err != nil {
				return s, fmt.Errorf("%s %w", field.Quote(item[1:comma]), err)
			}
			item = strings.TrimSpace(item[comma+1 : len(item)-1])
		} else if strings.HasPrefix(item, "(") {
			return s, fmt.Errorf("%s is a pair, but @timeStamps is not true", field.Quote(item))
		}
		value, err := field.Number(item, '.')
		if err != nil {
			return s, fmt.Errorf("%s %w", field.Quote(item), err)
		}
		s.times = append(s.times, time)
		s.values = append(s.values, value)
	}
	if h.equalLength && h.length > 0 && len(s.values) != h.length {
		return s, fmt.Errorf("it has %s, but @seriesLength is %d", prose.Count(len(s.values), "value"), h.length)
	}
	return s, nil
}

// align puts the channels on the union of their times.
func align(channels []series) (raw.Track, error) {
	track := raw.Track{Dim: len(channels), Times: channels[0].times}
	shared := !slices.ContainsFunc(channels, func(s series) bool { return !slices.Equal(s.times, track.Times) })
	if !shared {
		track.Times = nil
		for _, channel := range channels {
			track.Times = append(track.Times, channel.times...)
		}
		slices.Sort(track.Times)
		track.Times = slices.Compact(track.Times)
	}
	if err := limit.Check(float64(len(track.Times))*float64(track.Dim), "the case"); err != nil {
		return raw.Track{}, err
	}
	track.Values = slices.Repeat([]float64{math.NaN()}, len(track.Times)*track.Dim)
	for j, channel := range channels {
		for i, value := range channel.values {
			if !shared {
				i, _ = slices.BinarySearch(track.Times, channel.times[i])
			}
			if !math.IsNaN(track.Values[i*track.Dim+j]) {
				return raw.Track{}, fmt.Errorf("channel %d has two values at one time", j+1)
			}
			track.Values[i*track.Dim+j] = value
		}
	}
	return track, nil
}
