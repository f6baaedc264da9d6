package datasets

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/sigbook/sigbook/datasets/internal/fileset"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/prose"
)

// ScanFiles is [Scan] for files, folders and patterns such as data/*/*.csv, which together make one dataset.
//
// A single file is read as it is. Of several, each gives its name to its path as the id, or name/id if it has
// several paths, and its subfolder as the label of paths that have none. They are read in the order of their
// names, with 2 before 10, and must have the same channels.
func ScanFiles(ctx context.Context, files []string, options Options, visit func(Track) error) (Dataset, error) {
	if len(files) == 0 {
		return Dataset{}, errors.New("no files were given")
	}
	names, err := fileset.Expand(files)
	if err != nil {
		return Dataset{}, err
	}
	if len(names) == 1 && !isFolder(names[0]) {
		return withFile(names[0], func(reader io.Reader) (Dataset, error) {
			return Scan(ctx, reader, names[0], options, visit)
		})
	}
	set, err := fileset.FromDisk(ctx, names)
	if err != nil {
		return Dataset{}, err
	}
	name := files[0]
	if len(files) > 1 {
		name = prose.Count(len(set.Files), "file")
	}
	return collect(ctx, name, options, visit, func(c *collector) error { return c.readFiles(ctx, set, c.options) })
}

func isFolder(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

func noteSkipped(files []string, notes *raw.Notes) {
	if len(files) > 0 {
		notes.Add("skipped %s, judging by name: %s", prose.Count(len(files), "other file"), fileset.List(files))
	}
}
