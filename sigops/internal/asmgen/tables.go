package main

import (
	"fmt"
	"io"
	"strings"
)

const (
	// lanes is how many values package horner works on at once, and laneBytes their size.
	lanes     = 8
	laneBytes = 8 * lanes
	// widest is the most leaves that a kernel takes.
	widest = 8
	// unrolled is the greatest height that has a branch kernel of its own.
	unrolled = 8
)

// A kernelWriter writes the kernels of package horner, and returns their names.
type kernelWriter interface {
	branch(height int) string // 0 stands for any height
	leaves(width int) string
	twig(dim, height int) string
	hasTwig(dim, height int) bool
	forks() string // the table's field, if it has any
}

func hornerKernels(w *writer) {
	if w.set == avx2 {
		writeHalves(w)
	}
	writerFor := func(shared bool) kernelWriter { return &hornerWriter{zipWriter{writer: w}, shared} }
	writeTables(&w.source, w.set, writerFor)
}

// writeTables writes a set's kernels and the tables that list them. Each comes
// in two kinds: with an increment for each lane, and with one that they share.
func writeTables(source io.Writer, s set, writerFor func(shared bool) kernelWriter) {
	tallestBranch := unrolled
	if s == plain {
		tallestBranch = 0 // one branch serves every height
	}
	var table strings.Builder
	for _, shared := range []bool{false, true} {
		k := writerFor(shared)
		table.WriteString("{\nbranches: []kernel{\n")
		for height := range tallestBranch + 1 {
			fmt.Fprintf(&table, "%s,\n", k.branch(height))
		}
		table.WriteString("},\nleaves: [widest + 1]kernel{\n")
		for width := 1; width <= widest; width++ {
			fmt.Fprintf(&table, "%d: %s,\n", width, k.leaves(width))
		}
		table.WriteString("},\ntwigs: [][]kernel{\n")
		for dim := 2; dim <= s.widestTwig; dim++ {
			fmt.Fprintf(&table, "%d: {", dim)
			for height := 1; k.hasTwig(dim, height); height++ {
				fmt.Fprintf(&table, "%d: %s, ", height, k.twig(dim, height))
			}
			table.WriteString("},\n")
		}
		fmt.Fprintf(&table, "},\n%s},\n", k.forks())
	}
	fmt.Fprintf(source, "\nvar kernels%s = [2]kernelTable{\n%s}\n", s.name, table.String())
}
