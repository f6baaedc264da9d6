package datasets

import (
	"errors"
	"fmt"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/sigops"
)

// Options say how to read paths. Whatever is left empty is guessed, and each
// guess is reported in the dataset's Notes.
//
// A column is chosen by its name, in any letter case, or by its number counted
// from 1. "none" says that there is no such column.
type Options struct {
	// ID is the column that groups rows into paths, or several with commas between.
	// "restarts:t" begins a path wherever the column t goes back.
	ID string
	// Time is the column of numbers or dates by which each path's rows are ordered.
	// With commas between, it is a date and a time of day, or a year, a month and so on.
	Time string
	// Label is the column of classes.
	Label string
	// Channels chooses and orders the channels, in any format.
	Channels []string
	// Track keeps only the path with this ID, or else the first with this label.
	// "label:8" asks for a label alone.
	Track string

	// Layout is what a row holds: "points" (one point), "paths" (one path, point
	// after point) or "channels" (one channel, so that the data is transposed).
	Layout string
	// Dim is the number of channels when a row holds a path.
	Dim int
	// Missing is what to do about a missing value: "error", the default, "drop"
	// its point, or "interpolate" linearly.
	Missing string
	// DateOrder is "dmy", "mdy" or "ymd", for dates such as 03/04/05.
	DateOrder string

	// Format is "csv", "xlsx", "parquet", "npy", "npz", "ts", "arff", "tsf",
	// "unipen", "ndjson" or "gpx". It is otherwise told from the content.
	Format string
	// Sheet is the sheet of a workbook, the array of a .npz file, or the file in a zip archive.
	Sheet string
	// Header is the line or row of the column names, counted from 1, or -1 if there are none.
	Header int
	// Delimiter is one character, "tab" or "space".
	Delimiter string
	// Decimal is "." or ",", for numbers such as 1,234.
	Decimal string
	// Encoding names that of text with no byte-order mark, such as "windows-1251".
	Encoding string

	// Progress, if not nil, is told how much has been read.
	Progress sigops.Progress
}

// only returns the options that a variadic parameter was given.
func only[T any](options []T) (chosen T, err error) {
	if len(options) > 1 {
		return chosen, errors.New("give all the options in one value")
	}
	if len(options) == 1 {
		chosen = options[0]
	}
	return chosen, nil
}

// check puts the options that are words in their usual spelling, or refuses them.
func (o *Options) check() error {
	for _, option := range []struct {
		name    string
		value   *string
		choices string
	}{
		{"layout", &o.Layout, "points paths channels"},
		{"rule for missing values", &o.Missing, "error drop interpolate"},
		{"date order", &o.DateOrder, "dmy mdy ymd"},
		{"format", &o.Format, "csv tsv xlsx parquet npy npz ts arff tsf unipen ndjson gpx"},
		{"decimal mark", &o.Decimal, ". ,"},
	} {
		value := strings.ToLower(strings.TrimSpace(*option.value))
		if value != "" && !field.OneOf(value, option.choices) {
			choices := field.List(strings.Fields(option.choices))
			return fmt.Errorf("%q is not a %s: choose one of %s", value, option.name, choices)
		}
		*option.value = value
	}
	o.Delimiter = strings.NewReplacer("tab", "\t", `\t`, "\t", "space", " ").Replace(o.Delimiter)
	if len(o.Delimiter) > 1 || o.Delimiter == `"` {
		return fmt.Errorf("%q is not a delimiter: choose one character, tab or space", o.Delimiter)
	}
	otherLayout := o.Layout != "" && o.Layout != "paths"
	if o.Dim < 0 || o.Dim > 0 && otherLayout {
		return fmt.Errorf("the number of channels, %d, must be positive, and goes with the layout \"paths\"", o.Dim)
	}
	if o.Dim > 0 {
		o.Layout = "paths"
	}
	if len(o.Channels) == 0 {
		o.Channels = nil
	}
	return nil
}

func (o Options) choices() raw.Choices {
	return raw.Choices{
		Sheet: o.Sheet, ID: o.ID, Label: o.Label, Time: o.Time, Channels: o.Channels, Layout: o.Layout, Dim: o.Dim,
	}
}

func (o Options) lenient() bool { return o.Missing == "drop" || o.Missing == "interpolate" }
