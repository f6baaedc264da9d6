package plotting

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/sigbook/sigbook/internal/timeline"
	"github.com/sigbook/sigbook/sigops"
)

// A Sketch is a path to draw small and without axes.
type Sketch struct {
	// Title stands above it, and Note in smaller type below the title.
	Title, Note string
	// Path is the path. The zero Path leaves a gap.
	Path sigops.Path
	// Strokes holds the index of the first point of each pen stroke, or is nil.
	// In the plane, the moves between strokes are drawn faintly.
	Strokes []int
	// Colour is the number of a plane path's colour, in the order that [Lines]
	// gives them to series.
	Colour int
	// Highlight marks the part of the path from one point to a later one. They may be
	// fractions, such as 2.5 for halfway from point 2 to point 3.
	Highlight [2]float64
	// Channels lists those of a series to draw. Nil draws them all.
	Channels []int
}

// SketchOptions arrange sketches.
type SketchOptions struct {
	// Title stands above them all.
	Title string
	// Columns is how many stand in a row. The default is up to 10.
	Columns int
	// SameRanges draws plane paths on the same ranges, so that their sizes and
	// places can be compared. Otherwise each fills its panel.
	SameRanges bool
	// YDown points the second channel of plane paths down the page, as on a screen.
	YDown bool
}

// Sketches draws many paths at a glance. A path of two channels is drawn in the
// plane. Any other, and one with a channel called t or time, is drawn as a line
// for each channel, all on one range of values unless the channels differ
// greatly in size.
func Sketches(options SketchOptions, sketches ...Sketch) (Figure, error) {
	paths, err := sketchedPaths(sketches)
	if err != nil {
		return Figure{}, err
	}
	if options.Columns < 0 {
		return Figure{}, errors.New("the number of columns cannot be negative")
	}
	const defaultColumns = 10
	figure := Figure{Title: options.Title, Columns: cmp.Or(options.Columns, defaultColumns)}
	var draw func(Sketch) Panel
	var width, aspect vg.Length // a panel's greatest width, and its height over its width
	time := timeline.Channel(paths[0].Channels())
	if paths[0].Dim() == 2 && time < 0 {
		draw = figure.shapeSketcher(options)
		width, aspect = 100, 1
	} else {
		draw = figure.seriesSketcher(paths, time)
		width, aspect = 170, 0.6
	}
	var drawn []Panel
	for _, sketch := range sketches {
		var panel Panel
		if sketch.Path.Len() > 0 {
			panel = draw(sketch)
			panel.Title.Text = sketch.heading()
			panel.hideAxes()
			panel.Add(border{})
			drawn = append(drawn, panel)
		}
		figure.add(panel)
	}
	if options.SameRanges {
		shareRanges(drawn)
	}
	width = min(width, figure.widestPanel())
	return figure.sized(width, width*aspect+figure.meanHeadingHeight()), nil
}

// sketchedPaths checks the sketches, and returns their paths without the gaps.
func sketchedPaths(sketches []Sketch) ([]sigops.Path, error) {
	first := slices.IndexFunc(sketches, func(s Sketch) bool { return s.Path.Len() > 0 })
	if first < 0 {
		return nil, errNoPaths
	}
	var paths []sigops.Path
	for i, sketch := range sketches {
		err := checkStrokes(sketch.Path, sketch.Strokes)
		if err == nil && sketch.Colour < 0 {
			err = fmt.Errorf("the sketch has the colour %d, but colours count from 0", sketch.Colour)
		}
		if err == nil && sketch.Path.Len() > 0 {
			err = cmp.Or(checkPathBeside(sketch.Path, sketches[first].Path, first),
				sketch.checkHighlight(), sketch.checkChannels())
			paths = append(paths, sketch.Path)
		}
		if err != nil {
			return nil, &sigops.RowError{Index: i, Err: err}
		}
	}
	return paths, nil
}

func (s Sketch) checkChannels() error {
	for _, channel := range s.Channels {
		if channel < 0 || channel >= s.Path.Dim() {
			return fmt.Errorf("the sketch draws channel %d, but its path has %d, which count from 0",
				channel, s.Path.Dim())
		}
	}
	return nil
}

