package plotting

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	// thinnestBand is the share of a path's size under which its line would hide a band.
	thinnestBand = 0.008
	// bandReach is how far a band may widen a panel on each side, as a share of the
	// path's size. The rest is cut off, so that a vast spread does not shrink the path to a dot.
	bandReach = 0.4
	// discCorners is enough for a disc to look round.
	discCorners = 24
)

var bandStyle = Style{Name: "where the original may run", Color: rgb(0xD3E7F5), Width: 7}

// A spot is a point in the data's coordinates.
type spot struct{ x, y float64 }

// A band is the region within each point's spread of a line. It is the union of
// polygons that all turn one way, so that one fill covers them with no seams.
type band struct {
	polygons [][]spot
	// across and up are the ranges that the panel should show.
	across, up span
	style      *Style
}

// A bandShape makes a band from the points of one stroke and the spread at each.
type bandShape func(x, y, spread []float64) [][]spot

// addBand shades the curve's spread about the points, if it has one. The band reaches
// sideways too if the panel is a plane, and only up and down if it shows a series.
func (p Panel) addBand(c curve, x, y []float64, plane bool) {
	if c.band == nil {
		return
	}
	b := band{across: emptySpan.with(x...), up: emptySpan.with(y...), style: c.band}
	size := b.up.width()
	shape := bandShape(ribbon)
	if plane {
		size = max(size, b.across.width())
		shape = tube
	}
	// Rasterizing fails on points that are far off the page.
	const furthest = 100
	spread := make([]float64, len(x))
	for i := range spread {
		spread[i] = min(c.spread[i], furthest*size)
		reach := min(spread[i], bandReach*size)
		b.up = b.up.with(y[i]-reach, y[i]+reach)
		if plane {
			b.across = b.across.with(x[i]-reach, x[i]+reach)
		}
	}
	from := 0
	for _, to := range append(strokeBreaks(c.strokes), len(x)) {
		b.polygons = append(b.polygons, shape(x[from:to], y[from:to], spread[from:to])...)
		from = to
	}
	p.Add(b)
}

// ribbon reaches up and down from the line.
func ribbon(x, y, spread []float64) (polygons [][]spot) {
	for i := 1; i < len(x); i++ {
		left, right := i-1, i
		if x[left] > x[right] {
			left, right = right, left
		}
		polygons = append(polygons, []spot{
			{x[left], y[left] - spread[left]}, {x[right], y[right] - spread[right]},
			{x[right], y[right] + spread[right]}, {x[left], y[left] + spread[left]},
		})
	}
	return polygons
}

// tube has a disc at each point, and joins each to the next.
func tube(x, y, spread []float64) (polygons [][]spot) {
	around := func(i int, angle float64) spot {
		sin, cos := math.Sincos(angle)
		return spot{x[i] + spread[i]*cos, y[i] + spread[i]*sin}
	}
	for i := range x {
		outline := make([]spot, discCorners)
		for corner := range outline {
			outline[corner] = around(i, 2*math.Pi*float64(corner)/discCorners)
		}
		polygons = append(polygons, outline)
		if i == 0 {
			continue
		}
		length, growth := math.Hypot(x[i]-x[i-1], y[i]-y[i-1]), spread[i]-spread[i-1]
		if length <= math.Abs(growth) {
			continue // one disc holds the other
		}
		// The two lines that are tangent to both discs touch them at this angle from the heading.
		heading, tangent := math.Atan2(y[i]-y[i-1], x[i]-x[i-1]), math.Acos(-growth/length)
		right, left := heading-tangent, heading+tangent
		polygons = append(polygons, []spot{around(i-1, right), around(i, right), around(i, left), around(i-1, left)})
	}
	return polygons
}

func (b band) DataRange() (xMin, xMax, yMin, yMax float64) {
	return b.across.low, b.across.high, b.up.low, b.up.high
}

func (b band) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	var outline vg.Path
	for _, polygon := range b.polygons {
		corners := make([]vg.Point, len(polygon))
		for i, corner := range polygon {
			corners[i] = vg.Point{X: toX(corner.x), Y: toY(corner.y)}
		}
		corners = c.ClipPolygonXY(corners)
		if len(corners) == 0 {
			continue
		}
		outline.Move(corners[0])
		for _, corner := range corners[1:] {
			outline.Line(corner)
		}
		outline.Close()
	}
	if len(outline) > 0 {
		c.SetColor(b.style.Color)
		c.Fill(outline)
	}
}

// withBand returns the curve with its spread, if that is wide enough to see. The
// bands of a figure share one style.
func (f *Figure) withBand(c curve, spread []float64) curve {
	if len(spread) == 0 || slices.Max(spread) <= thinnestBand*c.valueExtent() {
		return c
	}
	c.spread = spread
	c.band = f.shared(bandStyle)
	return c
}
