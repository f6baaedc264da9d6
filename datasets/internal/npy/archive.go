package npy

import (
	"archive/zip"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/raw"
)

// An Archive is a .npz file.
type Archive struct {
	names   []string
	members []*zip.File
}

// NewArchive finds the arrays in a zip file.
func NewArchive(archive *zip.Reader) Archive {
	var a Archive
	for _, member := range archive.File {
		name, isArray := strings.CutSuffix(member.Name, ".npy")
		if isArray && !strings.HasPrefix(name, "__MACOSX/") {
			a.names = append(a.names, name)
			a.members = append(a.members, member)
		}
	}
	return a
}

// Len returns the number of arrays.
func (a Archive) Len() int { return len(a.names) }

// open returns an array, and what to close when it has been read.
func (a Archive) open(i int) (*Array, io.Closer, error) {
	source, err := a.members[i].Open()
	if err != nil {
		return nil, nil, a.fault(i, err)
	}
	array, err := Open(source, int64(a.members[i].UncompressedSize64))
	if err != nil {
		source.Close()
		return nil, nil, a.fault(i, err)
	}
	return array, source, nil
}

func (a Archive) use(i int, use func(*Array) error) error {
	array, source, err := a.open(i)
	if err != nil {
		return err
	}
	defer source.Close()
	return use(array)
}

// header describes an array. With an error it has as much as could be read.
func (a Archive) header(i int) (Header, error) {
	source, err := a.members[i].Open()
	if err != nil {
		return Header{}, a.fault(i, err)
	}
	defer source.Close()
	header, err := readSoundHeader(source, int64(a.members[i].UncompressedSize64))
	if err != nil {
		return header, a.fault(i, err)
	}
	return header, nil
}

func (a Archive) fault(i int, err error) error {
	return fmt.Errorf("array %s: %w", field.Quote(a.names[i]), err)
}

// find returns the array of that name, or with no name the first of the usual
// ones, or -1.
func (a Archive) find(name, usual string) (int, error) {
	if name == "" {
		return slices.IndexFunc(a.names, func(name string) bool { return field.OneOf(field.Key(name), usual) }), nil
	}
	at := field.Find(a.names, name)
	if at < 0 && !raw.IsNone(name) {
		return -1, fmt.Errorf("there is no array %q; the arrays are %s", name, field.List(a.names))
	}
	return at, nil
}

func (a Archive) undecided() error {
	return fmt.Errorf("the archive holds the arrays %s: choose one with --sheet (Options.Sheet)", field.List(a.names))
}

// Use opens the array of that name, or the only one.
func (a Archive) Use(name string, use func(*Array) error) error {
	at, err := a.find(name, "signatures signature sigs sig")
	if err != nil {
		return err
	}
	if at < 0 && a.Len() != 1 {
		return a.undecided()
	}
	return a.use(max(at, 0), use)
}