func (s Sketch) heading() string {
	if s.Note == "" {
		return oneLine(s.Title)
	}
	return oneLine(s.Title) + "\n" + oneLine(s.Note)
}

func (f *Figure) shapeSketcher(options SketchOptions) func(Sketch) Panel {
	pens := map[int]*Style{}
	return func(sketch Sketch) Panel {
		if pens[sketch.Colour] == nil {
			pens[sketch.Colour] = f.use(Style{Color: seriesStyle(sketch.Colour, "").Color, Width: 1.2})
		}
		c := curve{path: sketch.Path, style: pens[sketch.Colour], strokes: sketch.Strokes}
		if sketch.hasHighlight() {
			c.under = &trace{
				x: sketch.highlighted(sketch.Path.Channel(0)), y: sketch.highlighted(sketch.Path.Channel(1)),
				style: &Style{Color: highlightColour, Width: highlightWidth},
			}
		}
		panel := planePanel("", []curve{c}, 0, 1)
		if options.YDown {
			panel.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
		}
		return panel
	}
}

// seriesSketcher draws channels on ranges that suit all the paths, against the
// channel time, or against the points if that is −1.
func (f *Figure) seriesSketcher(paths []sigops.Path, time int) func(Sketch) Panel {
	styles := f.channelStyles(paths[0], time)
	ranges := make([]span, len(styles))
	whole := emptySpan
	narrowest := math.Inf(1)
	for channel, style := range styles {
		ranges[channel] = emptySpan
		if style == nil {
			continue
		}
		for _, path := range paths {
			ranges[channel] = ranges[channel].with(path.Channel(channel)...)
		}
		whole = whole.with(ranges[channel].low, ranges[channel].high)
		if ranges[channel].width() > 0 {
			narrowest = min(narrowest, ranges[channel].width())
		}
	}
	if scalesDiffer(narrowest, whole.width()) {
		f.remark("each channel has its own range, the same in every panel")
	} else {
		f.remark("every panel runs from %s up to %s", brief(whole.low, 3), brief(whole.high, 3))
		ranges = slices.Repeat([]span{whole}, len(ranges))
	}
	longest := slices.MaxFunc(paths, func(a, b sigops.Path) int { return a.Len() - b.Len() }).Len()
	return func(sketch Sketch) Panel {
		panel := newPanel("", "", "")
		x := byPoint.along(sketch.Path)
		if time >= 0 {
			x = sketch.Path.Channel(time)
		} else {
			panel.X.Max = float64(longest - 1)
		}
		panel.Y.Min, panel.Y.Max = 0, 1
		shares := func(channel int) []float64 { return ranges[channel].shares(sketch.Path.Channel(channel)) }
		if sketch.hasHighlight() {
			covered := sketch.highlighted(x)
			panel.Add(stripe{covered[0], covered[len(covered)-1], highlightColour})
		}
		drawn := slices.Clone(styles)
		for channel := range drawn {
			if sketch.Channels != nil && !slices.Contains(sketch.Channels, channel) {
				drawn[channel] = nil
			}
		}
		panel.addChannelLines(x, drawn, shares)
		return panel
	}
}

// A span is a range of values.
type span struct{ low, high float64 }

var emptySpan = span{math.Inf(1), math.Inf(-1)}

func (s span) width() float64 { return s.high - s.low }

func (s span) with(values ...float64) span {
	return span{min(s.low, slices.Min(values)), max(s.high, slices.Max(values))}
}

// shares replaces each value by how far it is along the span, or by a half if the
// span has no width.
func (s span) shares(values []float64) []float64 {
	for i, value := range values {
		values[i] = 0.5
		if s.width() > 0 {
			values[i] = (value - s.low) / s.width()
		}
	}
	return values
}

// shareRanges gives the panels the same ranges, so that sizes can be compared.
func shareRanges(panels []Panel) {
	x, y := emptySpan, emptySpan
	for _, panel := range panels {
		x = x.with(panel.X.Min, panel.X.Max)
		y = y.with(panel.Y.Min, panel.Y.Max)
	}
	for _, panel := range panels {
		panel.X.Min, panel.X.Max = x.low, x.high
		panel.Y.Min, panel.Y.Max = y.low, y.high
	}
}
