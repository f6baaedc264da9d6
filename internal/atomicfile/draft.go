package atomicfile

import (
	"bufio"
	"errors"
	"io"
	"os"
)

// writebackBytes is how much of a draft is sent on to the disk at a time, so that
// little is left to wait for at the end.
const writebackBytes = 1 << 19

// ErrStream is the answer of [Begin] for a device or a pipe, which can have no draft.
var ErrStream = errors.New("it is a device or a pipe")

// A Draft is a temporary file that will take the place of its target. Its errors name the target.
type Draft struct {
	file     *os.File
	target   target
	buffered *bufio.Writer
}

// Begin starts a draft, by the rules of [Write]. The caller must Discard it, even after Commit.
func Begin(name string) (*Draft, error) {
	t, err := locate(name)
	if err != nil {
		return nil, err
	}
	if t.isStream() {
		return nil, t.failure(ErrStream)
	}
	return t.begin()
}

func (t target) begin() (*Draft, error) {
	file, err := t.createTemporary()
	if err != nil {
		return nil, err
	}
	return &Draft{file, t, bufio.NewWriterSize(&eagerWriter{namedWriter: namedWriter{file, t}}, bufferBytes)}, nil
}

// Write appends to the draft, through a buffer.
func (d *Draft) Write(content []byte) (int, error) { return d.buffered.Write(content) }

// Overwrite replaces the first bytes that were written.
func (d *Draft) Overwrite(content []byte) error {
	if err := d.buffered.Flush(); err != nil {
		return err
	}
	_, err := d.file.WriteAt(content, 0)
	return d.target.failure(err)
}

// ReadAt implements io.ReaderAt for what has been written.
func (d *Draft) ReadAt(buffer []byte, offset int64) (int, error) {
	if err := d.buffered.Flush(); err != nil {
		return 0, err
	}
	n, err := d.file.ReadAt(buffer, offset)
	if errors.Is(err, io.EOF) {
		return n, io.EOF
	}
	return n, d.target.failure(err)
}

// Commit syncs the draft, and puts it in the target's place.
func (d *Draft) Commit() error {
	if err := d.buffered.Flush(); err != nil {
		return err
	}
	// Without the sync, a crash soon after the rename could leave neither the old content nor the new.
	if err := d.file.Sync(); err != nil && !isUnsupported(err) {
		return d.target.failure(err)
	}
	if err := d.file.Close(); err != nil {
		return d.target.failure(err)
	}
	return d.target.failure(os.Rename(d.file.Name(), d.target.path))
}

// Discard removes the draft, unless it has been committed.
func (d *Draft) Discard() { discard(d.file) }

// An eagerWriter sends its file on to the disk as it grows.
type eagerWriter struct {
	namedWriter
	written, sent int64
}

func (w *eagerWriter) Write(content []byte) (int, error) {
	n, err := w.namedWriter.Write(content)
	w.written += int64(n)
	whole := w.written - w.written%writebackBytes
	if whole > w.sent {
		startWriteback(w.file, w.sent, whole)
		w.sent = whole
	}
	return n, err
}
