package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/sigbook/sigbook/datasets"
)

// inputFlags say how to read a file of paths.
type inputFlags struct {
	options  datasets.Options
	noHeader bool
}

func addInputFlags(command *cobra.Command) *inputFlags {
	input := &inputFlags{}
	flags := command.Flags()
	options := &input.options
	flags.StringVar(&options.ID, "id", "", "the `COLUMN` that groups rows into paths: a name, a number from 1, or none")
	flags.StringVar(&options.Time, "time", "", "the `COLUMN` of times or dates that orders the rows")
	flags.StringVar(&options.Label, "label", "", "the `COLUMN` of classes")
	flags.StringSliceVar(&options.Channels, "channels", nil, "the `COLUMNS` to take as channels, with commas between")
	flags.StringVar(&options.Track, "track", "", "read only the path with this `ID` or label")
	flags.StringVar(&options.Missing, "missing", "",
		"the `RULE` for missing values: error (default), drop or interpolate")
	flags.StringVar(&options.DateOrder, "date-order", "", "the `ORDER` of dates such as 03/04/05: dmy, mdy or ymd")
	flags.StringVar(&options.Layout, "layout", "", "`WHAT` the rows are: points, paths or channels")
	flags.IntVar(&options.Dim, "dim", 0, "read each row as a path in `D` channels")
	flags.StringVar(&options.Format, "format", "",
		"the `FORMAT`: csv, xlsx, parquet, npy, npz, ts, unipen, ndjson or gpx")
	flags.StringVar(&options.Sheet, "sheet", "", "the `NAME` of the sheet in a workbook, or the array in a .npz")
	flags.IntVar(&options.Header, "header", 0, "the `LINE` that names the columns")
	flags.BoolVar(&input.noHeader, "no-header", false, "no line names the columns")
	flags.StringVar(&options.Delimiter, "delimiter", "", "the `CHARACTER` between fields, or tab or space")
	flags.StringVar(&options.Decimal, "decimal", "", "the decimal `MARK`, a point or a comma")
	flags.StringVar(&options.Encoding, "encoding", "", "the `NAME` of the text's encoding, such as windows-1251")
	command.MarkFlagsMutuallyExclusive("header", "no-header")
	return input
}

// read gives use the content of FILE, where - is standard input, and a name for it.
func (c *Console) read(ctx context.Context, file string, use func(content io.Reader, name string) error) error {
	if file == "-" {
		return use(interruptible(ctx, c.Stdin), "standard input")
	}
	content, err := os.Open(file)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot read %s: %w", file, cause.Err)
	}
	defer content.Close()
	return use(content, file)
}

// interruptible lets Ctrl-C end a wait for a pipe or a keyboard.
func interruptible(ctx context.Context, source io.Reader) io.Reader {
	if file, ok := source.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return file
		}
	}
	reader, writer := io.Pipe()
	stop := context.AfterFunc(ctx, func() { writer.CloseWithError(ctx.Err()) })
	go func() {
		defer stop()
		_, err := io.Copy(writer, source)
		writer.CloseWithError(err)
	}()
	return reader
}

func (c *Console) note(notes ...string) {
	for _, note := range notes {
		fmt.Fprintln(c.Stderr, "note:", note)
	}
}

// load reads the paths in FILE, and prints what was guessed.
func (c *Console) load(ctx context.Context, file string, input *inputFlags) (datasets.Dataset, error) {
	return c.scan(ctx, file, input, nil)
}

// scan is load, but hands each track to visit unless that is nil.
func (c *Console) scan(
	ctx context.Context, file string, input *inputFlags, visit func(datasets.Track) error,
) (data datasets.Dataset, err error) {
	options := input.options
	if input.noHeader {
		options.Header = -1
	}
	report, finish := c.progressBar("reading")
	options.Progress = report
	err = c.read(ctx, file, func(content io.Reader, name string) (err error) {
		data, err = datasets.Scan(ctx, content, name, options, visit)
		return err
	})
	finish()
	c.note(data.Notes...)
	return data, err
}

// loadSignatures reads the signatures in FILE, and prints what was guessed.
func (c *Console) loadSignatures(
	ctx context.Context, file string, options datasets.SignatureOptions,
) (table datasets.SignatureTable, err error) {
	err = c.read(ctx, file, func(content io.Reader, name string) (err error) {
		table, err = datasets.ReadSignatures(content, name, options)
		return err
	})
	c.note(table.Notes...)
	c.warn(table.Warnings...)
	return table, cmp.Or(ctx.Err(), err)
}

// isRegularFile reports whether FILE can be read twice, as a pipe cannot.
func isRegularFile(file string) bool {
	info, err := os.Stat(file)
	return file != "-" && err == nil && info.Mode().IsRegular()
}
