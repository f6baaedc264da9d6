package output

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/npy"
	"github.com/sigbook/sigbook/internal/atomicfile"
)

const (
	// usualRows is the number of rows for which a draft leaves room in its header. A
	// header is padded to a multiple of 64 bytes, so most other numbers take the same.
	usualRows = 1000
	// moveBytes is how much of a draft is moved between two looks at the context.
	moveBytes = 1 << 24
)

// An ArrayDraft is a .npy file whose rows are written before their number is known.
type ArrayDraft struct {
	name, comment string
	rows, width   int
	file          *atomicfile.Draft
}

// BeginArray starts a draft for rows of that width. It returns nil if the name is not
// that of a plain .npy file, as a packed file or a pipe must be written in order.
func BeginArray(name string, width int, comment string) (*ArrayDraft, error) {
	if !strings.EqualFold(filepath.Ext(name), ".npy") {
		return nil, nil
	}
	file, err := atomicfile.Begin(name)
	if errors.Is(err, atomicfile.ErrStream) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	d := &ArrayDraft{name: name, comment: comment, width: width, file: file}
	_, _ = file.Write(d.header(usualRows)) // the buffer repeats any error
	return d, nil
}

func (d *ArrayDraft) header(rows int) []byte {
	return npy.Float64Header([]int{rows, d.width}, d.comment)
}

// Add appends rows of the draft's width.
func (d *ArrayDraft) Add(rows [][]float64) error {
	for _, row := range rows {
		if _, err := d.file.Write(npy.Float64Bytes(row)); err != nil {
			return err
		}
		d.rows++
	}
	return nil
}

// Commit gives the file its name, with the bytes that [Save] would write.
func (d *ArrayDraft) Commit(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	header := d.header(d.rows)
	room := len(d.header(usualRows))
	if len(header) != room {
		return d.rewrite(ctx, header, room)
	}
	if err := d.file.Overwrite(header); err != nil {
		return err
	}
	return d.file.Commit()
}

// rewrite writes the file anew, for a header that does not fit the room that was left for it.
func (d *ArrayDraft) rewrite(ctx context.Context, header []byte, room int) error {
	left := 8 * int64(d.rows) * int64(d.width)
	values := io.NewSectionReader(d.file, int64(room), left)
	return atomicfile.Write(d.name, func(w io.Writer) error {
		_, err := w.Write(header)
		for ; left > 0 && err == nil && ctx.Err() == nil; left -= moveBytes {
			_, err = io.CopyN(w, values, min(left, moveBytes))
		}
		return cmp.Or(err, ctx.Err())
	})
}

// Discard removes the draft, unless it has been committed.
func (d *ArrayDraft) Discard() { d.file.Discard() }
