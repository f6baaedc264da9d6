// Package input turns a file or stream into bytes or lines that can be read more
// than once: it unpacks gzip within the memory limit, and decodes text.
package input

import (
	"archive/zip"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync/atomic"

	"github.com/sigbook/sigbook/internal/limit"
)

const (
	// chunkBytes is how much is read at a time.
	chunkBytes = 1 << 16
	// headBytes is how much of a file tells its format and encoding.
	headBytes = 4096
)

// A File is the unpacked content of some input. Reads fail once its context ends.
type File struct {
	ctx      context.Context
	content  *io.SectionReader
	spools   []*Spool
	position atomic.Int64
}

// Open prepares the rest of source for reading. A regular file is read in place,
// and must stay open; anything else is copied.
func Open(ctx context.Context, source io.Reader) (*File, error) {
	if source == nil {
		return nil, errors.New("the reader is nil")
	}
	f := &File{ctx: ctx}
	err := f.take(source)
	if err == nil && strings.HasPrefix(f.Head(), "\x1f\x8b") {
		err = f.gunzip()
	}
	if err == nil && f.Size() == 0 {
		err = errors.New("the file is empty")
	}
	if err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

func (f *File) take(source io.Reader) error {
	if file, ok := source.(*os.File); ok {
		info, err := file.Stat()
		if err != nil {
			return err
		}
		if info.IsDir() {
			return errors.New("it is a folder, not a file")
		}
		if start, err := file.Seek(0, io.SeekCurrent); err == nil && info.Mode().IsRegular() {
			f.content = io.NewSectionReader(file, start, info.Size()-start)
			return nil
		}
	}
	return f.spool(source, func(int64) error { return f.ctx.Err() })
}

// spool makes a copy of source the content, calling check with its size as it grows.
func (f *File) spool(source io.Reader, check func(size int64) error) error {
	spool := &Spool{}
	f.spools = append(f.spools, spool)
	buffer := make([]byte, chunkBytes)
	for {
		n, readErr := source.Read(buffer)
		if _, err := spool.Write(buffer[:n]); err != nil {
			return err
		}
		if err := check(spool.size); err != nil {
			return err
		}
		if readErr == io.EOF {
			f.content = spool.Reader()
			return nil
		}
		if readErr != nil {
			return readErr
		}
	}
}

func (f *File) gunzip() error {
	const (
		bestRatio     = 1032    // the most that deflate can pack
		suspectRatio  = 100     // real data packs far less
		enoughToJudge = 8 << 20 // bytes unpacked before the ratio so far is trusted
	)
	packed := float64(f.Size())
	check := func(size float64) error { return limit.Check(size/8, "unpacking the gzip file") }

	var trailer [4]byte
	if _, err := f.ReadAt(trailer[:], max(f.Size()-4, 0)); err == nil {
		// The last four bytes are the unpacked size, unless the file was cut short. Then they are seldom possible.
		claimed := float64(binary.LittleEndian.Uint32(trailer[:]))
		if claimed <= bestRatio*packed {
			if err := check(claimed); err != nil {
				return fmt.Errorf("by its last bytes, if it is whole, %w", err)
			}
		}
	}
	unpacker, err := gzip.NewReader(f.Reader())
	if err == nil {
		// The trailer counts modulo 4 GiB, and only the last member, so the rate is watched too.
		err = f.spool(unpacker, func(size int64) error {
			ratio := float64(size) / float64(f.position.Load())
			if size > enoughToJudge && ratio > suspectRatio {
				if err := check(ratio * packed); err != nil {
					return fmt.Errorf("at %.0f bytes for each byte so far, %w", ratio, err)
				}
			}
			return check(float64(size))
		})
	}
	if err != nil && !errors.Is(err, limit.ErrExceeded) && f.ctx.Err() == nil {
		return fmt.Errorf("the gzip file is damaged or cut short: %w", err)
	}
	return err
}

// Zip opens the file as an archive that unpacks within the limit. The standard
// library holds each member to the size that it declares.
func (f *File) Zip() (*zip.Reader, error) {
	archive, err := zip.NewReader(f, f.Size())
	if err != nil {
		return nil, fmt.Errorf("the archive is damaged or cut short: %w", err)
	}
	size := 0.0
	for _, member := range archive.File {
		size += float64(member.UncompressedSize64)
	}
	return archive, limit.Check(size/8, "unpacking the archive")
}

// Size returns the number of bytes.
func (f *File) Size() int64 { return f.content.Size() }

// ReadAt implements io.ReaderAt.
func (f *File) ReadAt(buffer []byte, offset int64) (int, error) {
	if err := f.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := f.content.ReadAt(buffer, offset)
	f.position.Store(offset + int64(n))
	return n, err
}

// Reader returns a reader from the start.
func (f *File) Reader() io.Reader { return io.NewSectionReader(f, 0, f.Size()) }

// Head returns the first few thousand bytes.
func (f *File) Head() string {
	head := make([]byte, headBytes)
	n, _ := f.content.ReadAt(head, 0) // a fault shows again when the file is read
	return string(head[:n])
}

// Tail returns the last few thousand bytes.
func (f *File) Tail() string {
	tail := make([]byte, headBytes)
	n, _ := f.content.ReadAt(tail, max(f.Size()-headBytes, 0)) // a fault shows again when the file is read
	return string(tail[:n])
}

// Share returns how far through the file the last read ended, from 0 to 1.
func (f *File) Share() float64 { return float64(f.position.Load()) / float64(f.Size()) }

// Close frees any copies.
func (f *File) Close() {
	for _, spool := range f.spools {
		spool.Close()
	}
}
