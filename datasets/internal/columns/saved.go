package columns

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/table"
)

// The tables that sigbook writes must read back whole, whatever their paths happen to look like.

func (r *reader) startsWithPath() bool {
	return r.Named && len(r.Columns) > 1 && r.Columns[0].Name == "path" && r.categorical(0)
}

// holdsSavedPaths reports whether the table has the columns that SavePaths writes.
func (r *reader) holdsSavedPaths() bool {
	if !r.startsWithPath() {
		return false
	}
	channels := r.Columns[1:]
	if channels[0].Name == "sample" {
		channels = channels[1:]
	}
	for k, column := range channels {
		if column.Name != "x"+strconv.Itoa(k+1) {
			return false
		}
	}
	return true
}

// holdsSavedTracks reports whether the table is as SaveTracks writes it: path, and then
// only floating-point numbers but for a label, a sample or a stroke.
func (r *reader) holdsSavedTracks() bool {
	if !r.startsWithPath() {
		return false
	}
	for j, column := range r.Columns[1:] {
		written := strings.ContainsAny(r.Sample[0].Fields[j+1], ".e")
		floats := column.Kind == table.Numbers && (column.Fractional || column.Floats || written)
		if !floats && !slices.Contains([]string{"label", "sample", "stroke"}, column.Name) {
			return false
		}
	}
	return true
}

// withSamples adds the column sample to the id path, as "sigbook invert --samples" writes them.
// A column of that name which numbers a path's points is not added.
func (j *judge) withSamples(paths *partition) *partition {
	at := slices.IndexFunc(j.namedIDs, func(column int) bool { return j.isNamed(column, "sample") })
	if at < 0 || !j.isNamed(paths.columns[0], "path") {
		return paths
	}
	samples := paths.join(j.byColumn(j.namedIDs[at]))
	if samples.blanks == paths.blanks && len(j.rows) >= 2*samples.paths && samples.contiguous() {
		return samples
	}
	return paths
}
