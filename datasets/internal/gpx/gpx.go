// Package gpx reads the tracks and routes of GPX 1.0 and 1.1 files.
package gpx

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/limit"
)

type point struct {
	Latitude  string `xml:"lat,attr"`
	Longitude string `xml:"lon,attr"`
	Elevation string `xml:"ele"`
	Time      string `xml:"time"`
}

type parser struct {
	*xml.Decoder
	notes        *raw.Notes
	notedBadTime bool
}

// Read emits each track and route, with each trkseg as a stroke. The source must
// be in UTF-8, whatever it declares.
func Read(source io.Reader, notes *raw.Notes, emit raw.Emit) error {
	p := &parser{Decoder: xml.NewDecoder(source), notes: notes}
	p.CharsetReader = func(_ string, source io.Reader) (io.Reader, error) { return source, nil }
	p.Entity = xml.HTMLEntity
	count := 0
	waypoints := 0
	ids := map[string]bool{}
	err := p.children(func(root xml.StartElement) error {
		if root.Name.Local != "gpx" {
			return fmt.Errorf("the XML's root is %s, not gpx", field.Quote(root.Name.Local))
		}
		return p.children(func(element xml.StartElement) error {
			if element.Name.Local == "wpt" {
				waypoints++
			}
			if element.Name.Local != "trk" && element.Name.Local != "rte" {
				return p.Skip()
			}
			track, err := p.track()
			if err != nil {
				return err
			}
			track.ID = cmp.Or(track.ID, strconv.Itoa(count))
			if ids[track.ID] {
				track.ID += fmt.Sprintf(" (%d)", count)
			}
			ids[track.ID] = true
			count++
			if track.Len() == 0 {
				notes.Add("left out the tracks that have no points")
				return nil
			}
			return emit(track)
		})
	})
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	if waypoints > 0 && count == 0 {
		return fmt.Errorf("it has only waypoints, %d of them, and no track or route; to join them in order, run: "+
			"gpsbabel -i gpx -f FILE -x transform,trk=wpt,del -o gpx -F track.gpx", waypoints)
	}
	if waypoints > 0 {
		notes.Add("left out the waypoints, which form no path")
	}
	return nil
}

// children visits the elements inside the current one. The visitor consumes each.
func (p *parser) children(visit func(xml.StartElement) error) error {
	for {
		token, err := p.Token()
		switch token := token.(type) {
		case xml.StartElement:
			err = visit(token)
		case xml.EndElement:
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func (p *parser) place() string {
	line, _ := p.InputPos()
	return fmt.Sprint("line ", line)
}

func (p *parser) track() (raw.Track, error) {
	track := raw.Track{Place: p.place(), Dim: 3, Channels: []string{"longitude", "latitude", "elevation"}, Usual: 2}
	var visit func(xml.StartElement) error
	var badTime error
	inStroke := false
	visit = func(element xml.StartElement) error {
		name := element.Name.Local
		switch {
		case name == "name":
			return p.DecodeElement(&track.ID, &element)
		case name == "type":
			return p.DecodeElement(&track.Label, &element)
		case name == "trkseg" && !inStroke:
			start := track.Len()
			inStroke = true
			err := p.children(visit)
			inStroke = false
			if track.Len() > start {
				track.Strokes = append(track.Strokes, start)
			}
			return err
		case name == "trkpt" || name == "rtept":
			place := p.place()
			var point point
			if err := p.DecodeElement(&point, &element); err != nil {
				return err
			}
			if err := point.addTo(&track); err != nil {
				return fmt.Errorf("%s: %w", place, err)
			}
			if err := point.addTimeTo(&track); err != nil && badTime == nil {
				badTime = fmt.Errorf("%s: %w", place, err)
			}
			return nil
		}
		return p.Skip()
	}
	err := p.children(visit)
	if track.Strokes == nil || track.Strokes[0] > 0 {
		track.Strokes = append([]int{0}, track.Strokes...)
	}
	if badTime != nil {
		p.noteBadTime(badTime)
		track.Times = nil
	}
	if track.Times != nil && len(track.Times) < track.Len() {
		p.notes.Add("left out the times of tracks in which some points have none")
		track.Times = nil
	}
	track.ID = field.Name(field.Trim(track.ID))
	track.Label = field.Name(field.Trim(track.Label))
	return track, err
}

// noteBadTime reports only the first, since a faulty device spoils every track.
func (p *parser) noteBadTime(fault error) {
	if !p.notedBadTime {
		p.notes.Add("left out the times of tracks in which one cannot be read; the first is at %v", fault)
	}
	p.notedBadTime = true
}

func (p point) addTo(track *raw.Track) error {
	bounds := [...]float64{360, 90, math.MaxFloat64}
	for j, text := range [...]string{p.Longitude, p.Latitude, p.Elevation} {
		value, err := field.Number(field.Trim(text), 0)
		if math.Abs(value) > bounds[j] {
			err = errors.New("is out of range")
		}
		if err != nil {
			return fmt.Errorf("the %s %s %w", track.Channels[j], field.Quote(text), err)
		}
		track.Values = append(track.Values, value)
	}
	return limit.Check(float64(len(track.Values)), "the track")
}

func (p point) addTimeTo(track *raw.Track) error {
	text := strings.TrimSpace(p.Time)
	if text == "" {
		return nil
	}
	time, err := field.Date(text, "")
	if err != nil {
		return fmt.Errorf("%s %w", field.Quote(text), err)
	}
	track.Times = append(track.Times, time)
	return nil
}
