// Package frames turns paths, signatures and inversions into gota dataframes,
// and writes dataframes as text and HTML.
//
// A frame holds every number exactly. gota's own String, Records and WriteCSV
// round to six decimals, which turns most signature coefficients into zero, so
// print with [Text] or [HTML].
//
// Levels, letters, stages, pieces and blocks count from 1, as do the channels
// x1, x2 and so on. Paths, samples, strokes, the columns of a [Matrix], and the rows
// and signatures that an error names count from 0.
package frames
