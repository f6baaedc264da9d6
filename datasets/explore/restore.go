package explore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/internal/rowerr"
	"github.com/sigbook/sigbook/internal/overlay"
	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/invert"
)

// A Restoration is the data that a table of signatures came from.
type Restoration struct {
	// Data has a track for each row, with its id, label and channel names. Points that
	// are not evenly spaced have Times. A row that cannot be inverted has a note instead.
	Data datasets.Dataset
	// Results holds the inversion of each track of Data, which says how far to trust it.
	Results []invert.Result
	// Samples has a track for each of the results' samples. Those of the id "a"
	// are called "a/0", "a/1" and so on.
	Samples datasets.Dataset
}

// Restore inverts each row of a table through the steps that the table remembers,
// unless the options name others.
//
// If the paths of some [Features] all had one number of points, that is the default for
// the Points option. Nothing else about those paths reaches the inverter.
func Restore[T Features | datasets.SignatureTable](
	ctx context.Context, table T, options invert.Options,
) (Restoration, error) {
	features, ok := any(table).(Features)
	if !ok {
		signatures := any(table).(datasets.SignatureTable)
		return restore(ctx, signatures, datasets.Dataset{Name: signatures.Name}, options)
	}
	signatures, err := features.SignatureTable()
	if err != nil {
		return Restoration{}, err
	}
	data := features.Data
	if options.Steps == nil && options.Segments == 0 {
		options.Points = cmp.Or(options.Points, sharedPoints(data))
	}
	return restore(ctx, signatures, datasets.Dataset{Name: data.Name, Credit: data.Credit, YDown: data.YDown}, options)
}

// sharedPoints returns the number of points of every path before any step, or 0 if there is no such number.
func sharedPoints(data datasets.Dataset) int {
	points := data.Tracks[0].Path.Len()
	for _, track := range data.Tracks {
		if track.Path.Len() != points || track.Path.Steps() != nil {
			return 0
		}
	}
	return points
}

// restore fills an empty dataset from the table.
func restore(
	ctx context.Context, table datasets.SignatureTable, empty datasets.Dataset, options invert.Options,
) (Restoration, error) {
	if err := checkTable(table); err != nil {
		return Restoration{}, err
	}
	if options.Steps == nil {
		options.Steps = table.Steps
	}
	steps, err := stepname.Parse(options.Steps...)
	if err != nil {
		return Restoration{}, err
	}
	dim, err := stepname.DataDim(table.Dim, steps)
	if err != nil {
		return Restoration{}, err
	}
	options.Restore = true
	options.Basis = cmp.Or(options.Basis, table.Basis)
	signatures := make([]sigops.Tensor, table.Len())
	unreadable := make([]error, table.Len())
	for i := range signatures {
		signatures[i], unreadable[i] = table.Signature(i)
	}
	results, failures, err := invert.Batch(ctx, signatures, options)
	if err != nil {
		return Restoration{}, err
	}
	r := Restoration{Data: empty, Samples: empty}
	for i, result := range results {
		row := rowOf(table, i)
		failures[i] = cmp.Or(unreadable[i], failures[i])
		if failures[i] != nil {
			r.Data.Notes = append(r.Data.Notes, fmt.Sprintf("left out path %q: %v", row.ID, failures[i]))
		} else if err := r.add(row, result, dim); err != nil {
			return Restoration{}, rowerr.Named(i, "path "+strconv.Quote(row.ID), err)
		}
	}
	if len(r.Results) == 0 {
		return Restoration{}, rowerr.At(0, fmt.Errorf("no row could be inverted: %w", failures[0]))
	}
	r.Data.Channels = datasets.FromPaths(r.Data.Tracks[0].Path).Channels
	r.Samples.Channels = r.Data.Channels
	return r, nil
}

func checkTable(table datasets.SignatureTable) error {
	rows := table.Len()
	switch {
	case rows == 0:
		return errors.New("the table has no signatures")
	case table.IDs != nil && len(table.IDs) != rows, table.Labels != nil && len(table.Labels) != rows:
		return fmt.Errorf("the table has %d rows, but %d ids and %d labels", rows, len(table.IDs), len(table.Labels))
	}
	return nil
}

// rowOf returns a track with the id and label of a row.
func rowOf(table datasets.SignatureTable, i int) datasets.Track {
	row := datasets.Track{ID: strconv.Itoa(i)}
	if table.IDs != nil {
		row.ID = table.IDs[i]
	}
	if table.Labels != nil {
		row.Label = table.Labels[i]
	}
	return row
}

// add appends the result of a row, whose data has dim channels of its own.
func (r *Restoration) add(row datasets.Track, result invert.Result, dim int) error {
	track, err := withData(row, result.Data, dim)
	if err != nil {
		return err
	}
	r.Data.Tracks = append(r.Data.Tracks, track)
	r.Results = append(r.Results, result)
	for i, sample := range result.Samples {
		if track, err = withData(row, sample.Data, dim); err != nil {
			return fmt.Errorf("sample %d: %w", i, err)
		}
		track.ID += "/" + strconv.Itoa(i)
		r.Samples.Tracks = append(r.Samples.Tracks, track)
	}
	return nil
}

// withData returns the track with restored data of dim channels, and its times if it has any.
func withData(track datasets.Track, data invert.Data, dim int) (datasets.Track, error) {
	var err error
	track.Strokes = slices.Clone(data.Strokes)
	track.Path, track.Times, err = overlay.SplitTime(data.Path, dim)
	return track, err
}

// Table has a row for each track: its id, its label if there are labels, its points,
// and its result's uncertainty, residual and verdict. Given an original for each, it also
// has the column error.
func (r Restoration) Table(originals ...sigops.Path) (dataframe.DataFrame, error) {
	if len(r.Results) != len(r.Data.Tracks) {
		return dataframe.DataFrame{}, fmt.Errorf("the restoration has %d results for %d paths",
			len(r.Results), len(r.Data.Tracks))
	}
	results, err := frames.Results(r.Results, originals)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	points := make([]int, len(r.Results))
	for i, track := range r.Data.Tracks {
		points[i] = track.Path.Len()
	}
	columns := append(identify(r.Data), series.New(points, series.Int, "points"))
	for _, name := range []string{"uncertainty", "error", "residual", "verdict"} {
		if slices.Contains(results.Names(), name) {
			columns = append(columns, results.Col(name))
		}
	}
	table := dataframe.New(columns...)
	return table, table.Err
}
