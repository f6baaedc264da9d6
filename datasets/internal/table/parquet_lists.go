//go:build !sigbook_lean

package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/prose"
)

// Names that hint at what a leaf holds, as keys.
const (
	clockNames = "t time times timestamp timestamps date datetime step frame"
	tagNames   = "id index label class target"
)

// leastAgreement is the share of records in which a list must be as long as the main one to belong with it.
const leastAgreement = 0.5

// A choice weighs whether a file's paths are in its flat columns or in its lists.
type choice struct {
	wanted      Wanted
	records     int64
	flat, lists []*leaf
	// measures are the flat leaves that could be channels.
	measures []*leaf
	// guessed has the lists of lists whose axes were told only by their lengths.
	guessed map[*leaf]bool
}

// chooseLeaves returns the leaves that make the table, and notes those that are left out.
func chooseLeaves(file *parquet.File, all []*leaf, wanted Wanted, notes *raw.Notes) ([]*leaf, error) {
	c := choice{wanted: wanted, records: file.NumRows(), flat: filter(all, (*leaf).isFlat), guessed: map[*leaf]bool{}}
	if !wanted.Flat && !c.wantsFlat() {
		if err := c.findLists(file, filter(all, (*leaf).isList)); err != nil {
			return nil, err
		}
	}
	paths := c.pathLists()
	named := slices.ContainsFunc(paths, c.isNamed)
	if len(paths) == 0 || !named && !c.listsWin(paths) {
		noteFlat(all, paths, notes)
		return c.flat, nil
	}
	if wanted.Layout == "paths" {
		return nil, fmt.Errorf("each row has a path in the lists %s: "+
			"leave out --dim and --layout (Options.Dim, Options.Layout)", field.List(namesOf(paths)))
	}
	c.noteLists(all, paths, named, notes)
	return filter(all, func(l *leaf) bool { return l.isFlat() || slices.Contains(paths, l) }), nil
}

func filter(leaves []*leaf, keep func(*leaf) bool) []*leaf {
	return slices.DeleteFunc(slices.Clone(leaves), func(l *leaf) bool { return !keep(l) })
}

func namesOf(leaves []*leaf) []string {
	var names []string
	for _, leaf := range leaves {
		names = append(names, leaf.names()...)
	}
	return names
}

func (l *leaf) hasName(names string) bool { return field.OneOf(field.Key(l.name), names) }
func (l *leaf) isNumbers() bool           { return l.kind == Numbers }
func (l *leaf) isFloating() bool          { return l.floating }
func (l *leaf) isCoordinate() bool        { return l.hasName(field.CoordinateNames) }

func (l *leaf) isClock() bool {
	return l.kind == Dates || l.kind == TimesOfDay || l.elapsed || l.hasName(clockNames)
}

// wantsFlat reports whether the options ask for flat columns alone.
func (c *choice) wantsFlat() bool {
	if c.wanted.Layout == "paths" && slices.ContainsFunc(c.flat, (*leaf).isNumbers) {
		return true
	}
	names := namesOf(c.flat)
	for _, name := range c.wanted.Channels {
		at := field.Find(names, name)
		if at < 0 || isPosition(name) && !c.flat[at].isNumbers() {
			return false
		}
	}
	return c.wanted.Channels != nil
}

func isPosition(name string) bool {
	_, err := strconv.Atoi(strings.TrimSpace(name))
	return err == nil
}

// isNamed reports whether the options name a list.
func (c *choice) isNamed(list *leaf) bool {
	names := append(list.names(), list.name, list.path[0])
	return slices.ContainsFunc(append([]string{c.wanted.Time}, c.wanted.Channels...), func(name string) bool {
		return !isPosition(name) && field.Find(names, name) >= 0
	})
}

// findLists keeps the lists that have elements and could be columns, and finds the measures beside them.
func (c *choice) findLists(file *parquet.File, lists []*leaf) error {
	if !slices.ContainsFunc(lists, (*leaf).isNumbers) {
		return nil
	}
	numbers := filter(c.flat, func(l *leaf) bool { return l.isNumbers() && !l.index && !l.isClock() })
	counters, err := survey(file, numbers, lists)
	if err != nil {
		return err
	}
	timed := slices.ContainsFunc(c.flat, (*leaf).isClock)
	c.measures = filter(numbers, func(l *leaf) bool {
		isTag := l.hasName(tagNames) || strings.HasSuffix(strings.ToLower(l.name), "_id")
		return !counters[l] && (!isTag || timed && l.floating)
	})
	for _, list := range filter(lists, (*leaf).isNested) {
		c.guessed[list] = list.orient(lists, c.wanted.Layout)
	}
	c.lists = filter(lists, func(l *leaf) bool { return l.totalPoints() > 0 && (!l.isNested() || l.channels > 0) })
	return nil
}

