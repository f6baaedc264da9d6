//go:build !sigbook_lean

package table

import (
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go"

	"github.com/sigbook/sigbook/internal/limit"
)

const (
	// batchValues is how many values of a leaf are decoded at a time.
	batchValues = 64
	// entryCost is the memory of an entry, its text and its field, in values.
	entryCost = 12
)

// An entry is a value of a leaf, or a place where a list is empty or null. Its levels are Parquet's:
// repetition says which list it continues, and definition how much of its path is present.
type entry struct {
	text                   string
	repetition, definition uint8
}

// A cursor reads one leaf of a row group, a record at a time.
type cursor struct {
	leaf    *leaf
	group   parquet.RowGroup
	values  parquet.ColumnChunkValueReader
	batch   []parquet.Value
	decoded []entry
	taken   int // of decoded
	record  []entry
}

// next moves to the next record, whose entries are added to the count in held.
func (c *cursor) next(held *int) error {
	c.record = c.record[:0]
	for {
		if c.taken == len(c.decoded) {
			err := c.decode()
			if errors.Is(err, io.EOF) && len(c.record) > 0 {
				return nil
			}
			if err != nil {
				return err
			}
			size := entryCost * float64(*held)
			if !limit.Fits(size) {
				return limit.Check(size, "a record of %d values or more", *held)
			}
		}
		next := c.decoded[c.taken]
		if next.repetition == 0 && len(c.record) > 0 {
			return nil
		}
		c.record = append(c.record, next)
		c.taken++
		*held++
		if len(c.leaf.levels) == 0 {
			return nil
		}
	}
}

// decode reads at least one more entry. Values are spelled at once, as the library reuses their memory.
func (c *cursor) decode() (err error) {
	defer recoverDamage(&err)
	if c.values == nil {
		c.values = parquet.NewColumnChunkValueReader(c.group.ColumnChunks()[c.leaf.position])
	}
	count, err := c.values.ReadValues(c.batch)
	c.decoded = c.decoded[:0]
	c.taken = 0
	for _, value := range c.batch[:count] {
		next := entry{repetition: uint8(value.RepetitionLevel()), definition: uint8(value.DefinitionLevel())}
		if !value.IsNull() {
			next.text = c.leaf.spell(value)
		}
		c.decoded = append(c.decoded, next)
	}
	return err
}

// visitRecords reads the leaves in step, and gives each record's number with a cursor on it for each leaf.
func visitRecords(file *parquet.File, leaves []*leaf, visit func(number int, cursors []cursor) error) error {
	first := 0
	for _, group := range file.RowGroups() {
		if err := visitGroup(group, first, leaves, visit); err != nil {
			return err
		}
		first += int(group.NumRows())
	}
	return nil
}

func visitGroup(group parquet.RowGroup, first int, leaves []*leaf, visit func(int, []cursor) error) error {
	batch := make([]parquet.Value, batchValues)
	cursors := make([]cursor, len(leaves))
	for j, leaf := range leaves {
		cursors[j] = cursor{leaf: leaf, group: group, batch: batch}
	}
	defer func() {
		for j := range cursors {
			if cursors[j].values != nil {
				_ = cursors[j].values.Close()
			}
		}
	}()
	for i := range int(group.NumRows()) {
		held := 0
		for j := range cursors {
			if err := cursors[j].next(&held); err != nil {
				return fmt.Errorf("the Parquet file cannot be read from row %d: %w", first+i, err)
			}
		}
		if err := visit(first+i, cursors); err != nil {
			return err
		}
	}
	return nil
}

// A shape is the size of a leaf's list in one record.
type shape struct {
	null bool
	// outer counts the list's elements. In a list of lists, inner is the length of those that are not
	// empty, and ragged says that they differ.
	outer, inner int
	ragged       bool
}

func (c *cursor) shape() shape {
	levels := c.leaf.levels
	defined := int(c.record[0].definition)
	if defined < levels[0] {
		return shape{null: defined < levels[0]-1}
	}
	if !c.leaf.isNested() {
		return shape{outer: len(c.record)}
	}
	var s shape
	for rest := c.record; len(rest) > 0; s.outer++ {
		var inner []entry
		inner, rest = c.cutInner(rest)
		s.ragged = s.ragged || len(inner) > 0 && s.inner > 0 && len(inner) != s.inner
		s.inner = max(s.inner, len(inner))
	}
	return s
}

// cutInner takes the first inner list off the entries of a list of lists.
func (c *cursor) cutInner(entries []entry) (inner, rest []entry) {
	const continuesInner = 2 // the repetition level
	end := 1
	for end < len(entries) && entries[end].repetition == continuesInner {
		end++
	}
	if int(entries[0].definition) < c.leaf.levels[1] {
		return nil, entries[end:]
	}
	return entries[:end], entries[end:]
}
