package datasets

import (
	"context"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/fileset"
	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/datasets/internal/npy"
	"github.com/sigbook/sigbook/datasets/internal/output"
	"github.com/sigbook/sigbook/datasets/internal/raw"
)

// A source is an open file whose format is known.
type source struct {
	ctx     context.Context
	file    *input.File
	text    *input.Text
	format  string
	options Options
	notes   *raw.Notes
	// members are the files of the format "zip".
	members fileset.Set
}

// withFile opens a file for as long as use takes.
func withFile[T any](name string, use func(io.Reader) (T, error)) (result T, err error) {
	file, err := os.Open(name)
	if err != nil {
		return result, fileset.CannotRead(name, err)
	}
	defer file.Close()
	return use(file)
}

// withSource works out what a reader holds, for as long as use takes.
func withSource(
	ctx context.Context, reader io.Reader, name string, options Options, notes *raw.Notes, use func(source) error,
) error {
	file, err := input.Open(ctx, reader)
	if err != nil {
		return err
	}
	defer file.Close()
	s := source{ctx: ctx, file: file, format: options.Format, options: options, notes: notes}
	extension := output.Extension(name)
	if isZip(file.Head()) {
		return s.useZip(extension, use)
	}
	if s.text, err = file.Text(options.Encoding); err != nil {
		return err
	}
	if s.format == "" {
		if s.format, err = s.guessFormat(extension); err != nil {
			return err
		}
	}
	if options.Format == "ts" { // ARFF would pass for it, with each class as a last point
		lines := s.text.Lines()
		s.format = taggedFormat(nextStatement(lines), lines, "")
	}
	if s.format == "gpx" && !s.text.Decoded() {
		err = s.useDeclaredEncoding()
	}
	s.text.Guessed = false // guessing the format may have read a binary file as text
	if err == nil {
		err = use(s)
	}
	if s.text.Guessed {
		const advice = "read bytes that are not UTF-8 as Windows-1252; " +
			"for another code page set --encoding (Options.Encoding)"
		notes.Add(advice)
		if err != nil {
			err = fmt.Errorf("%w (%s)", err, advice)
		}
	}
	return err
}

// useDeclaredEncoding obeys an XML declaration. One that can be read as bytes is not in UTF-16, whatever it says.
func (s source) useDeclaredEncoding() error {
	declared := regexp.MustCompile(`^\s*<\?xml[^>]*encoding=["']([\w-]+)`).FindStringSubmatch(s.file.Head())
	if declared == nil || strings.EqualFold(declared[1], "utf-16") {
		return nil
	}
	return s.text.SetEncoding(declared[1])
}

func (s source) isTable() bool { return field.OneOf(s.format, "csv tsv xlsx parquet") }

func (s source) array() (*npy.Array, error) { return npy.Open(s.file.Reader(), s.file.Size()) }

func (s source) archive() (npy.Archive, error) {
	archive, err := s.file.Zip()
	if err != nil {
		return npy.Archive{}, err
	}
	return npy.NewArchive(archive), nil
}
