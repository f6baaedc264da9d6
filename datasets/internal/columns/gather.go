package columns

import (
	"cmp"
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

const (
	// When ids are interleaved, a pass keeps heldValues values of unfinished tracks, and leaves later tracks
	// for another pass. It keeps more if that is needed to finish in about mostPasses.
	heldValues = 10 << 20
	mostPasses = 6
	// reportEvery is how many rows lie between two reports of progress.
	reportEvery = 4096
)

// A gatherer collects rows into tracks.
type gatherer struct {
	*reader
	key   func(table.Row) string
	names []string
	emit  raw.Emit

	open     []*openTrack // the tracks from next on that this pass collects
	next     int
	held     int // values in the open tracks
	budget   int
	full     bool // whether this pass has stopped opening tracks
	done     int  // rows
	dropped  int
	disorder [raw.Shuffled + 1]int
}

type openTrack struct {
	raw.Track
	awaited    int // rows
	labelField string
}

func (r *reader) readGroups(emit raw.Emit) error {
	g := gatherer{reader: r, emit: emit, names: r.channelNames()}
	if r.time != nil && r.time.fault != nil {
		return r.time.fault
	}
	if r.time != nil && r.time.note != "" {
		r.notes.Add("%s", r.time.note)
	}
	g.budget = min(max(heldValues, r.groups.rows*g.width()/mostPasses), int(limit.Bytes()/8))
	for pass := 0; pass == 0 || g.next < len(r.groups.sizes); pass++ {
		before := g.next
		g.full = false
		g.key = r.grouping.keys()
		ahead := lookahead{width: g.width(), parse: g.parse, take: func(row table.Row, values []float64) error {
			return g.take(row, values, pass == 0)
		}}
		if err := ahead.run(g.rows); err != nil {
			return err
		}
		stalled := g.next == before && before < len(r.groups.sizes)
		if len(g.open) > 0 || stalled {
			return errChanged
		}
	}
	g.reportChanges()
	return nil
}

// channelNames returns the names in the header, made distinct, or nil if there is none.
func (r *reader) channelNames() []string {
	if !r.Named {
		return nil
	}
	names := make([]string, len(r.channels))
	used := make(map[string]bool, len(names))
	for k, j := range r.channels {
		names[k] = cmp.Or(r.Columns[j].Name, "x"+strconv.Itoa(j+1))
		if used[names[k]] {
			names[k] += "_" + strconv.Itoa(j+1)
		}
		used[names[k]] = true
	}
	return names
}

var errChanged = errors.New("the file changed while it was being read")

// width is the number of values that a row adds to its track.
func (g *gatherer) width() int {
	if g.time == nil {
		return g.dim()
	}
	return g.dim() + 1
}

// dim is the number of values in a point of an open track. The number of its stroke comes
// last, as if it were a channel, so that it stays with the point when rows are sorted.
func (g *gatherer) dim() int {
	if g.stroke < 0 {
		return len(g.channels)
	}
	return len(g.channels) + 1
}

// rows visits at least the rows that this pass needs.
func (g *gatherer) rows(visit func(table.Row) error) error {
	interleaved := g.groups.runs > len(g.groups.sizes) && g.grouping.rule == byValue
	if interleaved && g.groups.rows*g.width() > g.budget {
		return g.Skim(g.grouping.fields(), g.belongsToAnotherPass, visit)
	}
	return g.Rows(visit)
}

// parse reads a row's channels, stroke and time. It changes nothing else, so it
// can run beside the other methods.
func (g *gatherer) parse(row table.Row, values []float64) {
	for i := range values {
		var err error
		switch {
		case i < len(g.channels):
			values[i], err = g.Number(row, g.channels[i])
		case i < g.dim():
			values[i] = g.numberOrNaN(row, g.stroke)
		default:
			values[i], err = g.time.read(row)
		}
		if err != nil {
			values[i] = math.NaN()
		}
	}
}

func (g *gatherer) belongsToAnotherPass(row table.Row) bool {
	key := g.key(row)
	if key == "" {
		return false
	}
	group := g.groups.find(key)
	return group < g.next || g.full && group >= g.next+len(g.open)
}

func (g *gatherer) take(row table.Row, values []float64, firstPass bool) error {
	key := g.key(row)
	if key == "" {
		if !firstPass {
			return nil
		}
		return g.dropRow(row, g.grouping.columns)
	}
	group := g.groups.find(key)
	if group == g.next+len(g.open) && !g.full {
		if err := g.start(row, key, g.groups.sizes[group]); err != nil {
			return err
		}
	}
	if group < g.next || group >= g.next+len(g.open) {
		return nil
	}
	open := g.open[group-g.next]
	if err := g.add(open, row, values); err != nil {
		return g.firstFault(open.Track, err)
	}
	g.done++
	if g.done%reportEvery == 0 {
		g.options.Progress(countingShare + (1-countingShare)*float64(g.done)/float64(g.groups.rows))
	}
	for len(g.open) > 0 && g.open[0].awaited == 0 {
		track := g.open[0].Track
		g.held -= g.groups.sizes[g.next] * g.width()
		g.open[0] = nil // so that its memory can be freed
		g.open = g.open[1:]
		g.next++
		if err := g.finish(track); err != nil {
			return err
		}
	}
	return nil
}

// start opens the track whose first row this is, if there is room.
func (g *gatherer) start(row table.Row, key string, rows int) error {
	if rows == 0 {
		return errChanged
	}
	size := rows * g.width()
	g.full = g.held > 0 && g.held+size > g.budget
	if g.full {
		return nil
	}
	if err := limit.Check(float64(size), "the path of %d points at %s", rows, g.Place(row)); err != nil {
		return err
	}
	track := &openTrack{awaited: rows, Track: raw.Track{
		ID: idOf(key), Place: g.Place(row),
		Dim: g.dim(), Channels: g.names, Values: make([]float64, 0, rows*g.dim()),
	}}
	if g.time != nil {
		track.Times = make([]float64, 0, rows)
	}
	g.open = append(g.open, track)
	g.held += size
	return nil
}

// add appends a row to its track. Without values, it finds out what is wrong with the row.
func (g *gatherer) add(track *openTrack, row table.Row, values []float64) error {
	track.awaited--
	if g.label >= 0 && row.Fields[g.label] != track.labelField && row.Fields[g.label] != "" {
		if err := g.setLabel(track, row); err != nil {
			return err
		}
	}
	if values != nil {
		track.Values = append(track.Values, values[:g.dim()]...)
		track.Times = append(track.Times, values[g.dim():]...)
		return nil
	}
	if g.time != nil {
		time, err := g.time.read(row)
		if err != nil {
			return err
		}
		if math.IsNaN(time) {
			return g.dropRow(row, g.time.columns)
		}
		track.Times = append(track.Times, time)
	}
	for _, j := range g.channels {
		value, err := g.value(&track.Track, row, j)
		if err != nil {
			return err
		}
		track.Values = append(track.Values, value)
	}
	if g.stroke >= 0 {
		track.Values = append(track.Values, g.numberOrNaN(row, g.stroke))
	}
	return nil
}

func (r *reader) value(track *raw.Track, row table.Row, column int) (float64, error) {
	value, err := r.Number(row, column)
	if err != nil && r.Columns[column].Kind == table.Dates {
		return 0, fmt.Errorf("%w; to make a channel of dates, "+
			"choose them as the time and augment the path with it", err)
	}
	if math.IsNaN(value) && !r.options.Lenient {
		track.Gap = cmp.Or(track.Gap, r.place(row, column))
	}
	return value, err
}

func (r *reader) place(row table.Row, column int) string {
	return r.Place(row) + ", " + r.Title(column)
}

// firstFault returns the error for a track's first missing value, if that came before err.
// It is otherwise reported when the track is whole, since only then does padding show.
func (r *reader) firstFault(track raw.Track, err error) error {
	if track.Gap != "" && !r.options.DeferGaps {
		return raw.Missing(track.Gap)
	}
	return err
}

// dropRow deals with a row that has no id or no time, which nothing can supply.
func (g *gatherer) dropRow(row table.Row, columns []int) error {
	if !g.options.Lenient {
		empty := slices.IndexFunc(columns, func(j int) bool { return field.IsMissing(row.Fields[j]) })
		return raw.Missing(g.place(row, columns[max(empty, 0)]))
	}
	g.dropped++
	return nil
}

func (g *gatherer) setLabel(track *openTrack, row table.Row) error {
	label := field.Name(row.Fields[g.label])
	track.labelField = strings.Clone(row.Fields[g.label])
	switch {
	case track.Label == "" || track.Label == label:
		track.Label = label
	case g.options.Label != "":
		return g.Fault(row, g.label, fmt.Errorf("differs from the label %s of the same path at %s; "+
			"choose the columns that tell paths apart with --id (Options.ID)",
			field.Quote(track.Label), track.Place))
	default:
		g.notes.Add("%s changes along a path, so each path has its first value as its label", g.Title(g.label))
	}
	return nil
}
