package datasets

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/go-gota/gota/dataframe"

	"github.com/sigbook/sigbook/datasets/internal/gpx"
	"github.com/sigbook/sigbook/datasets/internal/npy"
	"github.com/sigbook/sigbook/datasets/internal/quickdraw"
	"github.com/sigbook/sigbook/datasets/internal/sigfile"
	"github.com/sigbook/sigbook/datasets/internal/table"
	"github.com/sigbook/sigbook/datasets/internal/ts"
	"github.com/sigbook/sigbook/datasets/internal/unipen"
)

// Load reads the paths in a file: a table (CSV, TSV, xlsx or Parquet), .npy, .npz,
// UEA .ts, UNIPEN, Quick, Draw! ndjson or GPX, any of them gzipped.
func Load(file string, options ...Options) (Dataset, error) {
	return withFile(file, func(reader io.Reader) (Dataset, error) { return Read(reader, file, options...) })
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
	return collect(ctx, name, options, visit, func(c *collector) error {
		return withSource(ctx, reader, name, c.options, &c.notes, c.readSource)
	})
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

func (c *collector) readSource(s source) error {
	if s.isTable() {
		found, err := s.table(false)
		if err != nil {
			return err
		}
		return c.readTable(found)
	}
	options := c.options
	choosesColumns := options.ID != "" || options.Time != "" || options.Label != ""
	if options.Layout == "paths" || choosesColumns && s.format != "npz" {
		return fmt.Errorf("it is in the %s format, "+
			"which has no columns for the id, time, label or layout options to choose", s.format)
	}
	c.share = s.file.Share
	switch s.format {
	case "ts":
		return ts.Read(s.text.Lines(), c.add)
	case "unipen":
		return unipen.Read(s.text.Lines(), &c.notes, c.add)
	case "ndjson":
		c.data.YDown = true
		return quickdraw.Read(s.text.Lines(), c.add)
	case "gpx":
		return gpx.Read(s.text.Lines(), &c.notes, c.add)
	case "npz":
		archive, err := s.archive()
		if err != nil {
			return err
		}
		choices := npy.Choices{Paths: options.Sheet, ID: options.ID, Label: options.Label, Time: options.Time}
		return archive.Tracks(choices, &c.notes, c.add)
	}
	array, err := s.array()
	if err != nil {
		return err
	}
	recorded, _ := sigfile.ShapeOfComment(array.Comment) // a damaged comment records nothing
	if recorded.Dim > 0 && options.Channels == nil {
		return errSignatures
	}
	return array.Tracks(c.add)
}

var errSignatures = errors.New("it holds signatures, not paths: read it with sigbook invert or LoadSignatures")
