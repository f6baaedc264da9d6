package fileset

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/internal/prose"
)

// particulars matches what differs between notes of one kind: lists of quoted names, numbers, and plurals after them.
var particulars = sync.OnceValue(func() *regexp.Regexp {
	const quoted = `"(?:[^"\\]|\\.)*"`
	return regexp.MustCompile(quoted + `(?:, ` + quoted + `)*(?:, …)?|\d[\d.,]*(?: \pL+)?`)
})

func kindOf(note string) string { return particulars().ReplaceAllString(note, "#") }

// Notes gathers the notes of many files, and keeps the first of each kind.
type Notes struct {
	kinds  []*noteKind
	byKind map[string]*noteKind
}

type noteKind struct {
	first, firstFile, lastFile string
	files                      int
	// varies says that some note of the kind is not the first, word for word.
	varies bool
}

// Add records some notes of a file.
func (n *Notes) Add(file string, notes ...string) {
	if n.byKind == nil {
		n.byKind = map[string]*noteKind{}
	}
	for _, note := range notes {
		key := kindOf(note)
		kind := n.byKind[key]
		if kind == nil {
			kind = &noteKind{first: note, firstFile: file}
			n.byKind[key] = kind
			n.kinds = append(n.kinds, kind)
		}
		if kind.lastFile != file {
			kind.files++
		}
		kind.lastFile = file
		kind.varies = kind.varies || note != kind.first
	}
}

// Summary gives a sentence for each kind that is not among the known notes.
// One that does not hold for all the files names the first that it holds for.
func (n *Notes) Summary(files int, known []string) []string {
	var summary []string
	for _, kind := range n.kinds {
		isKnown := slices.ContainsFunc(known, func(note string) bool { return kindOf(note) == kindOf(kind.first) })
		switch {
		case isKnown:
		case kind.files == files && !kind.varies:
			summary = append(summary, kind.first)
		case kind.files == 1:
			summary = append(summary, kind.firstFile+": "+kind.first)
		default:
			others := prose.Count(kind.files-1, "other file")
			summary = append(summary, fmt.Sprintf("%s, and likewise %s: %s", kind.firstFile, others, kind.first))
		}
	}
	return summary
}

// List quotes the first few files for a message. Unlike field.List it keeps the ends of long names.
func List(names []string) string {
	var quoted []string
	for _, name := range names[:min(len(names), field.Listed)] {
		quoted = append(quoted, strconv.Quote(name))
	}
	if len(names) > field.Listed {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}
