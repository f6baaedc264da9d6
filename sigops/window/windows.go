package window

import (
	"context"
	"fmt"
	"math"

	"github.com/sigbook/sigbook/internal/floatmem"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// Windows are found in batches, which change no result.
const (
	// batchValues bounds the results and the work space of a batch of several windows.
	batchValues = 1 << 17
	// mostGroups is enough groups of lanes for each to find runs of like lengths.
	mostGroups = 8
)

// A Window is the signature of a path between two times.
type Window struct {
	From, To  float64
	Signature sigops.Tensor
}

// Sliding returns the rolling windows of one width that begin at the path's start
// and every step after it, for as long as they fit. With the default times, a
// window of width w holds w+1 points.
func (x *Index) Sliding(ctx context.Context, width, step float64) ([]Window, error) {
	if err := x.checkDuration("width", width); err != nil {
		return nil, err
	}
	if err := x.checkDuration("step", step); err != nil {
		return nil, err
	}
	start, end := x.Span()
	room := end - start - width + x.rounding()
	if room < 0 {
		return nil, fmt.Errorf("no window of width %v fits in the path's times, from %v to %v", width, start, end)
	}
	return x.windows(ctx, math.Floor(room/step)+1, func(i int) (from, to float64) {
		return x.after(float64(i) * step), x.after(float64(i)*step + width)
	})
}

// Expanding returns the windows from the path's start to every step after it.
// The last is the whole path, even if the step does not divide its span.
func (x *Index) Expanding(ctx context.Context, step float64) ([]Window, error) {
	if err := x.checkDuration("step", step); err != nil {
		return nil, err
	}
	start, end := x.Span()
	count := max(1, math.Ceil((end-start-x.rounding())/step))
	return x.windows(ctx, count, func(i int) (from, to float64) {
		if float64(i+1) == count {
			return start, end
		}
		return start, x.after(float64(i+1) * step)
	})
}

// Dyadic returns the whole path, then its halves in time, then its quarters and
// so on: 2^levels − 1 windows in all.
func (x *Index) Dyadic(ctx context.Context, levels int) ([]Window, error) {
	if x.empty() {
		return nil, errEmpty
	}
	if levels < 1 {
		return nil, fmt.Errorf("dyadic windows need at least 1 level, not %d", levels)
	}
	start, end := x.Span()
	return x.windows(ctx, math.Pow(2, float64(levels))-1, func(i int) (from, to float64) {
		// Skip the coarser levels, of 1, 2, 4… windows, to find i within its own.
		parts := 1
		for i >= parts {
			i -= parts
			parts *= 2
		}
		width := (end - start) / float64(parts)
		return x.after(float64(i) * width), x.after(float64(i+1) * width)
	})
}

func (x *Index) checkDuration(name string, duration float64) error {
	if x.empty() {
		return errEmpty
	}
	if !(duration > 0 && duration <= math.MaxFloat64) {
		return fmt.Errorf("the %s of the windows must be positive and finite, not %v", name, duration)
	}
	if duration <= x.rounding() {
		start, end := x.Span()
		return fmt.Errorf("a %s of %v is lost in the rounding of times from %v to %v", name, duration, start, end)
	}
	return nil
}

// rounding is how far a computed time may be from the end and still count as the
// end. For example, three steps of 0.1 do not add up to exactly 0.3.
func (x *Index) rounding() float64 {
	start, end := x.Span()
	const twoUlps = 0x1p-51
	return twoUlps * max(math.Abs(start), math.Abs(end), end-start)
}

// after returns the time that long after the start, and at most the end.
func (x *Index) after(duration float64) float64 {
	start, end := x.Span()
	if duration > 0 && duration >= end-start-x.rounding() {
		return end
	}
	return start + duration
}

// windows computes count windows with the given ends. The count is a float64 so
// that one too large for an int is refused like any other.
func (x *Index) windows(ctx context.Context, count float64, ends func(i int) (from, to float64)) ([]Window, error) {
	if err := x.layout.checkCount(count, x.workValues()); err != nil {
		return nil, err
	}
	windows := make([]Window, int(count))
	size := x.layout.Size()
	values := floatmem.Uncleared(len(windows) * size)
	workers := limit.Workers(x.options.Workers, x.layout.listValues(count), x.workValues())
	atOnce := x.windowsAtOnce()
	batches := (len(windows) + atOnce - 1) / atOnce
	err := parallel.Each(ctx, batches, workers, x.progress(atOnce, len(windows)), func(batch int) error {
		first := batch * atOnce
		end := min(first+atOnce, len(windows))
		for i := first; i < end; i++ {
			windows[i].From, windows[i].To = ends(i)
		}
		return x.fill(ctx, windows[first:end], values[first*size:end*size])
	})
	if err != nil {
		return nil, err
	}
	return windows, nil
}

// windowsAtOnce returns the size of a batch: whole groups of lanes, or one large window.
func (x *Index) windowsAtOnce() int {
	each := x.workValues() + float64(x.layout.Size())
	groups := min(int(batchValues/each)/vector.Lanes, mostGroups)
	return max(1, groups*vector.Lanes)
}

// progress returns what reports each window of a batch that is done, or nil.
func (x *Index) progress(atOnce, total int) func(batches, _ int) {
	if x.options.Progress == nil {
		return nil
	}
	done := 0
	return func(batches, _ int) {
		for done < min(batches*atOnce, total) {
			done++
			x.options.Progress(done, total)
		}
	}
}
