package datasets

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/fileset"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/prose"
)

// A merger joins the tracks of several files into one dataset. Each file has a collector of its
// own, which applies the options, so that one file's guesses cannot reach the next.
type merger struct {
	ctx     context.Context
	into    *collector
	options Options // for each file
	notes   fileset.Notes

	// The first file settles the channels, whose names are nil if it has none.
	first    string
	channels []string
	dim      int
	// The bytes of the files that have been read, and of them all.
	done, total float64
	// Whether some path took its folder for its label, or kept its own in place of that.
	labelled, keptLabel bool
}

func (c *collector) readFiles(ctx context.Context, set fileset.Set, options Options) error {
	noteSkipped(set.Skipped, &c.notes)
	if len(set.Files) == 0 {
		return errors.New("the folder holds no files")
	}
	m := merger{ctx: ctx, into: c, options: options}
	m.options.Track = ""
	c.options.Channels = nil
	if c.options.Layout == "channels" {
		c.options.Layout = "points"
	}
	files := withTrack(set.Files, options.Track)
	for _, file := range files {
		m.total += float64(file.Size)
	}
	defer m.report(len(files))
	for _, file := range files {
		if err := m.read(file); err != nil {
			return err
		}
		m.done += float64(file.Size)
	}
	return nil
}

// withTrack narrows the files to the one that has a track's id for its own, so that no other has to be sound.
func withTrack(files []fileset.File, track string) []fileset.File {
	at := slices.IndexFunc(files, func(file fileset.File) bool { return file.ID == withoutPrefix(track, idPrefix) })
	alsoLabel := slices.ContainsFunc(files, func(file fileset.File) bool { return file.Label == track })
	if track == "" || at < 0 || alsoLabel {
		return files
	}
	return files[at : at+1]
}

// An otherChannels is the error of a file whose channels are not those of the first.
type otherChannels struct{ own, first string }

func (e *otherChannels) Error() string {
	return fmt.Sprintf("it has %s, but %s; choose with --channels (Options.Channels), by number if the names differ, "+
		"or leave the file out with a pattern", e.own, e.first)
}

// read takes a file's own channels if they are the first file's, and otherwise asks it for those by name.
func (m *merger) read(file fileset.File) error {
	err := m.readAs(file, m.options)
	mismatch, isMismatch := errors.AsType[*otherChannels](err)
	if !isMismatch || m.channels == nil || m.options.Channels != nil {
		return err
	}
	options := m.options
	options.Channels = m.channels
	before := m.into.count
	retryErr := m.readAs(file, options)
	if retryErr != nil && m.into.count == before {
		return err
	}
	m.notes.Add(file.Name, fmt.Sprintf("took the first file's channels %s by name, in place of %s",
		field.List(m.channels), mismatch.own))
	return retryErr
}

func (m *merger) readAs(file fileset.File, options Options) error {
	content, err := file.Open()
	if err != nil {
		return fileset.CannotRead(file.Name, err)
	}
	defer content.Close()
	options.Progress = func(done, total int) {
		m.into.progress((m.done + float64(file.Size)*float64(done)/float64(total)) / max(m.total, 1))
	}
	// The first track waits, since its id depends on whether another follows.
	var first Track
	count := 0
	visit := func(track Track) error {
		count++
		if count == 1 {
			first = track
			return m.checkChannels(file, track)
		}
		if count == 2 {
			if err := m.add(file, first, file.ID+"/"+first.ID); err != nil {
				return err
			}
		}
		return m.add(file, track, file.ID+"/"+track.ID)
	}
	_, err = collect(m.ctx, file.Name, options, visit, func(c *collector) error {
		err := c.readContent(content, file.Name)
		_, isMismatch := errors.AsType[*otherChannels](err)
		if !isMismatch {
			m.absorb(file, c)
		}
		return err
	})
	if err == nil && count == 1 {
		return m.add(file, first, file.ID)
	}
	return err
}

// absorb takes over what a file's collector has found, before it adds its own totals.
func (m *merger) absorb(file fileset.File, c *collector) {
	m.notes.Add(file.Name, c.notes...)
	m.into.mended += c.mended
	m.into.data.YDown = m.into.data.YDown || c.data.YDown
}

func describeChannels(names []string, dim int) string {
	if names == nil {
		return prose.Count(dim, "unnamed channel")
	}
	return "the channels " + field.List(names)
}

// checkChannels compares a file's first track with the first file's. Channels that the user chose may differ in name.
func (m *merger) checkChannels(file fileset.File, track Track) error {
	names, dim := track.Path.Channels(), track.Path.Dim()
	if m.dim == 0 {
		m.first, m.channels, m.dim = file.Name, names, dim
	}
	own := describeChannels(names, dim)
	switch {
	case slices.EqualFunc(namesOrNumbers(names, dim), namesOrNumbers(m.channels, m.dim), strings.EqualFold):
		return nil
	case dim == m.dim && m.options.Channels != nil:
		m.notes.Add(file.Name, fmt.Sprintf("took %s for %s", own, describeChannels(m.channels, m.dim)))
		return nil
	}
	first := m.first + " has " + describeChannels(m.channels, m.dim)
	return fmt.Errorf("%s: %w", file.Name, &otherChannels{own, first})
}

func (m *merger) add(file fileset.File, track Track, id string) error {
	folder := field.Name(field.FromText(file.Label))
	m.labelled = m.labelled || folder != "" && track.Label == ""
	m.keptLabel = m.keptLabel || folder != "" && track.Label != "" && track.Label != folder
	return m.into.add(raw.Track{
		ID:       field.Name(field.FromText(id)),
		Label:    cmp.Or(track.Label, folder),
		Place:    file.Name,
		Dim:      m.dim,
		Channels: m.channels,
		Values:   track.Path.Flat(),
		Times:    track.Times,
		Strokes:  track.Strokes,
	})
}

func (m *merger) report(files int) {
	notes := &m.into.notes
	own := slices.Clone(*notes)
	naming := "took the ids from the names of " + prose.Count(files, "file")
	if m.labelled {
		naming += ", and the labels from their folders"
	}
	if m.dim > 0 {
		notes.Add("%s", naming)
	}
	if m.keptLabel {
		notes.Add("kept the labels in the files; for the folders' names, set --label none (Options.Label)")
	}
	for _, note := range m.notes.Summary(files, own) {
		notes.Add("%s", note)
	}
}
