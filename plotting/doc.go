// Package plotting draws paths, signatures and inversions with gonum/plot.
//
// Each function returns a [Figure], which the caller may restyle and then save
// as SVG, PNG or PDF. The same figure always gives the same bytes.
//
// A dot marks where a path starts and an arrowhead shows its direction. The
// axes of a path have equal scales, unless one is time or the channels differ
// so much in size that the path would look flat, and then the panel says so.
// Legends stand below the panels, never on the data. The colours are safe for
// colour-blind readers. Text is drawn as it is given, never read as markup.
//
// Levels, stages, pieces and blocks count from 1, as do the channels x1, x2 and so
// on, and the points of a [Series] with no X. Paths, their points, samples,
// sketches, colours, series, tables, and a matrix's rows and columns count from 0.
// When one of many paths, sketches or results cannot be drawn, the error is a
// [sigops.RowError] with its index.
package plotting
