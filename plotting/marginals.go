package plotting

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/sigbook/sigbook/sigops/invert"
)

// Marginals draws a heat map for each channel, with a row for each block that
// shows how its mass is spread over ℓ/n, and a dot at the direction ρ with a
// bar across its window. Each row is scaled to its own peak.
func Marginals(s *invert.Symmetrization) (Figure, error) {
	if err := s.Check(); err != nil {
		return Figure{}, err
	}
	figure := Figure{Title: "Marginals of the blocks, each over its peak\n" + describeSize(s), Columns: 3}
	figure.remarkOnChannels(s.Path.Dim())
	figure.remarkOnRows(s)
	dots := figure.directionStyle(s)
	for channel := range min(s.Path.Dim(), mostChannels) {
		panel, err := marginalsPanel(s, channel, dots)
		if err != nil {
			return Figure{}, err
		}
		panel.colourBar = new(shareScale)
		figure.add(panel)
	}
	return figure.fitted(0.8), nil
}

func (f *Figure) directionStyle(s *invert.Symmetrization) *Style {
	return f.use(Style{Name: "ρ and its window", Color: orange, Width: 1, Radius: pieceRadius(s)})
}

// remarkOnRows says so if pieces share a row of the heat map.
func (f *Figure) remarkOnRows(s *invert.Symmetrization) {
	if len(s.Pieces) > mostSquares {
		f.remark("the marginals of %d pieces share %d rows", len(s.Pieces), mostSquares)
	}
}

// heatRow returns a marginal in as many columns as can be seen. Each has the greatest of its
// values, over that of the peak.
func heatRow(piece invert.Piece, channel, block int) []float64 {
	row := make([]float64, min(block+1, mostSquares))
	first, step, shares := piece.Band(channel)
	peak := max(floats.Max(shares), 1/largest)
	for i, share := range shares {
		column := (first + i*step + step/2) * len(row) / (block + 1)
		row[column] = max(row[column], share/peak)
	}
	return row
}

func marginalsPanel(s *invert.Symmetrization, channel int, dotStyle *Style) (Panel, error) {
	k := len(s.Pieces)
	rows := make([][]float64, k)
	dots := trace{y: countFrom(1, k), style: dotStyle, unjoined: true}
	windows := trace{style: dotStyle, unmarked: true}
	for j, piece := range s.Pieces {
		rows[j] = heatRow(piece, channel, s.Block)
		rho := piece.Direction[channel]
		dots.x = append(dots.x, rho)
		windows.x = append(windows.x, max(rho-piece.Window, 0), min(rho+piece.Window, 1), math.NaN())
		windows.y = append(windows.y, dots.y[j], dots.y[j], math.NaN())
	}
	squares, err := newHeat(k, len(rows[0]), func(j, column int) float64 { return rows[j][column] })
	if err != nil {
		return Panel{}, fmt.Errorf("the marginals: %w", err)
	}
	half := 0.5 / float64(s.Block) // of a square's width
	squares.left, squares.right = -half, 1+half
	squares.first, squares.last = 0.5, float64(k)+0.5
	squares.scale = shareScale
	panel := newPanel("", "share ℓ/n of "+symmetrizationName(s, channel), "piece")
	panel.addHeat(squares)
	panel.Add(windows, dots)
	confineToShares(&panel.X, 0)
	return panel, nil
}

const (
	// mostBars is the most values of ℓ that are drawn as bars. More make a curve.
	mostBars = 41
	// A bar takes barFill of the distance between shares, and at most widestBar of the axis.
	barFill   = 0.7
	widestBar = 0.06
	// visibleMass is the share of its peak under which a curve's tails are cut off.
	visibleMass = 1e-4
	// directionHeight is the height of the line at ρ, over that of the peak.
	directionHeight = 1.05
)

// confineToShares keeps an axis within a margin of [0,1]. A mark is centred on
// its share, so with few shares the outer ones would reach far past it.
func confineToShares(axis *plot.Axis, margin float64) {
	axis.Min = max(axis.Min, -margin)
	axis.Max = min(axis.Max, 1+margin)
}

// Marginal draws the marginals of one piece, with the direction ρ and the window
// about it that holds more than half of the mass. The axis covers the part of
// [0,1] where there is mass to see.
func Marginal(s *invert.Symmetrization, piece int) (Figure, error) {
	if err := s.Check(); err != nil {
		return Figure{}, err
	}
	if piece < 1 || piece > len(s.Pieces) {
		return Figure{}, fmt.Errorf("there is no piece %d: the pieces run from 1 to %d", piece, len(s.Pieces))
	}
	p := s.Pieces[piece-1]
	n := float64(s.Block)
	figure := Figure{Title: fmt.Sprintf("Marginals of piece %d\n%s", piece, describeSize(s)), Columns: 3}
	halfBar := min(barFill/n, widestBar) / 2
	mass := figure.use(seriesStyle(0, "share of the mass"))
	direction := figure.use(seriesStyle(1, "direction ρ"))
	paleOrange := color.NRGBA{R: orange.R, G: orange.G, B: orange.B, A: 60}
	window := figure.use(Style{Name: "window, ±" + brief(p.Window, 2), Color: paleOrange, Radius: 4, shape: square})
	figure.remarkOnChannels(s.Path.Dim())
	for channel := range min(s.Path.Dim(), mostChannels) {
		rho := p.Direction[channel]
		places, marginal := sharesByPlace(p, channel, s.Block)
		peak := floats.Max(marginal)
		panel := newPanel("ρ = "+brief(rho, 4), "share ℓ/n of "+symmetrizationName(s, channel), "share of the mass")
		panel.Add(box{max(rho-p.Window, -halfBar), min(rho+p.Window, 1+halfBar), math.Inf(-1), math.Inf(1), window})
		if s.Block < mostBars {
			for i, share := range marginal {
				panel.Add(box{places[i] - halfBar, places[i] + halfBar, 0, share, mass})
			}
		} else {
			from, to := visiblePart(marginal, visibleMass*peak)
			panel.Add(trace{x: places[from:to], y: marginal[from:to], style: mass})
		}
		panel.Add(trace{x: []float64{rho, rho}, y: []float64{0, directionHeight * peak}, style: direction})
		panel.pad()
		confineToShares(&panel.X, widestBar)
		panel.Y.Min = 0
		figure.add(panel)
	}
	return figure.fitted(0.7), nil
}

// sharesByPlace returns the ℓ/n of each value of a marginal's band, and the mass of one ℓ there.
func sharesByPlace(piece invert.Piece, channel, block int) (places, shares []float64) {
	first, step, band := piece.Band(channel)
	for i, share := range band {
		places = append(places, (float64(first+i*step)+float64(step-1)/2)/float64(block))
		shares = append(shares, share/float64(step))
	}
	return places, shares
}

// visiblePart returns the bounds of the marginal without its tails under the
// floor, but for one entry of each.
func visiblePart(marginal []float64, floor float64) (from, to int) {
	to = len(marginal)
	for from < to-1 && marginal[from+1] < floor {
		from++
	}
	for to > from+2 && marginal[to-2] < floor {
		to--
	}
	return from, to
}

// pieceRadius is the size of a marker when each piece has one. It shrinks as they crowd.
func pieceRadius(s *invert.Symmetrization) vg.Length {
	return min(2.2, 1+20/vg.Length(len(s.Pieces)))
}
