package datasets

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/sigbook/sigbook/datasets/internal/columns"
	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/sigops"
)

// A collector does for every format what the options ask: it chooses channels
// and tracks, mends gaps, and hands the tracks on.
type collector struct {
	ctx      context.Context
	options  Options
	visit    func(Track) error
	visitErr error
	share    func() float64 // how much of the file is read, if the reader does not report it

	data      Dataset
	notes     raw.Notes
	tally     tally
	search    trackSearch
	candidate raw.Track // the search's best
	longitude int       // the channel, or -1
	held      float64   // values kept
	count     int       // tracks
	mended    int       // points dropped or values filled
	reported  int
}

const (
	// progressSteps is the total that Options.Progress is told.
	progressSteps = 1000
	// trackOverhead is the memory that a track takes besides its points, in values.
	trackOverhead = 20
	// nameOverhead is the memory that a channel's name takes, with its copies, in values.
	nameOverhead = 12
	// A step in longitude of over leastWrap degrees, up to a full turn, is taken to cross the date line.
	leastWrap, fullTurn = 300, 360
)

// collect runs a reader, and puts the file's name to what it gives.
func collect(
	ctx context.Context, name string, options Options, visit func(Track) error, read func(*collector) error,
) (Dataset, error) {
	if err := options.check(); err != nil {
		return Dataset{}, err
	}
	c := &collector{ctx: ctx, options: options, visit: visit, search: trackSearch{name: options.Track}}
	err := read(c)
	if err == nil {
		err = c.finish()
	}
	// What was guessed often explains an error.
	failed := Dataset{Notes: c.notes}
	switch {
	case c.visitErr != nil:
		return failed, c.visitErr
	case ctx.Err() != nil:
		return failed, ctx.Err()
	case err != nil:
		return failed, fmt.Errorf("%s: %w", name, err)
	}
	c.data.Name = filepath.Base(name)
	c.data.Notes = c.notes
	return c.data, nil
}

func (c *collector) progress(share float64) {
	step := int(min(share, 1) * progressSteps)
	if step > c.reported && c.options.Progress != nil {
		c.reported = step
		c.options.Progress(step, progressSteps)
	}
}

func (c *collector) add(found raw.Track) error {
	if err := c.ctx.Err(); err != nil {
		return err
	}
	if c.share != nil {
		c.progress(c.share())
	}
	c.count++
	if c.options.Track != "" {
		// Only the chosen track has to be sound.
		if c.search.offer(found.ID, found.Label) {
			c.candidate = found
		}
		return nil
	}
	return c.deliver(found)
}

func (c *collector) deliver(found raw.Track) error {
	if found.Gap != "" {
		return found.Missing(found.Gap)
	}
	track, err := c.prepare(found)
	if err != nil {
		return fmt.Errorf("%s: %w", found.Place, err)
	}
	if c.data.Channels == nil {
		c.data.Channels = namesOrNumbers(track.Path.Channels(), track.Path.Dim())
		c.longitude = slices.IndexFunc(track.Path.Channels(), columns.IsLongitude)
		for _, warning := range track.Path.Warnings() {
			c.notes.Add("%s with --layout channels (Options.Layout)", warning)
		}
	} else if track.Path.Dim() != len(c.data.Channels) {
		return fmt.Errorf("%s: the path has %s, but the first has %d",
			found.Place, prose.Count(track.Path.Dim(), "channel"), len(c.data.Channels))
	}
	c.noteDateLine(track)
	c.tally.add(track)
	if c.visit != nil {
		c.visitErr = c.visit(track)
		return c.visitErr
	}
	c.held += float64(track.Path.Len()*track.Path.Dim() + len(track.Times) + trackOverhead)
	c.data.Tracks = append(c.data.Tracks, track)
	if err := limit.Check(c.held, "keeping the first %d paths", len(c.data.Tracks)); err != nil {
		return fmt.Errorf("%w; sigbook sig and datasets.Scan take one at a time", err)
	}
	return nil
}

// namesOrNumbers gives the channels' names, or if they have none x1, x2 and so on.
func namesOrNumbers(names []string, dim int) []string {
	names = slices.Grow(names, max(dim-len(names), 0))
	for j := len(names); j < dim; j++ {
		names = append(names, "x"+strconv.Itoa(j+1))
	}
	return names
}

