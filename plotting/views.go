package plotting

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/timeline"
	"github.com/sigbook/sigbook/sigops"
)

// A curve is a path in a style.
type curve struct {
	path   sigops.Path
	style  *Style
	shaded bool
	// strokes holds the first point of each pen stroke, or is nil.
	strokes []int
	// spread is the reach at each point of a band in that style, if band is not nil.
	spread []float64
	band   *Style
	// under is drawn beneath it in the plane, if it is not nil.
	under *trace
}

// valueExtent is the range of the curve's widest channel other than time.
func (c curve) valueExtent() float64 {
	time := timeline.Channel(c.path.Channels())
	widest := 0.0
	for channel := range c.path.Dim() {
		if channel != time {
			widest = max(widest, emptySpan.with(c.path.Channel(channel)...).width())
		}
	}
	return widest
}

func (c curve) trace(x, y []float64) trace {
	return trace{x: x, y: y, style: c.style, directed: true, shaded: c.shaded}
}

// channelName names a channel after the first of the curves that has names.
func channelName(curves []curve, channel int) string {
	for _, c := range curves {
		names := c.path.Channels()
		if names != nil {
			return names[channel]
		}
	}
	return "x" + strconv.Itoa(channel+1)
}

// scalesDiffer reports whether a channel of one extent would look flat beside a
// wider one, and is yet more than rounding.
func scalesDiffer(extent, widest float64) bool {
	const (
		flatRatio     = 30
		roundingRatio = 1e9
	)
	return widest > flatRatio*extent && widest < roundingRatio*extent
}

// oneScale reports whether the channels are best drawn to one scale. The first
// curve decides, so that rounding in a reconstruction is never magnified.
func oneScale(curves []curve, channels ...int) bool {
	var extents []float64
	for _, channel := range channels {
		if timeline.IsName(channelName(curves, channel)) {
			return false
		}
		values := curves[0].path.Channel(channel)
		extents = append(extents, floats.Max(values)-floats.Min(values))
	}
	widest := floats.Max(extents)
	return !slices.ContainsFunc(extents, func(extent float64) bool { return scalesDiffer(extent, widest) })
}

// planePanel draws the curves projected on two channels.
func planePanel(title string, curves []curve, across, up int) Panel {
	if timeline.IsName(channelName(curves, up)) {
		across, up = up, across
	}
	panel := newPanel(title, channelName(curves, across), channelName(curves, up))
	panel.EqualAxes = oneScale(curves, across, up)
	if !panel.EqualAxes && !timeline.IsName(panel.X.Label.Text) {
		panel.X.Label.Text += " (scales differ)"
	}
	for _, c := range curves {
		if c.under != nil {
			panel.Add(*c.under)
		}
		panel.addBand(c, c.path.Channel(across), c.path.Channel(up), !timeline.IsName(channelName(curves, across)))
	}
	pens := make([]trace, len(curves))
	for i, c := range curves {
		pens[i] = panel.addStrokes(c, c.path.Channel(across), c.path.Channel(up))
	}
	panel.pad()
	panel.uncover(pens)
	return panel
}

// addStrokes draws a curve through the points, faintly where the pen is lifted,
// and returns what the pen drew.
func (p Panel) addStrokes(c curve, x, y []float64) trace {
	pen := c.trace(nil, nil)
	lifted := trace{style: &Style{Color: traceGrey, Width: hairline, Dashes: seriesDashes[2]}}
	from := 0
	for _, start := range strokeBreaks(c.strokes) {
		pen.add(x[from:start], y[from:start])
		pen.addGap()
		lifted.add(x[start-1:start+1], y[start-1:start+1])
		lifted.addGap()
		from = start
	}
	pen.add(x[from:], y[from:])
	p.Add(lifted, pen)
	return pen
}

// strokeBreaks returns the first point of each stroke but the first, in order.
func strokeBreaks(strokes []int) []int {
	starts := slices.Compact(slices.Sorted(slices.Values(strokes)))
	return slices.DeleteFunc(starts, func(start int) bool { return start == 0 })
}

// A parameter is what a channel is drawn against.
type parameter int

const (
	byPoint parameter = iota
	// byLength compares curves that are sampled differently.
	byLength
	// byShare compares series of different lengths, whose points are evenly spaced in time.
	byShare
)

func (p parameter) panel(title, yLabel string) Panel {
	switch p {
	case byLength:
		return newPanel(title, "share of the length", yLabel)
	case byShare:
		return newPanel(title, "share of the series", yLabel)
	}
	panel := newPanel(title, "point", yLabel)
	panel.X.Tick.Marker = numberTicks{whole: true}
	return panel
}

func (p parameter) along(path sigops.Path) []float64 {
	if p == byLength {
		return path.NaturalTimes()
	}
	points := countFrom(0, path.Len())
	if p == byShare {
		floats.Scale(1/float64(max(path.Len()-1, 1)), points)
	}
	return points
}

// channelPanel draws one channel of the curves.
func channelPanel(title string, curves []curve, channel int, against parameter) Panel {
	panel := against.panel(title, channelName(curves, channel))
	for _, c := range curves {
		panel.addBand(c, against.along(c.path), c.path.Channel(channel), false)
	}
	lines := make([]trace, len(curves))
	for i, c := range curves {
		lines[i] = c.trace(against.along(c.path), c.path.Channel(channel))
		panel.Add(lines[i])
	}
	panel.pad()
	panel.uncover(lines)
	return panel
}

// mostChannels is how many channels get a panel or a colour of their own.
const mostChannels = 12

// addChannels starts a new row with a panel for each channel, against time if
// one of them is time.
func (f *Figure) addChannels(curves []curve, against parameter) {
	f.endRow()
	dim := curves[0].path.Dim()
	time := timeline.Channel(curves[0].path.Channels())
	for channel := range min(dim, mostChannels) {
		if time < 0 {
			f.add(channelPanel("", curves, channel, against))
		} else if channel != time {
			f.add(planePanel("", curves, time, channel))
		}
	}
	f.remarkOnChannels(dim)
}

// remarkOnChannels says so if only some of that many channels are drawn.
func (f *Figure) remarkOnChannels(dim int) {
	if dim > mostChannels {
		f.remark("the first %d of %d channels", mostChannels, dim)
	}
}

// remark adds a line to the title, to say what the figure leaves out.
func (f *Figure) remark(format string, args ...any) {
	f.Title = strings.TrimPrefix(f.Title+"\n"+fmt.Sprintf(format, args...), "\n")
}

// viewPanel draws the curves in the one panel that shows most of them.
func viewPanel(title string, curves []curve, against parameter) Panel {
	switch curves[0].path.Dim() {
	case 1:
		return channelPanel(title, curves, 0, against)
	case 2:
		return planePanel(title, curves, 0, 1)
	}
	return spacePanel(title, curves)
}
