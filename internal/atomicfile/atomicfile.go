// Package atomicfile writes files whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

const (
	// bufferBytes is how much is written to the file at a time.
	bufferBytes = 1 << 16
	// newPermissions are those of a file that replaces none, before the umask.
	newPermissions = 0o666
	// writeBits are the permissions of which a read-only file has none.
	writeBits = 0o222
)

// Write gives fill a buffered writer on a temporary file, which is synced and takes
// the place of name once fill has succeeded. A file that is replaced passes on its
// permissions before anything is written, and one that is read-only is refused. A
// symbolic link is followed. A device or pipe is written directly.
//
// An error from fill is returned as it is. Those of the writer name the file.
func Write(name string, fill func(io.Writer) error) error {
	t, err := locate(name)
	if err != nil {
		return err
	}
	if t.isStream() {
		return t.writeDirectly(fill)
	}
	draft, err := t.begin()
	if err != nil {
		return err
	}
	defer draft.Discard()
	if err := fill(draft.buffered); err != nil {
		return err
	}
	return draft.Commit()
}

// WriteBytes is Write for content that is already in memory.
func WriteBytes(name string, content []byte) error {
	return Write(name, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// Check reports, before any long work, a file that Write could not begin.
func Check(name string) error {
	t, err := locate(name)
	if err != nil || t.isStream() {
		return err
	}
	file, err := t.createTemporary()
	if err != nil {
		return err
	}
	discard(file)
	return nil
}

// A target is the place that a name stands for.
type target struct {
	name     string      // as the user gave it
	path     string      // with links followed
	existing fs.FileInfo // nil if nothing is there
}

// locate refuses a place that must not be written.
func locate(name string) (target, error) {
	t := target{name: name, path: name}
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		t.path = resolved
	}
	existing, err := os.Stat(t.path)
	if errors.Is(err, fs.ErrNotExist) {
		return t, nil
	}
	if err != nil {
		return t, t.failure(err)
	}
	t.existing = existing
	switch {
	case existing.IsDir():
		return t, t.failure(errors.New("it is a folder"))
	case !t.isStream() && t.isReadOnly():
		return t, t.failure(errors.New("the file is read-only"))
	}
	return t, nil
}

func (t target) isStream() bool { return t.existing != nil && !t.existing.Mode().IsRegular() }

// isReadOnly is needed because a rename asks only for the folder's permission. The
// bits come first, as the system lets root open any file.
func (t target) isReadOnly() bool {
	if t.existing.Mode()&writeBits == 0 {
		return true
	}
	file, err := os.OpenFile(t.path, os.O_WRONLY, 0)
	if err == nil {
		_ = file.Close() // nothing was written
	}
	return errors.Is(err, fs.ErrPermission)
}

// createTemporary makes an empty file beside the target, with the permissions that it will keep.
func (t target) createTemporary() (*os.File, error) {
	permissions := fs.FileMode(newPermissions)
	if t.existing != nil {
		permissions = t.existing.Mode().Perm()
	}
	temporary := filepath.Join(filepath.Dir(t.path), ".sigbook-"+rand.Text()+".tmp")
	file, err := os.OpenFile(temporary, os.O_RDWR|os.O_CREATE|os.O_EXCL, permissions)
	if err != nil || t.existing == nil {
		return file, t.failure(err)
	}
	// The umask may have taken some away.
	if err := file.Chmod(permissions); err != nil {
		discard(file)
		return nil, t.failure(err)
	}
	return file, nil
}

// discard removes a temporary file, unless it has been renamed.
func discard(file *os.File) {
	_ = file.Close()
	_ = os.Remove(file.Name())
}

// isUnsupported reports whether a sync failed only because the file system has none.
func isUnsupported(err error) bool {
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL)
}

func (t target) writeDirectly(fill func(io.Writer) error) error {
	file, err := os.OpenFile(t.path, os.O_WRONLY, 0)
	if err != nil {
		return t.failure(err)
	}
	defer file.Close()
	buffered := bufio.NewWriterSize(namedWriter{file, t}, bufferBytes)
	if err := fill(buffered); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	return t.failure(file.Close())
}

// A namedWriter is a file whose errors name the target.
type namedWriter struct {
	file   *os.File
	target target
}

func (w namedWriter) Write(content []byte) (int, error) {
	written, err := w.file.Write(content)
	return written, w.target.failure(err)
}

// failure names the user's file in place of the temporary one.
func (t target) failure(err error) error {
	if err == nil {
		return nil
	}
	return writeError{t.name, Cause(err)}
}

type writeError struct {
	name  string
	cause error
}

func (e writeError) Error() string { return fmt.Sprintf("cannot write %s: %v", e.name, e.cause) }

func (e writeError) Unwrap() error { return e.cause }

// Cause returns the reason that an error of this package or of os gives, without the file's name.
func Cause(err error) error {
	if failure, ok := errors.AsType[writeError](err); ok {
		return failure.cause
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	if linkError, ok := errors.AsType[*os.LinkError](err); ok {
		return linkError.Err
	}
	return err
}