func (c *collector) prepare(found raw.Track) (Track, error) {
	if found.Len() == 0 {
		return Track{}, errors.New("the path has no points")
	}
	if c.options.Layout == "channels" {
		found.Transpose()
	}
	if err := limit.Check(nameOverhead*float64(found.Dim), "naming %d channels", found.Dim); err != nil {
		return Track{}, fmt.Errorf("%w; if they are points, set --layout channels (Options.Layout)", err)
	}
	if err := c.chooseChannels(&found); err != nil {
		return Track{}, err
	}
	if !slices.IsSorted(found.Times) || slices.ContainsFunc(found.Times, math.IsNaN) {
		c.orderByTime(&found)
	}
	path, err := c.pathOf(&found)
	if err == nil {
		path, err = path.WithChannels(found.Channels...)
	}
	return Track{ID: found.ID, Label: found.Label, Path: path, Times: found.Times, Strokes: found.Strokes}, err
}

// pathOf mends a track, and makes its path.
func (c *collector) pathOf(found *raw.Track) (sigops.Path, error) {
	if found.Exact {
		// A path checks its values more quickly than a search for gaps does.
		path, err := newPath(found.Dim, found.Values, nil, nil)
		if err == nil {
			return path, nil
		}
	}
	if err := c.mend(found); err != nil {
		return sigops.Path{}, err
	}
	return sigops.PathFromFlat(found.Dim, found.Values)
}

// orderByTime sorts a series by time. A track with strokes, such as a drawing, keeps the file's order.
func (c *collector) orderByTime(found *raw.Track) {
	if found.Strokes != nil {
		found.Times = nil
		c.notes.Add("left out the times of paths in which they go backwards or are missing")
		return
	}
	found.SortByTime()
	c.notes.Add("sorted the points by time")
}

func (c *collector) chooseChannels(found *raw.Track) error {
	if c.options.Channels == nil && (found.Usual == 0 || found.Usual == found.Dim) {
		return nil
	}
	names := namesOrNumbers(found.Channels, found.Dim)
	chosen := c.options.Channels
	if chosen == nil {
		chosen = names[:found.Usual]
		c.notes.Add("took the channels %s; --channels (Options.Channels) can add %s",
			field.List(chosen), field.List(names[found.Usual:]))
	}
	positions := make([]int, len(chosen))
	for i, name := range chosen {
		positions[i] = field.Find(names, name)
		if positions[i] < 0 {
			return fmt.Errorf("there is no channel %q; the channels are %s", name, field.List(names))
		}
	}
	found.Choose(positions)
	return nil
}

func (c *collector) mend(found *raw.Track) error {
	gap := slices.IndexFunc(found.Values, math.IsNaN)
	switch {
	case gap < 0:
		return nil
	case c.options.Missing == "drop":
		c.mended += found.Drop()
		if found.Len() == 0 {
			return errors.New("every point of the path has a missing value; " +
				"choose other channels with --channels (Options.Channels)")
		}
		return nil
	case c.options.Missing == "interpolate":
		if found.Padding() > 0 {
			c.notes.Add("repeated the last point of paths that end in rows of NaN; " +
				"if those are padding, --missing drop (Options.Missing) is right")
		}
		filled, err := found.Interpolate()
		c.mended += filled
		return err
	}
	place := fmt.Sprintf("point %d (counted from 0), channel %s", gap/found.Dim, found.ChannelName(gap%found.Dim))
	return found.Missing(place)
}

// noteDateLine warns, once, of a longitude that wraps. A signature takes that for a step round the world.
func (c *collector) noteDateLine(track Track) {
	if c.longitude < 0 {
		return
	}
	for i := 1; i < track.Path.Len(); i++ {
		jump := math.Abs(track.Path.At(i, c.longitude) - track.Path.At(i-1, c.longitude))
		if jump > leastWrap && jump <= fullTurn {
			c.notes.Add("the longitude of path %s wraps at point %d (counted from 0), "+
				"and a signature takes that for a long step", field.Quote(track.ID), i)
			c.longitude = -1
			return
		}
	}
}

func (c *collector) finish() error {
	if c.count == 0 {
		return errors.New("it holds no paths")
	}
	if c.options.Track != "" {
		if err := c.search.err(); err != nil {
			return err
		}
		if c.search.ambiguous() {
			c.notes.Add("took the path whose id is %q; for the first with that label, ask for %q",
				c.options.Track, labelPrefix+c.options.Track)
		}
		if c.search.matches > 1 && c.search.best != exactID {
			c.notes.Add("took path %s, the first of %d that %q fits",
				field.Quote(c.candidate.ID), c.search.matches, c.options.Track)
		}
		if err := c.deliver(c.candidate); err != nil {
			return err
		}
	}
	if c.mended > 0 && c.options.Missing == "drop" {
		c.notes.Add("dropped %s with a missing value", prose.Count(c.mended, "point"))
	} else if c.mended > 0 {
		c.notes.Add("interpolated %s", prose.Count(c.mended, "missing value"))
	}
	c.tally.report(c.data.Channels, &c.notes)
	c.progress(1)
	return nil
}
