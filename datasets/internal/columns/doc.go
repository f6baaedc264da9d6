// Package columns turns a table into tracks: it settles what each column is for, and groups the rows.
//
// What the user does not choose is guessed from the table's structure, with names as hints:
//
//  1. An excerpt, the first rows or all of a small table, is held in memory (excerpt.go).
//  2. Each column or pair of columns that could be an id, and each counter that restarts, divides
//     the excerpt into paths (candidates.go). A step joins two successive rows of a path.
//  3. Two such partitions are compared by the steps that one has and the other cuts (evidence.go),
//     and by their names (judge.go, division.go). The best is kept, and a close rival is named in a note.
//  4. Along the winner's paths, the time is chosen (clocks.go, unnamedtime.go), and other clocks, counters and
//     attributes are told from channels (channels.go).
//  5. A census of the whole table counts each path's rows, and checks what the excerpt showed
//     (census.go). Rows that contradict it join the excerpt, which is then judged again (survey.go).
//
// A last pass gathers the rows into tracks (gather.go). A table with a path in each row needs
// none of this (layout.go, rows.go).
package columns
