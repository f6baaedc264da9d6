//go:build !sigbook_lean

package table

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/limit"
)

// recoverDamage turns the library's panic on a damaged file into an error.
func recoverDamage(err *error) {
	cause := recover()
	if cause != nil {
		*err = fmt.Errorf("the Parquet file is damaged: %v", cause)
	}
}

// Parquet reads a Parquet file. Its records are counted from 0, as pandas counts them.
// If its lists hold the paths, a record gives a row for each element.
func Parquet(file *input.File, wanted Wanted, notes *raw.Notes) (_ Source, err error) {
	defer recoverDamage(&err)
	opened, err := openParquet(file)
	if err != nil {
		return Source{}, err
	}
	all := leavesOf(opened)
	applyMetadata(opened, all)
	leaves, err := chooseLeaves(opened, all, wanted, notes)
	if err != nil {
		return Source{}, err
	}
	columns := []Column{}
	for _, leaf := range leaves {
		for _, name := range leaf.names() {
			columns = append(columns, Column{
				Name: name, Index: leaf.index, Elapsed: leaf.elapsed, Floats: leaf.floating, List: leaf.isList(),
			})
		}
	}
	reader := &parquetReader{file: opened, leaves: leaves, width: len(columns), notes: notes}
	comment, _ := opened.Lookup(raw.MetadataKey)
	return Source{
		rows: reader.rows, unit: "row", columns: columns, comment: comment, storesNumbers: true, share: reader.share,
	}, nil
}

func openParquet(file *input.File) (*parquet.File, error) {
	if err := checkFooter(file); err != nil {
		return nil, err
	}
	opened, err := parquet.OpenFile(file, file.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, fmt.Errorf("the Parquet file is damaged or cut short: %w", err)
	}
	for _, group := range opened.Metadata().RowGroups {
		size := 0.0
		for _, chunk := range group.Columns {
			size += float64(chunk.MetaData.TotalUncompressedSize)
		}
		if err := limit.Check(max(size/8, float64(group.NumRows)), "a group of %d rows", group.NumRows); err != nil {
			return nil, err
		}
	}
	return opened, nil
}

// checkFooter refuses a length that the library would allocate unchecked.
func checkFooter(file *input.File) error {
	var tail [8]byte // the footer's length, and the magic
	_, err := file.ReadAt(tail[:], max(file.Size()-8, 0))
	length := int64(binary.LittleEndian.Uint32(tail[:]))
	if err != nil || string(tail[4:]) != "PAR1" || length > file.Size() {
		return errors.New("the Parquet file is damaged or cut short: its footer is wrong")
	}
	return nil
}

// A leaf is a column of plain values, which may lie inside lists and structs.
type leaf struct {
	position int // among the file's leaves
	// path has the names of the file's column and of any struct fields within it.
	path []string
	name string
	// levels has, for each list around the values, the definition level from which it has an element.
	levels []int
	inMap  bool

	kind           Kind
	floating       bool
	plainInteger   bool // an int64 that Parquet's own types say no more about
	index, elapsed bool
	spell          func(parquet.Value) string

	// The rest is for lists.
	shapes []shape // of the first records
	// channels is how many columns a list of lists gives, and channelsFirst says that each inner list is one.
	channels      int
	channelsFirst bool
	// optional says that a record in which the list has the wrong length only lacks these values.
	optional bool
}

func (l *leaf) isFlat() bool   { return len(l.levels) == 0 && len(l.path) == 1 }
func (l *leaf) isList() bool   { return !l.inMap && (len(l.levels) == 1 || l.isNested()) }
func (l *leaf) isNested() bool { return len(l.levels) == 2 }

// names names the columns that the leaf gives.
func (l *leaf) names() []string {
	if !l.isNested() {
		return []string{l.name}
	}
	names := make([]string, l.channels)
	for j := range names {
		names[j] = fmt.Sprintf("%s_%d", l.name, j+1)
	}
	return names
}

// leavesOf lists a file's leaves. Each has the name of its innermost field, or its whole path if that is shared.
func leavesOf(file *parquet.File) []*leaf {
	walk := schemaWalk{elements: file.Metadata().Schema[1:]}
	for _, column := range file.Root().Columns() {
		walk.visit(column, leaf{}, true)
	}
	uses := map[string]int{}
	for _, leaf := range walk.leaves {
		uses[leaf.name]++
	}
	for _, leaf := range walk.leaves {
		if uses[leaf.name] > 1 {
			leaf.name = strings.Join(leaf.path, ".")
		}
	}
	return walk.leaves
}

// A schemaWalk goes through a file's columns depth first, which is the order of the schema's elements.
type schemaWalk struct {
	elements []format.SchemaElement
	leaves   []*leaf
}

// visit adds the leaves of a column, within what outer describes. The groups that wrap a list's elements are not named.
func (w *schemaWalk) visit(column *parquet.Column, outer leaf, named bool) {
	element := w.elements[0]
	w.elements = w.elements[1:]
	if named {
		outer.name = field.Trim(column.Name())
		outer.path = append(slices.Clip(outer.path), outer.name)
	}
	if column.Repeated() {
		outer.levels = append(slices.Clip(outer.levels), column.MaxDefinitionLevel())
	}
	if column.Leaf() {
		outer.position = column.Index()
		outer.setType(column.Type(), element)
		w.leaves = append(w.leaves, &outer)
		return
	}
	logical := logicalType(column.Type())
	_, isMap := logical.(*format.MapType)
	_, isList := logical.(*format.ListType)
	outer.inMap = outer.inMap || isMap
	wraps := isList || !named && column.Repeated() && len(column.Columns()) == 1
	for _, child := range column.Columns() {
		w.visit(child, outer, !wraps)
	}
}

func (l *leaf) setType(kind parquet.Type, element format.SchemaElement) {
	// The library takes 16-bit floats for plain bytes.
	_, half := element.LogicalType.Value.(*format.Float16Type)
	if half {
		l.kind, l.floating, l.spell = Numbers, true, spellHalf
		return
	}
	_, decimal := logicalType(kind).(*format.DecimalType)
	l.kind = kindOfType(kind)
	l.floating = decimal || kind.Kind() == parquet.Float || kind.Kind() == parquet.Double
	l.plainInteger = l.kind == Numbers && !l.floating && kind.Kind() == parquet.Int64
	l.spell = spelling(kind)
}
