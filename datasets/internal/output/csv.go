package output

import (
	"bufio"
	"errors"
	"io"
	"math"
	"runtime"
	"strconv"
	"strings"
	"sync"

	"github.com/sigbook/sigbook/datasets/internal/field"
)

// batchFields is about how many fields are turned into text at a time.
const batchFields = 1 << 16

// WriteCSV writes a header and the rows. Text that a spreadsheet would run as a
// formula gets an apostrophe before it.
func WriteCSV(w io.Writer, table Table) error { return delimited(',').write(w, table) }

// A delimited is a text format, known by its separator.
type delimited byte

func (d delimited) write(w io.Writer, table Table) error {
	if w == nil {
		return errors.New("the writer is nil")
	}
	if err := d.writeHeader(w, table); err != nil {
		return err
	}

	// Finding the shortest decimals is most of the work, so the cores share each batch.
	var batch []Row
	fields := 0
	parts := make([][]byte, runtime.GOMAXPROCS(0))
	flush := func() error {
		var workers sync.WaitGroup
		for k := range parts {
			workers.Go(func() {
				part := parts[k][:0]
				for _, row := range batch[k*len(batch)/len(parts) : (k+1)*len(batch)/len(parts)] {
					part = d.appendRow(part, &table, row)
				}
				parts[k] = part
			})
		}
		workers.Wait()
		batch = batch[:0]
		fields = 0
		for _, part := range parts {
			if _, err := w.Write(part); err != nil {
				return err
			}
		}
		return nil
	}
	err := table.Rows(func(row Row) error {
		batch = append(batch, row)
		fields += len(row.Texts) + len(row.Numbers)
		if fields >= batchFields {
			return flush()
		}
		return nil
	})
	if err != nil {
		return err
	}
	return flush()
}

// writeHeader holds one name at a time, as a signature can have millions.
func (d delimited) writeHeader(w io.Writer, table Table) error {
	buffered := bufio.NewWriterSize(w, batchFields)
	first := true
	for column := range table.allColumns {
		text := buffered.AvailableBuffer()
		if !first {
			text = append(text, byte(d))
		}
		first = false
		if _, err := buffered.Write(appendText(text, column.Name)); err != nil {
			return err
		}
	}
	_ = buffered.WriteByte('\n') // Flush repeats any error
	return buffered.Flush()
}

// appendRow appends a row, or one part of it.
func (d delimited) appendRow(line []byte, table *Table, row Row) []byte {
	if row.FirstTerm == 0 {
		line, row.Numbers = d.appendColumns(line, table.Columns, row)
	}
	for _, number := range row.Numbers {
		line = field.AppendFloat(append(line, byte(d)), number)
	}
	if row.FirstTerm+len(row.Numbers) == table.Terms.Count {
		line = append(line, '\n')
	}
	return line
}

// appendColumns appends the fields before the terms, and returns the numbers that are left.
func (d delimited) appendColumns(line []byte, columns []Column, row Row) (longer []byte, terms []float64) {
	for j, column := range columns {
		if j > 0 {
			line = append(line, byte(d))
		}
		if column.Kind == Text {
			line = appendText(line, row.Texts[0])
			row.Texts = row.Texts[1:]
			continue
		}
		number := row.Numbers[0]
		if column.Kind == Whole && !math.IsNaN(number) {
			line = strconv.AppendInt(line, int64(number), 10)
		} else {
			line = field.AppendFloat(line, number)
		}
		row.Numbers = row.Numbers[1:]
	}
	return line, row.Numbers
}

// appendText also quotes what a reader might take for another separator or a comment.
func appendText(line []byte, text string) []byte {
	text = field.Guard(text)
	if !strings.ContainsAny(text, ",;|\t\"\r\n#`") {
		return append(line, text...)
	}
	line = append(line, '"')
	line = append(line, strings.ReplaceAll(text, `"`, `""`)...)
	return append(line, '"')
}
