package fileset

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/sigbook/sigbook/internal/atomicfile"
	"github.com/sigbook/sigbook/internal/pattern"
)

// CannotRead is the error for a file that could not be opened.
func CannotRead(name string, err error) error {
	return fmt.Errorf("cannot read %s: %w", name, atomicfile.Cause(err))
}

// Expand replaces each pattern among some names by what it matches.
func Expand(names []string) ([]string, error) {
	var expanded []string
	for _, name := range names {
		matches, err := pattern.Expand(name)
		if err != nil {
			return nil, CannotRead(name, err)
		}
		expanded = append(expanded, matches...)
	}
	return expanded, nil
}

// FromDisk makes a set of some files, and of all that lie in and below some folders.
func FromDisk(ctx context.Context, names []string) (Set, error) {
	w := walker{ctx: ctx}
	for _, name := range names {
		if err := w.add(name, nil); err != nil {
			return Set{}, err
		}
	}
	// The subfolders of a single folder are labels, even if there is only one.
	rooted := len(names) == 1
	var files []File
	seen := map[string]bool{} // a file may be named, and lie in a folder that is named too
	for _, file := range w.files {
		below, err := filepath.Abs(file.Name)
		if rooted {
			below, err = filepath.Rel(names[0], file.Name)
		}
		if err != nil {
			return Set{}, CannotRead(file.Name, err)
		}
		if !seen[below] {
			file.below = filepath.ToSlash(below)
			files = append(files, file)
		}
		seen[below] = true
	}
	set := newSet(files, rooted)
	set.Skipped = append(set.Skipped, w.special...)
	return set, nil
}

type walker struct {
	ctx   context.Context
	files []File
	// special names the pipes and devices in folders, which could wait for ever, and links that go round.
	special []string
}

// add takes a file or a folder, which lies within the given folders. Links are followed.
func (w *walker) add(name string, within []fs.FileInfo) error {
	if err := w.ctx.Err(); err != nil {
		return err
	}
	info, err := os.Stat(name)
	if err != nil {
		return CannotRead(name, err)
	}
	found := within != nil
	goesRound := slices.ContainsFunc(within, func(folder fs.FileInfo) bool { return os.SameFile(folder, info) })
	switch {
	case goesRound, found && !info.IsDir() && !info.Mode().IsRegular():
		w.special = append(w.special, name)
		return nil
	case info.IsDir():
		return w.addFolder(name, append(within, info))
	}
	w.files = append(w.files, File{
		Name:  filepath.ToSlash(name),
		Size:  info.Size(),
		Open:  func() (io.ReadCloser, error) { return os.Open(name) },
		found: found,
	})
	return nil
}

func (w *walker) addFolder(folder string, within []fs.FileInfo) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return CannotRead(folder, err)
	}
	for _, entry := range entries {
		if isHidden(entry.Name()) {
			continue
		}
		if err := w.add(filepath.Join(folder, entry.Name()), within); err != nil {
			return err
		}
	}
	return nil
}