// mainList returns the list that is likeliest to be a channel, if any.
func (c *choice) mainList() *leaf {
	candidates := filter(c.lists, (*leaf).isNumbers)
	for _, better := range []func(*leaf) bool{c.isNamed, (*leaf).isCoordinate, (*leaf).isFloating} {
		if slices.ContainsFunc(candidates, better) {
			candidates = filter(candidates, better)
		}
	}
	if len(candidates) == 0 {
		return nil
	}
	return slices.MaxFunc(candidates, func(a, b *leaf) int { return cmp.Compare(a.totalPoints(), b.totalPoints()) })
}

// pathLists returns the lists that would make the paths: the main one, and those that belong with it.
// A list that is much like the main one is kept though its lengths differ, so that the fault is reported.
func (c *choice) pathLists() []*leaf {
	main := c.mainList()
	if main == nil {
		return nil
	}
	chosen := slices.ContainsFunc(c.lists, c.isNamed) && c.wanted.Channels != nil
	return filter(c.lists, func(list *leaf) bool {
		agreement := list.agreement(main)
		switch {
		case list == main || c.isNamed(list):
			return true
		case list.kind == Words || chosen:
			list.optional = true
			return agreement == 1
		case !list.floating && !list.isClock() && main.floating:
			return agreement > leastAgreement
		}
		return agreement >= leastAgreement || list.isCoordinate() || differLittle(list, main)
	})
}

// differLittle reports whether two lists of the same type have about as many points.
func differLittle(a, b *leaf) bool {
	const mostRatio = 1.5
	ratio := float64(a.totalPoints()) / float64(b.totalPoints())
	return a.floating == b.floating && max(ratio, 1/ratio) <= mostRatio && a.isCoordinate() == b.isCoordinate()
}

// listsWin reports whether the lists are likelier than the flat columns to hold the paths.
func (c *choice) listsWin(paths []*leaf) bool {
	lengths := c.mainList().lengths()
	longest := slices.Max(lengths)
	switch {
	case !slices.ContainsFunc(c.flat, (*leaf).isNumbers):
		return true
	case longest == 1:
		return false
	case len(c.measures) == 0 || c.records == 1:
		return true
	case slices.ContainsFunc(c.measures, (*leaf).isCoordinate) && len(c.measures) > 1:
		return false
	case len(paths) > 1 && slices.ContainsFunc(paths, func(l *leaf) bool { return l.isCoordinate() || l.isClock() }):
		return true
	case slices.ContainsFunc(c.flat, (*leaf).isClock) || !slices.ContainsFunc(paths, (*leaf).isFloating):
		return false
	}
	// Channels of one path share a length that differs between paths. Whole numbers beside them are often classes.
	several := len(namesOf(paths)) > 1
	varying := slices.Min(lengths) < longest
	whole := !slices.ContainsFunc(c.measures, (*leaf).isFloating)
	return several && (varying || whole) || whole && int64(longest) > c.records
}

// noteFlat notes the columns that are left out when only flat ones are read.
func noteFlat(all, paths []*leaf, notes *raw.Notes) {
	for _, leaf := range all {
		if !leaf.isFlat() {
			notes.Add("left out the column %s, which holds lists or records", field.Quote(leaf.path[0]))
		}
	}
	if len(paths) > 0 {
		notes.Add("if each row has a path in its lists, set --channels %s (Options.Channels)", channelsOption(paths))
	}
}

// noteLists notes how the lists are read, and what is left out.
func (c *choice) noteLists(all, paths []*leaf, named bool, notes *raw.Notes) {
	for _, leaf := range all {
		kept := leaf.isFlat() || slices.Contains(paths, leaf)
		if !kept {
			notes.Add("left out %s, which holds records, or lists of other lengths than the paths",
				field.Quote(strings.Join(leaf.path, ".")))
		}
		if kept && c.guessed[leaf] {
			other := "channels"
			if leaf.channelsFirst {
				other = "points"
			}
			points, _ := leaf.points(leaf.shapes[0])
			notes.Add("read %s as %s in %s; --layout %s (Options.Layout) swaps the two",
				field.Quote(leaf.name), prose.Count(points, "point"), prose.Count(leaf.channels, "channel"), other)
		}
	}
	if !named && len(c.measures) > 0 {
		notes.Add("read the points from the lists; if each row is one point, set --channels %s (Options.Channels)",
			channelsOption(c.measures))
	}
}

// channelsOption writes the value of --channels that chooses the first few of the leaves that could be channels.
func channelsOption(leaves []*leaf) string {
	names := namesOf(filter(leaves, func(l *leaf) bool { return l.isNumbers() && !l.isClock() }))
	if len(names) == 0 {
		names = namesOf(leaves)
	}
	if len(names) > field.Listed {
		names = append(names[:field.Listed], "…")
	}
	return strings.Join(names, ",")
}
