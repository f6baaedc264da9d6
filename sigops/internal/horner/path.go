package horner

import (
	"context"

	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// These constants decide where paths are cut, and so the last bits of results.
const (
	// Up to the size smallTensor, subtrees of words are too few or too small to
	// fill the lanes well. Up to tinyTensor they fill them very badly.
	smallTensor, tinyTensor = 2048, 200
	// Cutting a span into eighths costs about as much in products as 200 steps.
	// That repays from shortSpan steps for a tiny tensor, and longSpan for a small one.
	shortSpan, longSpan = 256, 2048
	// longestSpan is the most steps in a span, and spanValues about the most
	// values in one that has many channels.
	longestSpan, spanValues = 8192, 1 << 16
)

// These constants decide how one path is shared between workers. They change no result.
const (
	// waveValues bounds the memory for a wave: the spans that are computed before
	// any of them is multiplied into the result.
	waveValues = 1 << 20
	// spansPerWorker is the fewest spans for each worker that balance the load,
	// given that the last span may be short. Fewer spans are each shared by words.
	spansPerWorker = 4
	// partsPerHelper is how many more parts the words are cut into for each worker
	// after the first, so that one slow core does not hold up the rest.
	partsPerHelper = 8
)

// SpanSteps returns the number of steps in each span of a path but the last.
func SpanSteps(shape algebra.Shape) int {
	if shape.Depth == 1 {
		return max(1, spanValues/shape.Dim)
	}
	return min(longestSpan, max(shortSpan, spanValues/shape.Dim))
}

// SpanValues returns the number of values in the points of a whole span.
func SpanValues(shape algebra.Shape) int { return (SpanSteps(shape) + 1) * shape.Dim }

// A method is a way to compute the signature of a span.
type method int

const (
	exponential method = iota // exp of the total increment, in one dimension, at depth 1, or for at most one step
	byEighths                 // an eighth of the points in each lane
	byWords                   // a subtree of words in each lane; a batch may use byRuns, for the same bits
)

func methodFor(shape algebra.Shape, steps int) method {
	switch {
	case shape.Dim == 1 || shape.Depth == 1 || steps <= 1 && segmentsGoAlone(shape):
		return exponential
	case steps <= longestUncut(shape):
		return byWords
	}
	return byEighths
}

// longestUncut returns the most steps of a path that is not cut at all.
func longestUncut(shape algebra.Shape) int {
	size := shape.Size()
	switch {
	case size <= tinyTensor:
		return shortSpan - 1
	case size <= smallTensor:
		return min(longSpan-1, SpanSteps(shape))
	}
	return SpanSteps(shape)
}

// NeedsSpareTensor reports whether [Signature] holds a second tensor for the points. Any
// more that it holds is under waveValues.
func NeedsSpareTensor(shape algebra.Shape, points []float64) bool {
	return len(points) > SpanValues(shape)
}

// Signature sets dst to the signature of the points, using up to that many
// goroutines. If ctx ends first, dst holds nothing useful.
func Signature(ctx context.Context, shape algebra.Shape, dst, points []float64, workers int) {
	dim, size := shape.Dim, shape.Size()
	spanSteps := SpanSteps(shape)
	steps := len(points)/dim - 1
	workers = usefulWorkers(shape, steps, workers)
	if steps <= spanSteps {
		spanSignature(ctx, shape, dst, points, workers)
		return
	}
	// The spans are computed a wave at a time, and then multiplied in order.
	spans := ceilDiv(steps, spanSteps)
	wave := 1
	if workers > 1 {
		wave = min(spans, max(1, waveValues/size))
	}
	waiting := make([]float64, wave*size)
	for first := 0; first < spans && ctx.Err() == nil; first += wave {
		count := min(wave, spans-first)
		// The workers are spread either across the spans or within each one.
		across, within := workers, 1
		if count < spansPerWorker*workers && methodFor(shape, spanSteps) == byWords {
			across, within = 1, workers
		}
		each(ctx, count, across, func(i int) {
			start := (first + i) * spanSteps
			span := points[start*dim : (min(start+spanSteps, steps)+1)*dim]
			spanSignature(ctx, shape, waiting[i*size:][:size], span, within)
		})
		for i := range count {
			next := waiting[i*size:][:size]
			if first+i == 0 {
				copy(dst, next)
			} else {
				shape.Append(dst, next)
			}
		}
	}
}

func spanSignature(ctx context.Context, shape algebra.Shape, dst, points []float64, workers int) {
	switch methodFor(shape, len(points)/shape.Dim-1) {
	case exponential:
		setExponential(shape, dst, points)
	case byEighths:
		t := takeTree(shape)
		defer t.release()
		t.byEighths(dst, points)
	default:
		split := bestSplit(shape, workers)
		parts := min(split.groups, 1+partsPerHelper*(workers-1))
		each(ctx, parts, workers, func(part int) {
			t := takeTree(shape)
			defer t.release()
			t.byWords(ctx, dst, points, split.prefix, split.groups*part/parts, split.groups*(part+1)/parts)
		})
		if usesIdentities(shape, points) {
			t := takeTree(shape)
			defer t.release()
			t.applyIdentities(dst)
		}
	}
}
