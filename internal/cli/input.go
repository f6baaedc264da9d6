package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/pattern"
)

const stdinName = "standard input"

// inputFlags say how to read a file of paths.
type inputFlags struct {
	options  datasets.Options
	noHeader bool
}

func addInputFlags(command *cobra.Command) *inputFlags {
	input := &inputFlags{}
	flags := command.Flags()
	options := &input.options
	flags.StringVar(&options.ID, "id", "",
		"the `COLUMN` that groups rows into paths: a name, a number from 1, several, restarts:COLUMN, or none")
	flags.StringVar(&options.Time, "time", "",
		"the `COLUMN` of times or dates that orders the rows, or several, such as date,time")
	flags.StringVar(&options.Label, "label", "", "the `COLUMN` of classes")
	flags.StringSliceVar(&options.Channels, "channels", nil, "the `COLUMNS` to take as channels, with commas between")
	flags.StringVar(&options.Track, "track", "", "read only the path with this `ID` or label")
	flags.StringVar(&options.Missing, "missing", "",
		"the `RULE` for missing values: error (default), drop or interpolate")
	flags.StringVar(&options.DateOrder, "date-order", "", "the `ORDER` of dates such as 03/04/05: dmy, mdy or ymd")
	flags.StringVar(&options.Layout, "layout", "", "`WHAT` the rows are: points, paths or channels")
	flags.IntVar(&options.Dim, "dim", 0, "read each row as a path in `D` channels")
	flags.StringVar(&options.Format, "format", "",
		"the `FORMAT`: csv, xlsx, parquet, npy, npz, ts, arff, tsf, unipen, ndjson or gpx")
	flags.StringVar(&options.Sheet, "sheet", "",
		"the `NAME` of the sheet in a workbook, the array in a .npz, or the file in a zip")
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
		return use(interruptible(ctx, c.Stdin), stdinName)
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

// load reads the paths in each FILE, and prints what was guessed.
func (c *Console) load(ctx context.Context, files []string, input *inputFlags) (datasets.Dataset, error) {
	return c.scan(ctx, files, input, nil)
}

// scan is load, but hands each track to visit unless that is nil.
func (c *Console) scan(
	ctx context.Context, files []string, input *inputFlags, visit func(datasets.Track) error,
) (data datasets.Dataset, err error) {
	options := input.options
	if input.noHeader {
		options.Header = -1
	}
	report, finish := c.progressBar("reading")
	options.Progress = report
	data, err = c.scanQuietly(ctx, files, options, visit)
	finish()
	c.note(data.Notes...)
	return data, err
}

// scanQuietly reads the paths in files, folders and patterns, or in standard input if the only FILE is -.
func (c *Console) scanQuietly(
	ctx context.Context, files []string, options datasets.Options, visit func(datasets.Track) error,
) (datasets.Dataset, error) {
	if files[0] == "-" {
		return datasets.Scan(ctx, interruptible(ctx, c.Stdin), stdinName, options, visit)
	}
	return datasets.ScanFiles(ctx, files, options, visit)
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

// canReread reports whether FILE can be read twice, as a pipe cannot. A pattern has no file of its own.
func canReread(file string) bool {
	info, err := os.Stat(file)
	return file != "-" && (err != nil || info.Mode().IsRegular() || info.IsDir())
}

// checkOutputOf is checkOutput for several inputs, which may be folders and patterns.
func checkOutputOf(out string, inputs []string) error {
	_, err := os.Stat(out)
	if isStdout(out) || err != nil {
		return checkOutput(out, "") // a new file replaces no input
	}
	for _, input := range inputs {
		matches, _ := pattern.Expand(input) // a fault shows again when the input is read
		for _, match := range matches {
			if err := checkOutput(out, match); err != nil {
				return err
			}
			if liesBelow(out, match) {
				return fmt.Errorf("cannot write %s: it is one of the files being read, in the folder %s", out, match)
			}
		}
	}
	return nil
}

func liesBelow(file, folder string) bool {
	wanted, err := os.Stat(folder)
	if err != nil || !wanted.IsDir() {
		return false
	}
	file, _ = filepath.Abs(file) // a failure gives no name, which has no folders
	for parent := filepath.Dir(file); parent != file; file, parent = parent, filepath.Dir(parent) {
		info, err := os.Stat(parent)
		if err == nil && os.SameFile(info, wanted) {
			return true
		}
	}
	return false
}
