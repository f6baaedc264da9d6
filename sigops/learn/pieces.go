package learn

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sigbook/sigbook/internal/timeline"
	"github.com/sigbook/sigbook/sigops"
)

// A piece is one part of one window of a track, which has one signature.
type piece struct {
	part      part
	positions []position
	// stages are its path before the steps, and after each.
	stages []sigops.Path
	// The words of its signature that are kept fill a row of features from offset on.
	kept   []int
	offset int
}

func (p piece) augmented() sigops.Path { return p.stages[len(p.stages)-1] }

// eachBatch cuts a track, whose scaled points are values, into pieces. It hands them over
// in batches, which fill the lanes of the signature's kernels without holding every window at once.
func (e Extractor) eachBatch(track Track, values []float64, visit func([]piece) error) error {
	const piecesAtOnce = 16
	shares := timeline.Shares(track.Times, track.Path.Len())
	var batch []piece
	offset := 0
	for _, window := range e.spans {
		positions, times := window.cut(shares)
		duration := (window.to - window.from) * track.duration() / e.units.Duration
		for i, part := range e.parts {
			path, err := sigops.PathFromFlat(part.count, part.gather(values, track.Path.Dim(), positions))
			if err != nil {
				return errTooLarge(err)
			}
			next := piece{part: part, positions: positions, kept: e.kept[i], offset: offset}
			if next.stages, err = stages(path, e.recipe.Steps, clock{times, duration}); err != nil {
				return errTooLarge(err)
			}
			batch = append(batch, next)
			offset += len(next.kept)
			if len(batch) < piecesAtOnce && offset < e.width() {
				continue
			}
			if err := visit(batch); err != nil {
				return err
			}
			batch = batch[:0]
		}
	}
	return nil
}

// errTooLarge words an overflow in a window, whose own place would mean nothing to the caller.
func errTooLarge(err error) error {
	row, isRow := errors.AsType[*sigops.RowError](err)
	if isRow {
		err = row.Err
	}
	return fmt.Errorf("a window of it is too large in the training set's units: %w", err)
}

// extract fills a row with the features of a track.
func (e Extractor) extract(ctx context.Context, row []float64, track Track) error {
	return e.eachBatch(track, e.units.scale(track.Path), func(batch []piece) error { return e.fill(ctx, row, batch) })
}

// fill writes the features of some pieces into a row.
func (e Extractor) fill(ctx context.Context, row []float64, batch []piece) error {
	paths := make([]sigops.Path, len(batch))
	for i, piece := range batch {
		paths[i] = piece.augmented()
	}
	signatures, err := sigops.FlatSignatures(ctx, paths, e.recipe.Depth, sigops.BatchOptions{Workers: 1})
	if err != nil {
		return errTooLarge(err)
	}
	floors := make([]float64, 0, len(signatures[0]))
	for i, piece := range batch {
		floors = roundingFloors(floors[:0], paths[i], e.recipe.Depth)
		for column, word := range piece.kept {
			value := signatures[i][word]
			if math.Abs(value) < floors[word] {
				value = 0
			}
			row[piece.offset+column] = value
		}
	}
	return nil
}

// roundingFloors appends, for each word, the size below which its coefficient is only rounding, as
// that of (x) is for a closed curve. Standardising would blow such a column up into a feature.
// The floors are in proportion to the signature of a straight line across the path.
func roundingFloors(floors []float64, path sigops.Path, depth int) []float64 {
	values := path.Flat()
	extents := make([]float64, path.Dim())
	for point := range slices.Chunk(values, path.Dim()) {
		for j, value := range point {
			distance := math.Abs(value - values[j])
			if distance > extents[j] {
				extents[j] = distance
			}
		}
	}
	below := []float64{rounding}
	for level := 1; level <= depth; level++ {
		first := len(floors)
		for _, prefix := range below {
			for _, extent := range extents {
				floors = append(floors, prefix*extent/float64(level))
			}
		}
		below = floors[first:]
	}
	return floors
}
