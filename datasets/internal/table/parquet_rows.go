//go:build !sigbook_lean

package table

import (
	"fmt"
	"slices"

	"github.com/parquet-go/parquet-go"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/prose"
)

// A parquetReader turns records into rows.
type parquetReader struct {
	file   *parquet.File
	leaves []*leaf
	width  int
	notes  *raw.Notes
	read   int
	fields []string // the rows of the current record
}

func (p *parquetReader) share() float64 { return float64(p.read) / float64(max(p.file.NumRows(), 1)) }

func (p *parquetReader) rows(visit func(Row) error) error {
	hasLists := slices.ContainsFunc(p.leaves, (*leaf).isList)
	empty, firstEmpty := 0, 0
	err := visitRecords(p.file, p.leaves, func(number int, cursors []cursor) (err error) {
		p.read = number
		points := 1
		if hasLists {
			if points, err = p.countPoints(cursors); err != nil {
				return err
			}
		}
		if points == 0 {
			if empty == 0 {
				firstEmpty = number
			}
			empty++
			return nil
		}
		p.spread(cursors, points)
		for i := range points {
			if err := visit(Row{Line: number, Fields: p.fields[i*p.width : (i+1)*p.width]}); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil && empty > 0 {
		p.notes.Add("skipped %s whose lists are empty, the first at row %d", prose.Count(empty, "record"), firstEmpty)
	}
	return err
}

// points returns how many rows a list of that shape gives, and whether it has the leaf's number of channels.
func (l *leaf) points(s shape) (points int, fits bool) {
	switch {
	case !l.isNested():
		return s.outer, true
	case s.inner == 0:
		return 0, true
	case l.channelsFirst:
		return s.inner, !s.ragged && s.outer == l.channels
	}
	return s.outer, !s.ragged && s.inner == l.channels
}

// countPoints returns the length that a record's lists share. A null list only lacks its values.
func (p *parquetReader) countPoints(cursors []cursor) (int, error) {
	var first *leaf
	count := 0
	for j, leaf := range p.leaves {
		if !leaf.isList() || leaf.optional {
			continue
		}
		shape := cursors[j].shape()
		points, fits := leaf.points(shape)
		switch {
		case !fits:
			return 0, p.misshapen(leaf, shape)
		case shape.null:
		case first == nil:
			first, count = leaf, points
		case points != count:
			return 0, fmt.Errorf("row %d: the list %s has %s, but %s has %d; "+
				"choose lists of one length with --channels (Options.Channels)",
				p.read, field.Quote(first.name), prose.Count(count, "point"), field.Quote(leaf.name), points)
		}
	}
	return count, limit.Check(2*float64(count)*float64(p.width), "row %d, with lists of %d points,", p.read, count)
}

func (p *parquetReader) misshapen(leaf *leaf, s shape) error {
	if s.ragged {
		return fmt.Errorf("row %d: the lists within %s differ in length", p.read, field.Quote(leaf.name))
	}
	return fmt.Errorf("row %d: %s is %d by %d, but the rows before it have %s", p.read,
		field.Quote(leaf.name), s.outer, s.inner, prose.Count(leaf.channels, "channel"))
}

// spread lays a record out as rows.
func (p *parquetReader) spread(cursors []cursor, points int) {
	p.fields = slices.Grow(p.fields[:0], points*p.width)[:points*p.width]
	clear(p.fields)
	column := 0
	for j, leaf := range p.leaves {
		if leaf.isList() {
			p.spreadList(&cursors[j], p.fields[column:], points)
		} else {
			for i := range points {
				p.fields[i*p.width+column] = cursors[j].record[0].text
			}
		}
		column += max(leaf.channels, 1)
	}
}

// spreadList puts a list down the first column of fields, or a list of lists down the first few.
func (p *parquetReader) spreadList(c *cursor, fields []string, points int) {
	own, fits := c.leaf.points(c.shape())
	if !fits || own != points {
		return
	}
	if !c.leaf.isNested() {
		for i, entry := range c.record {
			fields[i*p.width] = entry.text
		}
		return
	}
	outerStride, innerStride := p.width, 1
	if c.leaf.channelsFirst {
		outerStride, innerStride = 1, p.width
	}
	for outer, rest := 0, c.record; len(rest) > 0; outer++ {
		var inner []entry
		inner, rest = c.cutInner(rest)
		for i, entry := range inner {
			fields[outer*outerStride+i*innerStride] = entry.text
		}
	}
}
