package datasets

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/datasets/internal/npy"
	"github.com/sigbook/sigbook/datasets/internal/output"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/datasets/internal/unipen"
)

// A source is an open file whose format is known.
type source struct {
	file    *input.File
	text    *input.Text
	format  string
	options Options
	notes   *raw.Notes
}

// withFile opens a file for as long as use takes.
func withFile[T any](name string, use func(io.Reader) (T, error)) (result T, err error) {
	file, err := os.Open(name)
	if err != nil {
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			err = cause.Err
		}
		return result, fmt.Errorf("cannot read %s: %w", name, err)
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
	s := source{file: file, format: options.Format, options: options, notes: notes}
	if s.text, err = file.Text(options.Encoding); err != nil {
		return err
	}
	if s.format == "" {
		if s.format, err = s.guessFormat(name); err != nil {
			return err
		}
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

// guessFormat goes by the content, since names are often wrong or absent.
func (s source) guessFormat(name string) (string, error) {
	head := s.file.Head()
	extension := output.Extension(name)
	switch {
	case strings.HasPrefix(head, npy.Magic):
		return "npy", nil
	case strings.HasPrefix(head, "PAR1\x15"), strings.HasPrefix(head, "PAR1") && extension == ".parquet":
		return "parquet", nil
	case strings.HasPrefix(head, "PK\x03\x04"):
		archive, err := s.file.Zip()
		if err == nil && npy.NewArchive(archive).Len() > 0 {
			return "npz", nil
		}
		return "xlsx", err
	case strings.HasPrefix(head, "\xd0\xcf\x11\xe0"):
		return "", errors.New("it is an old .xls workbook, or one with a password: save it as a plain .xlsx or as CSV")
	case !s.text.Decoded() && looksBinary(head):
		return "", errors.New("it is not text, nor xlsx, Parquet, .npy, .npz or gzip")
	}
	for lines := s.text.Lines(); lines.Next(); {
		line := strings.TrimSpace(lines.Line)
		if line != "" && !input.HasAnyPrefix(line, "#", "%", "//", "```") {
			return textFormat(line, extension), nil
		}
	}
	return "csv", nil
}

// textFormat tells a text format by the first line that is no comment.
func textFormat(line, extension string) string {
	switch {
	case line == "[", input.HasAnyPrefix(line, "{", "[{"), extension == ".ndjson", extension == ".jsonl":
		return "ndjson"
	case input.HasAnyPrefix(line, "<?xml", "<gpx", "<!"):
		return "gpx"
	case line[0] == '@' && !strings.Contains(line, ","), extension == ".ts":
		return "ts"
	case unipen.IsKeyword(line) && !strings.ContainsAny(strings.Fields(line)[0], ",;"):
		return "unipen"
	}
	return "csv"
}

// looksBinary looks for control characters. NULs count only at the start, since some exports pad text with them.
func looksBinary(head string) bool {
	const bytesPerControl = 50 // text has at most one control character in so many bytes
	controls := 0
	for _, b := range []byte(head) {
		if b > 0 && b < '\t' || b > '\r' && b < 0x1a {
			controls++
		}
	}
	return controls > len(head)/bytesPerControl || head[0] == 0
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
