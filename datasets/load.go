package datasets

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/go-gota/gota/dataframe"

	"github.com/sigbook/sigbook/datasets/internal/arff"
	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/gpx"
	"github.com/sigbook/sigbook/datasets/internal/npy"
	"github.com/sigbook/sigbook/datasets/internal/quickdraw"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/datasets/internal/sigfile"
	"github.com/sigbook/sigbook/datasets/internal/table"
	"github.com/sigbook/sigbook/datasets/internal/ts"
	"github.com/sigbook/sigbook/datasets/internal/tsf"
	"github.com/sigbook/sigbook/datasets/internal/unipen"
)

// Load reads the paths in a file: a table (CSV, TSV, xlsx or Parquet), .npy, .npz, UEA .ts, ARFF,
// Monash .tsf, UNIPEN, Quick, Draw! ndjson or GPX, any of them gzipped or zipped. It also
// reads a folder, a pattern or a zip archive of such files, as [ScanFiles] describes.
func Load(file string, options ...Options) (Dataset, error) {
	chosen, err := only(options)
	if err != nil {
		return Dataset{}, err
	}
	return ScanFiles(context.Background(), []string{file}, chosen, nil)
}

// Read is [Load] for content that is not in a file. The name goes in messages.
func Read(reader io.Reader, name string, options ...Options) (Dataset, error) {
	chosen, err := only(options)
	if err != nil {
		return Dataset{}, err
	}
	return Scan(context.Background(), reader, name, chosen, nil)
}

// Scan is [Read] for data of any size. It hands each track to visit and keeps
// none, so the dataset has only names and notes; with a nil visit it keeps them
// all. An error from visit ends the scan, and is returned as it is.
func Scan(
	ctx context.Context, reader io.Reader, name string, options Options, visit func(Track) error,
) (Dataset, error) {
	return collect(ctx, name, options, visit, func(c *collector) error { return c.readContent(reader, name) })
}

// FromFrame takes paths from a dataframe as [Load] does from a table.
func FromFrame(frame dataframe.DataFrame, options ...Options) (Dataset, error) {
	chosen, err := only(options)
	if err != nil {
		return Dataset{}, err
	}
	return collect(context.Background(), "dataframe", chosen, nil, func(c *collector) error {
		rows, err := table.Frame(frame)
		if err != nil {
			return err
		}
		found, err := table.Open(rows, table.Options{}, &c.notes)
		if err != nil {
			return err
		}
		return c.readTable(found)
	})
}

func (c *collector) readContent(reader io.Reader, name string) error {
	return withSource(c.ctx, reader, name, c.options, &c.notes, c.readSource)
}

func (c *collector) readSource(s source) error {
	switch {
	case s.format == "zip":
		return c.readFiles(s.ctx, s.members, s.options)
	case s.isTable():
		found, err := s.table(false)
		if err != nil {
			return err
		}
		return c.readTable(found)
	}
	if err := s.checkChoices(); err != nil {
		return err
	}
	choices := s.options.choices()
	emit := c.add
	if raw.IsNone(choices.Label) {
		emit = func(track raw.Track) error {
			track.Label = ""
			return c.add(track)
		}
	}
	c.share = s.file.Share
	readTable := func(found *table.Table) error {
		c.share = nil // the table reports its own
		return c.readTable(found)
	}
	switch s.format {
	case "ts":
		return ts.Read(s.text.Lines(), &c.notes, emit)
	case "tsf":
		return tsf.Read(s.text.Lines(), choices, &c.notes, emit)
	case "arff":
		reader := arff.Reader{Choices: choices, Notes: &c.notes, Share: c.share, Emit: emit, ReadTable: readTable}
		return reader.Read(s.text)
	case "unipen":
		return unipen.Read(s.text.Lines(), &c.notes, emit)
	case "ndjson":
		c.data.YDown = true
		return quickdraw.Read(s.text.Lines(), &c.notes, emit)
	case "gpx":
		return gpx.Read(s.text.Lines(), &c.notes, emit)
	case "npz":
		archive, err := s.archive()
		if err != nil {
			return err
		}
		reader := npy.Reader{Archive: archive, Choices: choices, Notes: &c.notes, Emit: emit, ReadTable: readTable}
		return reader.Read()
	}
	array, err := s.array()
	if err != nil {
		return err
	}
	recorded, _ := sigfile.ShapeOfComment(array.Comment) // a damaged comment records nothing
	if recorded.Dim > 0 && choices.Channels == nil {
		return errSignatures
	}
	return array.Tracks(choices, &c.notes, emit)
}

// checkChoices refuses the options that a format which is no table has no use for.
func (s source) checkChoices() error {
	options := s.options
	choosesColumns := options.ID != "" || options.Time != "" || options.Label != "" && !raw.IsNone(options.Label)
	hasNames := field.OneOf(s.format, "npz arff tsf")
	hasRows := field.OneOf(s.format, "npy npz arff")
	if choosesColumns && !hasNames || options.Layout == "paths" && !hasRows {
		return fmt.Errorf("it is in the %s format, "+
			"which has no columns for the id, time, label or layout options to choose", s.format)
	}
	return nil
}

var errSignatures = errors.New("it holds signatures, not paths: read it with sigbook invert or LoadSignatures")
