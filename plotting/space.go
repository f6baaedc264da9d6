package plotting

import (
	"image/color"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/timeline"
)

// spaceChannels is how many channels a view in space shows.
const spaceChannels = 3

// project looks at a point from the front, turned by 30° and raised by about 24°.
// The projection is orthographic.
func project(point [3]float64) (across, up float64) {
	const (
		sinTurn, cosTurn = 0.5, 0.866
		sinTilt, cosTilt = 0.4, 0.917
	)
	x, y, z := point[0], point[1], point[2]
	return cosTurn*x + sinTurn*y, sinTilt*(cosTurn*y-sinTurn*x) + cosTilt*z
}

// A boundingBox holds the first three channels of some curves.
type boundingBox struct {
	low  [3]float64 // the least value in each channel
	unit [3]float64 // the distance in each channel that is drawn as 1
	side [3]float64 // the length of each side as it is drawn
}

// newBoundingBox measures every channel by the longest side, or each by its own
// side if they are not best drawn to one scale.
func newBoundingBox(curves []curve) boundingBox {
	const (
		noExtent = 1e-9 // the share of the longest side that is only rounding
		thinnest = 0.2  // the least side that is drawn, so that a flat box is still a box
	)
	var b boundingBox
	var extent [3]float64
	for channel := range extent {
		values := emptySpan
		for _, c := range curves {
			values = values.with(c.path.Channel(channel)...)
		}
		b.low[channel] = values.low
		extent[channel] = values.width()
	}
	longest := max(extent[0], extent[1], extent[2], 1/largest)
	ownScales := !oneScale(curves, 0, 1, 2)
	for channel := range extent {
		b.unit[channel] = longest
		if ownScales && extent[channel] > noExtent*longest {
			b.unit[channel] = extent[channel]
		}
		b.side[channel] = max(extent[channel]/b.unit[channel], thinnest)
	}
	return b
}

// edges draws a line through corners of the box, each given as 0 or 1 in each channel.
func (b boundingBox) edges(colour color.Color, corners [][3]float64) trace {
	line := trace{style: &Style{Color: colour, Width: hairline}}
	for _, corner := range corners {
		line.addPoint(project([3]float64{corner[0] * b.side[0], corner[1] * b.side[1], corner[2] * b.side[2]}))
	}
	return line
}

// project returns the curve as it is seen.
func (b boundingBox) project(c curve) trace {
	var line trace
	for i := range c.path.Len() {
		var point [3]float64
		for channel := range point {
			point[channel] = (c.path.At(i, channel) - b.low[channel]) / b.unit[channel]
		}
		line.addPoint(project(point))
	}
	return line
}

// withDrawnSpread returns the curve with its spread in the unit of its widest channel other than time.
func (b boundingBox) withDrawnSpread(c curve) curve {
	unit := 0.0
	for channel, size := range b.unit {
		if channel != timeline.Channel(c.path.Channels()) {
			unit = max(unit, size)
		}
	}
	c.spread = floats.ScaleTo(make([]float64, len(c.spread)), 1/unit, c.spread)
	return c
}

// spacePanel draws the first three channels as seen from above one corner of
// their bounding box.
func spacePanel(title string, curves []curve) Panel {
	b := newBoundingBox(curves)
	panel := newPanel(title, "", "")
	panel.EqualAxes = true
	panel.hideAxes()
	lines := make([]trace, len(curves))
	for i, c := range curves {
		lines[i] = b.project(c)
		panel.addBand(b.withDrawnSpread(c), lines[i].x, lines[i].y, true)
	}
	panel.Add(
		b.edges(wallGrey, [][3]float64{{0, 0, 1}, {0, 1, 1}, {1, 1, 1}, {1, 1, 0}, {0, 1, 0}, {0, 0, 0}}),
		b.edges(wallGrey, [][3]float64{{0, 1, 0}, {0, 1, 1}}),
		b.edges(axisGrey, [][3]float64{{0, 0, 1}, {0, 0, 0}, {1, 0, 0}, {1, 1, 0}}),
	)
	// Each channel's name stands just outside the box.
	names := [3][3]float64{
		{b.side[0] / 2, -0.25, 0},
		{b.side[0] + 0.2, b.side[1] / 2, -0.04},
		{0, 0, b.side[2] + 0.14},
	}
	for channel, at := range names {
		x, y := project(at)
		panel.Add(note{x: x, y: y, text: channelName(curves, channel), colour: softInk})
	}
	for i, c := range curves {
		panel.addStrokes(c, lines[i].x, lines[i].y)
	}
	panel.pad()
	return panel
}
