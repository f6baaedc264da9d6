package plotting

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// highlightColour is pale, so that any line shows on it.
var highlightColour = rgb(0xFFE9A8)

// highlightWidth is that of the line under a part of a plane path.
const highlightWidth = 7

// checkHighlight refuses a highlight that does not lie on the sketch's path.
func (s Sketch) checkHighlight() error {
	from, to := s.Highlight[0], s.Highlight[1]
	if !(from >= 0 && from <= to && to <= float64(max(s.Path.Len()-1, 0))) {
		return fmt.Errorf("the highlight runs from point %v to %v, but the path has %d points", from, to, s.Path.Len())
	}
	return nil
}

func (s Sketch) hasHighlight() bool { return s.Highlight[0] < s.Highlight[1] }

// highlighted returns the part of some values, one for each point, that the highlight covers.
func (s Sketch) highlighted(values []float64) []float64 {
	at := func(position float64) float64 {
		whole, part := math.Modf(position)
		return (1-part)*values[int(whole)] + part*values[min(int(whole)+1, len(values)-1)]
	}
	from, to := s.Highlight[0], s.Highlight[1]
	covered := append([]float64{at(from)}, values[int(math.Ceil(from)):int(to)+1]...)
	return append(covered, at(to))
}

// A stripe fills the height of a panel between two values of x.
type stripe struct {
	from, to float64
	colour   color.Color
}

func (s stripe) Plot(c draw.Canvas, p *plot.Plot) {
	toX, _ := p.Transforms(&c)
	area := vg.Rectangle{Min: vg.Point{X: toX(s.from), Y: c.Min.Y}, Max: vg.Point{X: toX(s.to), Y: c.Max.Y}}
	c.SetColor(s.colour)
	c.Fill(area.Path())
}
