package datasets

import (
	"cmp"
	"io"
	"slices"
	"strconv"

	"github.com/sigbook/sigbook/datasets/internal/output"
	"github.com/sigbook/sigbook/sigops"
)

// SaveTracks is [SavePaths] for paths with what is known about them, in a form that [Load]
// reads back. The columns are path, which holds the IDs; label and sample, where there are
// any; the channels, by name; and t and stroke, where there are times and strokes.
//
// Samples, if given, has a number for each track, which tells apart those of one ID. Strokes
// count from 0. A .npy file has the columns from the channels on, as (paths, points, columns).
func SaveTracks(file string, tracks []Track, samples ...int) error {
	table, err := newTrackTable(tracks, samples)
	if err != nil {
		return err
	}
	return savePoints(file, table.output(), table.data.Paths(), len(table.pointColumns()))
}

// WriteTracks writes tracks as [SaveTracks] does to a .csv file.
func WriteTracks(w io.Writer, tracks []Track, samples ...int) error {
	table, err := newTrackTable(tracks, samples)
	if err != nil {
		return err
	}
	return output.WriteCSV(w, table.output())
}

// A trackTable has a row for each point of some tracks. A column is there if any track has values for it.
type trackTable struct {
	data                     Dataset
	samples                  []int
	labelled, timed, stroked bool
}

func newTrackTable(tracks []Track, samples []int) (trackTable, error) {
	t := trackTable{data: Dataset{Tracks: tracks}, samples: samples}
	if err := checkPaths(t.data.Paths(), samples); err != nil {
		return trackTable{}, err
	}
	for _, track := range tracks {
		t.labelled = t.labelled || track.Label != ""
		t.timed = t.timed || track.Times != nil
		t.stroked = t.stroked || track.Strokes != nil
	}
	for i, track := range tracks {
		if err := track.checkTimes(); err != nil && t.timed {
			return trackTable{}, t.data.blame(&sigops.RowError{Index: i, Err: err})
		}
	}
	return t, nil
}

func (t trackTable) output() output.Table {
	columns := []output.Column{{Name: "path", Kind: output.Text}}
	if t.labelled {
		columns = append(columns, output.Column{Name: "label", Kind: output.Text})
	}
	if len(t.samples) > 0 {
		columns = append(columns, output.Column{Name: "sample", Kind: output.Whole})
	}
	taken := map[string]bool{}
	for _, column := range columns {
		taken[column.Name] = true
	}
	// A name that is taken gets a prime, as in package augment.
	for _, column := range t.pointColumns() {
		for taken[column.Name] {
			column.Name += "'"
		}
		taken[column.Name] = true
		columns = append(columns, column)
	}
	return output.Table{Columns: columns, Rows: t.rows}
}

// pointColumns returns the columns that change along a track.
func (t trackTable) pointColumns() []output.Column {
	var columns []output.Column
	first := t.data.Tracks[0].Path
	for _, name := range namesOrNumbers(first.Channels(), first.Dim()) {
		columns = append(columns, output.Column{Name: name})
	}
	if t.timed {
		columns = append(columns, output.Column{Name: "t"})
	}
	if t.stroked {
		columns = append(columns, output.Column{Name: "stroke", Kind: output.Whole})
	}
	return columns
}

func (t trackTable) rows(visit func(output.Row) error) error {
	for i, track := range t.data.Tracks {
		texts := []string{cmp.Or(track.ID, strconv.Itoa(i)), track.Label}
		stroke := 0
		for point := range track.Path.Len() {
			var numbers []float64
			if len(t.samples) > 0 {
				numbers = append(numbers, float64(t.samples[i]))
			}
			numbers = append(numbers, track.Path.Point(point)...)
			if t.timed {
				numbers = append(numbers, track.Times[point])
			}
			_, begins := slices.BinarySearch(track.Strokes, point)
			if begins && point > 0 {
				stroke++
			}
			if t.stroked {
				numbers = append(numbers, float64(stroke))
			}
			if err := visit(output.Row{Texts: texts, Numbers: numbers}); err != nil {
				return err
			}
		}
	}
	return nil
}
