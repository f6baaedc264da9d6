package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/sigbook/sigbook/internal/limit"
)

// A Text is a file that is read as lines.
type Text struct {
	file     *File
	encoding encoding.Encoding // nil for UTF-8, with stray bytes read as Windows-1252
	// Guessed is set once a byte has been read as Windows-1252 without being told to.
	Guessed bool
	// longest is the largest buffer that a line has needed, which a later pass allocates in one step.
	longest atomic.Int64
}

// Text decodes the file as its byte-order mark says, or else by the encoding of
// that name, which may be empty.
func (f *File) Text(name string) (*Text, error) {
	text := &Text{file: f}
	head := f.Head()
	switch {
	case strings.HasPrefix(head, "\xef\xbb\xbf"):
	case strings.HasPrefix(head, "\xff\xfe\x00\x00"):
		text.encoding = utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(head, "\x00\x00\xfe\xff"):
		text.encoding = utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(head, "\xff\xfe") || zerosFrom(head, 1):
		text.encoding = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(head, "\xfe\xff") || zerosFrom(head, 0):
		text.encoding = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case name != "":
		return text, text.SetEncoding(name)
	}
	return text, nil
}

// SetEncoding chooses an encoding by a name such as "windows-1251" or "gbk".
func (t *Text) SetEncoding(name string) error {
	aliases := strings.NewReplacer(
		"cp932", "shift_jis", "cp936", "gbk", "cp949", "euc-kr", "cp950", "big5", "latin-", "latin")
	chosen, err := htmlindex.Get(aliases.Replace(strings.ToLower(name)))
	if err != nil {
		return fmt.Errorf("%q is not an encoding; some are utf-8, windows-1251, iso-8859-2, gbk and shift_jis", name)
	}
	if chosen != unicode.UTF8 {
		t.encoding = chosen
	}
	return nil
}

// Decoded reports whether an encoding other than UTF-8 has been settled on.
func (t *Text) Decoded() bool { return t.encoding != nil }

// zerosFrom reports whether most of every second byte is zero, as in UTF-16.
func zerosFrom(head string, start int) bool {
	zeros := 0
	for i := 0; i+1 < len(head); i += 2 {
		if head[i+start] == 0 && head[i+1-start] != 0 {
			zeros++
		}
	}
	return zeros > 1 && zeros > len(head)/3 // two thirds of the pairs
}

// HasAnyPrefix reports whether a line starts with one of the prefixes.
func HasAnyPrefix(line string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(line, prefix) })
}

// Lines reads a text's lines, which end in LF, CRLF or CR.
type Lines struct {
	text    *Text
	source  io.Reader
	pending []byte // read, but not yet known to be whole lines
	chunk   string // whole lines, each ending in LF but perhaps the file's last
	err     error
	// Line is the current line. It shares memory with its neighbours: clone what is kept.
	Line string
	// Number counts lines from 1.
	Number int
}

// Lines starts at the first line.
func (t *Text) Lines() *Lines {
	source := t.file.Reader()
	if t.encoding != nil {
		source = t.encoding.NewDecoder().Reader(source)
	}
	// A small file gets a small buffer, with room for decoding to lengthen it.
	size := min(chunkBytes, 2*t.file.Size()+16)
	return &Lines{text: t, source: source, pending: make([]byte, 0, size)}
}

// LinesOf reads the lines of text that is in memory, and whose lines end in LF.
func LinesOf(text string) *Lines { return &Lines{chunk: text, err: io.EOF} }

// NextWith moves to the next line that has a byte, if there is one. It is fast where few lines do.
func (l *Lines) NextWith(b byte) bool {
	for {
		at := strings.IndexByte(l.chunk, b)
		if at >= 0 {
			l.skip(strings.LastIndexByte(l.chunk[:at], '\n') + 1)
			return l.Next()
		}
		l.skip(len(l.chunk))
		if l.err != nil {
			return false
		}
		l.fill()
	}
}

func (l *Lines) skip(length int) {
	l.Number += strings.Count(l.chunk[:length], "\n")
	l.chunk = l.chunk[length:]
}

// Next moves to the next line, if there is one.
func (l *Lines) Next() bool {
	for l.chunk == "" {
		if l.err != nil {
			return false
		}
		l.fill()
	}
	l.Line, l.chunk, _ = strings.Cut(l.chunk, "\n")
	l.Line = strings.TrimPrefix(l.Line, "\ufeff") // files joined with cat have several
	l.Number++
	return true
}

// Err returns what stopped Next, unless it was the end of the file.
func (l *Lines) Err() error {
	if errors.Is(l.err, io.EOF) {
		return nil
	}
	return l.err
}

func (l *Lines) fill() {
	if len(l.pending) == cap(l.pending) {
		// The line will be copied, and split into fields of 16 bytes each.
		l.err = limit.Check(2*float64(len(l.pending)), "line %d", l.Number+1)
		if l.err != nil {
			return
		}
		l.grow()
	}
	for l.err == nil && len(l.pending) < cap(l.pending) {
		var n int
		n, l.err = l.source.Read(l.pending[len(l.pending):cap(l.pending)])
		l.pending = l.pending[:len(l.pending)+n]
	}
	if l.Err() != nil {
		return
	}
	end := len(l.pending)
	if l.err == nil {
		end = wholeLines(l.pending)
	}
	l.chunk = l.text.tidy(string(l.pending[:end]))
	l.pending = append(l.pending[:0], l.pending[end:]...)
	if l.err != nil {
		l.pending = nil
	}
}

// grow enlarges the buffer for a long line, though not past the file's size.
func (l *Lines) grow() {
	size := max(2*int64(len(l.pending)), l.text.longest.Load())
	if l.text.encoding == nil {
		size = min(size, l.text.file.Size()+1)
	}
	l.text.longest.Store(size)
	l.pending = append(make([]byte, 0, size), l.pending...)
}

// wholeLines returns the length of content up to its last line end. A final CR
// does not count, since it may be half of a CRLF.
func wholeLines(content []byte) int {
	content = bytes.TrimSuffix(content, []byte("\r"))
	// The search forwards is much the faster in a long line.
	if bytes.IndexByte(content, '\n') < 0 && bytes.IndexByte(content, '\r') < 0 {
		return 0
	}
	return bytes.LastIndexAny(content, "\r\n") + 1
}

// tidy makes every line end an LF, and reads what is not UTF-8 as Windows-1252.
func (t *Text) tidy(chunk string) string {
	chunk = strings.ReplaceAll(strings.ReplaceAll(chunk, "\r\n", "\n"), "\r", "\n")
	if utf8.ValidString(chunk) {
		return chunk
	}
	t.Guessed = true
	var decoded strings.Builder
	for chunk != "" {
		r, size := utf8.DecodeRuneInString(chunk)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(chunk[0])
		}
		decoded.WriteRune(r)
		chunk = chunk[size:]
	}
	return decoded.String()
}

// Read gives the remaining lines as UTF-8, for parsers that take a stream.
func (l *Lines) Read(buffer []byte) (int, error) {
	for l.chunk == "" {
		if l.err != nil {
			return 0, l.err
		}
		l.fill()
	}
	n := copy(buffer, l.chunk)
	l.chunk = l.chunk[n:]
	return n, nil
}
