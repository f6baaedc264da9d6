package learn

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/sigbook/sigbook/internal/prose"
)

// A Recipe says how paths become features: each is cut into windows, each window is
// augmented, and the signatures of the windows stand side by side.
type Recipe struct {
	// Steps names the augmentations of each window, in order: time, timestamps,
	// basepoint, lead-lag, lag-lead, invisibility, cumsum and variation.
	//
	// Time runs from 0 to 1 in each window. Timestamps are in units of the training set's
	// mean duration, so they tell a long path from a short one. Variation adds a channel x_qv
	// for each channel x of the data: the running sum of its squared increments.
	Steps []string
	// Depth is that of the signatures.
	Depth int
	// Windows are the parts of each path. The default is the whole path.
	Windows Windows
	// Channels says whether a word may mix the data's channels. The default is Together.
	Channels Channels
}

// Channels is a way to take the signature of several channels.
type Channels string

// The ways.
const (
	// Together takes one signature of all the channels.
	Together Channels = "together"
	// Apart takes a signature of each channel with its augmentations. The number of
	// words then grows only as the number of channels.
	Apart Channels = "apart"
)

// Windows are the parts into which each path is cut. They are shares of its own
// duration, so paths of any length have the same number. Make them with [Dyadic] or [Sliding].
type Windows struct {
	kind        windowKind
	levels      int
	width, step float64
}

type windowKind string

const (
	dyadic  windowKind = "dyadic"
	sliding windowKind = "sliding"
)

// mostWindows bounds the windows of a path. It is that of 12 dyadic levels.
const mostWindows = 1<<12 - 1

// Dyadic returns the whole path, its halves, its quarters and so on: 2^levels − 1 windows.
// One level is the whole path.
func Dyadic(levels int) Windows { return Windows{kind: dyadic, levels: levels} }

// Sliding returns the windows of one width that begin at the start and every step after it,
// for as long as they fit. Both are shares of the duration: Sliding(0.5, 0.25) gives three windows.
func Sliding(width, step float64) Windows { return Windows{kind: sliding, width: width, step: step} }

// String describes the windows.
func (w Windows) String() string {
	switch {
	case w.kind == sliding:
		return fmt.Sprintf("sliding %g by %g", w.width, w.step)
	case w.kind == dyadic && w.levels != 1:
		return fmt.Sprintf("dyadic %d", w.levels)
	}
	return "whole"
}

// A span is a window, in shares of a path's duration.
type span struct{ from, to float64 }

func (w Windows) spans() ([]span, error) {
	var spans []span
	switch w.kind {
	case dyadic:
		if w.levels < 1 || math.Exp2(float64(w.levels))-1 > mostWindows {
			return nil, fmt.Errorf("the number of dyadic levels must be from 1 to %.0f, not %d",
				math.Log2(mostWindows+1), w.levels)
		}
		for level := range w.levels {
			width := math.Ldexp(1, -level)
			for i := range 1 << level {
				spans = append(spans, span{float64(i) * width, float64(i+1) * width})
			}
		}
	case sliding:
		if !(w.width > 0 && w.width <= 1 && w.step > 0 && w.step <= 1) {
			return nil, fmt.Errorf("a sliding window's width and step are shares of the path, "+
				"above 0 and at most 1, not %g and %g", w.width, w.step)
		}
		count := math.Floor((1-w.width+sameTime)/w.step) + 1
		if count > mostWindows {
			return nil, fmt.Errorf("a step of %g gives %.0f windows, and the most is %d", w.step, count, mostWindows)
		}
		for i := range int(count) {
			from := float64(i) * w.step
			spans = append(spans, span{from, min(from+w.width, 1)})
		}
	default:
		spans = []span{{0, 1}}
	}
	return spans, nil
}

// String describes the recipe in one line.
func (r Recipe) String() string {
	text := fmt.Sprintf("depth %d", r.Depth)
	if len(r.Steps) > 0 {
		text += " with " + strings.Join(r.Steps, ", ")
	}
	spans, _ := r.Windows.spans()
	if len(spans) > 1 {
		text += fmt.Sprintf(", over %d %s windows", len(spans), r.Windows.kind)
	}
	if r.Channels == Apart {
		text += ", each channel apart"
	}
	return text
}

func (r Recipe) isZero() bool {
	return r.Steps == nil && r.Depth == 0 && r.Windows == Windows{} && r.Channels == ""
}

// checked returns the recipe with its defaults, and its steps as we spell them.
func (r Recipe) checked() (Recipe, error) {
	if r.Depth == 0 {
		return r, errors.New("the recipe needs a Depth of at least 1")
	}
	if r.Depth < 0 {
		return r, fmt.Errorf("the depth must be at least 1, not %d", r.Depth)
	}
	r.Channels = cmp.Or(r.Channels, Together)
	r.Windows = cmp.Or(r.Windows, Dyadic(1))
	_, windowsErr := r.Windows.spans()
	steps, stepsErr := parseSteps(r.Steps)
	r.Steps = steps
	return r, cmp.Or(windowsErr, stepsErr, checkChoice("way to take channels", r.Channels, Together, Apart))
}

// checkChoice refuses a value that is neither empty nor one of the choices.
func checkChoice[T ~string](what string, value T, choices ...T) error {
	var names []string
	for _, choice := range choices {
		if value == choice || value == "" {
			return nil
		}
		names = append(names, string(choice))
	}
	nearest := prose.Nearest(string(value), names...)
	if nearest != "" {
		return fmt.Errorf("there is no %s %q: did you mean %q?", what, value, nearest)
	}
	return fmt.Errorf("there is no %s %q: choose from %s", what, value, strings.Join(names, ", "))
}
